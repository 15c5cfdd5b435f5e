"""Turns the local times of a table into real time, across the days on which the clocks change."""

from collections.abc import Iterator
from datetime import tzinfo

import numpy as np

from ..values import zones
from ..values.profile import Array
from ..values.zones import HOUR


def real_times(
    wall: Array, offered: list[tzinfo], days: Array | None = None
) -> tuple[Array, tzinfo | None]:
    """The instants of these wall times, and their zone.

    The zone is the one of those `offered` in which the rows are spaced most evenly. With none on
    offer, it is one whose change of clocks explains a repeated or a missing hour; or else it is
    None, and the wall times stay. Where hours are counted, `days` has the start of each row's day,
    from which they may also run on through the change, to a 23rd or a 25th.
    """
    if not offered and not _near_a_change(wall):
        return wall, None
    trials = [(x, zone) for zone in offered or zones.regions() for x in _ways(wall, zone, days)]
    times, zone = min(trials, key=lambda trial: _unevenness(trial[0]))
    if offered:
        return times, zone
    before, after = _unevenness(wall), _unevenness(times)
    # One missing hour among rows that are uneven anyway shows nothing.
    telling = after[0] < before[0] or not after[1] or len(wall) >= 10 * before[1]
    return (times, zone) if after < before and telling else (wall, None)


def _ways(wall: Array, zone: tzinfo, days: Array | None) -> Iterator[Array]:
    yield zones.instants(wall.tolist(), zone)
    if days is not None:
        distinct, places = np.unique(days, return_inverse=True)
        yield zones.instants(distinct.tolist(), zone)[places] + (wall - days)


def _unevenness(times: Array) -> tuple[int, int]:
    """How many rows fail to move on, and how many are not at the usual distance."""
    steps = np.diff(times)
    return int((steps <= 0).sum()), int((steps != _usual(steps)).sum())


def _usual(steps: Array) -> float:
    rising = np.sort(steps[steps > 0])
    return float(rising[(len(rising) - 1) // 2]) if len(rising) else HOUR


def _near_a_change(wall: Array) -> bool:
    """Whether rows of an hour or less are uneven around a Sunday in spring or autumn."""
    steps = np.diff(wall)
    usual = _usual(steps)
    odd = (zones.moment_at(time, None) for time in wall[:-1][steps != usual].tolist())
    return usual <= HOUR and any(x.month in (3, 10, 11) and x.weekday() in (0, 5, 6) for x in odd)
