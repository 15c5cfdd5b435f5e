"""A network as the tables that the C solver works on."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..components.device import Device
from ..mesh.mesh import Mesh
from ..physics.gas import SERIES_LIMIT
from ..physics.storage import Model
from ..values.profile import Array
from .columns import Columns
from .extremes import pressure_bounds, quality_limits
from .integrator import calm_step, tolerances
from .laws import Part, density_law
from .nodal import bending, elimination_order
from .steady import starts_unsettled
from .tracking import bases
from .transport import Transport
from .validity import Ranges

C_FOLDER = Path(__file__).parent / "c"
LANES = 16
"""How many instances of a law are evaluated side by side."""
COUNTS = (
    *("nodes", "branches", "set_points", "junctions", "elements", "readings", "gases", "pipes"),
    *("plugs_in_pipe", "plugs", "plug_shares", "junction_shares", "qualities", "limits"),
    *("tracked_nodes", "tracked_branches", "tracked_junctions"),
)
BLOCK_FIELDS = (
    "first",
    "count",
    "width",
    "first_constant",
    "set_points",
    "first_signal",
    "switches",
    "mixes",
)
"""Of the instances of one law, each with `width` constants. The first block is the nodes. One that
`switches` has modes or readings. The last `mixes` of the set-points are the local mix."""
GROUP_FIELDS = ("rows", "columns", "stepwise", "first_time", "first_value", "first_slot")
"""Of some profiles on the same times."""

Integers: TypeAlias = NDArray[np.intc]
Numbers: TypeAlias = NDArray[np.float64]
_NO_INTEGERS, _NO_NUMBERS = np.zeros(0, np.intc), np.zeros(0)


class CTables(NamedTuple):
    """The fields of the C struct `Network`, after its `counts`."""

    blocks: int
    rows: int
    """Of the Newton matrix. c/nodal.c explains it."""
    supply_count: int
    device_count: int
    groups: int
    fixed_step: int
    has_tolerance: int
    starts_unsettled: int
    step: float
    calm_step: float
    of_pressure: float
    of_swing: float
    offset: float
    sound_speed: float
    least_density: float
    """For each pascal, at any pressure that the model covers."""
    ceiling: float
    choking_ratio: float
    drift: float
    block: Integers
    group: Integers
    group_slots: Integers
    group_times: Numbers
    group_values: Numbers
    signals: Numbers
    """Those that are constant."""
    first_branch: Integers
    """Of each element, and then the number of branches."""
    a: Integers
    b: Integers
    supplies: Integers
    devices: Integers
    row: Integers
    start: Integers
    column: Integers
    entry_ab: Integers
    entry_ba: Integers
    """Twice the number of an element's entry above the diagonal, plus 1 below it."""
    places: Integers
    gas: Numbers
    """The constants of the `density_law`."""
    bending: Numbers
    mass_flux: Numbers
    default_cap: Numbers
    lower_bounds: Numbers
    upper_bounds: Numbers
    # The rest serves tracking.
    first_feed: int = 0
    is_frozen: int = 0
    term_count: int = 0
    fineness: float = 1.0
    blend_limit: float = 0.0
    terms: Integers = _NO_INTEGERS
    junction_row: Integers = _NO_INTEGERS
    junction_start: Integers = _NO_INTEGERS
    junction_column: Integers = _NO_INTEGERS
    junction_ab: Integers = _NO_INTEGERS
    junction_ba: Integers = _NO_INTEGERS
    limit_columns: Integers = _NO_INTEGERS
    limit_signs: Numbers = _NO_NUMBERS
    limit_values: Numbers = _NO_NUMBERS
    factors: Numbers = _NO_NUMBERS
    constituents: Numbers = _NO_NUMBERS
    bases: Numbers = _NO_NUMBERS
    half: Numbers = _NO_NUMBERS
    room: Numbers = _NO_NUMBERS
    volume: Numbers = _NO_NUMBERS


def c_types() -> dict[str, str]:
    """The C type of each field of `CTables`."""
    names = {int: "int", float: "double", Integers: "const int *", Numbers: "const double *"}
    fields = {field: names[hint] for field, hint in CTables.__annotations__.items()}
    return fields | {"block": "const Block *", "group": "const Group *"}


