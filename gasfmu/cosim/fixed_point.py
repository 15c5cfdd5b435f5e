"""Finds the values at which a feedback loop agrees with itself."""

from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.linalg import lstsq, norm

from ..errors import PressureCollapse
from ..values.profile import Array

TOLERANCE = 1e-6
"""A loop has converged when each residual is at most this share of its value's scale."""
MAX_ITERATIONS = 80
"""The most evaluations of a loop in one search."""
MAX_COLLAPSES = 12
"""The search ends after this many evaluations in which the pressure collapses."""
DIFFERENCE_STEP = 1e-4
"""The step of a finite difference, as a share of the value's scale."""


class Iterate(NamedTuple):
    """The values `x` were fed into a loop, and `x + residual` came out."""

    x: Array
    residual: Array
    details: Any


class Feedback(Protocol):
    def evaluate(self, x: Array) -> Iterate:
        """Go round the loop once."""

    def update_slopes(self, earlier: Iterate, later: Iterate) -> None:
        """Improve the slopes, so that they explain the change between two iterates."""

    def jacobian(self, at: Iterate) -> Array:
        """How the residual changes with x, as far as that is known."""

    @property
    def scale(self) -> Array:
        """The size of each value so far."""


def solve_fixed_point(loop: Feedback, guess: Array) -> bool:
    """Zero the residual by Broyden's method, within a trust radius that halves when an update fails
    and doubles when one succeeds. After two failures in a row, the Jacobian is measured anew.

    The last iterate is the best one. A collapse counts only if lower values, at which plants draw
    less, do not get round it.
    """
    x, best, trust_radius, failures = guess, None, np.inf, 0
    jacobian = -np.eye(len(guess))
    probes: list[int] = []
    collapses: list[PressureCollapse] = []
    for _ in range(MAX_ITERATIONS):
        try:
            found = loop.evaluate(x)
        except PressureCollapse as collapse:
            found, collapses = None, [*collapses, collapse]
            if len(collapses) == MAX_COLLAPSES or not len(x):
                break
        scale = loop.scale
        if found and best:
            loop.update_slopes(best, found)
        if found and (abs(found.residual) <= TOLERANCE * scale).all():
            return True
        if best and probes:
            k = probes.pop()
            if found:
                jacobian[:, k] = (found.residual - best.residual) / (x[k] - best.x[k])
        elif found and (not best or norm(found.residual / scale) < norm(best.residual / scale)):
            best, trust_radius, failures, jacobian = (
                found,
                2 * trust_radius,
                0,
                loop.jacobian(found),
            )
        elif not best:
            x = 0.9 * x
            continue
        else:
            trust_radius, failures = float(norm((x - best.x) / scale)) / 2, failures + 1
            jacobian = loop.jacobian(best)
            probes = list(range(len(x))) if failures % 4 == 2 and found else []
        if probes:
            x = best.x.copy()
            x[probes[-1]] += np.copysign(
                DIFFERENCE_STEP * scale[probes[-1]], best.residual[probes[-1]]
            )
            continue
        update = lstsq(jacobian * scale / scale[:, None], -best.residual / scale, None)[0]
        x = best.x + scale * update * min(1, trust_radius / (float(norm(update)) or 1))
    if collapses or not best:
        raise collapses[0]
    loop.evaluate(best.x)
    return False
