"""Reads a column of dates, and settles whether the day, the month or the year leads them."""

from collections.abc import Sequence

from .sheet import Cell
from .stamps import ORDERS, Stamp, format_of, stamp


def read_stamps(
    cells: Sequence[Cell], date_format: str | None, start: str | None
) -> tuple[list[Stamp], str, str]:
    """The stamps, the order that they were read in, and any doubt about their dates.

    A doubt remains where the orders agree on the time between the rows, but not on the day.
    Raises CaseError.
    """
    readings = _complete_readings(cells, date_format)
    if "y" in readings and len(readings) > 1:
        # A year in front is rare. It counts where it brings the rows closer together, or where
        # it is no worse and the date is not written with dots.
        others = min(_span(found) for order, found in readings.items() if order != "y")
        span, text = _span(readings["y"]), cells[0].text
        if span > others or (span == others and ("." in text[:4] or text[3:4].isalpha())):
            del readings["y"]
    (order, found), *rivals = readings.items()
    if not rivals:
        return found, order, ""

    def elapsed(order: str) -> list[float]:
        origin = (start and (stamp(start, order) or stamp(start))) or readings[order][0]
        origin = origin if origin.day else readings[order][0]
        return [x.wall - origin.wall for x in readings[order]]

    def formats(text: str) -> str:
        return "date_format = " + " or ".join(f'"{format_of(text, x)}"' for x in readings)

    leaders = " or ".join({"d": "the day", "m": "the month", "y": "the year"}[x] for x in readings)
    for cell, *times in zip(cells, *map(elapsed, readings), strict=True):
        if len(set(times)) > 1:
            raise cell.error(f"could have {leaders} first; add {formats(cell.text)}")
    problem = f"could have {leaders} first, so only its time of day counts"
    return found, order, str(cells[0].error(f"{problem}; add {formats(cells[0].text)}"))


def _complete_readings(cells: Sequence[Cell], date_format: str | None) -> dict[str, list[Stamp]]:
    """Those that read every cell, and differ from each other."""
    readings: dict[str, list[Stamp]] = {}
    furthest, first = 0, cells[0].text
    plain = date_format or first[:4].isdigit() or not any(mark in first[:10] for mark in "-./ ")
    for order in ORDERS[: 1 if plain else None]:
        found: list[Stamp] = []
        for cell in cells:
            reading = stamp(cell.text, order, date_format)
            if not reading or (found and bool(reading.day) != bool(found[0].day)):
                break
            found.append(reading)
        furthest = max(furthest, len(found))
        if len(found) == len(cells) and found not in readings.values():
            readings[order] = found
    if readings:
        return readings
    cell = cells[furthest]
    if "###" in cell.text:
        raise cell.error("hides its time; widen the column in the spreadsheet, and save it again")
    if date_format:
        raise cell.error(f'does not match date_format = "{date_format}"')
    raise cell.error(
        'is not a time; write it like "2024-01-31 06:00", or give a date_format such as '
        '"%d/%m/%Y %H:%M"'
    )


def _span(stamps: Sequence[Stamp]) -> float:
    times = [x.wall for x in stamps]
    return max(times) - min(times)
