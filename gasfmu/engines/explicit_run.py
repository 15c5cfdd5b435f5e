"""A run whose steps are those of the explicit master, with a watch on its stability."""

import ctypes
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import SimulationError
from ..mesh.mesh import Mesh
from ..mesh.state import State
from ..mesh.steering import Steering
from ..solver.findings import clock
from ..solver.memory import STAGE
from ..solver.scheme import COLLAPSE_PRESSURE, Trouble
from ..values.profile import Array
from ..values.schema import Coupling
from .explicit import exchange, offtakes
from .instances import InstanceFailure
from .master import Exchange, MasterRun

SHARP_TURN = 0.002
"""A pressure that turns around by this share of itself within a step is not resolved."""
MOST_SHARP_TURNS = 6
"""The coupling counts as unstable after this many steps with such a turn."""


class _Collapse(Exception):
    """A step has emptied a node, whose number is the argument. A shorter step may not."""


class ExplicitRun(MasterRun):
    """The solver chooses the steps, keeps the books and watches the range, as in any run."""

    def __init__(self, mesh: Mesh, origin: State, steering: Steering | None, runtime: str) -> None:
        super().__init__(mesh, origin, steering, runtime)
        self._trend, self._sharp_turns = np.zeros(mesh.n), 0.0
        self._error: BaseException | None = None
        self._callback = Exchange(self._serve)
        self._hand_over(self._callback)

    def _serve(self, h: float, signals: int, slopes: int, stage: int, node: Any) -> int:
        """What the solver calls for a step. No exception may leave it, so one is kept for later."""
        size = len(self.memory.applied)
        try:
            if not self._error:
                arrays = _array(signals, size), _array(slopes, size)
                self._step(h, *arrays, _array(stage, len(self.memory.stage)))
                return 0
        except _Collapse as collapse:
            (node[0],) = collapse.args
            return Trouble.collapsed
        except BaseException as error:
            self._error = error
        return Trouble.not_finite

    def _step(self, h: float, signals: Array, slopes: Array, vector: Array) -> None:
        mesh, fmus, x = self.mesh, self.fmus, self.now.x
        stage, fmus.time = STAGE.views(vector, mesh.counts), self._master.time
        stage.inflow[:] = mesh.boundary(signals - h / 2 * slopes)[0]
        for instances in fmus.all:
            instances.save("step")
        try:
            stage.x[:] = self._exchange(h, signals, stage.inflow)
        except _Collapse:
            for instances in fmus.all:
                instances.restore("step")
            raise
        (held,) = fmus.nodes.get("linepack")
        stage.linepack[0], stage.stored[:] = (
            np.delete(held, mesh.storages).sum(),
            held[mesh.storages],
        )
        stage.offtake[:] = offtakes(fmus)[: len(stage.offtake)]
        self._watch(h, x[mesh.in_state.p], stage.x[mesh.in_state.p])
        self._master.time += h

    def _exchange(self, h: float, signals: Array, inflow: Array) -> Array:
        x, is_jacobi = self.now.x, self.settings.coupling == Coupling.jacobi
        try:
            found = exchange(self.fmus, x, h, signals, inflow, is_jacobi)
        except InstanceFailure as failure:
            if failure.name in self.mesh.branch_names:
                raise _Collapse(self.mesh.a[self.mesh.branch_names.index(failure.name)]) from None
            node = self.mesh.node_names.index(failure.name)
            # A true overload drains a node bit by bit; an instability empties it at a stroke.
            if self._sharp_turns or abs(h * self._trend[node]) < 0.1 * x[node]:
                raise self._divergence(h, node) from None
            raise _Collapse(node) from None
        if (p := found[self.mesh.in_state.p]).min() < COLLAPSE_PRESSURE:
            raise _Collapse(int(p.argmin()))
        return found

    def _watch(self, h: float, before: Array, p: Array) -> None:
        rate = (p - before) / h
        turn = np.where(rate * self._trend < 0, h * abs(rate - self._trend) / p, 0)
        is_sharp, self._trend = turn.max() > SHARP_TURN, rate
        self._sharp_turns = self._sharp_turns + 1 if is_sharp else max(self._sharp_turns - 0.1, 0)
        if self._sharp_turns >= MOST_SHARP_TURNS:
            raise self._divergence(h, int(turn.argmax()))

    def _divergence(self, h: float, node: int) -> SimulationError:
        return SimulationError(
            f"{self.mesh.case.source}: {self.settings.coupling.name} coupling diverges at "
            f'{clock(self.time)}, at node "{self.mesh.node_names[node]}": a step of {h:g} s is too '
            'long for it; shorten the step, or use coupling = "newton"'
        )

    def _pass_on_findings(self) -> None:
        if error := self._error:
            self._error = None
            self.problem.findings.pop()  # The solver has only guessed at a cause.
            super()._pass_on_findings()
            raise error
        super()._pass_on_findings()

    def _export_engine(self) -> dict[str, Any]:
        scheme = {"trend": self._trend.copy(), "rough": self._sharp_turns}
        return super()._export_engine() | {"scheme": scheme}

    def _load_engine(self, saved: Mapping[str, Any]) -> None:
        self._trend[:], self._sharp_turns = saved["scheme"]["trend"], saved["scheme"]["rough"]
        self._load_fmus(saved)


def _array(address: int, size: int) -> Array:
    return np.ctypeslib.as_array((ctypes.c_double * size).from_address(address))
