"""Finds the columns of a table that tell the time, by their names and by what they hold."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..errors import CaseError
from ..values import units
from . import numerals, rivals, stamps
from .options import Options
from .sheet import CellBlock

_TIME = ("timestamp", "datetime", "date time", "time", "zeit", "uhrzeit", "date", "datum", "t")
_HINT = re.compile(r"\b(?:time|zeit\w*|elapsed|duration|dauer|from|von|start|beginn?|ab)\b")
_END = re.compile(r"\b(?:to|until|till|bis|end|ende|ending|he|fin|tot)\b|end(?:time|date)")
_DAY = re.compile(r"dat(?:e|um)|day|tag")
_UNIT_NAMES = {
    "h": r"(?:gas ?)?(?:hours?|hrs?|h|he|stunden?|std\.?|heure|ora|hora|uur)",
    "min": r"min(?:ute[sn]?|s)?",
    "s": r"s|sec(?:ond)?s?|sekunden?",
    "d": r"d|days?|tage?",
}
_COUNTER = re.compile(r"|#|i|n|id|idx|index|(?:lfd\.? ?)?n[or]\.?|num(?:ber)?|row|zeile|unnamed.*")
_DATE_PARTS = ("year|jahr", "month|monat", "day|tag")


class TimeColumns(NamedTuple):
    day: tuple[int, ...] = ()
    """A date beside the time, or a year, a month and a day."""
    start: int | None = None
    end: int | None = None
    """Where the rows are intervals. A table may give their ends alone."""
    numbers: bool = False
    """The time is a number or a duration, not a date or a clock time."""
    note: str = ""

    @property
    def used(self) -> list[int]:
        return [i for i in (*self.day, self.start, self.end) if i is not None]


def time_columns(block: CellBlock, value: int, options: Options) -> TimeColumns:
    """`value` is the column that is to be read against the time."""
    header = block.header
    named = [header.index(name) for name in options.time_column]
    others = [i for i in range(len(header.names)) if i != value]
    kinds = {i: _kind(block, i, options.date_format) for i in named or others}
    if len(named) == 1:
        return TimeColumns(start=named[0], numbers=kinds[named[0]] in ("number", "duration"))
    if not named:
        sorts = {i: sort for i, kind in kinds.items() if (sort := _sort(block, i, kind))}
        foreign = rivals.foreign_times(block, value, sorts)
        kinds = {i: kind for i, kind in kinds.items() if i not in foreign}

    def of(*wanted: str, ending: bool = False) -> list[int]:
        found = [i for i, kind in kinds.items() if kind in wanted]
        found = [i for i in found if bool(_END.search(header.terms[i])) == ending]
        return found if named else sorted(found, key=lambda i: _rank(block, i))

    counted = of("number", "duration") + of("number", ending=True)
    day = _date_parts(block, counted) or tuple(of("date")[:1])
    counted = [i for i in counted if i not in day]
    hours = [i for i in counted if kinds[i] == "number" and (named or time_unit(block, i) == "h")]
    plain = [i for i in counted if _is_called_time(block, i) or (i == 0 and time_unit(block, i))]
    clocks, clock_ends, full = of("clock"), of("clock", ending=True), of("stamp")
    if day and (clocks or clock_ends):
        end = next(iter(clock_ends + (clocks[1:] if named else [])), None)
        return TimeColumns(day, next(iter(clocks), None), end)
    if day and hours and not full:
        return TimeColumns(day, hours[0], numbers=True)
    if plain:
        return TimeColumns(start=plain[0], numbers=True)
    for kind in ("stamp", "date", "clock"):
        starts = [i for i in of(kind) if _varies(block, i)]
        ends = [i for i in of(kind, "clock", ending=True) if _varies(block, i)]
        if kind == "date" and len(day) == 3:
            return TimeColumns(day)
        if starts or (ends and kinds[ends[0]] == kind):
            ends += starts[1:] if named else []
            start, note = next(iter(starts), None), ""
            if start is not None and not named and kind != "clock":
                others = [i for i in of("stamp", "date") if i != start]
                clear = all(_rank(block, start) <= len(_TIME) < _rank(block, i) for i in others)
                start, note = rivals.settle(block, start, others, clear)
            return TimeColumns((), start, next(iter(ends), None), note=note)
    return _numbered(block, counted, kinds)


def tells_time(block: CellBlock, index: int) -> bool:
    return _kind(block, index, None) in ("stamp", "date", "clock")


def _sort(block: CellBlock, index: int, kind: str) -> str | None:
    """Which part of a time the column could give."""
    terms = block.header.terms[index]
    if kind == "number":
        called = re.search(r"(?:time|zeit)", terms) and time_unit(block, index)
        return kind if called or _is_called_time(block, index) else None
    if kind == "text" or not _varies(block, index):
        return None
    return ("date" if kind == "stamp" else kind) + " of the end" * bool(_END.search(terms))


def time_unit(block: CellBlock, index: int) -> str | None:
    """The unit of time that a column's header gives, in brackets or as in "hour" and "time_min"."""
    if stated := block.header.units.get(index):
        if units.measures(stated, "s"):
            return stated
        if units.is_known(stated):
            return None
    name = block.header.words[index]
    name = re.sub(
        r"^(?:time|zeit|t|elapsed)(?: in)? | (?:ending|beginning|of day|n[or]\.?)$", "", name
    )
    return next((unit for unit, names in _UNIT_NAMES.items() if re.fullmatch(names, name)), None)


