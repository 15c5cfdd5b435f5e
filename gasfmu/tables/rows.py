"""What the clock shows in each row of a table, before time zones and the start are applied."""

import re
from dataclasses import dataclass, field
from datetime import UTC, tzinfo
from itertools import pairwise

import numpy as np

from ..errors import CaseError
from ..values import units, zones
from ..values.profile import Array
from ..values.zones import DAY, HOUR
from . import numerals, stamps
from .columns import TimeColumns, time_unit
from .dates import read_stamps
from .options import Options
from .sheet import Cell, CellBlock

GAS_DAY_START = "06:00"
_GAS_DAY = re.compile(r"gas ?(?:day|date|tag|dag)|journée gaz")
_BOTH_LABELS = re.compile(rf" ?[(\[]?((?:{zones.LABEL})/(?:{zones.LABEL}))[)\]]?$")
_UNIX_SECONDS = (1e9, 1.98e9)
"""The years 2001 to 2032 in seconds since 1970. Larger numbers may be dates such as 2026021306."""
_ENDING = re.compile(r"\b(?:he|ending)\b")


@dataclass
class RowTimes:
    """Each array has an entry for each row, in the order of the table."""

    cells: list[Cell]
    seconds: Array
    """Since the start of the row's day, or of the table where it has no dates."""
    days: Array | None = None
    """The wall time at which the row's day starts."""
    clock: bool = True
    """`seconds` are times of day, not a time that has elapsed."""
    counted: bool = False
    """They come from the numbers of hours."""
    ends: Array | None = None
    """How much later by the clock each interval ends."""
    zones: list[tzinfo | None] = field(default_factory=list)
    region: str = ""
    """A zone such as CET/CEST that the cells name."""
    order: str = "d"
    doubt: str = ""
    """Why the dates cannot be trusted, though the times between them can."""
    notes: list[str] = field(default_factory=list)


def row_times(
    block: CellBlock, columns: TimeColumns, options: Options, mark: str | None
) -> RowTimes:
    """`mark` is the decimal mark. Raises CaseError."""
    main = columns.start if columns.start is not None else columns.end
    days = _joined(block, columns.day, "-") if columns.day else []
    cells = days if main is None else block.column(main)
    if main is not None and columns.numbers:
        times = _from_numbers(block, main, cells, options, mark)
        return _with_days(times, block, columns, days, options) if days else times

    if region := _BOTH_LABELS.search(cells[0].text):
        cells = [Cell(x.line, _BOTH_LABELS.sub("", x.text)) for x in cells]
    cells, ends = _split_intervals(cells)
    if columns.start is not None and columns.end is not None:
        ends = block.column(columns.end)
    if days and main is not None:
        cells = [
            Cell(x.line, f"{_date_of(day)} {x.text}") for day, x in zip(days, cells, strict=True)
        ]
    found, order, doubt = read_stamps(cells, options.date_format, options.start)
    times = RowTimes(cells, np.array([x.seconds for x in found]), order=order, doubt=doubt)
    times.zones, times.region = [x.zone for x in found], region[1] if region else ""
    if ends:
        times.ends = np.array([_length(*x, order, options) for x in zip(found, ends, strict=True)])
    if found[0].day:
        times.days = np.array([x.wall for x in found]) - times.seconds
        _apply_day_start(times, block, columns, options)
    return times


def _joined(block: CellBlock, columns: tuple[int, ...], joint: str) -> list[Cell]:
    return [Cell(row.line, joint.join(row.cell(i).text for i in columns)) for row in block.rows]


def _date_of(day: Cell) -> str:
    """A spreadsheet may add midnight to a date."""
    return re.sub(r"[ T]0?0:00(?::00)?$", "", day.text)


def _split_intervals(cells: list[Cell]) -> tuple[list[Cell], list[Cell]]:
    """The starts and the ends, if the cells are intervals.

    "06:00-07:00" is one where its second half changes from row to row, as no UTC offset does.
    """
    parts = [stamps.split_range(cell.text) for cell in cells[:50]]
    halves = [part for part in parts if part]
    if 2 * len(halves) <= len(parts):
        return cells, []
    if all(re.search(r":\d\d-[01]\d:[03]0$", cell.text) for cell in cells[:50]):
        changes = sum(a[1] != b[1] for a, b in pairwise(halves))
        begin, end = (stamps.stamp(text) for text in halves[0])
        short = begin and end and 0 < end.seconds - begin.seconds <= HOUR
        precise = re.search(r"\dT\d|:\d\d:", halves[0][0])
        if precise or not (2 * changes >= len(halves) or (short and len(halves) == 1)):
            return cells, []
    starts, ends = [], []
    for cell in cells:
        start, end_ = stamps.split_range(cell.text) or (cell.text, "")
        starts.append(Cell(cell.line, start))
        ends.append(Cell(cell.line, end_))
    return starts, ends


def _length(start: stamps.Stamp, cell: Cell, order: str, options: Options) -> float:
    end = stamps.stamp(cell.text, order, options.date_format) or stamps.stamp(cell.text, order)
    if not end:
        raise cell.error("is not the end of an interval like those in the other rows")
    if end.day and start.day:
        return end.wall - start.wall
    return (end.seconds - start.seconds) % DAY


