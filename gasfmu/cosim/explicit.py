"""Jacobi and Gauss-Seidel coupling: one exchange a step, as most other masters do it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import SimulationError
from ..network.profile import Array
from ..network.schema import Coupling
from ..network.signals import Span
from ..solver.engine import COLLAPSE_PRESSURE, COLLAPSED, Stage, StepFailure
from ..solver.failures import clock
from ..solver.sdirk import Scheme, Step
from .instances import InstanceFailure
from .master import Master

ROUGH = 0.002
"""A pressure that turns around by this share of itself within a step is not resolved."""
ROUGH_STEPS = 6


class ExplicitScheme(Scheme):
    def __init__(self, master: Master, coupling: Coupling) -> None:
        super().__init__(master)
        self._master, self._coupling = master, coupling
        self._rough = 0.0
        """A count of recent steps in which a pressure turned sharply."""

    def step(self, time: float, h: float, x: Array, span: Span, damped: bool) -> Step:
        master, mesh = self._master, self._master.mesh
        signals = span.at(time + h)
        for fmus in master.branches:
            fmus.apply(signals)
            fmus.hold(x, 0.0)
            fmus.step(time, h)
        flow, capacity = master.read_branches()
        passed = x[mesh.n :] if self._coupling == Coupling.jacobi else flow

        inflow, _ = mesh.boundary(span.at(time + h / 2))
        target = x.copy()
        target[mesh.supplies] = mesh.boundary(signals)[1][mesh.supplies]
        inflow[mesh.supplies] = master.supply_inflow(h, target, passed, capacity)[mesh.supplies]
        try:
            p, _, linepack = master.step_nodes(h, 0.0, inflow, passed, capacity)
        except InstanceFailure as failure:
            node = failure.instance
            # A true overload drains a node bit by bit; an instability empties it at a stroke.
            if self._rough or abs(h * self._rate(node)) < 0.1 * x[node]:
                raise self._divergence(time, h, node) from None
            raise StepFailure(str(failure), node) from None
        if p.min() < COLLAPSE_PRESSURE:
            raise StepFailure(COLLAPSED, int(p.argmin()))
        self._watch(time, h, (p - x[: mesh.n]) / h, p)
        master.time += h
        return Step([(h, Stage(np.concatenate((p, flow)), inflow, float(linepack.sum())))])

    def export(self) -> dict[str, Any]:
        return super().export() | {"rough": self._rough}

    def load(self, memory: Mapping[str, Any]) -> None:
        super().load(memory)
        self._rough = memory["rough"]

    def _rate(self, node: int) -> float:
        return float(np.broadcast_to(self.trend, self._master.mesh.n)[node])

    def _watch(self, time: float, h: float, rate: Array, p: Array) -> None:
        turn = np.where(rate * self.trend < 0, h * abs(rate - self.trend) / p, 0)
        self._rough = self._rough + 1 if turn.max() > ROUGH else max(self._rough - 0.1, 0)
        self.trend = rate
        if self._rough >= ROUGH_STEPS:
            raise self._divergence(time, h, int(turn.argmax()))

    def _divergence(self, time: float, h: float, node: int) -> SimulationError:
        mesh = self._master.mesh
        return SimulationError(
            f"{mesh.case.source}: {self._coupling.name} coupling diverges at {clock(time)}, at "
            f'node "{mesh.node_names[node]}": a step of {h:g} s is too long for it; shorten '
            'the step, or use coupling = "newton"'
        )
