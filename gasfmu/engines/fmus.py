"""One FMU for each node and each branch of a mesh: starts them, and stores their states."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..fmi.build import unpacked_fmu
from ..mesh.mesh import Block, Mesh
from ..values.profile import Array
from .instances import Instances


class NetworkFmus:
    """They start at the state `origin` under these `signals`, and freeze there what they freeze."""

    def __init__(self, mesh: Mesh, runtime: str, origin: Array, signals: Array) -> None:
        self.mesh, self._origin, self._signals = mesh, origin, signals
        self._exported: Array | None = None
        self.time = 0.0
        """That of the FMUs."""
        self.nodes = Instances(unpacked_fmu(mesh.node, runtime), mesh.node_names)
        self.branches = [
            (
                block,
                Instances(unpacked_fmu(block.component, runtime), mesh.branch_names[block.rows]),
            )
            for block in mesh.blocks
        ]
        self.all = [self.nodes, *(fmus for _, fmus in self.branches)]
        self._initialise(0.0, origin[mesh.in_state.q])

    def _initialise(self, level: Array | float, flow: Array) -> None:
        """A level of 0 is that of the origin."""
        mesh, x, signals = self.mesh, self._origin, self._signals
        model, moving = mesh.case.simulation.model, np.concatenate((x[mesh.in_state.p], flow))
        for block, fmus in self.branches:
            parameters = mesh.branch_parameters(block, moving, model)
            fmus.initialise(parameters | self.branch_inputs(block, x, signals), self.time)
        inputs = {"c1": mesh.at_nodes(self.of_branches("capacity")), "coupling.level_start": level}
        inputs |= self.node_inputs(signals)
        self.nodes.initialise(mesh.node_parameters(x, model) | inputs, self.time)

    def branch_inputs(self, block: Block, x: Array, signals: Array) -> dict[str, Array]:
        """The pressures at the ends of a block's branches, their set-points and their gas."""
        ends = {"pa": x[self.mesh.a[block.rows]], "pb": x[self.mesh.b[block.rows]]}
        ends = {port.pressure: ends[port.pressure] for port in block.component.ports.values()}
        return ends | {name: signals[places] for name, places in block.inputs.items()}

    def node_inputs(self, signals: Array) -> dict[str, Array]:
        """The nodes' gas, where gases are tracked."""
        return {name: signals[places] for name, places in self.mesh.node_inputs.items()}

    def of_branches(self, name: str) -> Array:
        """An output of all branches. It is 0 for those that lack it."""
        found = np.zeros(self.mesh.m)
        for block, fmus in self.branches:
            if name in fmus:
                (found[block.rows],) = fmus.get(name)
        return found

    def states(self) -> Array:
        """The level of each node, and then the flow of each branch."""
        return np.concatenate((self.nodes.get("level")[0], self.of_branches("q")))

    def export(self) -> dict[str, Any]:
        """The states by value, which any release can read. The FMUs keep them too, so that a
        return to the latest export is quick."""
        self._exported = self.states()
        for fmus in self.all:
            fmus.save("export")
        return {"old": self._exported, "time": self.time}

    def load(self, saved: Mapping[str, Any]) -> None:
        states, self.time = np.asarray(saved["old"]), saved["time"]
        if states is self._exported:
            for fmus in self.all:
                fmus.restore("export")
            return
        for fmus in self.all:
            fmus.reset()
        self._initialise(states[self.mesh.in_state.p], states[self.mesh.in_state.q])

    def close(self) -> None:
        for fmus in self.all:
            fmus.close()
