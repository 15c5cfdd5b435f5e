"""The layout of a small change of a run, and the laws that move it."""

from collections.abc import Collection
from typing import NamedTuple

from ..mesh.mesh import Mesh
from ..mesh.slices import CELLS, SIGNALS, STATE, Slices
from ..physics.storage import Model
from ..solver.columns import Columns
from ..values.profile import Array
from .heat import DRIFT, WALL
from .partials import PARTIALS, SIGNALS_ONLY, causes, first_effect

CHANGE = Slices(
    "change",
    x=STATE,
    old=STATE,
    inflow="junctions",
    readings="readings",
    linepack=1,
    stored="storages",
    totals="readings",
    nothing="branches",  # It stays zero, as the change of a mode does.
    signals=SIGNALS,
)
"""How much all that a stage reads and writes moves in one direction. Any `DRIFT` and the varied
parameters follow. An index into this vector is a *place*."""

Parameter = tuple[int, str]
"""The number of a part, which is 0 for the nodes and then counts the blocks, and a name in it."""


class Probes(NamedTuple):
    """Sums of results, as terms: each adds its weight times a place at a stage to one sum.
    They are sorted by their stages, which count from the start of the tape."""

    stages: Array
    places: Array
    weights: Array
    sums: Array


class Seeds(NamedTuple):
    """At each stage of a tape, the signal at each of the `places` moves by a weight in one
    direction. `directions` and `weights` have a row for each stage."""

    places: Array
    directions: Array
    weights: Array


class Cause(NamedTuple):
    """A set-point or a varied parameter of all instances of one part."""

    part: int
    effect: int
    """Where its `Effect` is among the results of the part's law."""
    place: int
    """Where its instances begin."""


class Linearised:
    """The laws of a mesh as slopes. What the `model` freezes is frozen at the state `origin`."""

    def __init__(
        self, mesh: Mesh, origin: Array, model: Model, varied: Collection[Parameter]
    ) -> None:
        self.mesh, self.origin = mesh, origin
        self.places, self.size = CHANGE.places(mesh.counts), CHANGE.size(mesh.counts)
        self.drift = DRIFT.places(mesh.counts, self.size)
        self.size += DRIFT.size(mesh.counts) * mesh.counts["thermal"]
        self.parts = PARTIALS.parts(mesh, model, SIGNALS_ONLY)
        self.first_place: dict[Parameter, int] = {}
        """Where the instances of each varied parameter begin."""
        self.causes: list[Cause] = []
        wider = PARTIALS.parts(mesh, model) if varied else []
        for number, part in enumerate(self.parts):
            set_points = causes(part.component, by_parameters=False)
            starts = (self.places.signals.start + rows.start for rows in part.signals)
            places = dict(zip(set_points, starts, strict=True))
            for name in sorted(name for own, name in varied if own == number):
                places[name] = self.first_place[number, name] = self.size
                self.parts[number], self.size = wider[number], self.size + part.size
            self.causes += [
                Cause(number, first_effect(part.component, name), place)
                for name, place in places.items()
                if (number, name) != WALL
            ]

    def column_places(self) -> Array:
        """Each result column but the time is the mean of these two places."""
        starts = {name: part.start for name, part in vars(self.places).items()}
        fixed = dict.fromkeys(("time", "mode", "quality"), starts["nothing"])
        segments = self.mesh.pipes.count if self.mesh.pipes else 0
        starts["temperature"] = self.drift.temperature.start + CELLS * segments
        starts["duty"] = self.drift.duty.start
        return Columns(self.mesh).places_in(starts | fixed)