def _kind(block: CellBlock, index: int, date_format: str | None) -> str:
    """What the first few cells hold: a number, duration, date, clock, stamp of both, or text."""
    texts = [row.cell(index).text for row in block.rows[:3] + block.rows[-1:]]
    named = _DAY.search(block.header.words[index])
    found = []
    for text in texts:
        compact = (date_format or (named and len(text) >= 8)) and stamps.stamp(
            text, "d", date_format
        )
        if not compact and (numerals.is_number(text) or re.fullmatch(r"\d\d? ?[AB]", text)):
            return "number"
        text = (stamps.split_range(text) or (text,))[0]
        readings = (stamps.stamp(text, order, date_format) for order in stamps.ORDERS)
        if reading := next(filter(None, readings), None) or stamps.stamp(text):
            found.append(reading)
        elif text[:1].isdigit() and stamps.duration(text) is not None:
            return "duration"
    if not found:
        return "text"
    return "clock" if not found[0].day else "stamp" if any(x.seconds for x in found) else "date"


def _is_called_time(block: CellBlock, index: int) -> bool:
    """T [°C] is not."""
    stated = block.header.units.get(index)
    other = stated and units.is_known(stated) and not units.measures(stated, "s")
    return block.header.words[index] in _TIME and not other


def _rank(block: CellBlock, index: int) -> int:
    name = block.header.words[index]
    return (
        _TIME.index(name)
        if name in _TIME
        else len(_TIME) + (not _HINT.search(block.header.terms[index]))
    )


def _varies(block: CellBlock, index: int) -> bool:
    """A column that repeats one date, such as that of the export, tells no time."""
    first = block.rows[0].cell(index).text
    return len(block.rows) == 1 or any(row.cell(index).text != first for row in block.rows)


def _date_parts(block: CellBlock, numbers: Sequence[int]) -> tuple[int, ...]:
    words = block.header.words
    found = tuple(i for part in _DATE_PARTS for i in numbers if re.fullmatch(part, words[i]))
    return found if len(found) == 3 else ()


def _numbered(block: CellBlock, numbers: list[int], kinds: dict[int, str]) -> TimeColumns:
    """No column holds dates or is called time. One that says it is a time comes first, then the
    first column, unless that only counts the rows."""
    header = block.header
    marked = [i for i in numbers if kinds[i] == "duration" or time_unit(block, i)]
    marked += [i for i in numbers if _HINT.search(header.words[i])]
    if marked := [i for i in marked if _varies(block, i)]:
        return TimeColumns(start=marked[0], numbers=True)
    if unread := [i for i, kind in kinds.items() if kind != "number" and header.words[i] in _TIME]:
        return TimeColumns(start=unread[0])
    first = _numbers(block, 0)
    counting = len(first) > 1 and all(b - a == 1 for a, b in pairwise(first)) and first[0] in (0, 1)
    if counting or _COUNTER.fullmatch(header.words[0]):
        others = [
            i for i in numbers if i and i not in header.units and _is_ordered(_numbers(block, i))
        ]
        others += [i for i, kind in kinds.items() if kind == "text" and _looks_dated(block, i)]
        if others:
            raise CaseError(
                f"line {header.line}: the first column may only count the rows, and "
                f'"{header.names[others[0]]}" could be the time; name the right one, as in '
                f'time_column = "{header.names[others[0]]}"'
            )
    return TimeColumns(start=0, numbers=kinds.get(0, "number") == "number")


def _numbers(block: CellBlock, index: int) -> list[float]:
    cells = block.column(index)
    mark = numerals.decimal_mark(cell.text for cell in cells) or "."
    try:
        return [numerals.number(cell, mark) for cell in cells]
    except CaseError:
        return []


def _is_ordered(numbers: list[float]) -> bool:
    signs = {(b > a) - (b < a) for a, b in pairwise(numbers)}
    return signs in ({1}, {-1})


def _looks_dated(block: CellBlock, index: int) -> bool:
    return bool(re.search(r"\d[-./:]\d+[-./: ]\d", block.rows[0].cell(index).text))
