"""Moves a network through time: picks each step, retries those that fail, and keeps the books."""

import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..errors import RangeWarning
from ..network.profile import Array
from ..network.signals import Span
from .columns import Columns
from .devices import SetPointWatch
from .engine import Stage, StepFailure
from .failures import explain
from .sdirk import Scheme, Step
from .steady import starts_unsettled
from .validity import RangeWatch

SHORTEST_STEP = 1e-4
"""In seconds, or as a share of a step below one second."""
SLACK = 1e-9
"""Two times that differ by less than this share of a step are the same."""
JUMP = 1e-6
"""The relative change of a signal that counts as a jump."""
SETTLING_SHARE = 1 / 64
"""The part of a step that is taken with damping after a pressure or a set-point jumps."""


def next_multiple(time: float, interval: float) -> float:
    return (math.floor(time / interval + 1e-7) + 1) * interval


class Integrator:
    def __init__(self, scheme: Scheme, x: Array, time: float = 0.0) -> None:
        self.scheme = scheme
        self.engine = scheme.engine
        self.mesh = mesh = self.engine.mesh
        self.settings = mesh.case.simulation
        self.columns = Columns(mesh)
        self.watch = RangeWatch(mesh)
        self._set_points = SetPointWatch(mesh)
        self.warn: Callable[[str], None] = lambda text: warnings.warn(text, RangeWarning, 2)
        self.observers: list[Callable[[Step], None]] = []

        self.time = time
        self.origin = x
        self._span = mesh.signals.span(time)
        self.stage: Stage = self.engine.start(x, self.signals)
        self.start = self.stage
        self.entered = self.left = 0.0
        self._h = self.settings.step
        self._unsettled = starts_unsettled(mesh)
        self._ones = np.ones(mesh.n)

    @property
    def signals(self) -> Array:
        """The boundary values that last applied."""
        return self._span.at(self.time)

    def row(self) -> Array:
        read = self.engine.readings(self.stage.x, self.signals) if self.columns.has_readings else ()
        return self.columns.row(self.time, self.stage, read)

    def balance(self) -> dict[str, float]:
        """Standard m³ since the start."""
        stored = self.stage.linepack - self.start.linepack
        residual = self.entered - self.left - stored
        return {"entered": self.entered, "left": self.left, "stored": stored, "residual": residual}

    def export(self) -> dict[str, Any]:
        """All that the run remembers, as numbers, texts and arrays that later steps leave alone."""
        return {
            "time": self.time,
            "origin": self.origin,
            **self.stage._asdict(),
            "span": list(self._span),
            "books": [self.entered, self.left],
            "stepping": [self._h, self._unsettled],
            "warnings": dict(self.watch.messages),
            "scheme": self.scheme.export(),
            "engine": self.engine.export(),
        }

    def load(self, memory: Mapping[str, Any]) -> None:
        """Go on from an `export` of a run with the same `origin`. Its arrays may be lists."""
        self.time = memory["time"]
        self.stage = Stage(
            np.asarray(memory["x"]), np.asarray(memory["inflow"]), memory["linepack"]
        )
        begin, end, origin, values, slopes = memory["span"]
        self._span = Span(begin, end, origin, np.asarray(values), np.asarray(slopes))
        self.entered, self.left = memory["books"]
        self._h, self._unsettled = memory["stepping"]
        self.watch.messages = dict(memory["warnings"])
        self.scheme.load(memory["scheme"])
        self.engine.load(memory["engine"])

    def check_range(self) -> None:
        for message in self.watch.check(self.time, self.stage.x):
            self.warn(message)

    def advance(self, until: float) -> None:
        while self.time < until:
            self.step(until)

    def step(self, until: float) -> None:
        """Take one step, to `until` at most. Raises SimulationError and then stays where it was."""
        settings, time = self.settings, self.time
        slack = SLACK * settings.step + 4 * math.ulp(time)
        if until - time <= slack:
            self.time = until
            return
        span = self.mesh.signals.span(time + slack)
        end = min(span.end, math.inf if settings.tolerance else next_multiple(time, settings.step))
        end = until if end >= until - slack else end
        if self._set_points.active:
            self._set_points.check(time, span.at(end))
        shortest = SHORTEST_STEP * min(settings.step, 1.0)
        damped = self._unsettled or self._jumps(span)
        limit = min(self._h, (end - time) * SETTLING_SHARE) if damped else self._h
        while True:
            pieces = max(math.ceil((end - time) / limit - 1e-6), 1)
            h = (end - time) / pieces
            self.engine.mark()
            try:
                step = self.scheme.step(time, h, self.stage.x, span, damped)
            except StepFailure as failure:
                if h <= shortest:
                    self.engine.rewind()
                    raise explain(self.mesh, failure, time) from None
                limit = self._h = h / 2
            else:
                if self._accurate(step, h) or h <= shortest:
                    break
                limit = self._h
            self.engine.rewind()
        self.time = end if pieces == 1 else time + h
        self._accept(step, span)

    def _jumps(self, span: Span) -> bool:
        """Whether a supply pressure or a set-point jumps now. Flows may jump without harm."""
        first = 2 * self.mesh.n
        if span is self._span or self.mesh.signals.last_jumping < first:
            return False
        before = self.signals[first:]
        return bool((abs(span.at(self.time)[first:] - before) > JUMP * (abs(before) + JUMP)).any())

    def _accurate(self, step: Step, h: float) -> bool:
        """Judge a step, and choose the length of the next."""
        tolerance, n = self.settings.tolerance, self.mesh.n
        if not tolerance:
            self._h = min(2 * self._h, self.settings.step)
            return True
        if step.estimate is None:
            return True
        error = np.abs(step.estimate[:n] / step.stages[-1][1].x[:n] - 1).max() / tolerance
        ideal = 0.9 * h / math.sqrt(error + 1e-12)
        self._h = max(min(ideal, 4 * max(h, self._h), 1e9), 0.1 * h)
        return bool(error <= 1)

    def _accept(self, step: Step, span: Span) -> None:
        for duration, stage in step.stages:
            net, gross = (
                float(self._ones.dot(stage.inflow)),
                float(self._ones.dot(abs(stage.inflow))),
            )
            self.entered += duration * (gross + net) / 2
            self.left += duration * (gross - net) / 2
        self.stage = stage
        self._span, self._unsettled = span, False
        self.check_range()
        for observer in self.observers:
            observer(step)
