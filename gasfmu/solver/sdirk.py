"""The time scheme: Alexander's two-stage SDIRK method, of second order and L-stable."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..network.profile import Array
from ..network.signals import Span
from .engine import Engine, Stage

GAMMA = 1 - math.sqrt(0.5)


class Step(NamedTuple):
    """The stages of a step, each with the time for which its rates apply. The last is the end."""

    stages: list[tuple[float, Stage]]
    estimate: Array | None = None
    """A first-order solution, whose distance measures the error."""


class Scheme:
    """Takes one step with an engine."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.trend: Any = 0.0
        """The rate at which the state last moved."""

    def step(self, time: float, h: float, x: Array, span: Span, damped: bool) -> Step:
        """A `damped` step is one of implicit Euler, which cannot overshoot after a jump."""
        solve = self.engine.solve
        if damped:
            self.trend = 0.0
            return Step([(h, solve(h, 1.0, span.at(time + h), x))])
        # The first stage is a θ step over (1 − γ) h, the second an Euler step over the rest.
        long, short = (1 - GAMMA) * h, GAMMA * h
        guess = self._safe(x + short * self.trend, x)
        self.trend = 0.0
        first = solve(long, GAMMA / (1 - GAMMA), span.at(time + short), guess)
        estimate = self._safe(x + (first.x - x) / GAMMA, first.x)
        second = solve(short, 1.0, span.at(time + h), estimate)
        self.trend = (second.x - first.x) / long
        return Step([(long, first), (short, second)], estimate)

    def export(self) -> dict[str, Any]:
        return {"trend": self.trend}

    def load(self, memory: Mapping[str, Any]) -> None:
        self.trend = np.asarray(memory["trend"])

    def _safe(self, guess: Array, near: Array) -> Array:
        n = self.engine.mesh.n
        np.maximum(guess[:n], 0.5 * near[:n], out=guess[:n])
        return guess
