"""Narrows down the load at which runs begin to meet a limit."""

import math
from collections.abc import Callable
from typing import NamedTuple

from .trial import Trial

TOLERANCE = 2e-3
"""The search ends when a load that holds and one that does not differ by this share."""
LEAST_LOAD = 1e-7
"""A smaller capacity, in Nm³/s, counts as none."""
GREATEST_LOAD = 1e5
"""A larger capacity, in Nm³/s, counts as unlimited."""
GROWTH = 4.0
"""Until a load on either side is known, the next one differs by at most this factor."""
SCANNED_LOADS = 8
"""A scan cuts the range below a capacity into this many parts."""

Attempt = Callable[[float], Trial]


class Bracket(NamedTuple):
    """`held` meets no limit, unless it is the case as given. `broken` is the next trial that does,
    or None if there is none up to the `GREATEST_LOAD`."""

    held: Trial
    broken: Trial | None

    @property
    def capacity(self) -> float:
        return self.held.load if self.broken else math.inf


def narrow(attempt: Attempt, held: Trial, broken: Trial | None, load: float) -> Bracket:
    """Goes on from two trials, with `load` as the next. It takes secant steps on the margin, and
    halves the bracket where those do not."""
    points, widths = [(held.load, held.margin)], [math.inf] * 3
    while True:
        trial = attempt(load)
        held, broken = (held, trial) if trial.obstacles else (trial, broken)
        points += [(load, trial.margin)] * math.isfinite(trial.margin)
        low, root = held.load, _root(points)
        if not broken:
            if low >= GREATEST_LOAD:
                return Bracket(held, None)
            # A secant that stays short must not make the search crawl.
            least = low * (1 + TOLERANCE * 0.9 * 2 ** (len(points) - 2))
            load = min(max(root, least) if root > low else math.inf, GROWTH * low, GREATEST_LOAD)
            continue
        high = broken.load
        if high - low <= TOLERANCE * low or high <= LEAST_LOAD:
            return Bracket(held, broken)
        widths.append(high - low)
        if low < root < high and widths[-1] < widths[-4] / 2:
            gap = min(0.9 * TOLERANCE * root, (high - low) / 2)
            load = min(max(root, low + gap), high - gap)
        else:
            load = (low + high) / 2 if low else high / GROWTH


def scan(attempt: Attempt, given: Trial, bracket: Bracket) -> Bracket:
    """Looks for a smaller load that meets a limit, and narrows down the first that does."""
    held = given
    for part in range(1, SCANNED_LOADS if bracket.broken and bracket.held.load else 0):
        trial = attempt(bracket.held.load * part / SCANNED_LOADS)
        if trial.obstacles:
            return narrow(attempt, held, trial, (held.load + trial.load) / 2)
        held = trial
    return bracket


def _root(points: list[tuple[float, float]]) -> float:
    """Where the line through the last two margins is zero, or NaN."""
    if len(points) < 2 or points[-1][1] == points[-2][1]:
        return math.nan
    (x0, y0), (x1, y1) = points[-2:]
    return x1 - y1 * (x1 - x0) / (y1 - y0)
