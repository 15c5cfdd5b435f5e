"""A network as the tables that the C solver works on."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..components import Branch, Curtailment
from ..components.base import WORK
from ..components.device import Device
from ..components.variables import GAS
from ..mesh.mesh import Mesh
from ..physics.gas import SERIES_LIMIT
from ..physics.storage import Model
from ..values.profile import Array
from .accuracy import QUICKEST_FILTER, bending, minimum_step, swinging, tolerances, wave_steps
from .columns import Columns
from .compiled_laws import Part
from .extremes import pressure_bounds, quality_limits
from .heat import heat_tables
from .laws import LANES
from .pattern import junction_pattern
from .rules import rule_tables
from .validity import Ranges

COUNTS = (
    *("nodes", "branches", "set_points", "junctions", "elements", "readings", "gases", "pipes"),
    *("plugs", "spare_plugs", "plug_shares", "junction_shares", "qualities", "limits"),
    *("tracked_nodes", "tracked_branches", "tracked_junctions", "tracked_pipes", "portions"),
    *("thermal", "heated_junctions", "heated_elements", "heated_walls", "heat_places", "cells"),
    *("heat_shares", "heat_flows", "heated_nodes"),
    *(
        "named_nodes",
        "named_elements",
        "named_qualities",
        "details",
        "storages",
        "rules",
        "actions",
    ),
)
GAS_CONSTANTS = 32
"""The constants of the network's gas take this many places, before those of the laws."""
MIXING_ROUNDS = 400
"""How often a steady solve with tracked gases finds the flows and the mix in turn, at most."""

Integers: TypeAlias = NDArray[np.intc]
Numbers: TypeAlias = NDArray[np.float64]
Addresses: TypeAlias = NDArray[np.uintp]
_LIMITS = ("limit_columns", "limit_signs", "limit_values")
_NO_INTEGERS, _NO_NUMBERS = np.zeros(0, np.intc), np.zeros(0)


class BlockRow(NamedTuple):
    """The instances of one law. The first block is the nodes."""

    first: int
    size: int
    width: int
    """How many constants each has."""
    first_constant: int
    first_parameter: int
    parameters: int
    first_signal: int
    set_points: int
    mixes: int
    """How many of the set-points, counted from the last, are the local mix."""
    terms: int
    first_reading: int
    readings: int
    switches: int
    """Whether it has modes or readings, which are looked at after each stage."""
    is_device: int
    is_two_way: int
    draws: int
    """Whether it has an offtake."""
    work: int
    """Which of its readings is the work that it does on the gas, or −1."""
    curtails: int
    """Whether that offtake is a part of a load or a feed that it takes back."""


class GroupRow(NamedTuple):
    """Some profiles on the same times."""

    rows: int
    columns: int
    stepwise: int
    first_time: int
    first_value: int
    first_slot: int


