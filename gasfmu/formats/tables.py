"""Profiles from the columns of a table file."""

import datetime
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from ..errors import CaseError
from ..network import units
from ..network.fields import pick
from ..network.profile import Array, Profile
from . import numerals, timestamps
from .sheet import Cell, CellBlock, Header, Sheet
from .text import read_text

_TIME_NAMES = (
    "timestamp",
    "datetime",
    "date time",
    "time",
    "zeit",
    "uhrzeit",
    "date",
    "datum",
    "t",
)
_DATE_AND_CLOCK = (("date", "time"), ("datum", "uhrzeit"), ("datum", "zeit"))
_EPOCH_SECONDS = 1e8
"""A first time beyond this counts from 1970 or 1900, not from the start of a run."""


def read_profile(
    file: str | PathLike[str],
    column: str,
    unit: str | None = None,
    time_unit: str | None = None,
    *,
    time_column: str | None = None,
    start: str | datetime.date | datetime.time | None = None,
    interpolation: str = "linear",
    encoding: str | None = None,
    decimal: str | None = None,
    date_format: str | None = None,
) -> Profile:
    """One column of a CSV or similar table against its time column. Raises CaseError.

    The values stay in `unit`. Both units may instead stand in the header, as in "time [h]".
    Timestamps and clock times count from `start`, or from the first row. `encoding`, `decimal`
    ("." or ",") and `date_format` (as for `strptime`) settle what the table leaves open.
    """
    start = None if start is None else str(start)
    options = Options(
        column, unit, time_unit, time_column, start, interpolation, encoding, decimal, date_format
    )
    return Tables().profile(Path(file), options)


@dataclass(frozen=True)
class Options:
    """Which column to read and how: the keys of a `{ file = ... }` profile."""

    column: str
    unit: str | None = None
    time_unit: str | None = None
    time_column: str | None = None
    start: str | None = None
    interpolation: str = "linear"
    encoding: str | None = None
    decimal: str | None = None
    date_format: str | None = None


class Tables:
    """Reads profiles, and parses each file and each column only once."""

    def __init__(self) -> None:
        self._files: dict[tuple[Path, str | None], _Table] = {}

    def profile(self, file: Path, options: Options) -> Profile:
        key = file, options.encoding
        text = "" if key in self._files else read_text(*key)
        try:
            if key not in self._files:
                self._files[key] = _Table(text)
            return self._files[key].profile(options)
        except ValueError as problem:
            raise CaseError(f"{file}: {problem}") from None


class _Table:
    def __init__(self, text: str) -> None:
        self._sheet = Sheet(text)
        self._marks: dict[CellBlock, str | None] = {}
        self._times: dict[tuple[object, ...], Array] = {}
        self._values: dict[tuple[object, ...], Array] = {}

    def profile(self, options: Options) -> Profile:
        if options.decimal not in (None, ".", ","):
            raise CaseError(f'decimal is "." or ",", not "{options.decimal}"')
        interpolation = pick(options.interpolation, ("linear", "step"), "interpolation")
        block = self._sheet.block(str(options.column))
        index = block.header.index(str(options.column))
        clock = _time_columns(block.header, options.time_column)
        if index in clock:
            raise CaseError(f'"{options.column}" is the time column; name that with time_column')

        when = block, clock, options.time_unit, options.start, options.decimal, options.date_format
        if when not in self._times:
            self._times[when] = self._read_times(block, clock, options)
        what = block, index, options.decimal
        if what not in self._values:
            try:
                values = self._numbers(block, block.column(index), options.decimal)
            except CaseError as problem:
                raise CaseError(f'column "{options.column}": {problem}') from None
            self._values[what] = _shared(values)
        unit = _unit(block.header, index, options.unit, "unit")
        return Profile(self._times[when], self._values[what], unit, interpolation)

    def _numbers(self, block: CellBlock, cells: list[Cell], decimal: str | None) -> list[float]:
        mark = decimal or numerals.decimal_mark(cell.text for cell in cells)
        if not mark:
            if block not in self._marks:
                texts = (text for row in block.rows for text in row.cells)
                self._marks[block] = numerals.decimal_mark(texts)
            mark = self._marks[block]
        if not mark and self._sheet.delimiter == "," and not any("," in x.text for x in cells):
            mark = "."
        return [numerals.number(cell, mark) for cell in cells]

    def _read_times(self, block: CellBlock, columns: tuple[int, ...], options: Options) -> Array:
        cells = [
            Cell(row.line, " ".join(row.cell(index).text for index in columns).strip())
            for row in block.rows
        ]
        hint = 'sort the rows, and use interpolation = "step" for jumps'
        first = cells[0].text
        if not options.date_format and numerals.is_number(first):
            unit = _unit(block.header, columns[0], options.time_unit, "time_unit")
            times = _elapsed(
                cells, self._numbers(block, cells, options.decimal), unit, options.start
            )
        elif not options.date_format and _duration(first) is not None:
            times = _elapsed(cells, [_seconds(cell) for cell in cells], "s", options.start)
        elif not options.date_format and timestamps.clock_seconds(first) is not None:
            times = timestamps.clock_times(cells, options.start)
            hint = "sort the rows; after midnight, go on with 24:00, 25:00 or add the date"
        else:
            times = timestamps.timestamps(cells, options.start, options.date_format)
            hint = "sort the rows; where the clocks go back, add UTC offsets such as +01:00"
        for i in np.flatnonzero(np.diff(times) <= 0)[:1]:
            raise cells[i + 1].error(
                f'does not come after "{cells[i].text}" in line {cells[i].line}, but times must '
                f"rise; {hint}"
            )
        return _shared(times)


def _time_columns(header: Header, name: str | None) -> tuple[int, ...]:
    """One column, or a date and a clock time side by side."""
    if name is not None:
        return (header.index(name),)
    for pair in _DATE_AND_CLOCK:
        if all(name in header for name in pair):
            return tuple(map(header.index, pair))
    return (next((header.index(name) for name in _TIME_NAMES if name in header), 0),)


def _unit(header: Header, index: int, given: str | None, key: str) -> str | None:
    stated = header.units.get(index)
    if given and stated and units.differ(given, stated):
        raise CaseError(
            f'line {header.line}: column "{header.names[index]}" is in {stated}, but {key} is '
            f'"{given}"; drop {key} or correct it'
        )
    return given or stated


def _duration(text: str) -> float | None:
    """The seconds in a text such as "4 h"."""
    try:
        number, unit = units.split(text)
        return number * units.to_si(unit, "s")[0] if unit[:1].isalpha() else None
    except ValueError:
        return None


def _seconds(cell: Cell) -> float:
    if (seconds := _duration(cell.text)) is None:
        raise cell.error('is not a time with its unit, such as "4 h"')
    return seconds


def _elapsed(
    cells: list[Cell], numbers: list[float], unit: str | None, start: str | None
) -> list[float]:
    if not unit:
        raise cells[0].error('is a time without a unit; add one such as time_unit = "h"')
    factor, _ = units.to_si(unit, "s")
    origin = 0.0 if start is None else _duration(start)
    if origin is None:
        raise CaseError(f'the times are numbers, so start is like "6 {unit}", not "{start}"')
    if start is None and numbers[0] * factor >= _EPOCH_SECONDS:
        raise cells[0].error(
            f"lies years after the start of a run; check time_unit, "
            f'and add start = "{numbers[0]:.15g} {unit}"'
        )
    return [number * factor - origin for number in numbers]


def _shared(numbers: list[float]) -> Array:
    """A read-only array, which profiles share instead of copying."""
    array = np.array(numbers, float)
    array.flags.writeable = False
    return array
