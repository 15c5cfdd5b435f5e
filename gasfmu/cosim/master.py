"""The engine that co-simulates one FMU for each node and each branch."""

from collections.abc import Callable
from typing import Any

import casadi as ca
import numpy as np

from ..components import Node
from ..components.device import MODE, Device
from ..fmi.build import unpacked_fmu
from ..network.mesh import Block, Mesh
from ..network.profile import Array
from ..physics.storage import Model
from ..solver.engine import Engine, NetworkIteration, Stage
from ..solver.nodal import BranchTangent, NodeTangent, newton_round, unknowns
from ..solver.vector import Buffered
from .instances import Instances


class BranchFmus(Instances):
    """The instances of one block."""

    def __init__(self, mesh: Mesh, block: Block, runtime: str) -> None:
        kind, rows = block.component, block.rows
        super().__init__(
            unpacked_fmu(kind, runtime), mesh.branch_names[rows], mesh.a[rows].tolist()
        )
        self.block, self._mesh = block, mesh
        stores = ["capacity"] if kind.stores_gas else []
        self._held = self.channel("pa", "pb", "coupling.q_guess", "coupling.theta")
        self.flows = self.channel("q", *stores)
        self.tangent = self.channel("coupling.q", "coupling.slope_a", "coupling.slope_b", *stores)
        self.reading = kind.reading and self.channel(kind.reading.name)
        self.mode = self.channel(MODE.name) if isinstance(kind, Device) else None
        self._applied: dict[str, Array] = {}

    def ends(self, x: Array) -> dict[str, Array]:
        rows = self.block.rows
        return {"pa": x[self._mesh.a[rows]], "pb": x[self._mesh.b[rows]]}

    def set_points(self, signals: Array) -> dict[str, Array]:
        return {name: signals[slots] for name, slots in self.block.inputs.items()}

    def apply(self, signals: Array) -> None:
        """Set those set-points that have changed."""
        new = self.set_points(signals)
        self.assign(
            {k: x for k, x in new.items() if not np.array_equal(x, self._applied.get(k, ()))}
        )
        self._applied = new

    def restore(self, slot: str) -> None:
        super().restore(slot)
        if slot != "stage":
            self._applied = {}

    def hold(self, x: Array, theta: float) -> None:
        """Hold the end pressures of the state `x` for the next step."""
        held = self._held.values.T
        held[0], held[1] = self.ends(x).values()
        held[2], held[3] = x[self._mesh.in_state.q][self.block.rows], theta
        self.set(self._held)


class _Rounds(NetworkIteration):
    """Asks the FMUs for their tangents before each round."""

    strictness = 1e-3
    """The last correction does not reach the branches' own states, so it has to be smaller."""

    def __init__(self, mesh: Mesh, round_: Buffered, linearise: Callable[[Array], None]) -> None:
        super().__init__(mesh, round_)
        self._linearise = linearise

    def propose(self) -> float:
        self._linearise(self.given["x"])
        return super().propose()


