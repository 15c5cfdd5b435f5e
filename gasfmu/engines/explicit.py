"""Jacobi and Gauss-Seidel coupling: one exchange a step, as most other masters do it.

`exchange` is the whole master. It uses nothing but the FMUs' ports, so it can serve as a pattern
for one of your own.
"""

import numpy as np

from ..values.profile import Array
from .fmus import NetworkFmus


def exchange(
    fmus: NetworkFmus, x: Array, h: float, signals: Array, inflow: Array, is_jacobi: bool
) -> Array:
    """Moves all FMUs on by `h` from the state `x`, and returns their new state.

    `signals` are those at the end of the step. `inflow` is what enters each node from outside, and
    that of the supplies is filled in here.
    """
    mesh, nodes = fmus.mesh, fmus.nodes

    # Each branch steps under the pressures at its ends. A tau of 0 lets it integrate by itself.
    for block, branches in fmus.branches:
        branches.set(fmus.branch_inputs(block, x, signals) | {"coupling.tau": 0.0})
        branches.step(fmus.time, h)
    flow, capacity = fmus.of_branches("q"), mesh.at_nodes(fmus.of_branches("capacity"))

    # Gauss-Seidel passes the new flows on to the nodes, and Jacobi those from before the step.
    gain = -mesh.outflow(x[mesh.in_state.q] if is_jacobi else flow) - offtakes(fmus)

    # A supply takes in what brings it to its pressure at the end of the step.
    if len(supplies := mesh.supplies):
        wanted = x[mesh.in_state.p].copy()
        wanted[supplies] = signals[mesh.in_signals.pressure][supplies]
        nodes.set(fmus.node_inputs(signals) | {"coupling.p_guess": wanted})
        level, wanted_level, own = nodes.get("level", "coupling.level", "coupling.capacity")
        inflow[supplies] = ((own + capacity) * (wanted_level - level) / h - gain)[supplies]

    nodes.set(fmus.node_inputs(signals) | {"injection": inflow, "q1": gain, "c1": capacity})
    nodes.step(fmus.time, h)
    return np.concatenate((nodes.get("p")[0], flow))


def offtakes(fmus: NetworkFmus) -> Array:
    """What the branches draw from each node and use up."""
    drawn = np.zeros(fmus.mesh.n)
    for block, branches in fmus.branches:
        if offtake := block.component.offtake:
            np.add.at(drawn, fmus.mesh.a[block.rows], branches.get(offtake.name)[0])
    return drawn