def network_tables(mesh: Mesh, members: Sequence[Part]) -> CTables:
    settings, ranges = mesh.case.simulation, Ranges(mesh)
    rows = (range(mesh.m)[x.rows] for x in mesh.blocks if isinstance(x.component, Device))
    devices, groups = [j for block in rows for j in block], mesh.signals.groups
    sizes = [(len(x.times), x.table.size, len(x.slots)) for x in groups]
    starts = np.cumsum([(0, 0, 0), *sizes], axis=0)
    firsts = np.cumsum([0, *map(constant_count, members)])
    blocks = [
        (
            x.first,
            x.size,
            _width(x),
            first,
            len(x.signals),
            x.signals[0].start if x.signals else 0,
            switches(x),
            len(x.component.mix_inputs),
        )
        for x, first in zip(members, firsts, strict=False)
    ]
    integers = {
        "block": np.ravel(blocks),
        "group": np.ravel([(*x.table.shape, x.stepwise, *starts[i]) for i, x in enumerate(groups)]),
        "group_slots": np.concatenate([[], *(x.slots for x in groups)]),
        "first_branch": [*mesh.first_branch.values(), mesh.m],
        "a": mesh.a,
        "b": mesh.b,
        "supplies": mesh.supplies,
        "devices": devices,
        "places": Columns(mesh).places.T.ravel(),
        **_matrix_tables(mesh, mesh.free[mesh.free < len(mesh.case.nodes)]),
    }
    arrays: dict[str, Any] = {k: np.ascontiguousarray(x, np.intc) for k, x in integers.items()}
    (of_pressure, of_swing), bounds = tolerances(settings), pressure_bounds(mesh.case)
    return CTables(
        blocks=len(members),
        rows=len(mesh.case.nodes) - len(mesh.supplies),
        supply_count=len(mesh.supplies),
        device_count=len(devices),
        groups=len(groups),
        fixed_step=int(settings.fixed_step),
        has_tolerance=int(bool(settings.tolerance)),
        starts_unsettled=int(starts_unsettled(mesh)),
        step=float(settings.step),
        calm_step=float(calm_step(settings)),
        of_pressure=of_pressure,
        of_swing=of_swing,
        offset=float(mesh.case.gas.offset),
        sound_speed=math.sqrt(mesh.case.gas.ideal_c2),
        least_density=1 / float(np.max(mesh.case.gas.c2(np.linspace(0, SERIES_LIMIT, 50)))),
        ceiling=ranges.ceiling,
        choking_ratio=ranges.choking_ratio,
        drift=ranges.drift,
        gas=density_law().constant_table(mesh.shared_parameters(settings.model), 1)[0],
        group_times=np.concatenate([[], *(x.times for x in groups)]),
        group_values=np.concatenate([[], *(x.table.ravel() for x in groups)]),
        signals=mesh.signals.constants,
        bending=bending(mesh),
        mass_flux=ranges.mass_flux,
        default_cap=ranges.default_cap,
        lower_bounds=bounds[0],
        upper_bounds=bounds[1],
        **arrays,
        **_tracking_tables(mesh),
    )


def _tracking_tables(mesh: Mesh) -> dict[str, Any]:
    if not (blending := mesh.case.blending):
        return {}
    transport, settings = Transport(mesh), mesh.case.simulation
    columns, signs, values = quality_limits(mesh.case, mesh.counts)
    matrix = _matrix_tables(mesh, np.arange(len(mesh.case.nodes)))
    integers = {f"junction_{name.removeprefix('entry_')}": x for name, x in matrix.items()}
    integers |= {"terms": np.ravel([x[:3] for x in blending.terms]), "limit_columns": columns}
    return {name: np.ascontiguousarray(x, np.intc) for name, x in integers.items()} | {
        "first_feed": mesh.feeds.start,
        "is_frozen": int(settings.model == Model.phs),
        "term_count": len(blending.terms),
        "fineness": float(settings.fineness),
        "blend_limit": float(blending.limit),
        "limit_signs": signs,
        "limit_values": values,
        "factors": blending.factors.ravel(),
        "constituents": np.ravel(blending.constituents),
        "bases": bases(mesh).ravel(),
        "half": transport.half,
        "room": transport.room,
        "volume": mesh.volume,
    }


def switches(part: Part) -> bool:
    return part.law.inspection is not None and not getattr(part.component, "ohmic", False)


def _matrix_tables(mesh: Mesh, free: Array) -> dict[str, Array]:
    """For a matrix with a row for each of the `free` junctions."""
    junctions = len(mesh.case.nodes)
    a, b = (np.array([chain[end] for chain in mesh.chains.values()], int) for end in (0, -1))
    return matrix_pattern(junctions, elimination_order(mesh, free, a, b), a, b)


def matrix_pattern(nodes: int, order: Array, a: Array, b: Array) -> dict[str, Array]:
    """The tables with which c/nodal.c eliminates the nodes in `order`, which ways join from `a` to
    `b`. All other nodes share a spare row."""
    rows = len(order)
    row = np.full(nodes, rows)
    row[order] = np.arange(rows)
    a, b = row[a], row[b]
    low, high = np.minimum(a, b), np.maximum(a, b)

    later: list[set[int]] = [set() for _ in range(rows)]
    for i, j in zip(low[high < rows].tolist(), high[high < rows].tolist(), strict=True):
        later[i].add(j)
    for columns in later:  # Eliminating a row fills in the next one that it touches.
        if columns:
            first = min(columns)
            later[first] |= columns - {first}
    column = np.array([j for columns in later for j in sorted(columns)], int)
    counts = np.array([len(columns) for columns in later], int)
    places = np.repeat(np.arange(rows), counts) * rows + column
    entry = np.where(high < rows, np.searchsorted(places, low * rows + high), len(places))
    return {
        "row": row,
        "start": np.r_[0, counts.cumsum()],
        "column": column,
        "entry_ab": 2 * entry + (a > b),
        "entry_ba": 2 * entry + (a < b),
    }


def _width(part: Part) -> int:
    return int(part.law.constants.nnz_out(0))


def constant_count(part: Part) -> int:
    """How many constants a part has, with its last batch filled up."""
    return _width(part) * (part.size + -part.size % LANES)


def constant_batches(part: Part) -> Array:
    """The constants of a part, batch by batch."""
    table = part.law.constant_table(part.parameters, part.size)
    padded = np.pad(table, ((0, -part.size % LANES), (0, 0)), "edge")
    return padded.reshape(len(padded) // LANES, LANES, -1).transpose(0, 2, 1).ravel()
