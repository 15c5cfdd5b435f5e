"""What an export needs of the energy equation: its signals, and the temperatures at the start."""

import numpy as np

from ..components import Pipe
from ..components.carriers import FEWEST_CELLS, cells_for
from ..mesh.mesh import Mesh
from ..mesh.slices import HEATING
from ..values.profile import Array, Profile
from .memory import WARMTH
from .run import NetworkRun
from .steady import initial_state

Signals = dict[str, float | Profile]


class HeatOrigin:
    """The signals are by the names of the mesh, and then by their keys in a case."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        # The solver has few cells in a segment, so the long segments of an export are divided.
        finer = {
            x.name: {"segments": x.segments * self.cell_count(x.values["length"] / x.segments)}
            for x in mesh.case.elements.values()
            if isinstance(x.component, Pipe)
        }
        self._fine = fine = Mesh(mesh.case.with_(pipes=finer) if finer else mesh.case)
        run = NetworkRun(fine, initial_state(fine))
        self._means = WARMTH.views(run.heat.warmth, fine.counts).mean.copy()
        self.temperatures = dict(zip(mesh.junctions, run.now.temperature.tolist(), strict=True))
        entries, places = mesh.heating.entries(), HEATING.places(mesh.counts)
        pipes = [name for name, x in mesh.elements.items() if isinstance(x.component, Pipe)]
        self.junctions: dict[str, Signals] = {name: {} for name in mesh.junctions}
        self.elements: dict[str, Signals] = {name: {} for name in mesh.elements}
        walls = [*(self.elements[name] for name in pipes), *self.junctions.values()]
        for key, owners in (
            ("temperature", self.junctions.values()),
            ("ground_temperature", walls),
            ("heat_transfer", walls),
        ):
            for owner, value in zip(owners, entries[getattr(places, key)], strict=True):
                owner[key] = value
        for name, element in mesh.elements.items():
            holding = [key for key in ("preheat_to", "cool_to") if key in element.values]
            self.elements[name] |= {key: element.values[key] for key in holding}
        for name, junction in mesh.junctions.items():
            if not junction.volume:  # What the mesh may add to it has no surface.
                self.junctions[name]["heat_transfer"] = 0.0

    def cell_count(self, length: float) -> int:
        """For a segment. The wall blurs a front, so half the cells of a tracked gas do."""
        lengths = [x.values.get("length", 0.0) for x in self._mesh.case.elements.values()]
        return max(cells_for(length, lengths) // 2, FEWEST_CELLS)

    def along(self, segment: int, count: int) -> Array:
        """The temperatures in `count` equal cells of a segment."""
        pipe = self._mesh.owners[segment]
        first = self._fine.first_branch[pipe.name]
        own = self._means[first : first + self._fine.elements[pipe.name].segments]
        places = segment - self._mesh.first_branch[pipe.name] + (np.arange(count) + 0.5) / count
        return np.interp(places / pipe.segments, (np.arange(len(own)) + 0.5) / len(own), own)
