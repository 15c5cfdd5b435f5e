"""Where a run starts: the steady state, or given pressures and flows. c/steady.c is its twin."""

from typing import NamedTuple

import numpy as np

from ..components.device import DeviceMode
from ..components.variables import LOWEST_PRESSURE, PRESSURE
from ..mesh.mesh import Mesh
from ..physics.storage import Model
from ..values.profile import Array
from .contradictions import SetPointWatch
from .devices import Devices
from .diagnosis import diagnose
from .findings import AT_THE_START
from .network import NetworkEngine
from .nodal import ANCHOR
from .stepping import LONGEST_STEP, StepFailure, Trouble
from .tracking import Tracker

FIRST_SETTLING, SHORTEST_SETTLING = 1e3, 1e-3
SETTLED = 1e-11
MAX_SETTLING_STEPS = 300
MAX_PASSES = 20
"""How often idle parts are put in place. One that feeds a live part makes it take several."""
MIXED, MAX_MIXINGS, QUICKENING = 1e-9, 400, 1.1
NEARLY_MIXED = 1e-6
"""A mix that still moves by more in the last round is warned of."""


def initial_state(mesh: Mesh, signals: Array, time: float = 0.0) -> Array:
    if starts_steady(mesh):
        return steady_state(mesh, signals, time)
    return given_state(mesh, signals)


def starts_steady(mesh: Mesh) -> bool:
    """Whether the case gives no initial values."""
    return all(node.initial_pressure is None for node in mesh.case.nodes.values())


def starts_unsettled(mesh: Mesh) -> bool:
    """Given values need not suit the elements that have no inertia."""
    return not (starts_steady(mesh) or all(x.component.has_inertia for x in mesh.blocks))


def given_state(mesh: Mesh, signals: Array) -> Array:
    """The case's initial values, with p² linear along each pipe."""
    case, (_, held) = mesh.case, mesh.boundary(signals)
    p = np.array([node.initial_pressure or held[i] for i, node in enumerate(case.nodes.values())])
    inside = np.sqrt(mesh.along_pipes((p + case.gas.offset) ** 2))[len(p) :] - case.gas.offset
    flows = [element.values.get("initial_flow", 0.0) for element in mesh.owners]
    return np.concatenate((p, inside, flows))


def steady_state(mesh: Mesh, signals: Array, time: float = 0.0) -> Array:
    """Let the network settle, in implicit steps that grow until they are Newton's method itself.

    Following the physics needs no guess, and an overload shows where the pressure gives way.
    A part that nothing flows into or out of would keep whatever pressure it met on the way, so it
    is put where the smallest load would take it. `signals` are those of `time`.
    """
    devices = _devices(mesh)
    SetPointWatch(devices).check(AT_THE_START, signals)
    x = _at_rest(devices, signals) if starts_steady(mesh) else given_state(mesh, signals)
    engine = NetworkEngine(devices, Model.lumped, ANCHOR)
    engine.start(x, signals)
    if mesh.case.gases:
        return _mixed_state(engine, devices, x, signals, time)
    return _settled_state(engine, devices, x, signals, FIRST_SETTLING)


def _mixed_state(
    engine: NetworkEngine, devices: Devices, x: Array, given: Array, time: float
) -> Array:
    """Find the flows for a mix and the mix for those flows in turn, at first with the gas of the
    supplies everywhere.

    Each junction and pipe moves towards its new mix at its own pace, which halves whenever it turns
    round. So a sloping pipe whose flow each of two gases would reverse comes to rest, with a mix of
    both whose weight balances the pressures at its ends.
    """
    mesh, tracker = engine.mesh, Tracker(engine.mesh)
    paces = np.ones(mesh.counts["junctions"] + mesh.counts["pipes"])
    feeds = tracker.feed(given)[:, mesh.supplies]
    shares = feeds.sum(1, keepdims=True) / max(len(mesh.supplies), 1) * paces
    h, before = FIRST_SETTLING, 0 * shares
    for _ in range(MAX_MIXINGS):
        signals = tracker.fill(x, given, time, shares)
        for rows in mesh.node_inputs.values():  # What a node stores does not matter here.
            signals[rows] = given[rows]
        last, x = x, _settled_state(engine, devices, x, signals, h)
        change = tracker.steady_shares(x, given, time) - shares
        paces = np.where((change * before).sum(0) < 0, paces / 2, np.minimum(QUICKENING * paces, 1))
        mesh.steady_shares, moves = {x.tobytes(): shares}, np.abs(paces * change).max(0)
        if max(moves.max(), _change(mesh, last, x).max()) < MIXED:
            break
        shares, before, h = shares + paces * change, change, LONGEST_STEP
    mesh.mix_circles = bool(moves.max() > NEARLY_MIXED)
    return x


