"""The engine that evaluates all component laws in this process."""

import casadi as ca
import numpy as np

from ..equations.vector import Buffered
from ..mesh.mesh import Mesh
from ..physics.storage import Model
from ..values.profile import Array
from .devices import Devices
from .engine import Engine, NetworkIteration, Stage
from .laws import branch_point, parts
from .nodal import BranchTangent, NodeTangent, newton_round, unknowns


class NetworkEngine(Engine):
    """`anchor` is that of `nodal.newton_round`."""

    def __init__(self, devices: Devices, model: Model, anchor: float = 0.0) -> None:
        super().__init__(devices.mesh)
        self._devices, self._model, self._anchor = devices, model, anchor

    def start(self, x: Array, signals: Array) -> Stage:
        mesh, given = self.mesh, unknowns(self.mesh)
        nodes, branches = _tangents(mesh, self._model, x, given)
        found = newton_round(mesh, given, nodes, branches, anchor=self._anchor)
        self._iteration = NetworkIteration(mesh, Buffered(given, found))

        stores = {"level": nodes.level, "own": nodes.capacity, "ends": branches.capacity}
        level, own, ends = Buffered(given, stores).at(x=x, signals=signals)
        self.old = np.concatenate((level, x[mesh.in_state.q]))
        linepack = (own + mesh.at_nodes(ends)) @ (level + mesh.case.gas.offset)
        return Stage(x, mesh.balancing_inflow(x, signals), float(linepack))

    def solve(self, h: float, theta: float, signals: Array, guess: Array) -> Stage:
        stage = self._iteration.solve(self.old, theta * h, signals, guess)
        self._carry(self._iteration.found["level"], stage.x[self.mesh.in_state.q], theta)
        return stage

    def observe(self, x: Array, signals: Array) -> tuple[Array, Array]:
        return self._devices.observe(x, signals)


def _tangents(
    mesh: Mesh, model: Model, start: Array, given: dict[str, ca.MX]
) -> tuple[NodeTangent, BranchTangent]:
    """The laws of all nodes and branches at the symbols `given`, frozen at the state `start`."""
    nodes, *blocks = parts(mesh, start, model)
    found = [[ca.MX(0, 1)] * len(BranchTangent._fields)]
    found += [x.law.apply(x.parameters, x.size, branch_point(mesh, x, given)) for x in blocks]
    point = [given["x"][mesh.in_state.p], *(given["signals"][x] for x in nodes.signals)]
    own = nodes.law.apply(nodes.parameters, nodes.size, point)
    return NodeTangent(*own), BranchTangent(*(ca.vertcat(*x) for x in zip(*found, strict=True)))
