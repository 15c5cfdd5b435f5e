"""One Newton round on the mass balance of all nodes, with the branch flows condensed out.

capacity · (level − old level) / τ = injection − B q,     q = flow + slope_a Δpa + slope_b Δpb
"""

from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from ..equations.vector import from_entries, gather
from ..mesh.mesh import Mesh
from ..values.profile import Array

PRESSURE_TOLERANCE = 4e-5
FLOW_TOLERANCE = 1e-3
"""The relative updates at which Newton stops. The error left is about their square."""
CONTRACTION, HIGH_FRICTION = 1e-3, 0.05
"""Over a short step, inertia outweighs friction, and a pipe's equation is nearly linear. Newton
also stops once the next update of a flow would be this share of the last, at this friction factor.
"""
FLOW_FLOOR = 1e-3
"""A flow counts as at least this share of the largest one plus 1 m³/s."""
ROUNDING = 1e-15
"""The relative noise of a pressure, which a short pipe turns into a noticeable flow."""
MAX_FALL, MAX_RISE = 0.5, 4.0
"""The share by which one round may move a pressure."""
ANCHOR = 1e-14
"""In a steady solve, a node gains this share of its branches' slopes on the diagonal. Else a part
behind shut devices, whose capacity is lost in rounding beside those slopes, has no solution."""


class BranchTangent(NamedTuple):
    flow: Any
    slope_a: Any
    slope_b: Any
    capacity: Any
    capacity_slope_a: Any = 0.0
    capacity_slope_b: Any = 0.0


class NodeTangent(NamedTuple):
    level: Any
    slope: Any
    capacity: Any
    capacity_slope: Any = 0.0


def bending(mesh: Mesh) -> Array:
    """For each branch, τ times this times an update of its flow, over its pressure, is the share of
    that update that the next one has at most. For a pipe that is τ λ Δv/(2 D)."""
    found, gas = np.full(mesh.m, 1e30), mesh.case.gas
    for block in mesh.blocks:
        if block.component.linear:
            found[block.rows] = 0.0
    if pipes := mesh.pipes:
        diameter, values = pipes.parameters["diameter"], pipes.parameters
        factor = np.maximum(HIGH_FRICTION, values["friction_factor"]) / values["efficiency"] ** 2
        found[pipes.rows] = factor * gas.rho_n * gas.ideal_c2 / (np.pi / 2 * diameter**3)
    return found


def elimination_order(mesh: Mesh, free: Array, a: Array, b: Array) -> Array:
    """The `free` nodes, which ways join from `a` to `b`, in an order that keeps the factors of the
    Newton matrix sparse."""
    if not len(free):
        return free
    place = np.full(mesh.n, -1)
    place[free] = own = np.arange(len(free))
    a, b = (place[x][(place[a] >= 0) & (place[b] >= 0)] for x in (a, b))
    rows, columns = np.r_[own, a, b].tolist(), np.r_[own, b, a].tolist()
    return np.asarray(free[ca.Sparsity.triplet(len(free), len(free), rows, columns).amd()])


def matrix_entries(mesh: Mesh, order: Array) -> tuple[Array, Array]:
    """Row and column, or −1 at a supply, of each node's term and each branch's aa, ab, ba, bb."""
    place = np.full(mesh.n, -1)
    place[order] = np.arange(len(order))
    a, b = place[mesh.a], place[mesh.b]
    return np.r_[place, a, a, b, b], np.r_[place, a, b, a, b]


