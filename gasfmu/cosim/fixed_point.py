"""Finds the values at which a feedback loop agrees with itself."""

from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.linalg import lstsq, norm

from ..errors import PressureCollapse
from ..values.profile import Array

TOLERANCE = 1e-6
MAX_ROUNDS = 80
MAX_COLLAPSES = 12
PROBE = 1e-4
"""The share by which a value is moved to measure the loop's slope."""


class Round(NamedTuple):
    """The values `x` were fed into a loop, and `x + gap` came out."""

    x: Array
    gap: Array
    details: Any


class Feedback(Protocol):
    def evaluate(self, x: Array) -> Round:
        """Go round the loop once."""

    def learn(self, earlier: Round, later: Round) -> None:
        """Improve the slopes, so that they explain the change between two rounds."""

    def slope(self, at: Round) -> Array:
        """How the gap changes with x, as far as that is known."""

    @property
    def scale(self) -> Array:
        """The size of each value so far."""


def settle(loop: Feedback, guess: Array) -> bool:
    """Close the gap by Broyden's method, within a reach that halves when an update fails and
    doubles when one succeeds. After two failures in a row, the slope is measured anew.

    The last round is the best one. A collapse counts only if lower values, at which plants draw
    less, do not get round it.
    """
    x, best, reach, failures = guess, None, np.inf, 0
    slope = -np.eye(len(guess))
    probes: list[int] = []
    collapses: list[PressureCollapse] = []
    for _ in range(MAX_ROUNDS):
        try:
            found = loop.evaluate(x)
        except PressureCollapse as collapse:
            found, collapses = None, [*collapses, collapse]
            if len(collapses) == MAX_COLLAPSES or not len(x):
                break
        scale = loop.scale
        if found and best:
            loop.learn(best, found)
        if found and (abs(found.gap) <= TOLERANCE * scale).all():
            return True
        if best and probes:
            k = probes.pop()
            if found:
                slope[:, k] = (found.gap - best.gap) / (x[k] - best.x[k])
        elif found and (not best or norm(found.gap / scale) < norm(best.gap / scale)):
            best, reach, failures, slope = found, 2 * reach, 0, loop.slope(found)
        elif not best:
            x = 0.9 * x
            continue
        else:
            reach, failures = float(norm((x - best.x) / scale)) / 2, failures + 1
            slope = loop.slope(best)
            probes = list(range(len(x))) if failures % 4 == 2 and found else []
        if probes:
            x = best.x.copy()
            x[probes[-1]] += np.copysign(PROBE * scale[probes[-1]], best.gap[probes[-1]])
            continue
        update = lstsq(slope * scale / scale[:, None], -best.gap / scale, None)[0]
        x = best.x + scale * update * min(1, reach / (float(norm(update)) or 1))
    if collapses or not best:
        raise collapses[0]
    loop.evaluate(best.x)
    return False
