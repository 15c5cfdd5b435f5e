"""Puts the rows of a table in order on a time axis, which begins at its first row or its start."""

import re
from datetime import datetime, time, tzinfo
from typing import NamedTuple

import numpy as np

from ..errors import CaseError
from ..values import zones
from ..values.fields import pick
from ..values.profile import Array
from ..values.zones import DAY
from . import stamps
from .clock_changes import real_times
from .columns import TimeColumns
from .gaps import spans
from .options import Options
from .rows import RowTimes
from .sheet import Cell, CellBlock, spaced

_EPOCH_SECONDS = 1e8
"""A first time beyond this counts from 1970 or 1900, not from the start of a run."""
_ZONE_IN_NAME = re.compile(
    rf"\b(?:(?:UTC|GMT) ?{zones.OFFSET}|(?!Z\b)(?:{zones.LABEL})(?:/(?:{zones.LABEL}))?)\b"
)
_REGION = re.compile(r"\b(?:Europe|America|Asia|Africa|Australia)/[A-Z][A-Za-z_]+")
_ABOUT_TIME = re.compile(r"(?i)time|zeit|zone|UTC|GMT|\bCES?T\b|\bMES?Z\b")


class Timeline(NamedTuple):
    rows: Array
    """The table's rows, earliest first."""
    times: Array
    zero: datetime | time | None
    lengths: Array | None
    """Of the intervals, where the rows are such."""
    notes: list[str]


def timeline(found: RowTimes, block: CellBlock, columns: TimeColumns, options: Options) -> Timeline:
    """Raises CaseError."""
    rows, notes = _in_order(found), found.notes + [columns.note] * bool(columns.note)
    cells = [found.cells[i] for i in rows]
    days = None if found.days is None else found.days[rows]
    wall = _past_midnight(found.seconds[rows], days) if found.clock else found.seconds[rows]
    times, zone = wall, None
    if days is not None:
        wall = wall + days
        labels = [found.zones[i] for i in rows] if found.zones else [None]
        offered = _zones_on_offer(found.region, block, columns, options, notes)
        times, zone = _real(cells, wall, labels, offered, days if found.counted else None)
        if zone and not (offered or labels[0]):
            notes.append(
                f"an hour is missing or repeated where the clocks of {zone} change, so the times "
                'are read in that zone; set timezone to confirm it, or to "UTC" for no change'
            )
    _check_rising(cells, times, days is not None)

    lengths = None if found.ends is None else _lengths(cells, found.ends[rows], wall, times)
    marks = options.marks and pick(options.marks, ("start", "end"), "mark")
    if lengths is None and (
        marks == "end" or (not marks and columns.start is None and columns.end is not None)
    ):
        if len(times) < 2:
            raise cells[0].error("ends an interval of unknown length; add the row before it")
        lengths = spans(np.diff(times), True)
        lengths = np.append(lengths[0], lengths)
        times = times - lengths

    origin = _origin(found, cells, times, zone, options)
    zero: datetime | time | None = None
    if found.clock:
        zero = zones.moment_at(origin, zone)
        zero = zero.time() if days is None or found.doubt else zero
        notes += [found.doubt] if found.doubt else []
    times = times - origin
    times.flags.writeable = False
    return Timeline(rows, times, zero, lengths, notes)


def _in_order(found: RowTimes) -> Array:
    """Turns a table over that has its newest row, or its newest day, first."""
    rows, days = np.arange(len(found.cells)), found.days
    steps = np.diff(found.seconds if days is None else found.seconds + days)
    if found.clock and not (steps > 0).all():
        # Within a day or without dates, a long step back is a short one forward over midnight.
        within = True if days is None else np.diff(days) == 0
        steps = np.where(within & (np.abs(steps) >= DAY / 2), steps % DAY * (steps < 0), steps)
    if (steps < 0).sum() > (steps > 0).sum() and (days is None or (np.diff(days) <= 0).all()):
        return rows[::-1]
    newest_first = days is not None and (np.diff(days) <= 0).all()
    return np.argsort(days, kind="stable") if days is not None and newest_first else rows


def _past_midnight(seconds: Array, days: Array | None) -> Array:
    """Where the clock falls back by half a day or more with no new date, the next day begins."""
    new_date = (
        np.diff(days, prepend=days[0]) != 0 if days is not None else np.zeros(len(seconds), bool)
    )
    fallen = np.diff(seconds, prepend=seconds[0])
    passed = np.cumsum((fallen <= -DAY / 2) & (fallen > -DAY) & ~new_date)
    return seconds + DAY * (passed - np.maximum.accumulate(passed * new_date))


