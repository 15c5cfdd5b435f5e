"""Where a run starts: the steady state, or given pressures and flows."""

from collections import deque

import numpy as np

from ..components.device import UNLIMITED
from ..network.mesh import Mesh
from ..network.profile import Array
from ..physics.storage import Model
from .devices import SetPointWatch, stations
from .engine import StepFailure
from .failures import explain
from .network import NetworkEngine

FIRST_STEP, SHORTEST_SETTLING, LONGEST_STEP = 1e3, 1e-3, 1e9
SETTLED = 1e-11
MAX_STEPS = 300


def initial_state(mesh: Mesh, signals: Array) -> Array:
    if starts_steady(mesh):
        return steady_state(mesh, signals)
    return given_state(mesh, signals)


def starts_steady(mesh: Mesh) -> bool:
    return all(node.initial_pressure is None for node in mesh.case.nodes.values())


def starts_unsettled(mesh: Mesh) -> bool:
    """Given values need not suit the elements that have no inertia."""
    return not starts_steady(mesh) and any(block is not mesh.pipes for block in mesh.blocks)


def given_state(mesh: Mesh, signals: Array) -> Array:
    """The case's initial values, with p² linear along each pipe."""
    case, (_, held) = mesh.case, mesh.boundary(signals)
    p = np.array([node.initial_pressure or held[i] for i, node in enumerate(case.nodes.values())])
    inside = np.sqrt(mesh.along_pipes((p + case.gas.offset) ** 2))[len(p) :] - case.gas.offset
    elements = case.elements.values()
    flows = [element.values.get("initial_flow", 0.0) for element in elements]
    return np.concatenate((p, inside, np.repeat(flows, [e.segments for e in elements])))


def steady_state(mesh: Mesh, signals: Array) -> Array:
    """Let the network settle, in implicit steps that grow until they are Newton's method itself.

    Following the physics needs no guess, and an overload shows where the pressure gives way.
    """
    SetPointWatch(mesh).check(0.0, signals)
    x = at_rest(mesh, signals) if starts_steady(mesh) else given_state(mesh, signals)
    engine = NetworkEngine(mesh, Model.lumped)
    engine.start(x, signals)
    h = FIRST_STEP
    last = StepFailure("the pressures keep changing, as when gas enters a part that none leaves")
    for _ in range(MAX_STEPS):
        engine.old = x
        try:
            before, x = x, engine.solve(h, 1.0, signals, x).x
        except StepFailure as failure:
            h /= 8
            if h < SHORTEST_SETTLING:
                raise explain(mesh, failure, None) from None
            continue
        if h == LONGEST_STEP and np.abs(x[: mesh.n] / before[: mesh.n] - 1).max() < SETTLED:
            return x
        h = min(h * (4 if h < FIRST_STEP else 30), LONGEST_STEP)
    raise explain(mesh, last, None)


def at_rest(mesh: Mesh, signals: Array) -> Array:
    """No flow, and each node at the pressure that reaches it from a supply. Ways that are shut
    come last, so that they only set the pressure of parts that are cut off."""
    devices = {station.row: station for station in stations(mesh, signals)}
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(mesh.n)]
    for row, (a, b) in enumerate(zip(mesh.a.tolist(), mesh.b.tolist(), strict=True)):
        neighbours[a].append((row, b))
        neighbours[b].append((row, a))
    held, p = mesh.boundary(signals)[1], np.zeros(mesh.n)
    reached = deque((node, float(held[node])) for node in mesh.supplies.tolist())
    behind_shut: deque[tuple[int, float]] = deque()
    while reached or behind_shut:
        node, pressure = (reached or behind_shut).popleft()
        if p[node]:
            continue
        p[node] = pressure
        for row, other in neighbours[node]:
            rise, shut = 0.0, False
            if station := devices.get(row):
                drive, low, high = station.limits(pressure, pressure)
                forward = station.a == node
                shut = (high if forward else low) == 0
                rise = drive if forward and high >= UNLIMITED else 0.0
            (behind_shut if shut else reached).append((other, pressure + rise))
    return np.concatenate((p, np.zeros(mesh.m)))
