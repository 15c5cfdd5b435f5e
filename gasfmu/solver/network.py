"""The engine that evaluates all component laws in this process."""

import casadi as ca
import numpy as np

from ..network.mesh import Mesh
from ..network.profile import Array
from ..physics.storage import Model
from .engine import Engine, Stage
from .laws import parts
from .nodal import BranchTangent, NodeTangent, newton_round, unknowns
from .vector import Buffered, gather


class LawEngine(Engine):
    """Knows the laws well enough to start and to give readings."""

    def __init__(self, mesh: Mesh, model: Model) -> None:
        super().__init__(mesh)
        self._model = model

    def start(self, x: Array, signals: Array) -> Stage:
        mesh = self.mesh
        self._given = unknowns(mesh)
        self._tangents = nodes, branches = tangents(mesh, self._model, x, self._given)
        self._reader = Buffered(self._given, {"reading": branches.reading})
        level, own, ends = _evaluate(
            Buffered(
                self._given,
                {"level": nodes.level, "own": nodes.capacity, "ends": branches.capacity},
            ),
            x,
            signals,
        )
        self.old = np.concatenate((level, x[mesh.n :]))
        linepack = (own + abs(mesh.incidence()) @ ends) @ (level + mesh.case.gas.offset)
        return Stage(x, mesh.balancing_inflow(x, signals), float(linepack))

    def readings(self, x: Array, signals: Array) -> Array:
        return _evaluate(self._reader, x, signals)[0]


class NetworkEngine(LawEngine):
    def start(self, x: Array, signals: Array) -> Stage:
        stage = super().start(x, signals)
        self._round = Buffered(self._given, newton_round(self.mesh, self._given, *self._tangents))
        return stage

    def solve(self, h: float, theta: float, signals: Array, guess: Array) -> Stage:
        stage = self._newton(self._round, theta * h, signals, guess)
        self._carry(self._round.outputs["level"], stage.x[self.mesh.n :], theta)
        return stage


def _evaluate(function: Buffered, x: Array, signals: Array) -> list[Array]:
    function.inputs["x"][:], function.inputs["signals"][:] = x, signals
    function()
    return list(function.outputs.values())


def tangents(
    mesh: Mesh, model: Model, start: Array, given: dict[str, ca.MX]
) -> tuple[NodeTangent, BranchTangent]:
    """The laws of all nodes and branches at the symbols `given`, frozen at the state `start`."""
    p = given["x"][: mesh.n]
    nodes, *blocks = parts(mesh, start, model)
    found = [[ca.MX(0, 1)] * len(BranchTangent._fields)]
    for block in blocks:
        rows = np.arange(block.first, block.first + block.size)
        point = [gather(p, mesh.a[rows]), gather(p, mesh.b[rows])]
        point += [gather(given[name], mesh.n + rows) for name in ("x", "old")]
        point += [given["tau"], *(given["signals"][slots] for slots in block.signals)]
        found.append(block.law.apply(block.parameters, block.size, point))
    branches = (ca.vertcat(*columns) for columns in zip(*found, strict=True))
    return NodeTangent(*nodes.law.apply(nodes.parameters, nodes.size, [p])), BranchTangent(
        *branches
    )
