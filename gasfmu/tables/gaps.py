"""Finds where a table has no values: rows that are lost, and cells that hold no reading."""

from collections.abc import Callable, Mapping

import numpy as np

from ..values.profile import Array, Gap
from ..values.zones import HOUR

LONG_STEP = 1.5
"""Rows are lost where a step is more than this many usual ones. Days and months vary by less."""
REGULAR_SHARE = 0.8
"""The share of usual steps from which a table of momentary values counts as evenly spaced."""
MIN_REGULAR_STEPS = 8
"""Fewer steps than these may well be the corners of a curve."""


def spans(steps: Array, intervals: bool) -> Array:
    """The `steps` between rows, with the usual one in place of each over which rows are lost.

    The steps of `intervals` are taken to be even on less evidence than those of momentary values.
    """
    if len(steps) < (3 if intervals else MIN_REGULAR_STEPS):
        return steps
    usual = np.sort(steps)[(len(steps) - 1) // 2]
    if np.isclose(steps, usual, rtol=0.1).mean() < (0.5 if intervals else REGULAR_SHARE):
        return steps
    # Three equal steps in a row are a coarser part of the table.
    even = np.isclose(steps[:-2], steps[1:-1]) & np.isclose(steps[1:-1], steps[2:])
    coarser = np.convolve(even, np.ones(3)) > 0
    return np.where((steps > LONG_STEP * usual) & ~coarser, usual, steps)


def even_lengths(times: Array, intervals: bool) -> Array:
    """How long each of two or more rows lasts. The last is as long as the one before."""
    lengths = spans(np.diff(times), intervals)
    return np.append(lengths, lengths[-1])


def lost_rows(times: Array, lengths: Array, held: bool, place: Callable[[int], str]) -> list[Gap]:
    """Where a row ends before the next begins. `place` names a row."""
    found = []
    for i in np.flatnonzero(lengths[:-1] < np.diff(times) - 1e-6):
        end, hours = times[i] + lengths[i], (times[i + 1] - times[i] - lengths[i]) / HOUR
        cause = f"{place(int(i))}: the rows have a gap of {hours:.3g} h after it"
        found.append(Gap(end if held else times[i], times[i + 1], cause, False))
    return found


def bad_cells(
    times: Array, lengths: Array, held: bool, causes: Mapping[int, tuple[str, bool]]
) -> list[Gap]:
    """`causes` has, for each row without a value, the reason and whether that refuses a run."""
    found = []
    for i, (cause, refused) in sorted(causes.items()):
        start = times[i] if held or not i else times[i - 1]
        end = times[i + 1] if i + 1 < len(times) else times[i] + held * lengths[i]
        found.append(Gap(start, end, cause, refused))
    return found
