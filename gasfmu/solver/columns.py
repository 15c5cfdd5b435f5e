"""The result columns of a case, and how to read them off a run's memory."""

from typing import Any

import numpy as np

from ..case.gases import quality_names
from ..case.names import Detail, details, result_columns
from ..mesh.mesh import Mesh
from ..values.profile import Array
from .memory import MEMORY, STAGE, TRACKING


class Columns:
    """They are in the order of `memory.ROW`."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self.variables = result_columns(mesh.case)
        self.names = [variable.name for variable in self.variables]
        middles = np.reshape([self._middle(name) for name in mesh.case.elements], (-1, 2))
        self.middle = tuple(mesh.in_state.q.start + middles.T.astype(int))
        """Where in a state the one or two segments at the middle of each element are."""

        memory, stage = MEMORY.places(mesh.counts), STAGE.places(mesh.counts)
        starts = {name: memory.stage.start + part.start for name, part in vars(stage).items()}
        starts |= {
            name: getattr(memory, name).start for name in ("time", "readings", "totals", "mode")
        }
        starts["quality"] = memory.tracking.start + TRACKING.places(mesh.counts).quality.start
        self.places = self.places_in(starts)
        """Each column is the mean of these two entries of the memory."""

    def _middle(self, element: str) -> tuple[int, int]:
        pieces = self._mesh.wiring.along(element)
        first = self._mesh.first_branch[pieces[0].name]
        if len(pieces) == 1:
            return first + (pieces[0].segments - 1) // 2, first + pieces[0].segments // 2
        counts = [x.segments for x in pieces]
        ends = np.repeat([x.values["length"] / x.segments for x in pieces], counts).cumsum()
        before, after = first + np.searchsorted(ends, ends[-1] / 2 * np.array([1 - 1e-9, 1 + 1e-9]))
        return before, after

    def places_in(self, starts: dict[str, Any]) -> Array:
        """The two places of each column in a vector whose parts begin at `starts`."""
        mesh, own = self._mesh, np.arange(len(self._mesh.case.nodes))
        before = np.r_[starts["time"], starts["x"] + own, starts["inflow"] + own]
        after = [self._place_of(detail, starts) for detail in details(mesh.case)]
        for k in range(len(quality_names(mesh.case.gases))):
            after += (starts["quality"] + k * len(mesh.junctions) + own).tolist()
        after.append(starts["linepack"])
        return np.array([np.r_[before, starts["x"] + middle, after] for middle in self.middle])

    def _place_of(self, detail: Detail, starts: dict[str, Any]) -> Any:
        mesh, owner = self._mesh, detail.owner
        if detail.source in ("reading", "total"):
            name = f"{mesh.wiring.curtailments.get(owner, owner)}.{detail.reading}"
            return starts[f"{detail.source}s"] + mesh.readings[name].place
        if detail.source == "mode":
            return starts["mode"] + mesh.first_branch[owner]
        if detail.source == "q":
            return starts["x"] + mesh.in_state.q.start + mesh.first_branch[owner]
        if detail.source == "temperature":
            return starts["temperature"] + mesh.index[owner]
        if detail.source == "duty":
            return starts["duty"] + mesh.first_branch[owner] - mesh.m + len(mesh.elements)
        if detail.source == "stored":
            return starts["stored"] + mesh.index[owner] - mesh.storages[0]
        if detail.source == "quality":
            k = quality_names(mesh.case.gases).index(detail.variable.name)
            return starts["quality"] + k * len(mesh.junctions) + mesh.index[owner]
        return starts["x"] + mesh.index[owner]

    def row(self, memory: Array) -> Array:
        return np.asarray((memory[self.places[0]] + memory[self.places[1]]) / 2)