class CTables(NamedTuple):
    """The fields of the C struct `Network`, after its `counts`."""

    blocks: int
    rows: int
    """Of the Newton matrix. c/nodal.c explains it."""
    supply_count: int
    held_count: int
    """The `supplies` go on with the junctions that a steady state holds, up to this count."""
    link_count: int
    device_count: int
    groups: int
    fixed_step: int
    has_tolerance: int
    starts_steady: int
    starts_inconsistent: int
    """Given initial values need not suit the elements that have no inertia."""
    is_frozen: int
    varying_capacity: int
    step: float
    stop: float
    minimum_step: float
    fineness: float
    of_pressure: float
    of_swing: float
    offset: float
    sound_speed: float
    least_density: float
    """For each pascal, at any pressure that the model covers."""
    ceiling: float
    choking_ratio: float
    drift: float
    law: Addresses
    block: Integers
    parameters: Numbers
    parameter_columns: Integers
    """For each parameter of each law, where its values begin and how far apart they lie."""
    gas: Numbers
    """The parameters of the network's gas."""
    group: Integers
    group_slots: Integers
    group_times: Numbers
    group_values: Numbers
    signals: Numbers
    """Those that are constant."""
    links: Integers
    """Pairs of places: the first signal follows the second."""
    first_branch: Integers
    """Of each element, and then the number of branches."""
    known_as: Integers
    """For each branch, the first one of what the case knows as the same element."""
    a: Integers
    b: Integers
    supplies: Integers
    row: Integers
    start: Integers
    column: Integers
    entry_ab: Integers
    entry_ba: Integers
    """Twice the number of an element's entry above the diagonal, plus 1 below it."""
    places: Integers
    bending: Numbers
    wave_rates: Numbers
    """For each node, 1 over its wave step."""
    filter_rates: Numbers
    """For each junction, 1 over the time constant with which c/waves.c follows its pressure."""
    mass_flux: Numbers
    default_cap: Numbers
    lower_bounds: Numbers
    upper_bounds: Numbers
    rule: Integers
    thresholds: Numbers
    delays: Numbers
    action_places: Integers
    action_values: Numbers
    action_bases: Numbers
    limit_columns: Integers
    limit_signs: Numbers
    limit_values: Numbers
    # These serve the energy equation. See physics/heat.py and solver/heat.py.
    first_heating: int = 0
    heat_term_count: int = 0
    reference_temperature: float = 0.0
    heat_limit: float = 0.0
    hottest: float = 0.0
    standard_density: float = 0.0
    heat_terms: Integers = _NO_INTEGERS
    heat_factors: Numbers = _NO_NUMBERS
    coldest: Numbers = _NO_NUMBERS
    potentials: Numbers = _NO_NUMBERS
    """For each cell, the energy of a kilogram at its height."""
    place_volumes: Numbers = _NO_NUMBERS
    """Of each segment, and then that which the case gives each junction."""
    surfaces: Numbers = _NO_NUMBERS
    walls: Numbers = _NO_NUMBERS
    """The heat capacities of their walls."""
    bypasses: Integers = _NO_INTEGERS
    air: Numbers = _NO_NUMBERS
    """For each element, the pressure into which it leaks, or 0."""
    # The rest serves tracking. The energy equation shares its matrix and its volumes.
    first_feed: int = 0
    term_count: int = 0
    mixing_rounds: int = 0
    blend_limit: float = 0.0
    terms: Integers = _NO_INTEGERS
    junction_row: Integers = _NO_INTEGERS
    junction_start: Integers = _NO_INTEGERS
    junction_column: Integers = _NO_INTEGERS
    junction_ab: Integers = _NO_INTEGERS
    junction_ba: Integers = _NO_INTEGERS
    factors: Numbers = _NO_NUMBERS
    constituents: Numbers = _NO_NUMBERS
    bases: Numbers = _NO_NUMBERS
    """The `Basis` of each junction's demand, and then of each one's injection."""
    buoyancy: Numbers = _NO_NUMBERS
    drag: Numbers = _NO_NUMBERS
    """See `accuracy.swinging`."""
    half: Numbers = _NO_NUMBERS
    room: Numbers = _NO_NUMBERS
    """The volume that belongs to each node, with that of the half segments beside it."""
    volume: Numbers = _NO_NUMBERS


def c_types() -> dict[str, str]:
    """The C type of each field of `CTables`."""
    names = {int: "int", float: "double", Integers: "const int *", Numbers: "const double *"}
    structs = {"law": "const Law *", "block": "const Block *", "group": "const Group *"}
    structs["rule"] = "const Rule *"
    return {name: structs.get(name) or names[x] for name, x in CTables.__annotations__.items()}


def network_tables(mesh: Mesh, parts: Sequence[Part]) -> CTables:
    settings, gas, ranges = mesh.case.simulation, mesh.case.gas, Ranges(mesh)
    junctions, shared = len(mesh.junctions), mesh.shared_parameters(settings.model)
    (of_pressure, of_swing), bounds = tolerances(settings), pressure_bounds(mesh.case)
    has_devices = any(not x.component.has_inertia for x in mesh.blocks)
    waves, columns = wave_steps(mesh), Columns(mesh)
    fields = {
        "blocks": len(parts),
        "rows": junctions - len(mesh.supplies),
        "supply_count": len(mesh.supplies),
        "held_count": len(mesh.supplies) + len(mesh.held),
        "device_count": sum(x.size for x in parts if isinstance(x.component, Device)),
        "fixed_step": settings.fixed_step,
        "has_tolerance": bool(settings.tolerance),
        "starts_steady": mesh.starts_steady,
        "starts_inconsistent": has_devices and not mesh.starts_steady,
        "is_frozen": settings.model == Model.phs,
        "varying_capacity": any(x.law.varying_capacity for x in parts),
        "step": settings.step,
        "minimum_step": minimum_step(settings),
        "fineness": settings.fineness,
        "of_pressure": of_pressure,
        "of_swing": of_swing,
        "offset": gas.offset,
        "sound_speed": math.sqrt(gas.ideal_c2),
        "least_density": 1 / np.max(gas.c2(np.linspace(0, SERIES_LIMIT, 50))),
        "ceiling": ranges.ceiling,
        "choking_ratio": ranges.choking_ratio,
        "drift": ranges.drift,
        "gas": [shared[row.name] for row in GAS],
        "first_branch": [*mesh.first_branch.values(), mesh.m],
        "known_as": _known_as(mesh),
        "a": mesh.a,
        "b": mesh.b,
        "supplies": np.r_[mesh.supplies, mesh.held],
        "places": columns.places.T,
        "bending": bending(mesh),
        "wave_rates": 1 / np.maximum(waves * (not settings.tolerance), 1e-30),
        "filter_rates": 1 / np.maximum(waves[:junctions], QUICKEST_FILTER),
        "stop": settings.stop,
        "mass_flux": ranges.mass_flux,
        "default_cap": ranges.default_cap,
        "lower_bounds": bounds[0],
        "upper_bounds": bounds[1],
        **junction_pattern(mesh, mesh.free[mesh.free < junctions]),
        **_law_tables(parts),
        **_signal_tables(mesh),
        **rule_tables(mesh, columns),
        **dict(zip(_LIMITS, quality_limits(mesh.case), strict=True)),
        **heat_tables(mesh),
        **_transport_tables(mesh),
        **_tracking_tables(mesh),
    }
    return CTables(**{name: _typed(name, value) for name, value in fields.items()})


