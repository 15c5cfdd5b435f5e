"""What the time stepping asks of an engine: one implicit θ step of the whole network."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..network.mesh import Mesh
from ..network.profile import Array
from .vector import Buffered

COLLAPSE_PRESSURE = 1e3
MAX_ROUNDS = 60
PATIENCE, RELAXATION = 15, 0.1
"""Past this many rounds, every other update shrinks to this share. That breaks a cycle between
the modes of devices, whose full updates jump over the mode that holds."""

NOT_FINITE = "the equations have no finite solution"
NOT_CONVERGED = "Newton's method does not converge"
COLLAPSED = "the pressure collapses"


class Stage(NamedTuple):
    """The network at one instant."""

    x: Array
    inflow: Array
    """What enters at each node."""
    linepack: float


class StepFailure(Exception):
    """A step did not work out; a shorter one may. `node` is where the pressure vanished."""

    def __init__(self, reason: str, node: int | None = None) -> None:
        super().__init__(reason)
        self.node = node


class Engine:
    """Keeps the memory of a run: `old`, the level of each node and then the flow of each branch."""

    strictness = 1.0
    """Scales Newton's tolerances."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.old = np.zeros(mesh.n + mesh.m)
        self._marked = self.old

    def start(self, x: Array, signals: Array) -> Stage:
        """Begin at the state `x`, and freeze there what the model freezes."""
        raise NotImplementedError

    def solve(self, h: float, theta: float, signals: Array, guess: Array) -> Stage:
        """Solve implicitly for the stage at θ·h, and carry the memory on to h at its rates.

        Raises StepFailure, after which the memory needs a `rewind`.
        """
        raise NotImplementedError

    def readings(self, x: Array, signals: Array) -> Array:
        """The reading of each branch at the last stage, which is `x`."""
        raise NotImplementedError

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

    def _newton(self, round_: Buffered, tau: float, signals: Array, guess: Array) -> Stage:
        """Repeat `round_` until its update is small."""
        mesh, given, found = self.mesh, round_.inputs, round_.outputs
        x = given["x"]
        x[:], given["old"][:], given["signals"][:], given["tau"][0] = guess, self.old, signals, tau
        x[mesh.supplies] = signals[2 * mesh.n + mesh.supplies]
        for count in range(MAX_ROUNDS):
            self._linearise(count)
            solved = round_()
            error, lowest, linepack = found["status"].tolist()
            if not (solved and math.isfinite(linepack)):
                raise StepFailure(NOT_FINITE)
            if lowest < COLLAPSE_PRESSURE:
                raise StepFailure(COLLAPSED, int(found["x"][: mesh.n].argmin()))
            if error <= self.strictness:
                return Stage(found["x"].copy(), found["inflow"].copy(), linepack)
            x[:] = (
                found["x"] if count < PATIENCE or count % 2 else x + RELAXATION * (found["x"] - x)
            )
        raise StepFailure(NOT_CONVERGED)

    def _linearise(self, count: int) -> None:
        """Fill in what round number `count` needs beyond the state."""
