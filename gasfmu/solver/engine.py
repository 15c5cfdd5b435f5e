"""What the time stepping asks of an engine: one implicit θ step of the whole network."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..equations.vector import Buffered
from ..mesh.mesh import Mesh
from ..values.profile import Array
from .nodal import FLOW_FLOOR
from .stepping import Iteration, StepFailure, Trouble

COLLAPSE_PRESSURE = 1e3


class Stage(NamedTuple):
    """The network at one instant."""

    x: Array
    inflow: Array
    """What enters at each node."""
    linepack: float


Step = list[tuple[float, Stage]]
"""The stages of a step, each with the time for which its rates apply. The last is the end."""


class Engine:
    """Keeps the memory of a run: `old`, the level of each node and then the flow of each branch."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.old = np.zeros(mesh.size)
        self._marked = self.old

    def start(self, x: Array, signals: Array) -> Stage:
        """Begin at the state `x`, and freeze there what the model freezes."""
        raise NotImplementedError

    def solve(self, h: float, theta: float, signals: Array, guess: Array) -> Stage:
        """Solve implicitly for the stage at θ·h, and carry the memory on to h at its rates.

        Raises StepFailure, after which the memory needs a `rewind`.
        """
        raise NotImplementedError

    def observe(self, x: Array, signals: Array) -> tuple[Array, Array]:
        """The reading and the mode of each branch at the last stage, which is `x`."""
        raise NotImplementedError

    def commit(self, h: float, stage: Stage) -> Stage:
        """The step of length `h` stands, with this last stage. Returns the state at its end.

        Raises StepFailure, after which the run cannot go on.
        """
        return stage

    def mark(self) -> None:
        self._marked = self.old

    def rewind(self) -> None:
        """Go back to the last `mark`."""
        self.old = self._marked

    def export(self) -> dict[str, Any]:
        """The memory as arrays."""
        return {"old": self.old}

    def load(self, memory: dict[str, Any]) -> None:
        self.old = np.asarray(memory["old"])

    def close(self) -> None:
        """Release what the engine holds."""

    def _carry(self, level: Array, flow: Array, theta: float) -> None:
        stage = np.concatenate((level, flow))
        self.old = stage if theta == 1 else self.old + (stage - self.old) / theta


class NetworkIteration(Iteration):
    """Newton's method on all pressures and flows. `round_` evaluates a `nodal.newton_round`."""

    def __init__(self, mesh: Mesh, round_: Buffered) -> None:
        self.mesh, self.given, self.found = mesh, round_.inputs, round_.outputs
        self._round = round_
        self._update = np.zeros(mesh.size)

    def solve(self, old: Array, tau: float, signals: Array, guess: Array) -> Stage:
        """The implicit Euler step over `tau` from `old`. Raises StepFailure."""
        mesh, given, found = self.mesh, self.given, self.found
        given["x"][:], given["old"][:], given["signals"][:] = guess, old, signals
        given["x"][mesh.supplies] = signals[mesh.in_signals.pressure][mesh.supplies]
        given["tau"][0] = tau
        if not self.iterate():
            unsettled = np.abs(self._update[mesh.in_state.p])
            raise StepFailure(Trouble.not_converged, int(unsettled.argmax()))
        return Stage(found["x"].copy(), found["inflow"].copy(), float(found["linepack"][0]))

    def propose(self) -> float:
        solved, found = self._round(), self.found
        p = found["x"][self.mesh.in_state.p]
        if not (solved and math.isfinite(found["linepack"][0])):
            raise StepFailure(Trouble.not_finite, int(np.isfinite(p).argmin()))
        if found["lowest"][0] < COLLAPSE_PRESSURE:
            raise StepFailure(Trouble.collapsed, int(p.argmin()))
        return float(found["error"][0])

    def reverses(self) -> bool:
        x, proposed = self.given["x"], self.found["x"]
        before, self._update = self._update, (proposed - x) / (abs(proposed) + abs(x) + FLOW_FLOOR)
        return bool(before @ self._update < 0)

    def move(self, share: float) -> None:
        x, proposed = self.given["x"], self.found["x"]
        x[:] = proposed if share == 1 else x + share * (proposed - x)
