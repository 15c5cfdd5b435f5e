"""The constants and the tables of the energy equation, which c/heat.c solves."""

import math
from typing import Any

import numpy as np

from ..components import Leak, Pipe
from ..mesh.heating import wall_thickness
from ..mesh.mesh import Mesh
from ..mesh.slices import CELLS
from ..physics.heat import STEEL
from ..physics.pipe import GRAVITY

HEAT_STEP = 60.0
"""In seconds: no inner step is longer, and the room that the laws give the gas of a node follows
its temperature with this lag."""
STAGNANT_FLOW = 1e-8
"""In m³/s: an exchange that gives a junction without flow the temperature of its pipes."""
LEAST_CONDUCTANCE = 1e-6
"""In W/K: gas that stands still in a steady state has the ground's temperature by this much."""


def heat_tables(mesh: Mesh) -> dict[str, Any]:
    if not (table := mesh.case.heat):
        return {}
    pipes = [x.values for x in mesh.owners if isinstance(x.component, Pipe)]
    halves, junctions = mesh.half_volumes[: len(pipes)], mesh.junctions.values()
    diameters = np.array([x["diameter"] for x in pipes])
    volumes = np.r_[2 * halves, [x.volume for x in junctions]]
    # A junction's own volume is taken as a sphere, and without a wall.
    surfaces = np.r_[8 * halves / diameters, (36 * math.pi * volumes[len(pipes) :] ** 2) ** (1 / 3)]
    thickness = np.r_[[wall_thickness(x) for x in pipes], np.zeros(len(junctions))]
    a, b = (mesh.height[ends[: len(pipes)]] for ends in (mesh.a, mesh.b))
    own = mesh.height[: len(junctions)]
    heights = [np.r_[a + (b - a) * (k + 0.5) / CELLS, own] for k in range(CELLS)]
    elements, padding = mesh.elements.values(), (0, mesh.counts["heat_places"] - len(volumes))
    return {
        "first_heating": mesh.heating.first,
        "heat_term_count": len(table.terms),
        "reference_temperature": table.temperature,
        "heat_limit": table.limit,
        "hottest": table.hottest,
        "standard_density": mesh.case.gas.rho_n,
        "heat_terms": table.terms,
        "heat_factors": table.factors,
        "coldest": table.coldest,
        "potentials": [np.pad(GRAVITY * x, padding) for x in heights],
        "place_volumes": np.pad(volumes, padding),
        "surfaces": np.pad(surfaces, padding),
        "walls": np.pad(STEEL * thickness * surfaces, padding),
        "bypasses": [_bypass(mesh, x.name) for x in elements],
        "air": [
            x.values["ambient_pressure"] if isinstance(x.component, Leak) else 0 for x in elements
        ],
    }


def _bypass(mesh: Mesh, element: str) -> int:
    """Where among the signals the switch is that leads round a preheater or a cooler, or −1."""
    if not mesh.elements[element].values.keys() & {"preheat_to", "cool_to"}:
        return -1
    block, i = mesh.block_of(element)
    return block.inputs["bypass"].start + i if "bypass" in block.inputs else -1
