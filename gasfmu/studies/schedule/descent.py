"""Hands a problem and its exact derivatives to SciPy's solvers."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from ...errors import SimulationError
from ...values.profile import Array
from .problem import INACTIVE_EXCESS, Evaluation, ScheduleProblem

FAILURE_PENALTY = 1e3
"""The scaled cost and the excess of a decision whose run fails. The solvers back away from it."""
FIRST_STEP = 0.3
"""The cost is scaled so that its steepest control would first move by this share of its range."""
COST_TOLERANCE = 3e-5
"""A descent has stalled, and ends, when the cost stays within this share of itself. Where a
station changes its mode the cost has a kink, along which the solver would creep on."""
STALL_ITERATIONS = 4
"""The number of iterations for which the cost has to stay within its tolerance."""
WORKING_SET_DISTANCE = 5.0
"""A limit that is further away, in per cent, is left out of the first working set."""
CONVERGED_STATUSES = (0, 8)
"""SLSQP's statuses for an optimum: a smooth one, and one where no direction leads down."""


class _NewLimits(Exception):
    """An iterate breaks a limit that the solver was not given."""


class _Stalled(Exception):
    """The last iterations have changed next to nothing."""


class _RunFails(Exception):
    """The solver has not found its way back from a decision whose run fails."""


class Descent:
    """Moves a decision so that the excess of `problem` stays below `allowed`.

    A network has many bounds, and few of them ever bind. The solver is given only a working set of
    limits, and starts again when an iterate breaks another. `on_iterate` gets each iterate.
    """

    def __init__(
        self, problem: ScheduleProblem, on_iterate: Callable[[Evaluation], object]
    ) -> None:
        self.problem, self._on_iterate = problem, on_iterate
        self.allowed = np.zeros(0)
        self._working_set = np.arange(len(problem.limits)) == 0
        self._last: tuple[bytes, Evaluation | None] = b"", None

    def evaluate(self, decision: Array) -> Evaluation | None:
        """None if the run fails."""
        if self._last[0] != decision.tobytes():
            try:
                self._last = decision.tobytes(), self.problem.evaluate(decision.clip(0, 1))
            except SimulationError:
                self._last = decision.tobytes(), None
        return self._last[1]

    def cheapest(self, start: Evaluation, iterations: int) -> tuple[Evaluation, bool]:
        """The last iterate, and whether the solver has converged there."""
        steepest = np.abs(self.problem.cost_gradient(start)).max()
        scale = max(steepest, 1e-3 * abs(start.cost)) / FIRST_STEP or 1.0
        return self._constrained(
            start,
            lambda x: x.cost / scale,
            lambda x: self.problem.cost_gradient(x) / scale,
            iterations,
            COST_TOLERANCE * max(abs(start.cost) / scale, 1.0),
        )

    def nearest(self, start: Evaluation, iterations: int = 12) -> Evaluation:
        """The smallest change that makes all limits hold, as far as that is found."""
        return self._constrained(
            start,
            lambda x: float(np.square(x.decision - start.decision).sum()) / 2,
            lambda x: x.decision - start.decision,
            iterations,
            3e-4,
        )[0]

    def least_violation(self, start: Evaluation, iterations: int = 150) -> Evaluation:
        """The decision with the least sum of the squares of all excesses."""
        best, scale = start, float(np.square(self._violation(start).clip(0)).sum())

        def squares(decision: Array) -> tuple[float, Array]:
            if not (found := self.evaluate(decision)):
                return FAILURE_PENALTY, 0 * decision
            violation = self._violation(found).clip(0)
            gradient = self.problem.weighted_gradient(found, 2 * violation / scale)
            return float(np.square(violation).sum()) / scale, gradient

        def accept(decision: Array) -> None:
            nonlocal best
            self._on_iterate(best := self.evaluate(decision) or best)

        if scale:
            options = {"maxiter": iterations, "ftol": 1e-10, "gtol": 1e-9, "maxcor": 30}
            _solve(squares, start.decision, "L-BFGS-B", jac=True, callback=accept, options=options)
        return best

    def _violation(self, evaluation: Evaluation) -> Array:
        violation = evaluation.excess - self.allowed
        violation[0] = INACTIVE_EXCESS  # No decision changes the start.
        return np.asarray(violation)

    def _extend_working_set(self, evaluation: Evaluation, within: float) -> bool:
        """Adds the worst limit of each window, if it is that near. Says whether one was new."""
        violation = self._violation(evaluation)
        worst = violation.argmax(1)[violation.max(1) > -within]
        is_new = not self._working_set[worst].all()
        self._working_set[worst] = True
        return is_new

    def _constrained(
        self,
        start: Evaluation,
        objective: Callable[[Evaluation], float],
        gradient: Callable[[Evaluation], Array],
        iterations: int,
        tolerance: float,
    ) -> tuple[Evaluation, bool]:
        latest, left, values = start, iterations, list[float]()
        self._extend_working_set(start, WORKING_SET_DISTANCE)

        def value(decision: Array) -> float:
            return objective(found) if (found := self.evaluate(decision)) else FAILURE_PENALTY

        def slack(decision: Array) -> Array:
            found = self.evaluate(decision)
            return -self._violation(found)[rows] if found else np.full(rows.sum(), -FAILURE_PENALTY)

        def accepted(decision: Array) -> Evaluation:
            """The solver asks for derivatives at its iterates alone."""
            nonlocal latest, left
            if not (found := self.evaluate(decision)):
                raise _RunFails
            if not np.array_equal(found.decision, latest.decision):
                left -= 1
                if self._extend_working_set(found, 0.0):
                    raise _NewLimits
                self._on_iterate(latest := found)
                values.append(objective(found))
                if (
                    len(values) > STALL_ITERATIONS
                    and np.ptp(values[-STALL_ITERATIONS - 1 :]) < tolerance
                ):
                    raise _Stalled
            return found

        while left > 0:
            rows = self._working_set & (start.excess != INACTIVE_EXCESS)
            rows[0] = False
            limits = {
                "type": "ineq",
                "fun": slack,
                "jac": lambda x, rows=rows: -self.problem.excess_jacobian(accepted(x), rows),
            }
            try:
                end = _solve(
                    value,
                    latest.decision,
                    "SLSQP",
                    jac=lambda x: gradient(accepted(x)),
                    constraints=limits,
                    options={"maxiter": left, "ftol": tolerance / 30},
                )
                return accepted(end.x), end.status in CONVERGED_STATUSES
            except _NewLimits:
                continue
            except _Stalled:
                return latest, True
            except _RunFails:
                break
        return latest, False


def _solve(function: Callable[..., Any], decision: Array, method: str, **arguments: Any) -> Any:
    return minimize(function, decision, method=method, bounds=Bounds(0, 1), **arguments)