class Master(Engine):
    """Couples the FMUs implicitly.

    In each round the branches step with their end pressures held and report their flows with
    slopes. One sparse solve corrects all pressures, and the branches are rolled back. Once the
    correction is small, the nodes step with the corrected flows, so that no gas is lost.
    """

    def __init__(self, mesh: Mesh, runtime: str) -> None:
        super().__init__(mesh)
        self.time = 0.0
        self._exported: Array | None = None
        self._model = mesh.case.simulation.model
        self._incidence = mesh.incidence()
        self._touches = abs(self._incidence)
        self.nodes = Instances(unpacked_fmu(Node(), runtime), mesh.node_names, range(mesh.n))
        self.branches = [BranchFmus(mesh, block, runtime) for block in mesh.blocks]
        self._all = [self.nodes, *self.branches]
        self._feed = self.nodes.channel("injection", "q1", "c1", "coupling.theta")
        self._state = self.nodes.channel("p", "level", "linepack")
        self._guess = self.nodes.channel("coupling.p_guess")
        self._tangent = self.nodes.channel("coupling.level", "coupling.slope", "coupling.capacity")

        given = unknowns(mesh)
        nodes, branches = ca.MX.sym("nodes", mesh.n, 3), ca.MX.sym("branches", mesh.m, 4)
        found = newton_round(
            mesh,
            given,
            NodeTangent(*(nodes[:, i] for i in range(3))),
            BranchTangent(*(branches[:, i] for i in range(4))),
            held=True,
        )
        round_ = Buffered(given | {"nodes": nodes, "branches": branches}, found)
        self._iteration = _Rounds(mesh, round_, self._linearise)
        self._node_tangent = round_.inputs["nodes"].reshape(3, mesh.n)
        self._branch_tangent = round_.inputs["branches"].reshape(4, mesh.m)

    def start(self, x: Array, signals: Array) -> Stage:
        self._origin = x, signals
        return self._initialise(x[self.mesh.in_state.q], 0.0)

    def _initialise(self, flow: Array, level: Array | float) -> Stage:
        """Frozen at the origin, but with these states. A level of 0 is that of the origin."""
        mesh, (x, signals) = self.mesh, self._origin
        moving = np.concatenate((x[mesh.in_state.p], flow))
        for fmus in self.branches:
            parameters = mesh.branch_parameters(fmus.block, moving, self._model)
            fmus.initialise(parameters | fmus.ends(x) | fmus.set_points(signals))
        found, capacity = self.read_branches()
        flow = np.where([x.component.has_inertia for x in mesh.owners], found, flow)
        inputs = {"c1": self._touches @ capacity, "coupling.level_start": level}
        self.nodes.initialise(mesh.node_parameters(x, self._model) | inputs)
        self._read_node_tangent(x)
        p, level, linepack = self.nodes.get(self._state)
        self.old = np.concatenate((level, flow))
        x = np.concatenate((p, flow))
        return Stage(x, mesh.balancing_inflow(x, signals), float(linepack.sum()))

    def export(self) -> dict[str, Any]:
        """The states by value, which any release can read, and in the FMUs for a quick return."""
        self._exported = np.concatenate((self.nodes.get(self._state)[1], self.read_branches()[0]))
        for fmus in self._all:
            fmus.save("export")
        return {"old": self._exported, "time": self.time}

    def load(self, memory: dict[str, Any]) -> None:
        old, self.time = np.asarray(memory["old"]), memory["time"]
        quick = old is self._exported
        for fmus in self._all:
            if quick:
                fmus.restore("export")
            else:
                fmus.reset()
        if not quick:
            self._initialise(old[self.mesh.in_state.q], old[self.mesh.in_state.p])
        self.old = old

    def read_branches(self) -> Array:
        """The flow and the capacity of each branch."""
        found = np.zeros((2, self.mesh.m))
        for fmus in self.branches:
            values = fmus.get(fmus.flows)
            found[: len(values), fmus.block.rows] = values
        return found

    def observe(self, x: Array, signals: Array) -> tuple[Array, Array]:
        reading, mode = np.zeros((2, self.mesh.m))
        for fmus in self.branches:
            if fmus.reading or fmus.mode:
                fmus.apply(signals)
                fmus.hold(x, 1.0)
            for channel, found in ((fmus.reading, reading), (fmus.mode, mode)):
                if channel:
                    found[fmus.block.rows] = fmus.get(channel)[0]
        return reading, mode

    def step_nodes(
        self, h: float, theta: float, inflow: Array, flow: Array, capacity: Array
    ) -> Any:
        """Returns each node's pressure, level and linepack."""
        feed = self._feed.values.T
        feed[0], feed[1] = inflow, -(self._incidence @ flow)
        feed[2], feed[3] = self._touches @ capacity, theta
        with self.nodes.together():
            self.nodes.set(self._feed)
            self.nodes.step(self.time, h)
            return self.nodes.get(self._state)

    def solve(self, h: float, theta: float, signals: Array, guess: Array) -> Stage:
        self._h, self._theta = h, theta
        for fmus in self.branches:
            fmus.apply(signals)
            fmus.save("stage")
        self._stepped = False
        stage = self._iteration.solve(self.old, theta * h, signals, guess)
        flow = stage.x[self.mesh.in_state.q]
        p, level, linepack = self.step_nodes(h, theta, stage.inflow, flow, self._branch_tangent[3])
        self._carry(level, flow, theta)
        self.time += h
        return Stage(np.concatenate((p, flow)), stage.inflow, float(linepack.sum()))

    def _linearise(self, x: Array) -> None:
        for fmus in self.branches:
            with fmus.together():
                if self._stepped:
                    fmus.restore("stage")
                fmus.hold(x, self._theta)
                fmus.step(self.time, self._h)
                tangent = fmus.get(fmus.tangent)
            self._branch_tangent[: len(tangent), fmus.block.rows] = tangent
        self._stepped = True
        if self._model == Model.phs:
            self._node_tangent[0] = x[
                self.mesh.in_state.p
            ]  # Its nodes are linear: ask them only once.
        else:
            self._read_node_tangent(x)

    def _read_node_tangent(self, x: Array) -> None:
        self._guess.values[:, 0] = x[self.mesh.in_state.p]
        self.nodes.set(self._guess)
        self._node_tangent[:] = self.nodes.get(self._tangent)

    def supply_inflow(self, h: float, x: Array, flow: Array, capacity: Array) -> Array:
        """What each node would have to take in to reach its pressure in `x` within `h`."""
        self._read_node_tangent(x)
        level, _, own = self._node_tangent
        stored = (own + self._touches @ capacity) * (level - self.nodes.get(self._state)[1])
        return np.asarray(stored / h + self._incidence @ flow)

    def mark(self) -> None:
        super().mark()
        self._marked_time = self.time
        for fmus in self._all:
            fmus.save("step")

    def rewind(self) -> None:
        super().rewind()
        self.time = self._marked_time
        for fmus in self._all:
            fmus.restore("step")

    def close(self) -> None:
        for fmus in self._all:
            fmus.close()