def _from_numbers(
    block: CellBlock, index: int, cells: list[Cell], options: Options, mark: str | None
) -> RowTimes:
    if not numerals.is_number(cells[0].text) and stamps.duration(cells[0].text) is not None:
        return RowTimes(cells, np.array([_duration(cell) for cell in cells]), clock=False)
    header, unit = block.header, options.time_unit
    stated = header.units.get(index)
    if unit and stated and units.is_known(stated) and not units.same(unit, stated):
        raise CaseError(
            f'line {header.line}: column "{header.names[index]}" is in {stated}, but time_unit is '
            f'"{unit}"; drop time_unit or correct it'
        )
    implied = time_unit(block, index)
    if not (unit or implied):
        if dated := _from_unix(cells):
            return dated
        serial = "; if it is a spreadsheet's date, format it as one there" * bool(
            re.fullmatch(r"[45]\d{4}([.,]\d+)?", cells[0].text)
        )
        raise cells[0].error(f'is a time without a unit; add one such as time_unit = "h"{serial}')
    plain = (Cell(x.line, x.text[:-1].strip()) if x.text[-1:] in ("A", "B") else x for x in cells)
    numbers = np.array([numerals.number(cell, mark) for cell in plain])
    times = RowTimes(cells, numbers * units.to_si(unit or implied or "", "s")[0], clock=False)
    if unit and (stated or implied) and not (implied and units.same(unit, implied)):
        times.notes.append(f'column "{header.names[index]}" is read in {unit}, as time_unit says')
    # The hours of one gas day, such as 6 to 23 and 0 to 5, are times of day.
    steps = np.diff(times.seconds)
    times.clock = bool(
        times.seconds.max() <= DAY and (steps <= -22 * HOUR).any() and (steps > 0).any()
    )
    return times


def _from_unix(cells: list[Cell]) -> RowTimes | None:
    if not all(re.fullmatch(r"[0-9]{10}(?:[0-9]{3})?", cell.text) for cell in cells):
        return None
    per_second, unit = (1000, "milliseconds") if len(cells[0].text) > 10 else (1, "seconds")
    seconds = np.array([int(cell.text) for cell in cells]) / per_second
    if seconds.min() < _UNIX_SECONDS[0] or seconds.max() > _UNIX_SECONDS[1]:
        return None
    note = f"the times are read as {unit} since 1970 in UTC"
    return RowTimes(
        cells, seconds % DAY, seconds // DAY * DAY, zones=[UTC] * len(cells), notes=[note]
    )


def _duration(cell: Cell) -> float:
    if (seconds := stamps.duration(cell.text)) is None:
        raise cell.error('is not a time with its unit, such as "4 h"')
    return seconds


def _with_days(
    hours: RowTimes, block: CellBlock, columns: TimeColumns, days: list[Cell], options: Options
) -> RowTimes:
    """A date with the number of an hour, or of a shorter period."""
    if hours.seconds.max() > DAY + HOUR:
        return hours  # They count on from day to day, and need no date.
    found, hours.order, hours.doubt = read_stamps(days, options.date_format, options.start)
    hours.cells = [
        Cell(x.line, f"{day.text} {x.text}") for day, x in zip(days, hours.cells, strict=True)
    ]
    hours.days = np.array([x.wall - x.seconds for x in found])
    hours.clock = hours.counted = True
    assert columns.start is not None
    period = units.to_si(options.time_unit or "h", "s")[0]
    lowest, highest = hours.seconds.min(), hours.seconds.max()
    if options.first_hour not in (None, "0", "1"):
        raise CaseError(f"first_hour is 0 or 1, not {options.first_hour}")
    from_one = (
        lowest == period or highest >= DAY or _ENDING.search(block.header.words[columns.start])
    )
    from_one = lowest >= period and from_one
    if options.first_hour is None and lowest > 0 and not from_one:
        hours.notes.append(
            f"hour {lowest / period:g} is read as {lowest // HOUR:02g}:{lowest // 60 % 60:02g}; "
            "if the day's first hour is 1, add first_hour = 1"
        )
    if options.first_hour == "1" or (options.first_hour is None and from_one):
        hours.seconds = hours.seconds - period
    _apply_day_start(hours, block, columns, options)
    return hours


def _apply_day_start(
    times: RowTimes, block: CellBlock, columns: TimeColumns, options: Options
) -> None:
    """The date of a gas day also holds for the small hours of the next calendar day."""
    assert times.days is not None
    named = any(_GAS_DAY.search(block.header.words[i]) for i in columns.used)
    if not (named or options.day_start):
        return
    begin = stamps.clock_seconds(options.day_start or GAS_DAY_START)
    if begin is None:
        raise CaseError(f'day_start is a clock time such as "06:00", not "{options.day_start}"')
    by_day = np.diff(times.seconds)[np.diff(times.days) == 0]
    direction = -1 if np.sign(by_day).sum() < 0 else 1
    passes_midnight = (direction * by_day <= -DAY / 2).any()
    if (
        times.counted and not passes_midnight and times.seconds.min() < begin
    ) or not times.seconds.any():
        times.days = times.days + begin
    elif columns.day and not passes_midnight:
        times.seconds = times.seconds + DAY * (times.seconds < begin)
    else:
        return
    if not options.day_start:
        times.notes.append(
            f'a gas day is taken to start at {GAS_DAY_START}; if not, add day_start = "05:00" or so'
        )