def _zones_on_offer(
    region: str, block: CellBlock, columns: TimeColumns, options: Options, notes: list[str]
) -> list[tzinfo]:
    """What a header such as "time (CET)" or else a title may mean, or that of `timezone`."""
    header = block.header
    own = [f"{header.names[i]} {header.units.get(i, '')}" for i in columns.used]
    own += [row.cell(i).text for row in block.captions for i in columns.used]
    stated = region or _zone_in(" ".join(own))
    if not stated:
        # A label after a clock time is that of the moment of an export.
        texts = [
            *block.titles,
            *(header.remarks[i] for i in header.remarks if i not in columns.used),
        ]
        texts = [re.sub(r"\d:\d\d ?\(?[A-Z]{3,4}\b", "", x) for x in texts]
        named = (_zone_in(x) for x in texts if _ABOUT_TIME.search(x) or _REGION.search(x))
        if stated := next(filter(None, named), ""):
            notes.append(f"the times are read in {stated}, which is named above them")
    if stated:
        zone = zones.named(stated)
        return [x for x in (zones.region_of(zone), zone) if x]
    return [zones.local(options.timezone)] if options.timezone else []


def _zone_in(text: str) -> str:
    words = re.sub("(?<=[A-Z])UTC", " UTC", spaced(text).replace("_", " ").upper())
    found = _REGION.search(text) or _ZONE_IN_NAME.search(words)
    return found[0] if found else ""


def _real(
    cells: list[Cell],
    wall: Array,
    labels: list[tzinfo | None],
    offered: list[tzinfo],
    days: Array | None,
) -> tuple[Array, tzinfo | None]:
    if not any(labels):
        return real_times(wall, offered, days)
    for cell, label in zip(cells, labels, strict=True):
        if (label is None) != (labels[0] is None):
            raise cell.error("and the first row must both have a UTC offset, or both have none")
    pairs = zip(wall.tolist(), labels, strict=True)
    moments = [zones.moment_at(seconds, None).replace(tzinfo=label) for seconds, label in pairs]
    assert labels[0]
    region = zones.region_of(labels[0])
    if region and len(set(labels)) == 1:
        # Some write CET all year, and mean the clock on the wall.
        times, zone = real_times(wall, [labels[0], region])
        if zone == region:
            return times, zone
    return np.array([moment.timestamp() for moment in moments]), zones.likeliest(moments)


def _check_rising(cells: list[Cell], times: Array, dated: bool) -> None:
    for i in np.flatnonzero(np.diff(times) <= 0)[:1]:
        hint = 'sort the rows, and use interpolation = "step" for jumps'
        if dated:
            hint = (
                'sort the rows; name a column with the hour, as in time_column = ["date", "hour"]; '
                'or give the timezone of the table\'s clocks, such as "Europe/Berlin" or "+01:00"'
            )
        if cells[i + 1].text == cells[i].text and ":" in cells[i].text:
            hint = f"keep one of the two rows, or {hint}"
        raise cells[i + 1].error(
            f'does not come after "{cells[i].text}" in line {cells[i].line}, but times must '
            f"rise; {hint}"
        )


def _lengths(cells: list[Cell], ends: Array, wall: Array, times: Array) -> Array:
    """The real length of each interval, from how much later it `ends` by the clock."""
    steps = np.diff(times)
    clocks_change = steps != np.diff(wall)
    # Some intervals name their last second, minute or day, as 06:00-06:59 does.
    short = steps - ends[:-1]
    inclusive = np.isin(short, (1, 60, DAY)) & (short == short[:1]).all()
    lengths = np.append(np.where(clocks_change | inclusive, steps, ends[:-1]), ends[-1])
    lengths[-1] += short[0] if inclusive.any() else 0
    lengths[lengths == 0] = DAY
    for i in np.flatnonzero((lengths < 0) | np.append(lengths[:-1] > steps, False))[:1]:
        raise cells[i].error("starts an interval that is reversed or overlaps the next; correct it")
    return lengths


def _origin(
    found: RowTimes, cells: list[Cell], times: Array, zone: tzinfo | None, options: Options
) -> float:
    """Which of the `times` is that of the table's start."""
    start = options.start
    if not found.clock:
        if start is None and times[0] >= _EPOCH_SECONDS:
            raise cells[0].error(
                "lies years after the start of a run; check time_unit, and add "
                f'start = "{times[0]:.15g} s"; or give a date_format such as "%Y%m%d%H"'
            )
        if (origin := 0.0 if start is None else stamps.duration(start)) is None:
            raise CaseError(f'the times are numbers, so start is like "6 h", not "{start}"')
        return origin
    if start is None:
        return float(times[0])
    given = stamps.stamp(start, found.order, options.date_format) or stamps.stamp(start)
    if found.days is None:
        if not given or given.day:
            raise CaseError(f'the table has clock times, so start is one too, not "{start}"')
        return given.seconds + DAY * (given.seconds < times[0] and given.seconds + DAY <= times[-1])
    if not given:
        raise CaseError(f'start = "{start}" is not a timestamp; write it like "2024-01-31 06:00"')
    if given.zone and not zone:
        raise CaseError(f'start = "{start}" has a time zone, but the table has none; add timezone')
    wall = given._replace(day=given.day or zones.moment_at(times[0], zone).date()).wall
    return float(zones.instants([wall], given.zone or zone)[0]) if zone else wall
