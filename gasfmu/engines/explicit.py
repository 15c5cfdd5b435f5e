"""Jacobi and Gauss-Seidel coupling: one exchange a step, as most other masters do it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import SimulationError
from ..mesh.signals import Span
from ..solver.devices import Devices
from ..solver.engine import COLLAPSE_PRESSURE, Stage
from ..solver.findings import clock
from ..solver.integrator import Integrator, Trial
from ..solver.stepping import StepFailure, Trouble
from ..values.profile import Array
from ..values.schema import Coupling
from .instances import InstanceFailure
from .master import Master

ROUGH = 0.002
"""A pressure that turns around by this share of itself within a step is not resolved."""
ROUGH_STEPS = 6


class ExplicitIntegrator(Integrator):
    """Its steps are fixed, since one exchange tells nothing of its own error."""

    trial: "Exchange"

    def __init__(self, master: Master, devices: Devices, origin: Array) -> None:
        super().__init__(master, devices, origin)
        self.trial, self._fixed = Exchange(self), True

    def _export_scheme(self) -> dict[str, Any]:
        return {"trend": self.memory.trend[self.mesh.in_state.p].copy(), "rough": self.trial.rough}

    def _load_scheme(self, saved: Mapping[str, Any]) -> None:
        self.memory.trend[self.mesh.in_state.p], self.trial.rough = saved["trend"], saved["rough"]


class Exchange(Trial):
    engine: Master
    rough = 0.0
    """A count of recent steps in which a pressure turned sharply."""

    def begin(self, span: Span) -> None:
        """Unlike those of the implicit coupling, its trials move the FMUs."""
        super().begin(span)
        self._begun = self.engine.time
        for fmus in self.engine.all:
            fmus.save("step")

    def restart(self) -> None:
        super().restart()
        self.engine.time = self._begun
        for fmus in self.engine.all:
            fmus.restore("step")

    def commit(self, h: float) -> Stage:
        return self.stages[-1][1]

    def take(self, h: float, damped: bool) -> float:
        master, mesh, time, x = self.engine, self.mesh, self.time, self.latest
        self.signals = signals = self.span.at(time + h)
        master.apply(signals)
        for fmus in master.branches:
            fmus.hold(x, 0.0)
            fmus.step(time, h)
        flow, capacity = master.read_branches()
        passed = x[mesh.in_state.q] if self._coupling == Coupling.jacobi else flow

        inflow, _ = mesh.boundary(self.span.at(time + h / 2))
        target = x.copy()
        target[mesh.supplies] = mesh.boundary(signals)[1][mesh.supplies]
        inflow[mesh.supplies] = master.supply_inflow(h, target, passed, capacity)[mesh.supplies]
        try:
            p, _, linepack = master.step_nodes(h, inflow, passed, capacity)
        except InstanceFailure as failure:
            node = failure.node
            # A true overload drains a node bit by bit; an instability empties it at a stroke.
            if self.rough or abs(h * self.trend[node]) < 0.1 * x[node]:
                raise self._divergence(h, node) from None
            raise StepFailure(Trouble.collapsed, node) from None
        if p.min() < COLLAPSE_PRESSURE:
            raise StepFailure(Trouble.collapsed, int(p.argmin()))
        stage = Stage(np.concatenate((p, flow)), inflow, float(linepack.sum()))
        self._watch(h, (stage.x - x) / h, p)
        master.time += h
        self.stages, self.observed = [(h, stage)], master.observe(stage.x, signals)
        return 0.0

    @property
    def _coupling(self) -> Coupling:
        return self.mesh.case.simulation.coupling

    def _watch(self, h: float, trend: Array, p: Array) -> None:
        rate, before = trend[self.mesh.in_state.p], self.trend[self.mesh.in_state.p]
        turn = np.where(rate * before < 0, h * abs(rate - before) / p, 0)
        self.rough = self.rough + 1 if turn.max() > ROUGH else max(self.rough - 0.1, 0)
        self.trend = trend
        if self.rough >= ROUGH_STEPS:
            raise self._divergence(h, int(turn.argmax()))

    def _divergence(self, h: float, node: int) -> SimulationError:
        return SimulationError(
            f"{self.mesh.case.source}: {self._coupling.name} coupling diverges at "
            f'{clock(self.time)}, at node "{self.mesh.node_names[node]}": a step of {h:g} s is too '
            'long for it; shorten the step, or use coupling = "newton"'
        )