def newton_round(
    mesh: Mesh,
    given: dict[str, ca.MX],
    nodes: NodeTangent,
    branches: BranchTangent,
    anchor: float = 0.0,
) -> dict[str, ca.MX]:
    """From `given` x, old, signals and tau to the next x and what follows from its flows.

    `error` is the size of the update in tolerances, and `lowest` the lowest pressure.
    """
    n, tau, incidence = mesh.n, given["tau"], incidence_of(mesh)
    p, q = ca.vertsplit(given["x"], [0, n, mesh.size])
    old = given["old"][mesh.in_state.p]
    injection, _ = mesh.boundary(given["signals"])
    capacity = nodes.capacity + ca.mtimes(abs(incidence), branches.capacity)
    rate = (nodes.level - old) / tau
    residual = capacity * rate - injection + ca.mtimes(incidence, branches.flow)

    own = capacity * nodes.slope / tau + nodes.capacity_slope * rate
    if anchor:
        own += anchor * ca.mtimes(abs(incidence), ca.fabs(branches.slope_b))
    dp = pressure_update(mesh, own, rate, branches, -residual)
    flow = (
        branches.flow
        + branches.slope_a * gather(dp, mesh.a)
        + branches.slope_b * gather(dp, mesh.b)
    )

    change = dp / p
    damping = 1 / ca.fmax(1, ca.fmax(-ca.mmin(change) / MAX_FALL, ca.mmax(change) / MAX_RISE))
    update = ca.fmax(ca.fabs(flow - q) - ROUNDING * ca.fabs(branches.slope_b) * ca.mmax(p), 0)
    relative = update / (ca.fabs(flow) + FLOW_FLOOR * (1 + ca.norm_inf(flow)))
    bent = tau * ca.DM(bending(mesh).tolist()) * update / (gather(p, mesh.a) + mesh.case.gas.offset)
    error = ca.fmax(
        ca.norm_inf(change) / PRESSURE_TOLERANCE,
        ca.norm_inf(ca.fmin(relative / FLOW_TOLERANCE, bent / CONTRACTION)),
    )
    p_next = p + damping * dp

    outflow = ca.mtimes(incidence, flow)
    supply = np.zeros(n)
    supply[mesh.supplies] = 1
    inflow = injection + ca.DM(supply.tolist()) * (capacity * rate + outflow - injection)
    # The level follows from the flows, so that mass is exact whatever error Newton leaves.
    level = old + tau * (inflow - outflow) / capacity
    linepack = ca.dot(capacity, level + mesh.case.gas.offset)
    return {
        "x": ca.vertcat(p_next, q + damping * (flow - q)),
        "level": level,
        "inflow": inflow,
        "error": error,
        "lowest": ca.mmin(p_next),
        "linepack": linepack,
    }


def incidence_of(mesh: Mesh) -> ca.DM:
    """B: +1 where a branch leaves a node, −1 where it arrives."""
    signs, branches = np.repeat([1.0, -1.0], mesh.m), np.tile(np.arange(mesh.m), 2)
    return from_entries(signs, np.r_[mesh.a, mesh.b], branches, (mesh.n, mesh.m))


def pressure_update(mesh: Mesh, own: ca.MX, rate: ca.MX, branches: Any, right: ca.MX) -> ca.MX:
    """Solves Newton's matrix for each column of `right`; the result is 0 at a supply.

    `own` is what each node itself puts on the diagonal, `rate` is that of its level, and `branches`
    has the slopes of a `BranchTangent`.
    """
    rate_a, rate_b = gather(rate, mesh.a), gather(rate, mesh.b)
    terms = ca.vertcat(
        own,
        rate_a * branches.capacity_slope_a + branches.slope_a,
        rate_a * branches.capacity_slope_b + branches.slope_b,
        rate_b * branches.capacity_slope_a - branches.slope_a,
        rate_b * branches.capacity_slope_b - branches.slope_b,
    )
    order = elimination_order(mesh, mesh.free, mesh.a, mesh.b)
    size = len(order)
    if not size:
        return ca.MX.zeros(right.shape)
    rows, columns = matrix_entries(mesh, order)
    used = np.flatnonzero((rows >= 0) & (columns >= 0))
    places, slots = np.unique(columns[used] * size + rows[used], return_inverse=True)
    assemble = from_entries(np.ones(len(used)), slots, used, (len(places), len(rows)))
    pattern = ca.Sparsity.triplet(size, size, (places % size).tolist(), (places // size).tolist())
    matrix = ca.sparsity_cast(ca.mtimes(assemble, ca.densify(terms)), pattern)
    # A tiny node beside a short pipe scales the matrix badly without making it singular.
    solution = ca.solve(matrix, right[order.tolist(), :], "qr", {"eps": 0.0})
    place = np.where(rows[: mesh.n] < 0, size, rows[: mesh.n])
    return ca.vertcat(solution, ca.MX.zeros(1, right.shape[1]))[place.tolist(), :]


def unknowns(mesh: Mesh) -> dict[str, ca.MX]:
    """The symbols that every round starts from."""
    sizes = {"x": mesh.size, "old": mesh.size, "signals": len(mesh.signals.constants), "tau": 1}
    return {name: ca.MX.sym(name, count) for name, count in sizes.items()}
