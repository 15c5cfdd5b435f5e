"""What the sweeps in both languages share: the layout of a change, and the laws that move it."""

from collections.abc import Collection
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from ..equations.vector import gather
from ..mesh.mesh import Mesh
from ..mesh.slices import SIGNALS, STATE, Slices
from ..physics.storage import Model
from ..solver.columns import Columns
from ..solver.laws import Part, parts
from ..solver.memory import TAPED
from ..solver.nodal import NodeTangent
from ..values.profile import Array
from .partials import BranchPartials, Effect, partials_law

CHANGE = Slices(
    "change",
    x=STATE,
    old=STATE,
    inflow="junctions",
    reading="branches",
    linepack=1,
    signals=SIGNALS,
)
"""How much all that a stage reads and writes moves in one direction. The varied parameters follow.
An index into this vector is a *place*."""

Parameter = tuple[int, str]
"""The number of a part, which is 0 for the nodes and then counts the blocks, and a name in it."""


class Probes(NamedTuple):
    """Sums of results, as terms: each adds its weight times a place at a stage to one sum.
    They are sorted by their stages, which count from the start of the tape."""

    stages: Array
    places: Array
    weights: Array
    sums: Array


class Feeds(NamedTuple):
    """At each stage of a tape, the signal at each of the `places` moves by a weight in one
    direction. `directions` and `weights` have a row for each stage."""

    places: Array
    directions: Array
    weights: Array


class Linearised:
    """The laws of a mesh as slopes. What the `model` freezes is frozen at the state `origin`."""

    def __init__(
        self, mesh: Mesh, origin: Array, model: Model, varied: Collection[Parameter]
    ) -> None:
        self.mesh, self.places = mesh, CHANGE.places(mesh.counts)
        self.size = CHANGE.size(mesh.counts)
        self.first_place: dict[Parameter, int] = {}
        """Where the instances of each varied parameter begin."""
        self.parts: list[Part] = []
        self.inputs: list[list[int]] = []
        """For each part, where the causes of its `Effect`s begin."""
        for number, part in enumerate(parts(mesh, origin, model)):
            names = sorted(name for own, name in varied if own == number)
            inputs = [self.places.signals.start + rows.start for rows in part.signals]
            for name in names:
                inputs.append(self.size)
                self.first_place[number, name], self.size = self.size, self.size + part.size
            self.parts.append(part._replace(law=partials_law(part, names)))
            self.inputs.append(inputs)

    def column_places(self) -> Array:
        """Each result column but the time is the mean of these two places."""
        mesh, at = self.mesh, self.places
        own = np.arange(mesh.counts["junctions"])
        read = [mesh.first_branch[k] for k, x in mesh.case.elements.items() if x.component.reading]
        before = np.r_[0, own, at.inflow.start + own]
        after = np.r_[at.reading.start + np.array(read, int), at.linepack.start]
        return np.array([np.r_[before, middle, after] for middle in Columns(mesh).middle])

    def partials(self, taped: ca.MX) -> tuple[NodeTangent, BranchPartials, list[list[Effect]]]:
        """The slopes at a row of the tape. The effects are in the order of `inputs`."""
        mesh, at = self.mesh, TAPED.places(self.mesh.counts)
        x, h = taped[at.x], taped[at.duration]
        tau = ca.if_else(h > 0, h * taped[at.theta], 1.0)
        shift = at.set_points.start - mesh.in_signals.set_points.start
        own: list[list[Any]] = []
        effects = []
        for number, part in enumerate(self.parts):
            point, width = [x[mesh.in_state.p]], len(NodeTangent._fields)
            if number:
                rows, width = np.arange(part.size) + part.first, len(BranchPartials._fields)
                ends = mesh.a[rows], mesh.b[rows], mesh.in_state.q.start + rows
                point = [*(gather(x, places) for places in ends), tau]
                point += [taped[own.start + shift : own.stop + shift] for own in part.signals]
            found = part.law.apply(part.parameters, part.size, point)
            own.append(found[:width])
            effects.append([Effect(*found[i : i + 3]) for i in range(width, len(found), 3)])
        blocks = [[ca.MX(0, 1)] * len(BranchPartials._fields), *own[1:]]
        branches = BranchPartials(*(ca.vertcat(*x) for x in zip(*blocks, strict=True)))
        return NodeTangent(*own[0]), branches, effects


class Sweep:
    """Carries changes through the stages of a tape. The first row of a run's tape is its start,
    whose `x` is not solved for but given."""

    def __init__(self, linearised: Linearised) -> None:
        self.linearised = linearised

    def forward(
        self, tape: Array, feeds: Feeds, probes: Probes, change: Array, sums: Array
    ) -> None:
        """Moves `change`, which has a column for each direction, on to the end of the tape, and
        adds what the probes find to the rows of `sums`."""
        raise NotImplementedError

    def backward(
        self, tape: Array, feeds: Feeds, probes: Probes, pull: Array, gradient: Array
    ) -> None:
        """`pull` says how the sum of all later probes depends on each place. This moves it back to
        the beginning of the tape, and adds what the signals contribute to the `gradient`."""
        raise NotImplementedError