def _settled_state(
    engine: NetworkEngine, devices: Devices, x: Array, signals: Array, h: float
) -> Array:
    mesh = engine.mesh
    x = _settle(engine, devices, x, signals, h)
    for _ in range(MAX_PASSES if starts_steady(mesh) and len(devices.rows) else 0):
        placed = x.copy()
        _place_idle_parts(
            devices, placed, signals, devices.observe(x, signals)[1] != DeviceMode.shut
        )
        if _change(mesh, x, placed).max() < SETTLED:
            break
        before, x = x, _settle(engine, devices, placed, signals, LONGEST_STEP)
        if _change(mesh, before, x).max() < 100 * SETTLED:
            break
    return x


def _settle(engine: NetworkEngine, devices: Devices, x: Array, signals: Array, h: float) -> Array:
    for _ in range(MAX_SETTLING_STEPS):
        engine.old = x
        try:
            before, x = x, engine.solve(h, 1.0, signals, x).x
        except StepFailure as failure:
            last, h = failure, h / 8
            if h < SHORTEST_SETTLING:
                break
            continue
        change = _change(engine.mesh, before, x)
        if h == LONGEST_STEP and change.max() < SETTLED:
            return x
        last = StepFailure(Trouble.not_converged, int(change.argmax()))
        h = min(h * (4 if h < FIRST_SETTLING else 30), LONGEST_STEP)
    raise diagnose(devices, last, AT_THE_START, x, signals).error(engine.mesh)


def _change(mesh: Mesh, before: Array, after: Array) -> Array:
    return np.abs(after[mesh.in_state.p] / before[mesh.in_state.p] - 1)


def _devices(mesh: Mesh) -> Devices:
    return Devices(mesh, np.r_[np.full(mesh.n, PRESSURE), np.zeros(mesh.m)])


def at_rest(mesh: Mesh, signals: Array) -> Array:
    """No flow, and each node at the pressure that reaches it from a supply."""
    return _at_rest(_devices(mesh), signals)


def _at_rest(devices: Devices, signals: Array) -> Array:
    mesh = devices.mesh
    x = np.r_[np.full(mesh.n, LOWEST_PRESSURE), np.zeros(mesh.m)]
    joining = ~devices.mask | (devices.inspect(x, signals).joins > 0)
    group, supply = devices.groups(joining)
    held, fed = mesh.boundary(signals)[1], np.flatnonzero(supply[group] >= 0)
    x[fed], x[mesh.supplies] = held[supply[group[fed]]], held[mesh.supplies]
    _place_idle_parts(devices, x, signals, joining, cautious=True)
    return x


class Placing(NamedTuple):
    """The device that gives an idle part its pressure, and the part's node at that device."""

    branch: int
    node: int
    feeds: bool
    """Otherwise the part just takes the pressure on the other side."""


def placings(mesh: Mesh, x: Array, signals: Array) -> list[Placing]:
    """How the idle parts of the steady state `x` got their pressures."""
    devices = _devices(mesh)
    joining = devices.observe(x, signals)[1] != DeviceMode.shut
    return _place_idle_parts(devices, x.copy(), signals, joining)


def _place_idle_parts(
    devices: Devices, x: Array, signals: Array, joining: Array, cautious: bool = False
) -> list[Placing]:
    """Scale the pressures of each part that the `joining` branches connect with no supply.

    A part gets the pressure that a device would feed it at. One that no device can feed gets the
    pressure on the other side of a device. A `cautious` guess has no lift from a compressor whose
    flow is limited, since a load may keep that from its full lift.
    """
    mesh, offset = devices.mesh, devices.mesh.case.gas.offset
    group, supply = devices.groups(joining)
    p, placed, done = x[mesh.in_state.p], supply >= 0, list[Placing]()
    while not placed.all():
        found, ways = devices.inspect(x, signals), []
        for near, far, idle in ((mesh.a, mesh.b, found.idle_b), (mesh.b, mesh.a, found.idle_a)):
            for j in np.flatnonzero(placed[group[near]] & ~placed[group[far]]).tolist():
                most = p[near[j]] if cautious and not found.pushes[j] else np.inf
                ways.append((j, far[j], min(idle[j], most), p[near[j]]))
        if not ways:
            break
        feeding = [(j, node, pressure) for j, node, pressure, _ in ways if pressure > 0]
        scale = np.ones(len(placed))
        for j, node, pressure in feeding or [(j, node, beyond) for j, node, _, beyond in ways]:
            if not placed[group[node]]:
                placed[group[node]] = True
                scale[group[node]] = (pressure + offset) / (p[node] + offset)
                done.append(Placing(j, int(node), bool(feeding)))
        p += (scale[group] - 1) * (p + offset)
    return done
