"""Finds the cause of a step that fails however short it is."""

import numpy as np

from ..components.device import DeviceMode
from ..physics.gas import PAPAY_LIMIT
from ..values.profile import Array
from .devices import Devices
from .findings import Finding, Topic
from .stepping import StepFailure, Trouble


def diagnose(
    devices: Devices, failure: StepFailure, time: float, x: Array, signals: Array
) -> Finding:
    """`x` is the last state that was reached.

    The cause is mostly a device at its limit, which parts the failing node from every supply.
    """
    mesh, node = devices.mesh, failure.node
    p, collapsed = x[mesh.in_state.p], failure.trouble == Trouble.collapsed
    soaring = p.max() > PAPAY_LIMIT and not mesh.case.gas.is_liquid
    if soaring and not (collapsed and p[node] <= PAPAY_LIMIT):
        node, collapsed = int(p.argmax()), False
    mode = devices.observe(x, signals)[1]
    group, supply = devices.groups(mode < DeviceMode.shut)
    inside = group == group[node]
    # A device that points into the part is a likelier cause than one that leads out of it.
    border = np.r_[
        np.flatnonzero(inside[mesh.b] & ~inside[mesh.a]),
        np.flatnonzero(inside[mesh.a] & ~inside[mesh.b]),
    ]
    if supply[group[node]] < 0 and len(border):
        branch, injection = int(border[0]), np.where(inside, mesh.boundary(signals)[0], 0.0)
        if collapsed:
            return Finding(Topic.starved, time, node, branch=branch, mode=int(mode[branch]))
        if injection.sum() > 0:
            return Finding(Topic.trapped, time, int(injection.argmax()), branch=branch)
    topic = Topic.collapse if collapsed else Topic.runaway if soaring else Topic.unsolved
    return Finding(topic, time, node, value=p[node] / 1e5)
