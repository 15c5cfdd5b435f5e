"""The result columns of a case, and how to read them off a run's memory."""

from dataclasses import replace

import numpy as np

from ..case.gases import quality_names
from ..components.variables import CALORIFIC, FLOW, TIME, output
from ..mesh.mesh import Mesh
from ..values.profile import Array
from .memory import MEMORY, STAGE, TRACKING

_SHARE = output("", "1", "Mole fraction of this gas", min=0, max=1)
_QUALITIES = {
    "calorific_value": output("", CALORIFIC, "Gross calorific value per standard volume"),
    "wobbe": output("", CALORIFIC, "Gross Wobbe index"),
}


class Columns:
    """They are in the order of `memory.ROW`."""

    def __init__(self, mesh: Mesh) -> None:
        nodes, elements = mesh.case.nodes, mesh.case.elements
        self.variables = [
            TIME,
            *(output(f"{name}.p", "Pa", "Absolute pressure") for name in nodes),
            *(output(f"{name}.q", FLOW, "Standard volume flow that enters here") for name in nodes),
            *(output(f"{name}.q", FLOW, "Standard volume flow from a to b") for name in elements),
            *(replace(slot.variable, name=name) for name, slot in mesh.readings.items()),
            *(
                replace(_QUALITIES.get(end, _SHARE), name=f"{name}.{end}")
                for end in quality_names(mesh.case.gases)
                for name in nodes
            ),
            output("linepack", "m3", "Stored gas as standard volume"),
        ]
        self.names = [variable.name for variable in self.variables]
        first = mesh.in_state.q.start + np.array(list(mesh.first_branch.values()), int)
        counts = np.array([element.segments for element in elements.values()], int)
        self.middle = (first + (counts - 1) // 2, first + counts // 2)
        """Where in a state the one or two segments at the middle of each element are."""

        memory, stage = MEMORY.places(mesh.counts), STAGE.places(mesh.counts)
        x, inflow, linepack = (
            memory.stage.start + part.start for part in (stage.x, stage.inflow, stage.linepack)
        )
        own = np.arange(len(nodes))
        before = np.r_[memory.time.start, x + own, inflow + own]
        readings = [memory.readings.start + slot.place for slot in mesh.readings.values()]
        quality = memory.tracking.start + TRACKING.places(mesh.counts).quality.start
        after = [*readings, *range(quality, quality + mesh.counts["qualities"]), linepack]
        self.places = np.array([np.r_[before, x + middle, after] for middle in self.middle])
        """Each column is the mean of these two entries of the memory."""

    def row(self, memory: Array) -> Array:
        return np.asarray((memory[self.places[0]] + memory[self.places[1]]) / 2)
