"""The model and the segments with which a case is run where it names none.

A case as it is read has `phs` and segments of up to 25 km. The analysis and the exports of single
components keep those, since their users address the states by name. A run needs more.
"""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..case.case import Case, with_resolution
from ..case.graphs import Graph
from ..case.parts import Element
from ..components import Pipe, ShortPipe
from ..errors import warn
from ..physics.friction import Friction, hofer
from ..physics.pipe import SPEED_LIMIT
from ..physics.storage import Model
from ..values import schema
from ..values.profile import Array

RICHARDSON = 4 / 3
"""At second order, a run that is twice as fine keeps a quarter of the error, so the two differ by
the rest."""
SETTLING_TIME = 60.0
"""Results are to be accurate from this many seconds after a jump."""
SEGMENTS_IN_REACH = 3
"""How many segments cover the length that a change in pressure spreads over in that time."""
SEGMENTS_IN_ZONE = 32
"""How many cover the longest way through a zone, along which pressure waves run to and fro."""
SHORTEST_SEGMENT = 2.0
TYPICAL_REYNOLDS = 1e6


def resolved(case: Case, most: int = schema.MAX_SEGMENTS, refine: bool = True) -> Case:
    """The case with `real` unless it names a model and, if `refine`, with fine segments in each
    pipe that names none. Those are made longer, with a warning, to keep within `most` in all."""
    pipes = [
        element
        for element in case.elements.values()
        if refine and isinstance(element.component, Pipe)
        if not element.values.keys() & {"segments", "segment_length"}
    ]
    segments = dict(zip((x.name for x in pipes), _segments(case, pipes, most), strict=True))
    model = case.simulation.model if "model" in case.tables.get("simulation", {}) else Model.real
    return with_resolution(case, replace(case.simulation, model=model), segments)


def _segments(case: Case, pipes: list[Element], most: int) -> list[int]:
    if not pipes:
        return []
    zones = zones_of(case)
    spans = dict(zip(case.nodes, zones.spans[zones.of_nodes].tolist(), strict=True))
    by_zone = np.array([spans[pipe.a] for pipe in pipes]) / SEGMENTS_IN_ZONE
    by_reach = np.array([_reach(case, pipe) for pipe in pipes]) / SEGMENTS_IN_REACH
    longest = np.maximum(np.minimum(by_zone, by_reach), SHORTEST_SEGMENT)
    lengths = np.array([pipe.values["length"] for pipe in pipes])
    coarse = np.array([pipe.segments for pipe in pipes])
    added = np.maximum(np.ceil(lengths / longest - 1e-9) - coarse, 0)
    room = max(most - sum(element.segments for element in case.elements.values()), 0)
    if added.sum() > room:
        warn(
            f"{case.source}: accurate transients would take {int(added.sum()) - room:,} segments "
            f"more than the limit of {most:,}, so longer ones are used; check the results with "
            "--verify, or choose a segment_length",
        )
        added = np.floor(added * room / added.sum())
    return list((coarse + added).astype(int).tolist())


def _reach(case: Case, pipe: Element) -> float:
    """How far a change in pressure spreads within the settling time. Friction makes it diffuse,
    with the diffusivity c² D/(λ v), which is least at the highest speed that the model covers."""
    values = pipe.values
    if values.get("friction") == Friction.fixed:
        factor = values["friction_factor"]
    else:
        factor = hofer(TYPICAL_REYNOLDS, values["roughness"] / values["diameter"]) ** -2
    damping = factor / values.get("efficiency", 1) ** 2 * SPEED_LIMIT / values["diameter"]
    c2 = min(gas.ideal_c2 for gas in (case.gas, *case.gases.values()))
    return math.sqrt(c2 * SETTLING_TIME / max(damping, 1 / SETTLING_TIME))


class Zones(NamedTuple):
    """A *zone* is a part of the network that pipes join, with no station or valve in between."""

    of_nodes: Array
    """The zone of each of the case's nodes."""
    spans: Array
    """About the longest way through each zone."""


def zones_of(case: Case) -> Zones:
    index = {name: i for i, name in enumerate(case.nodes)}
    ways: dict[tuple[int, int], float] = {}
    for element in case.elements.values():
        if isinstance(element.component, Pipe | ShortPipe):
            ends = min(index[element.a], index[element.b]), max(index[element.a], index[element.b])
            ways[ends] = min(ways.get(ends, math.inf), element.values.get("length", 1e-3))
    graph = Graph.of(len(index), ways)
    zones = graph.components()
    # The node farthest from any node is at or near one end of the longest way.
    distance = np.zeros(len(index))
    for _ in range(2):
        distance = graph.distances(_farthest(zones, distance))
    return Zones(zones, distance[_farthest(zones, distance)])


def _farthest(zones: Array, distance: Array) -> Array:
    """The node of each zone with the greatest distance."""
    order = np.lexsort((distance, zones))
    return order[np.cumsum(np.bincount(zones)) - 1]


def twice_as_fine(case: Case, **settings: Any) -> Case:
    """A resolved case with half the step and half the segment length, and these `settings`."""
    pipes = {x.name: 2 * x.segments for x in case.elements.values() if x.kind == "pipes"}
    halved = replace(case.simulation, step=case.simulation.step / 2, **settings)
    return with_resolution(case, halved, pipes)