def _known_as(mesh: Mesh) -> Array:
    found = np.arange(mesh.m)
    for first, second in mesh.wiring.valves.values():
        found[mesh.first_branch[second]] = mesh.first_branch[first]
    return found


def _typed(name: str, value: Any) -> Any:
    kind = CTables.__annotations__[name]
    entries = {Integers: np.intc, Numbers: float, Addresses: np.uintp}.get(kind)
    return np.ascontiguousarray(value, entries).ravel() if entries else kind(value)


def constant_count(parts: Sequence[Part]) -> int:
    """How many constants the gas and these parts have, with the last batch of each filled up."""
    return GAS_CONSTANTS + sum(x.law.width * (x.size + -x.size % LANES) for x in parts)


def _law_tables(parts: Sequence[Part]) -> dict[str, Any]:
    blocks, columns, values = [], list[tuple[int, int]](), [np.zeros(0)]
    count = first_reading = 0
    for k, part in enumerate(parts):
        kind, law = part.component, part.law
        branch = kind if isinstance(kind, Branch) else Branch
        blocks.append(
            BlockRow(
                first=part.first,
                size=part.size,
                width=law.width,
                first_constant=constant_count(parts[:k]),
                first_parameter=len(columns),
                parameters=len(law.parameters),
                first_signal=part.signals[0].start if part.signals else 0,
                set_points=len(part.signals),
                mixes=len(kind.mix_inputs),
                terms=law.terms,
                first_reading=first_reading,
                readings=len(branch.readings),
                switches=law.has_inspection and (bool(branch.readings) or not branch.ohmic),
                is_device=isinstance(kind, Device),
                is_two_way=branch.is_two_way,
                draws=branch.offtake is not None,
                work=branch.readings.index(WORK) if WORK in branch.readings else -1,
                curtails=isinstance(kind, Curtailment),
            )
        )
        first_reading += len(branch.readings) * part.size
        for name in law.parameters:
            own = np.ravel(part.parameters[name])
            values.append(own if (own != own[0]).any() else own[:1])
            columns.append((count, len(values[-1]) > 1))
            count += len(values[-1])
    return {
        "law": [part.law.functions for part in parts],
        "block": blocks,
        "parameters": np.concatenate(values),
        "parameter_columns": columns,
    }


def _signal_tables(mesh: Mesh) -> dict[str, Any]:
    groups = mesh.signals.groups
    sizes = [(len(x.times), x.table.size, len(x.slots)) for x in groups]
    starts = np.cumsum([(0, 0, 0), *sizes], axis=0)
    return {
        "groups": len(groups),
        "group": [(*x.table.shape, x.stepwise, *starts[i]) for i, x in enumerate(groups)],
        "group_slots": np.concatenate([[], *(x.slots for x in groups)]),
        "group_times": np.concatenate([[], *(x.times for x in groups)]),
        "group_values": np.concatenate([[], *(x.table.ravel() for x in groups)]),
        "signals": mesh.signals.constants,
        "link_count": len(mesh.signals.links),
        "links": mesh.signals.links,
    }


def _transport_tables(mesh: Mesh) -> dict[str, Any]:
    if not mesh.is_mixed:
        return {}
    pattern: dict[str, Array] = junction_pattern(mesh, np.arange(len(mesh.junctions)))
    return {f"junction_{name.removeprefix('entry_')}": x for name, x in pattern.items()} | {
        "half": mesh.half_volumes,
        "room": mesh.volume + mesh.at_nodes(mesh.half_volumes),
        "volume": mesh.volume,
    }


def _tracking_tables(mesh: Mesh) -> dict[str, Any]:
    if not (blending := mesh.case.blending):
        return {}
    return {
        "first_feed": mesh.feeds.start,
        "term_count": len(blending.terms),
        "mixing_rounds": MIXING_ROUNDS,
        "blend_limit": blending.limit,
        "terms": [x[:3] for x in blending.terms],
        "factors": blending.factors,
        "constituents": blending.constituents,
        "bases": np.transpose([node.bases for node in mesh.junctions.values()]),
        **swinging(mesh),
    }
