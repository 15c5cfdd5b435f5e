"""Finds the values at which a feedback loop agrees with itself."""

from collections.abc import Callable

import numpy as np
from numpy.linalg import lstsq, norm

from ..errors import PressureCollapse
from ..network.profile import Array

TOLERANCE = 1e-6
MAX_ROUNDS = 80
MAX_COLLAPSES = 12
PROBE = 1e-4
"""The share by which a value is moved to measure the loop's slope."""


def settle(loop: Callable[[Array], Array], guess: Array, scale: Array, slope: Array) -> bool:
    """Solve loop(x) = x by Broyden's method, within a reach that halves when an update fails and
    doubles when one succeeds. After two failures in a row, the slope is measured anew.

    The last call of `loop` is at the best x. `scale`, the size of each value, and `slope`, that of
    loop(x) − x, change in place, so that the next step can start from them. A collapse counts
    only if lower values, at which plants draw less, do not get round it.
    """
    x, best, best_gap, reach, failures = guess, guess, None, np.inf, 0
    probes: list[int] = []
    collapses: list[PressureCollapse] = []
    for _ in range(MAX_ROUNDS):
        gap = None
        try:
            gap = loop(x) - x
        except PressureCollapse as collapse:
            collapses.append(collapse)
            if len(collapses) == MAX_COLLAPSES or not len(x):
                break
        if gap is not None:
            np.maximum(scale, np.maximum(abs(x), abs(x + gap)), out=scale)
            if (abs(gap) <= TOLERANCE * scale).all():
                return True
            if best_gap is not None and (moved := x - best).any():
                weights = moved / scale**2
                slope += np.outer(gap - best_gap - slope @ moved, weights) / (weights @ moved)
        if probes:
            probes.pop()
        elif gap is not None and (best_gap is None or norm(gap / scale) < norm(best_gap / scale)):
            best, best_gap, reach, failures = x, gap, 2 * reach, 0
        elif best_gap is None:
            x = 0.9 * x
            continue
        else:
            reach, failures = float(norm((x - best) / scale)) / 2, failures + 1
            probes = list(range(len(x))) if failures == 2 and gap is not None else []
        assert best_gap is not None
        if probes:
            x = best.copy()
            x[probes[-1]] += np.copysign(PROBE * scale[probes[-1]], best_gap[probes[-1]])
            continue
        update = lstsq(slope * scale / scale[:, None], -best_gap / scale, None)[0]
        x = best + scale * update * min(1, reach / (float(norm(update)) or 1))
    slope[:] = -np.eye(len(guess))
    if collapses:
        raise collapses[0]
    loop(best)
    return False
