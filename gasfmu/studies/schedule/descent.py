"""Hands a problem and its exact derivatives to SciPy's solvers."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from ...errors import SimulationError
from ...values.profile import Array
from .problem import FAR_INSIDE, Attempt, Problem

FAILED = 1e3
"""The scaled cost and the excess of a choice whose run fails. The solvers back away from it."""
FIRST_STEP = 0.3
"""The cost is scaled so that its steepest control would first move by this share of its range."""
COST_TOLERANCE, PATIENCE = 3e-5, 4
"""A descent ends when the cost stays within this share over that many iterations. Where a station
changes its mode the cost has a kink, along which the solver would creep on."""
NEAR = 5.0
"""A limit that is further away, in per cent, is not watched at first."""
AT_REST = (0, 8)
"""SLSQP's statuses for an optimum: a smooth one, and one where no direction leads down."""


class _NewLimits(Exception):
    """An iterate breaks a limit that the solver was not given."""


class _AtRest(Exception):
    """The last iterations have changed next to nothing."""


class _RunFails(Exception):
    """The solver has not found its way back from a choice whose run fails."""


class Descent:
    """Moves a choice so that the excess of `problem` stays below `allowed`.

    A network has many bounds, and few of them ever bind. The solver is given only the limits that
    are *watched*, and starts again when an iterate breaks another. `tell` gets each iterate.
    """

    def __init__(self, problem: Problem, tell: Callable[[Attempt], object]) -> None:
        self.problem, self._tell = problem, tell
        self.allowed = np.zeros(0)
        self._watched = np.arange(len(problem.limits)) == 0
        self._last: tuple[bytes, Attempt | None] = b"", None

    def attempt(self, choice: Array) -> Attempt | None:
        """None if the run fails."""
        if self._last[0] != choice.tobytes():
            try:
                self._last = choice.tobytes(), self.problem.attempt(choice.clip(0, 1))
            except SimulationError:
                self._last = choice.tobytes(), None
        return self._last[1]

    def cheapest(self, start: Attempt, iterations: int) -> tuple[Attempt, bool]:
        """The last iterate, and whether the solver came to rest there."""
        steepest = np.abs(self.problem.cost_slopes(start)).max()
        size = max(steepest, 1e-3 * abs(start.cost)) / FIRST_STEP or 1.0
        return self._constrained(
            start,
            lambda x: x.cost / size,
            lambda x: self.problem.cost_slopes(x) / size,
            iterations,
            COST_TOLERANCE * max(abs(start.cost) / size, 1.0),
        )

    def nearest(self, start: Attempt, iterations: int = 12) -> Attempt:
        """The smallest change that makes all limits hold, as far as that is found."""
        return self._constrained(
            start,
            lambda x: float(np.square(x.choice - start.choice).sum()) / 2,
            lambda x: x.choice - start.choice,
            iterations,
            3e-4,
        )[0]

    def least_violation(self, start: Attempt, iterations: int = 150) -> Attempt:
        """The choice with the least sum of the squares of all excesses."""
        best, size = start, float(np.square(self._beyond(start).clip(0)).sum())

        def squares(choice: Array) -> tuple[float, Array]:
            if not (found := self.attempt(choice)):
                return FAILED, 0 * choice
            beyond = self._beyond(found).clip(0)
            slopes = self.problem.weighted_slopes(found, 2 * beyond / size)
            return float(np.square(beyond).sum()) / size, slopes

        def accept(choice: Array) -> None:
            nonlocal best
            self._tell(best := self.attempt(choice) or best)

        if size:
            options = {"maxiter": iterations, "ftol": 1e-10, "gtol": 1e-9, "maxcor": 30}
            _solve(squares, start.choice, "L-BFGS-B", jac=True, callback=accept, options=options)
        return best

    def _beyond(self, attempt: Attempt) -> Array:
        beyond = attempt.excess - self.allowed
        beyond[0] = FAR_INSIDE  # No choice changes the start.
        return np.asarray(beyond)

    def _watch(self, attempt: Attempt, within: float) -> bool:
        """Adds the worst limit of each window, if it is that near. Says whether one was new."""
        beyond = self._beyond(attempt)
        worst = beyond.argmax(1)[beyond.max(1) > -within]
        is_new = not self._watched[worst].all()
        self._watched[worst] = True
        return is_new

    def _constrained(
        self,
        start: Attempt,
        objective: Callable[[Attempt], float],
        slopes: Callable[[Attempt], Array],
        iterations: int,
        tolerance: float,
    ) -> tuple[Attempt, bool]:
        latest, left, values = start, iterations, list[float]()
        self._watch(start, NEAR)

        def value(choice: Array) -> float:
            return objective(found) if (found := self.attempt(choice)) else FAILED

        def room(choice: Array) -> Array:
            found = self.attempt(choice)
            return -self._beyond(found)[rows] if found else np.full(rows.sum(), -FAILED)

        def accepted(choice: Array) -> Attempt:
            """The solver asks for derivatives at its iterates alone."""
            nonlocal latest, left
            if not (found := self.attempt(choice)):
                raise _RunFails
            if not np.array_equal(found.choice, latest.choice):
                left -= 1
                if self._watch(found, 0.0):
                    raise _NewLimits
                self._tell(latest := found)
                values.append(objective(found))
                if len(values) > PATIENCE and np.ptp(values[-PATIENCE - 1 :]) < tolerance:
                    raise _AtRest
            return found

        while left > 0:
            rows = self._watched & (start.excess != FAR_INSIDE)
            rows[0] = False
            limits = {
                "type": "ineq",
                "fun": room,
                "jac": lambda x, rows=rows: -self.problem.excess_slopes(accepted(x), rows),
            }
            try:
                end = _solve(
                    value,
                    latest.choice,
                    "SLSQP",
                    jac=lambda x: slopes(accepted(x)),
                    constraints=limits,
                    options={"maxiter": left, "ftol": tolerance / 30},
                )
                return accepted(end.x), end.status in AT_REST
            except _NewLimits:
                continue
            except _AtRest:
                return latest, True
            except _RunFails:
                break
        return latest, False


def _solve(function: Callable[..., Any], choice: Array, method: str, **arguments: Any) -> Any:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        return minimize(function, choice, method=method, bounds=Bounds(0, 1), **arguments)
