"""The layout of a small change of the heat, and how the sizes in it follow the parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..mesh.heating import DIAMETER_TO_WALL, THINNEST_WALL
from ..mesh.mesh import Mesh
from ..mesh.slices import Slices
from ..physics.heat import STEEL
from ..physics.pipe import GRAVITY
from ..solver.heat import heat_tables

DRIFT = Slices(
    "drift",
    # These are as in `solver.memory.HEAT`, but the cells lie place after place.
    temperature="cells",
    energy="cells",
    amount="heat_places",
    mean="heat_places",
    applied="nodes",  # The `room` there. During a step it is the line at no pressure.
    duty="heated_elements",
    # A step works with these.
    drift="nodes",
    flows="branches",  # These three are means over the step.
    entering="junctions",
    offtake="junctions",
    pressure="heat_places",
    enthalpy="cells",
    gains="nodes",
    face="heat_places",  # The flow into a segment at its end a.
    kept="heat_places",  # The flow that stays in a place.
    room="junctions",  # The room of a junction's gas, as a line in the pressure.
    room_slope="junctions",
    warming="heat_places",
    # These follow the parameters, and are as in `solver.heat.heat_tables`.
    volumes="heat_places",
    surfaces="heat_places",
    walls="heat_places",
    rooms="nodes",
    potentials="nodes",
    air="heated_elements",
)
"""With the energy equation, this follows `linearised.CHANGE`."""
SLOPES = Slices(
    "slopes",  # The work space of c/heat_terms.c.
    enthalpy="cells",
    capacity="cells",
    by_pressure="cells",
    from_a="cells",
    from_b="cells",
    flows="branches",
    own_room="heat_places",
    own_slope="heat_places",
    warming="heat_places",
    room="nodes",
    slope="nodes",
    face="heat_places",
    kept="heat_places",
    pipes="junctions",
    loads="junctions",
    gaps="junctions",
)
WALL = (1, "wall_thickness")
"""The one parameter that no law knows."""


def size_terms(mesh: Mesh, at: Any, varied: Mapping[tuple[int, str], int]) -> list[Any]:
    """Rows, places and factors by which the sizes follow the `varied` parameters, whose places
    begin there. `at` says where the parts of `DRIFT` are in a change."""
    tables, count = heat_tables(mesh), mesh.pipes.count if mesh.pipes else 0
    volumes, surfaces, walls = (tables[x] for x in ("place_volumes", "surfaces", "walls"))
    j, i, terms = np.arange(count), np.arange(len(mesh.junctions)), list[Any]()
    for (number, name), first in varied.items():
        block = mesh.blocks[number - 1] if number else None
        if not block and name == "volume":
            own = np.flatnonzero(volumes[count:])
            rise = 2 / 3 * surfaces[count + own] / volumes[count + own]
            terms += [
                (x, first + i, 1.0) for x in (at.volumes.start + count + i, at.rooms.start + i)
            ]
            terms.append((at.surfaces.start + count + own, first + own, rise))
        elif block and name == "ambient_pressure":
            own, element = np.arange(block.count), block.rows.start - mesh.m + len(mesh.elements)
            terms.append((at.air.start + element + own, first + own, 1.0))
        elif not block or block is not mesh.pipes:
            continue
        elif name in ("length", "diameter"):
            share, is_wide = 1 / block.parameters[name], name == "diameter"
            room = (1 + is_wide) * volumes[j] * share
            thickens = is_wide * np.array(
                [_follows_diameter(x.values) for x in mesh.owners[:count]]
            )
            terms += [
                (at.volumes.start + j, first + j, room),
                (at.surfaces.start + j, first + j, surfaces[j] * share),
                (at.walls.start + j, first + j, (1 + thickens) * walls[j] * share),
                *((at.rooms.start + ends[j], first + j, room / 2) for ends in (mesh.a, mesh.b)),
            ]
        elif (number, name) == WALL:
            terms.append((at.walls.start + j, first + j, STEEL * surfaces[j]))
        elif name == "height_b":
            for pipe in mesh.wiring.holes:
                pieces = mesh.wiring.along(pipe)
                own = np.concatenate(
                    [mesh.first_branch[x.name] + np.arange(x.segments) for x in pieces]
                )
                later, earlier = np.tril_indices(len(own) - 1)
                nodes = at.potentials.start + mesh.b[own[later]]
                terms.append((nodes, first + own[earlier], GRAVITY))
    return terms


def _follows_diameter(pipe: Mapping[str, Any]) -> bool:
    return "wall_thickness" not in pipe and pipe["diameter"] / DIAMETER_TO_WALL > THINNEST_WALL
