"""Integrates one component's generated equations. It needs the standard library alone."""

from bisect import bisect_right
from collections.abc import Sequence
from operator import mul
from typing import Any

from ...solver.stepping import Iteration, StepFailure, Stepper, Trouble
from .slave import FmuModel, ModelError

TOLERANCE, NEWTON_TOLERANCE = 1e-5, 1e-7
MAX_SUBSTEPS = 500
"""Beyond this many in a step, accuracy gives way to speed; stability never does."""
SHORTEST_SHARE = 1e-9
"""A substep of this share of the step that still fails ends the step."""
NO_SOLUTION = "the pressure collapses, or the state is not finite; check the inputs and parameters"
FALLING_TIMES = "the table's times must not fall"


class ComponentModel(FmuModel, Iteration, Stepper):
    """`equations` is the generated module. The states in `v` are those on show; `_old` is where
    the next step starts, which differs after a θ step."""

    def __init__(self, equations: Any) -> None:
        super().__init__()
        self.variables = equations.VARIABLES
        self._equations = equations
        self._k: Sequence[float] = ()
        self._old: Sequence[float] = ()
        self._earlier_update: Sequence[float] = ()

    def start(self, v: list[float]) -> None:
        equations, self._v = self._equations, v
        for rule, holds in zip(equations.CONDITIONS, equations.conditions(v), strict=True):
            if not holds:
                raise ModelError(rule)
        if equations.TABLE:
            points, first, _, _ = equations.TABLE
            if (times := v[first : first + int(v[points])]) != sorted(times):
                raise ModelError(FALLING_TIMES)
        _assign(v, equations.STARTED, equations.start(v))
        self._k = equations.constants(v)
        self._old = self._states()

    def refresh(self, v: list[float]) -> None:
        if self._equations.TABLE:
            _look_up(v, *self._equations.TABLE)
        try:
            _assign(v, self._equations.OUTPUTS, self._equations.outputs(v, self._k))
        except (ArithmeticError, ValueError):
            raise ModelError(NO_SOLUTION) from None

    def query(self, v: list[float]) -> None:
        _assign(v, self._equations.QUERIES, self._equations.queries(v, self._k))

    def remember(self) -> Any:
        return self._k, self._old

    def recall(self, memory: Any) -> None:
        self._k, self._old = memory

    def step(self, v: list[float], h: float) -> None:
        equations, self._v = self._equations, v
        theta = v[equations.THETA] if equations.THETA else 0.0
        _assign(v, equations.STATES, self._old)
        try:
            if equations.TRIAL and v[equations.TRIAL[0]]:
                self._finish_step(*map(v.__getitem__, equations.TRIAL))
            elif theta:
                _assign(v, equations.PROBES, equations.probes(v, self._k, theta * h))
                self._theta_step(h, theta)
            elif equations.SOLVED_STATES:
                _assign(v, equations.SOLVED_STATES, equations.solution(v, h))
                self._old = self._states()
            elif self._old:
                self._integrate(h)
        except StepFailure:
            raise ModelError(NO_SOLUTION) from None
        if equations.LATCHES:
            self.refresh(v)
            for latch, i in zip(equations.LATCHES, equations.LATCH_INDICATORS, strict=True):
                v[latch] = float(v[i] < 0 if v[latch] else v[i] <= 0)

    def _finish_step(self, tau: float, carry: float, guess: float | None = None) -> None:
        """The last stage of a master's step. Only a component with one state has a tau."""
        for i in self._equations.STATES:
            base = self._old[0] + carry
            self._old, self._tau, self._v[i] = (base,), tau, base if guess is None else guess
            if not self.iterate():
                raise StepFailure(Trouble.not_converged)
            self._old = (self._v[i],)

    def _integrate(self, span: float) -> None:
        left = self.proposal = span
        self._trend: Sequence[float] = [0.0] * len(self._old)
        while left > 0:
            self._begun = self._old, self._trend
            self.restart()
            left -= self.controlled_step(left, span / MAX_SUBSTEPS, SHORTEST_SHARE * span)

    def restart(self) -> None:
        self._old, self._trend = self._begun
        self._latest, self._at = self._old, 0.0

    def solve(self, h: float, theta: float, at: float) -> float:
        latest, ahead = self._latest, at - self._at
        guess = [x + ahead * rate for x, rate in zip(latest, self._trend, strict=True)]
        _assign(self._v, self._equations.STATES, guess)
        self._theta_step(h, theta)
        stage = self._latest = self._states()
        self._at = at
        self._trend = [(x - x0) / ahead for x, x0 in zip(stage, latest, strict=True)]
        misses = zip(stage, guess, self._equations.FLOORS, strict=True)
        return max(abs(x - x0) / (TOLERANCE * (abs(x) + floor)) for x, x0, floor in misses)

    def _theta_step(self, h: float, theta: float) -> None:
        """Leave the stage at θ·h in `v`, and the states at h in `_old`."""
        if not self._old:
            return
        self._tau = theta * h
        if not self.iterate():
            raise StepFailure(Trouble.not_converged)
        old, self._old = self._old, self._states()
        if theta != 1:
            self._old = tuple(x0 + (x - x0) / theta for x0, x in zip(old, self._old, strict=True))

    def propose(self) -> float:
        equations, v, size = self._equations, self._v, 0.0
        try:
            self._update = update = equations.newton(v, self._k, self._old, self._tau)
        except (ArithmeticError, ValueError):
            raise StepFailure(Trouble.not_finite) from None
        for number, i in enumerate(equations.STATES):
            size += abs(update[number]) / (abs(v[i]) + equations.FLOORS[number])
        return size / NEWTON_TOLERANCE

    def reverses(self) -> bool:
        scales = zip(self._update, self._states(), self._equations.FLOORS, strict=True)
        before, self._earlier_update = (
            self._earlier_update,
            [d / (abs(x) + f) for d, x, f in scales],
        )
        return bool(sum(map(mul, before, self._earlier_update)) < 0)

    def move(self, share: float) -> None:
        v = self._v
        for number, i in enumerate(self._equations.STATES):
            v[i] += share * self._update[number]

    def _states(self) -> Sequence[float]:
        return tuple(map(self._v.__getitem__, self._equations.STATES))


def _look_up(v: list[float], points: int, times: int, values: int, span: int) -> None:
    """Copy the table's rows around the present time to the span. All but `v` are references."""
    count = int(v[points])
    ahead = bisect_right(v, v[0], times, times + count) - times
    rows = max(ahead - 1, 0), min(ahead, count - 1)
    v[span : span + 4] = (v[column + row] for column in (times, values) for row in rows)


def _assign(v: list[float], references: Sequence[int], values: Sequence[float]) -> None:
    for number, i in enumerate(references):
        v[i] = values[number]
