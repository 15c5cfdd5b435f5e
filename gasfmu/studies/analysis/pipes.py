"""What can be said of each pipe segment alone: its π equivalent and its passivity."""

import numpy as np

from ...physics.pipe import GRAVITY
from ...values.profile import Array, Profile
from .point import Point

CHECKED_FLOWS = np.r_[0.0, np.logspace(-9, 5, 14 * 60 + 1)]
"""In m³/s. Steps of 4 % put several flows into the blend from laminar to turbulent friction."""


def pi_equivalents(point: Point) -> dict[str, Array]:
    """L dq/dt = pa − pb − R q − source, with C at each end. `R_incremental` is ∂(R q)/∂q."""
    mesh, branches = point.mesh, point.branches
    columns = {
        "flow": point.x[mesh.in_state.q],
        "R": branches.resistance,
        "R_incremental": branches.damping,
        "L": branches.weight,
        "C_a": branches.capacity * point.nodes.slope[mesh.a],
        "C_b": branches.capacity * point.nodes.slope[mesh.b],
        "source": branches.gravity,
    }
    return {name: values[point.terms.pipes] for name, values in columns.items()}


def highest_pressure(point: Point) -> float:
    """The highest of the operating point, the supplies' profiles and the nodes' upper bounds."""
    found = [np.delete(point.x[: point.mesh.n], point.mesh.storages).max()]
    for node in point.mesh.case.nodes.values():
        held = node.pressure.values.max() if isinstance(node.pressure, Profile) else 0.0
        found += [held, node.max_pressure or 0.0]
    return float(max(found))


def passivity(point: Point, p_max: float) -> dict[str, Array]:
    """The RL part has dH/dt = (pa − pb − d) q − R q², so the least R is its passivity index.

    R falls as the mean pressure rises, so the flows are swept at `p_max`. R is even in the flow.
    The height condition is |hb − ha| < 6 c²/g.
    """
    mesh, terms = point.mesh, point.terms
    evaluate = terms.evaluator(terms.branches.resistance, terms.branches.damping)
    x, least = np.full(mesh.size, p_max, float), np.full((2, mesh.m), np.inf)
    for flow in CHECKED_FLOWS:
        x[mesh.in_state.q] = flow
        np.minimum(least, evaluate(x, point.signals), out=least)
    index, slope = least
    rise, limit = mesh.height[mesh.b] - mesh.height[mesh.a], 6 * point.branches.c2 / GRAVITY
    columns = {
        "ofp_index": index,
        "least_slope": slope,
        "monotone": slope > 0,
        "eip": (slope > 0) & (rise == 0),
        "rise": rise,
        "height_limit": limit,
        "height_margin": limit - abs(rise),
        "height_condition": abs(rise) < limit,
    }
    return {name: values[terms.pipes] for name, values in columns.items()}
