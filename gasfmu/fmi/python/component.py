"""Integrates one component's generated equations. It needs the standard library alone."""

import math
from collections.abc import Sequence
from typing import Any

from .slave import FmuModel, ModelError

GAMMA = 1 - math.sqrt(0.5)
TOLERANCE, NEWTON_TOLERANCE = 1e-5, 1e-7
MAX_SUBSTEPS = 500
"""Beyond this many in a step, accuracy gives way to speed; stability never does."""


class ComponentModel(FmuModel):
    """`equations` is the generated module. The states in `v` are those on show; `_old` is where
    the next step starts, which differs after a θ step."""

    def __init__(self, equations: Any) -> None:
        super().__init__()
        self.variables = equations.VARIABLES
        self._equations = equations
        self._k: Sequence[float] = ()
        self._old: Sequence[float] = ()

    def start(self, v: list[float]) -> None:
        equations = self._equations
        for rule, holds in zip(equations.CONDITIONS, equations.conditions(v), strict=True):
            if not holds:
                raise ModelError(rule)
        _assign(v, equations.STARTED, equations.start(v))
        self._k = equations.constants(v)
        self._old = self._states(v)

    def refresh(self, v: list[float]) -> None:
        _assign(v, self._equations.OUTPUTS, self._equations.outputs(v, self._k))

    def remember(self) -> Any:
        return self._k, self._old

    def recall(self, memory: Any) -> None:
        self._k, self._old = memory

    def step(self, v: list[float], h: float) -> None:
        equations, old = self._equations, self._old
        theta = v[equations.THETA] if equations.THETA else 0.0
        _assign(v, equations.STATES, old)
        if theta:
            _assign(v, equations.PROBES, equations.probes(v, self._k, theta * h))
            self._old = self._theta_step(v, old, h, theta)
        elif equations.SOLVED:
            _assign(v, equations.SOLVED, equations.solution(v, h))
            self._old = self._states(v)
        elif old:
            self._integrate(v, h)
        if equations.LATCHES:
            self.refresh(v)
            for latch, i in zip(equations.LATCHES, equations.INDICATORS, strict=True):
                v[latch] = float(v[i] < 0 if v[latch] else v[i] <= 0)

    def _integrate(self, v: list[float], span: float) -> None:
        """Two-stage SDIRK steps, their length controlled by a first-order estimate."""
        floors, left, h = self._equations.FLOORS, span, span
        while left > 0:
            h, old = min(h, left), self._old
            try:
                middle = self._theta_step(v, old, (1 - GAMMA) * h, GAMMA / (1 - GAMMA))
                new = self._theta_step(v, middle, GAMMA * h, 1.0)
            except (ArithmeticError, ValueError, ModelError):
                if h < 1e-9 * span:
                    raise ModelError("the pressure collapses, or the state is not finite") from None
                h /= 4
            else:
                error = max(
                    abs(x - x0 - (x1 - x0) / (1 - GAMMA)) / (TOLERANCE * (abs(x) + floor))
                    for x0, x1, x, floor in zip(old, middle, new, floors, strict=True)
                )
                if error <= 1 or h <= span / MAX_SUBSTEPS:
                    self._old, left = new, left - h
                h = max(h * min(0.9 / math.sqrt(error + 1e-12), 4), span / MAX_SUBSTEPS)
            _assign(v, self._equations.STATES, self._old)

    def _theta_step(
        self, v: list[float], old: Sequence[float], h: float, theta: float
    ) -> Sequence[float]:
        """Leave the stage at θ·h in `v`, and return the states at h."""
        equations = self._equations
        for _ in range(100):
            update = equations.newton(v, self._k, old, theta * h)
            settled = True
            for i, change, floor in zip(equations.STATES, update, equations.FLOORS, strict=True):
                v[i] += change
                settled = settled and abs(change) <= NEWTON_TOLERANCE * (abs(v[i]) + floor)
            if settled:
                break
        else:
            raise ModelError("Newton's method does not converge")
        stage = self._states(v)
        if theta == 1:
            return stage
        return tuple(x0 + (x - x0) / theta for x0, x in zip(old, stage, strict=True))

    def _states(self, v: list[float]) -> Sequence[float]:
        return tuple(map(v.__getitem__, self._equations.STATES))


def _assign(v: list[float], references: Sequence[int], values: Sequence[float]) -> None:
    for i, value in zip(references, values, strict=True):
        v[i] = value
