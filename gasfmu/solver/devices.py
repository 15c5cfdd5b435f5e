"""What the valves and stations of a mesh are doing, and which nodes they leave connected.

c/devices.c is the twin of this module, of `contradictions` and of `diagnosis`.
"""

import casadi as ca
import numpy as np

from ..case.graphs import components
from ..components.device import Device
from ..equations.vector import Buffered
from ..mesh.mesh import Mesh
from ..values.profile import Array
from .laws import Inspection, block_part, branch_point, is_inspected
from .nodal import unknowns


class Devices:
    """Inspects all branches at once. What they freeze is frozen at the state `x`."""

    def __init__(self, mesh: Mesh, x: Array) -> None:
        self.mesh = mesh
        self.mask = np.array([isinstance(x.component, Device) for x in mesh.owners], bool)
        """Which branches are devices."""
        self.rows = np.flatnonzero(self.mask)
        given = unknowns(mesh)
        blocks = [[ca.MX(0, 1)] * len(Inspection._fields)]
        for block in mesh.blocks:
            if is_inspected(block.component):
                part = block_part(mesh, block, x, mesh.case.simulation.model)
                point = branch_point(mesh, part, given)
                blocks.append(part.law.apply(part.parameters, part.size, point, inspect=True))
            else:
                blocks.append([ca.MX(ca.DM.zeros(block.count))] * len(Inspection._fields))
        found = Inspection(*(ca.vertcat(*parts) for parts in zip(*blocks, strict=True)))
        self._all = Buffered(given, found._asdict())
        self._some = Buffered(given, {"reading": found.reading, "mode": found.mode})

    def inspect(self, x: Array, signals: Array) -> Inspection:
        """Each field has an entry for each branch."""
        return Inspection(*self._all.at(x=x, signals=signals))

    def observe(self, x: Array, signals: Array) -> tuple[Array, Array]:
        """The readings and the modes alone."""
        reading, mode = self._some.at(x=x, signals=signals)
        return reading, mode

    def groups(self, joining: Array) -> tuple[Array, Array]:
        """The group of each node when the branches marked in `joining` connect their ends, and
        the first supply of each group, or −1."""
        mesh = self.mesh
        count, group = components(mesh.n, mesh.a[joining], mesh.b[joining])
        supply = np.full(count, -1)
        supply[group[mesh.supplies[::-1]]] = mesh.supplies[::-1]
        return group, supply
