"""The engine that co-simulates one FMU for each node and each branch."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import casadi as ca
import numpy as np

from ..components.base import TRIAL
from ..components.device import MODE, Device
from ..components.node import TANGENT
from ..components.variables import TAU
from ..equations.vector import Buffered
from ..fmi.build import unpacked_fmu
from ..mesh.mesh import Block, Mesh
from ..physics.storage import Model
from ..solver.engine import Engine, NetworkIteration, Stage
from ..solver.laws import parts
from ..solver.nodal import BranchTangent, NodeTangent, newton_round, unknowns
from ..values.profile import Array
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
        self.point = self.channel("pa", "pb", "coupling.q_guess", TAU.name, "coupling.carry")
        self.flows, self.flow = self.channel("q", *stores), self.channel("q")
        self.tangent = self.channel(*TRIAL)
        self.capacity = self.channel(*stores)
        self.reading = self.channel(*([kind.reading.name] if kind.reading else []))
        self.mode = self.channel(*[MODE.name] * (isinstance(kind, Device) and not kind.ohmic))
        self.conductance: Array | None = None
        """Of ohmic branches, which are asked only once."""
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
        self._applied = {}

    def reset(self) -> None:
        super().reset()
        self._applied = {}

    def hold(self, x: Array, tau: float, carry: Array | None = None) -> None:
        """Give them the pressures and flows of the state `x`, for a step or a trial of one."""
        point, flows = self.point.values.T, self._mesh.in_state.q
        point[0], point[1] = self.ends(x).values()
        point[2], point[3] = x[flows][self.block.rows], tau
        point[4] = 0.0 if carry is None else carry[flows][self.block.rows]
        self.set(self.point)

    def linearise(self, x: Array, tau: float, carry: Array) -> Any:
        """The flows of an implicit step, and their slopes against both pressures."""
        if self.conductance is not None:
            pa, pb = self.ends(x).values()
            return self.conductance * (pa - pb), self.conductance, -self.conductance
        with self.together():
            self.hold(x, tau, carry)
            found = self.get(self.tangent)
        if self.block.component.ohmic:
            self.conductance = found[1].copy()
        return found


class _Rounds(NetworkIteration):
    """Asks the FMUs for their tangents before each round."""

    def __init__(self, mesh: Mesh, round_: Buffered, linearise: Callable[[Array], None]) -> None:
        super().__init__(mesh, round_)
        self._linearise = linearise

    def propose(self) -> float:
        self._linearise(self.given["x"])
        return super().propose()


class Master(Engine):
    """Couples the FMUs implicitly. c/master.c is its twin for native FMUs.

    In each round the branches are told their end pressures, and report the flows that a step would
    give, with slopes. One sparse solve corrects all pressures. No FMU moves until the whole inner
    step stands, so none is ever rolled back: then each takes one step. The nodes get the corrected
    flows, so that no gas is lost.
    """

    def __init__(self, mesh: Mesh, runtime: str) -> None:
        super().__init__(mesh)
        self.time = 0.0
        self._exported: Array | None = None
        self._model = mesh.case.simulation.model
        self.has_linear_nodes = self._model == Model.phs and not mesh.node_inputs
        self.nodes = Instances(unpacked_fmu(mesh.node, runtime), mesh.node_names, range(mesh.n))
        self.branches = [BranchFmus(mesh, block, runtime) for block in mesh.blocks]
        self.all = [self.nodes, *self.branches]
        self.feed = self.nodes.channel("injection", "q1", "c1", TAU.name, "coupling.carry")
        self.state = self.nodes.channel("p", "level", "linepack")
        self.guess = self.nodes.channel("coupling.p_guess")
        self.tangent = self.nodes.channel(*TANGENT)
        self._node_tangent, self._branch_tangent = np.zeros((3, mesh.n)), np.zeros((4, mesh.m))

    @cached_property
    def _iteration(self) -> _Rounds:
        mesh, given = self.mesh, unknowns(self.mesh)
        nodes, branches = ca.MX.sym("nodes", mesh.n, 3), ca.MX.sym("branches", mesh.m, 4)
        found = newton_round(
            mesh,
            given,
            NodeTangent(*(nodes[:, i] for i in range(3))),
            BranchTangent(*(branches[:, i] for i in range(4))),
        )
        round_ = Buffered(given | {"nodes": nodes, "branches": branches}, found)
        return _Rounds(mesh, round_, self._linearise)

    def start(self, x: Array, signals: Array) -> Stage:
        self._origin = x, signals
        return self._initialise(x[self.mesh.in_state.q], 0.0)

    def _initialise(self, flow: Array, level: Array | float) -> Stage:
        """Frozen at the origin, but with these states. A level of 0 is that of the origin."""
        mesh, (x, signals) = self.mesh, self._origin
        moving = np.concatenate((x[mesh.in_state.p], flow))
        for fmus in self.branches:
            parameters = mesh.branch_parameters(fmus.block, moving, self._model)
            fmus.initialise(parameters | fmus.ends(x) | fmus.set_points(signals), self.time)
        found, capacity = self.read_branches()
        self._branch_tangent[3] = capacity
        flow = np.where([x.component.has_inertia for x in mesh.owners], found, flow)
        inputs = {"c1": mesh.at_nodes(capacity), "coupling.level_start": level}
        inputs |= {name: signals[rows] for name, rows in mesh.node_inputs.items()}
        self.nodes.initialise(mesh.node_parameters(x, self._model) | inputs, self.time)
        self._read_node_tangent(x)
        p, level, linepack = self.nodes.get(self.state)
        self.old = np.concatenate((level, flow))
        x = np.concatenate((p, flow))
        return Stage(x, mesh.balancing_inflow(x, signals), float(linepack.sum()))

    def export(self) -> dict[str, Any]:
        """The states by value, which any release can read, and in the FMUs for a quick return."""
        self._exported = np.concatenate((self.nodes.get(self.state)[1], self.read_branches()[0]))
        for fmus in self.all:
            fmus.save("export")
        return {"old": self._exported, "time": self.time}

    def load(self, memory: dict[str, Any]) -> None:
        old, self.time = np.asarray(memory["old"]), memory["time"]
        quick = old is self._exported
        for fmus in self.all:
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
            if len(fmus.reading.references) or len(fmus.mode.references):
                fmus.apply(signals)
                fmus.hold(x, 1.0)
            for channel, found in ((fmus.reading, reading), (fmus.mode, mode)):
                if len(channel.references):
                    found[fmus.block.rows] = fmus.get(channel)[0]
        return reading, mode

    def step_nodes(
        self, h: float, inflow: Array, flow: Array, capacity: Array, tau: float = 0, carry: Any = 0
    ) -> Any:
        """Returns each node's pressure, level and linepack."""
        feed = self.feed.values.T
        feed[0], feed[1] = inflow, -self.mesh.outflow(flow)
        feed[2], feed[3], feed[4] = self.mesh.at_nodes(capacity), tau, carry
        with self.nodes.together():
            self.nodes.set(self.feed)
            self.nodes.step(self.time, h)
            return self.nodes.get(self.state)

    def apply(self, signals: Array) -> None:
        """Give the FMUs their set-points, and their mix of gases."""
        for fmus in self.branches:
            fmus.apply(signals)
        self.nodes.assign({name: signals[rows] for name, rows in self.mesh.node_inputs.items()})

    def solve(self, h: float, theta: float, signals: Array, guess: Array) -> Stage:
        self._tau, self._carried = theta * h, self.old - self._marked
        self.apply(signals)
        stage = self._iteration.solve(self.old, theta * h, signals, guess)
        self._carry(self._iteration.found["level"], stage.x[self.mesh.in_state.q], theta)
        return stage

    def commit(self, h: float, stage: Stage) -> Stage:
        places, tau, carried = self.mesh.in_state, self._tau, self._carried
        flow = stage.x[places.q]
        own = flow.copy()
        for fmus in self.branches:
            if fmus.block.component.has_inertia:
                with fmus.together():
                    fmus.hold(stage.x, tau, carried)
                    fmus.step(self.time, h)
                    found = fmus.get(fmus.flow)
                own[fmus.block.rows] = found[0]
        capacity = self._branch_tangent[3]
        p, level, linepack = self.step_nodes(
            h, stage.inflow, flow, capacity, tau, carried[places.p]
        )
        self.old, self.time = np.concatenate((level, own)), self.time + h
        return Stage(np.concatenate((p, flow)), stage.inflow, float(linepack.sum()))

    def _linearise(self, x: Array) -> None:
        for fmus in self.branches:
            found = self._branch_tangent[:, fmus.block.rows]
            found[:3] = fmus.linearise(x, self._tau, self._carried)
            if fmus.block.component.stores_gas and self._varying_capacity:
                found[3] = fmus.get(fmus.capacity)[0]
        if self.has_linear_nodes:  # They were asked at the start.
            self._node_tangent[0] = x[self.mesh.in_state.p]
        else:
            self._read_node_tangent(x)
        given = self._iteration.given
        given["nodes"][:], given["branches"][:] = self._node_tangent.flat, self._branch_tangent.flat

    @cached_property
    def _varying_capacity(self) -> bool:
        return any(
            part.law.varying_capacity for part in parts(self.mesh, self._origin[0], self._model)
        )

    def _read_node_tangent(self, x: Array) -> None:
        self.guess.values[:, 0] = x[self.mesh.in_state.p]
        with self.nodes.together():
            self.nodes.set(self.guess)
            found = self.nodes.get(self.tangent)
        self._node_tangent[:] = found

    def supply_inflow(self, h: float, x: Array, flow: Array, capacity: Array) -> Array:
        """What each node would have to take in to reach its pressure in `x` within `h`."""
        self._read_node_tangent(x)
        level, _, own = self._node_tangent
        stored = (own + self.mesh.at_nodes(capacity)) * (level - self.nodes.get(self.state)[1])
        return np.asarray(stored / h + self.mesh.outflow(flow))

    def close(self) -> None:
        for fmus in self.all:
            fmus.close()
