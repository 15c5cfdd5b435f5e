"""The result columns of a case, and how to read them off a stage."""

from dataclasses import replace

import numpy as np

from ..components.variables import FLOW, TIME, output
from ..network.mesh import Mesh
from ..network.profile import Array
from .engine import Stage


class Columns:
    def __init__(self, mesh: Mesh) -> None:
        nodes, elements = mesh.case.nodes, mesh.case.elements
        read = {name: x.component.reading for name, x in elements.items() if x.component.reading}
        self.has_readings = bool(read)
        self.variables = [
            TIME,
            *(output(f"{name}.p", "Pa", "Absolute pressure") for name in nodes),
            *(output(f"{name}.q", FLOW, "Standard volume flow that enters here") for name in nodes),
            *(output(f"{name}.q", FLOW, "Standard volume flow from a to b") for name in elements),
            *(replace(row, name=f"{name}.{row.name}") for name, row in read.items()),
            output("linepack", "m3", "Stored gas as standard volume"),
        ]
        self.names = [variable.name for variable in self.variables]
        first = np.array(list(mesh.first_branch.values()), int)
        counts = np.array([element.segments for element in elements.values()], int)
        self.middle = (mesh.n + first + (counts - 1) // 2, mesh.n + first + counts // 2)
        """Where in a state the one or two segments at the middle of each element are."""
        own, size = np.arange(len(nodes)), mesh.n + mesh.m
        rest = [*(size + mesh.n + 1 + mesh.first_branch[name] for name in read), size + mesh.n]
        self.places = np.array([np.r_[0, own, size + own, x, rest] for x in self.middle])
        """Each column but the time is the mean of two entries of a stage and the readings."""

    def row(self, time: float, stage: Stage, readings: Array | tuple[()]) -> Array:
        entries = np.concatenate((stage.x, stage.inflow, [stage.linepack], readings))
        row = (entries[self.places[0]] + entries[self.places[1]]) / 2
        row[0] = time
        return np.asarray(row)
