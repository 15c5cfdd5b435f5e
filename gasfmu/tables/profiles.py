"""Profiles from the columns of a table file."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from ..errors import CaseError
from ..values import units
from ..values.fields import interval_lengths, pick
from ..values.profile import Anchor, Array, Profile, copy_with
from . import numerals
from .columns import time_columns
from .files import TableFiles, naming
from .options import Options
from .rows import row_times
from .sheet import CellBlock, Header, Sheet
from .timeline import Timeline, timeline

_UNIT_IN_NAME = re.compile(r".+?(?: in |[_ ]|, ?| ?/ ?)((?:1[0-9]+ )?[^\s_]+)")
_FLOWS_AND_PRESSURES = ("W", "Nm3/s", "m3/s", "kg/s", "Pa")


def read_profile(
    file: str | PathLike[str],
    column: str,
    unit: str | None = None,
    time_unit: str | None = None,
    *,
    time_column: str | Sequence[str] | None = None,
    start: str | datetime.date | datetime.time | None = None,
    interpolation: str = "linear",
    encoding: str | None = None,
    decimal: str | None = None,
    date_format: str | None = None,
    sheet: str | None = None,
    timezone: str | None = None,
    day_start: str | None = None,
    first_hour: int | None = None,
    marks: str | None = None,
) -> Profile:
    """One column of a CSV file or a workbook against the table's time. Raises CaseError.

    The values stay in `unit`. Both units may instead stand in the header, as in "time [h]".
    Dates and clock times count from `start`. Without one they count from the first row, until a
    case puts the profile on its calendar. Rows that are intervals are held over them.

    The other keywords settle what the table leaves open: `decimal` is "." or ",", `date_format`
    is as for `strptime`, `timezone` is a name such as "Europe/Berlin", `day_start` is the clock
    time at which a gas day begins, `first_hour` is 0 or 1, and `marks` says whether a time is the
    "start" or the "end" of its interval.
    """
    keys = dict(locals())
    del keys["file"]
    keys["interpolation"] = None if interpolation == "linear" else interpolation
    return TableProfiles(TableFiles()).profile(Path(file), Options.of(keys))


class TableProfiles:
    """Reads profiles, and parses each column only once."""

    def __init__(self, files: TableFiles) -> None:
        self.files = files
        self._marks: dict[CellBlock, str | None] = {}
        self._timelines: dict[tuple[object, ...], Timeline] = {}
        self._values: dict[tuple[object, ...], Array] = {}

    def profile(self, file: Path, options: Options) -> Profile:
        name = options.column
        sheet, source = self.files.sheet(file, options.sheet, options.encoding, lambda x: name in x)
        with naming(source):
            profile, notes, _ = self._read(sheet, source, options)
        self.files.say(source, notes)
        return profile

    def with_gaps(self, sheet: Sheet, source: str, options: Options) -> tuple[Profile, Array]:
        """A profile that is 0 where a cell has no value, and which of its points have one."""
        with naming(source):
            profile, notes, present = self._read(sheet, source, options, gaps=True)
        self.files.say(source, notes)
        return profile, present

    def _read(
        self, sheet: Sheet, source: str, options: Options, gaps: bool = False
    ) -> tuple[Profile, list[str], Array]:
        if options.decimal not in (None, ".", ","):
            raise CaseError(f'decimal is "." or ",", not "{options.decimal}"')
        block = sheet.block(options.column)
        index = block.header.index(options.column)
        columns = time_columns(block, index, options)
        if index in columns.used:
            raise CaseError(f'"{options.column}" is the time column; name that with time_column')

        when = block, columns, replace(options, column="", unit=None, interpolation=None)
        if when not in self._timelines:
            mark = self._mark(sheet, block, columns.used[-1], options) if columns.numbers else None
            found = row_times(block, columns, options, mark)
            self._timelines[when] = timeline(found, block.header, columns, options)
        line, what = self._timelines[when], (when, index, gaps)
        if what not in self._values:
            mark = self._mark(sheet, block, index, options)
            with naming(f'column "{options.column}"'):
                read = numerals.number_or_gap if gaps else numerals.number
                values = np.array([read(cell, mark) for cell in block.column(index)])
            self._values[what] = values[line.rows]
            self._values[what].flags.writeable = False

        kind = options.interpolation or ("linear" if line.lengths is None else "step")
        present = ~np.isnan(values := self._values[what])
        values = values if present.all() else np.nan_to_num(values)
        profile = Profile(line.times, values, None, pick(kind, ("linear", "step"), "interpolation"))
        anchor = Anchor(source, line.zero, options.start is not None, line.lengths)
        notes = block.notes() + line.notes
        profile = _with_unit(
            copy_with(profile, anchor=anchor), block.header, index, options.unit, notes
        )
        return profile, notes, present

    def _mark(self, sheet: Sheet, block: CellBlock, index: int, options: Options) -> str | None:
        """The decimal mark of a column: as given, or as it or the rest of the table shows."""
        cells = block.column(index)
        mark = options.decimal or numerals.decimal_mark(cell.text for cell in cells)
        if not mark:
            if block not in self._marks:
                texts = (text for row in block.rows for text in row.cells)
                self._marks[block] = numerals.decimal_mark(texts)
            mark = self._marks[block]
        if not mark and sheet.delimiter == "," and not any("," in cell.text for cell in cells):
            return "."
        return mark


def _with_unit(
    profile: Profile, header: Header, index: int, given: str | None, notes: list[str]
) -> Profile:
    """A `given` unit may be more precise than the header's, but must not contradict it."""
    name, stated = header.names[index], header.units.get(index)
    tail = None if stated else _unit_in_name(name)
    if not (given and (stated or tail)):
        return copy_with(profile, unit=given or stated or tail)
    meanings = units.readings(stated or tail or "")
    if any(units.same(given, meaning) for meaning in meanings):
        return copy_with(profile, unit=given)
    if not (stated and units.is_known(stated)):
        notes.append(
            f'line {header.line}: column "{name}" is read in {given}, as unit says, although '
            f'"{stated or tail}" in its header {"is no known unit" if stated else "differs"}'
        )
        return copy_with(profile, unit=given)
    if units.is_amount(stated):
        lengths = set(interval_lengths(copy_with(profile, unit=stated)).tolist())
        rates = (f"{x}/{min(lengths) / 60:g} min" for x in meanings if len(lengths) == 1)
        daily = (f"{x}/d" for x in meanings if lengths <= {82800, 86400, 90000})
        if any(units.same(given, rate) for rate in (*rates, *daily)):
            return copy_with(profile, unit=given, interpolation="step")
    vague = len(meanings) > 2
    fix = f'write unit = "{meanings[1]}" or "{meanings[2]}"' if vague else "drop unit"
    each = " for each interval" * units.is_amount(stated)
    raise CaseError(
        f'line {header.line}: column "{name}" is in {stated}{each}, but unit is "{given}"; '
        f"{fix}, or correct the header"
    )


def _unit_in_name(name: str) -> str | None:
    """That at the end of "town_MW" or "town in 1000 Nm3/h"."""
    found = _UNIT_IN_NAME.fullmatch(name)
    tail = found[1] if found and len(found[1]) > 1 else ""
    plausible = re.search(r"/|^[kMG]W|^m?bar", tail)
    return (
        tail
        if plausible and (units.is_gauge(tail) or units.measures(tail, *_FLOWS_AND_PRESSURES))
        else None
    )
