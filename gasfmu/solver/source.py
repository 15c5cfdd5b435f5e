"""Puts the C solver together: its constants, layouts, hand-written files and generated laws."""

import json
from collections.abc import Iterable, Sequence
from enum import IntEnum
from pathlib import Path
from types import ModuleType

import casadi as ca

from ..components.device import TRICKLE
from ..components.printing import c_function, c_lanes_function
from ..mesh.slices import SIGNALS, STATE, Slices
from ..physics.blending import BLEND_POWERS, Constituent
from ..physics.gas import AIR_DENSITY, SERIES_UNIT, STANDARD_PRESSURE
from ..physics.local_gas import Mix
from ..physics.pipe import SPEED_LIMIT
from . import engine, findings, integrator, laws, nodal, run, steady, stepping, tracking, transport
from .laws import BRANCH_POINT, Inspection, Law, density_law
from .memory import EXTREMES, MEMORY, ROW, STAGE, TAPED, TRACKING
from .nodal import BranchTangent, NodeTangent
from .tables import BLOCK_FIELDS, C_FOLDER, COUNTS, GROUP_FIELDS, LANES, c_types

_FILES = ("network.c", "laws.c", "nodal.c", "devices.c", "watch.c", "integrator.c")
_TRACKING_FILES = ("blending.c", "plugs.c", "transport.c", "tracking.c")
_ROOM_FOR_SET_POINTS = 16
"""Laws with fewer get this much too, so that they share a core."""
_CARRYING = Slices(
    "carrying",
    passed="branches",
    inflow="junctions",
    fed="junctions",
    feed="junction_shares",
    first="junctions * (size_t)2",  # What leaves and what enters, as a stage begins and as it ends.
    last="junctions * (size_t)2",
    gains="nodes",
    at_a="elements",
    at_b="elements",
    to_a="elements",
    to_b="elements",
    weights="junctions",
    sums="junction_shares",
    values="junction_shares",
    trend="junction_shares",
    ranges="gases",
    settled="gases * (size_t)(counts->junctions + counts->pipes)",  # The shares of a start.
    changes="gases * (size_t)(counts->junctions + counts->pipes)",
    paces="junctions + counts->pipes",
    plugs="gases * (size_t)(counts->plugs_in_pipe + 2) + counts->plugs_in_pipe + 2",
    halves="branches * (size_t)2",
    means="branches * (size_t)2",
    local="gases * state_size(counts)",
    target=SIGNALS,
)
_WORK = Slices(
    "work",
    signals=SIGNALS,
    old=STATE,
    guess=STATE,
    trend=STATE,
    update=STATE,
    last_update=STATE,
    first_stage=STAGE,
    second_stage=STAGE,
    row=ROW,
    rate="nodes",
    capacity="nodes",
    gains="nodes",  # What its branches bring to each node.
    values=SIGNALS,
    slopes=SIGNALS,
    starts=SIGNALS,
    scratch="branches * (size_t)2 + counts->nodes",
    chains="nodes * (size_t)3",
    node_terms="nodes * (size_t)NODE_SIZE",
    tangents="branches * (size_t)TANGENT_SIZE",
    inspections="branches * (size_t)INSPECTION_SIZE",
)


def c_defines(*modules: ModuleType, **more: float) -> str:
    """The modules' public constants and enumerations as macros, so that each is stated once.
    C allows a macro to be defined again with the same value."""
    constants: dict[str, object] = dict(more)
    for name, x in (item for module in modules for item in vars(module).items()):
        if isinstance(x, type) and issubclass(x, IntEnum):
            constants |= {f"{name}_{member.name}".upper(): int(member) for member in x}
        elif name.isupper() and name[0] != "_" and isinstance(x, int | float | str):
            constants[name] = x
    return "".join(f"#define {name} {json.dumps(x)}\n" for name, x in constants.items())


def stepping_source() -> str:
    """What every native model steps with."""
    return c_defines(stepping) + (C_FOLDER / "stepping.c").read_text("utf-8")


def solver_source(parts: Sequence[Law], engine_file: Path = C_FOLDER / "engine.c") -> str:
    """The solver for the laws of the nodes and of each block, whatever the network's size. The
    `engine_file` says where tangents and modes come from."""
    return _head("static") + _core(parts, engine_file) + _laws(parts)


def split_source(parts: Sequence[Law], engine_file: Path) -> tuple[str, str]:
    """The same as two files to link: a core that many networks share, and the laws."""
    return _head("extern") + _core(parts, engine_file), _head("extern") + _laws(parts)


def _head(linkage: str) -> str:
    includes = "".join(f"#include <{name}.h>\n" for name in ("math", "stddef", "stdint", "string"))
    lanes = (C_FOLDER / "lanes.c").read_text("utf-8")
    return f"{includes}#define LAWS {linkage}\n{c_defines(LANES=LANES)}{lanes}"


def _laws(parts: Sequence[Law]) -> str:
    tangents, inspections = [law.tangent for law in parts], [law.inspection for law in parts]
    return law_table("tangent_of", tangents) + law_table("inspection_of", inspections)


def _core(parts: Sequence[Law], engine_file: Path) -> str:
    set_points = max(law.tangent.nnz_in("point") - len(BRANCH_POINT) for law in parts)
    tracks = parts[0].tangent.nnz_in("point") > 1
    files = (*_FILES, *_TRACKING_FILES * tracks, "run.c")
    layouts = STATE, SIGNALS, STAGE, TAPED, ROW, EXTREMES, TRACKING, MEMORY, _WORK, _CARRYING
    numbers = {
        "TRACKS": int(tracks),
        "SERIES_UNIT": SERIES_UNIT,
        "AIR_DENSITY": AIR_DENSITY,
        "BLEND_POWERS": BLEND_POWERS,
        "MAX_SET_POINTS": max(set_points, _ROOM_FOR_SET_POINTS),
        "VARYING_CAPACITY": int(any(law.varying_capacity for law in parts)),
        "SPEED_LIMIT": SPEED_LIMIT,
        "STANDARD_PRESSURE": STANDARD_PRESSURE,
        "CONFLICT": laws.CONFLICT,
        "TRICKLE": TRICKLE,
    }
    members = "".join(f"    {kind} {name};\n" for name, kind in c_types().items())
    return "".join(
        [
            stepping_source(),
            c_defines(
                nodal, engine, findings, integrator, run, steady, transport, tracking, **numbers
            ),
            c_enum("MIX", Mix._fields),
            c_enum("CONSTITUENT", Constituent._fields),
            c_enum("POINT", BRANCH_POINT),
            c_enum("NODE", NodeTangent._fields),
            c_enum("TANGENT", BranchTangent._fields),
            c_enum("INSPECTION", Inspection._fields),
            f"typedef struct {{ int {', '.join(COUNTS)}; }} Counts;\n",
            f"typedef struct {{ int {', '.join(BLOCK_FIELDS)}; }} Block;\n",
            f"typedef struct {{ int {', '.join(GROUP_FIELDS)}; }} Group;\n",
            f"typedef struct {{\n    Counts counts;\n{members}}} Network;\n",
            *(x.c_source() for x in layouts),
            *((C_FOLDER / name).read_text("utf-8") for name in files),
            engine_file.read_text("utf-8"),
            c_function(density_law().tangent, "gas_density"),
        ]
    )


def c_enum(prefix: str, names: Iterable[str]) -> str:
    """Numbers the names, and ends with PREFIX_SIZE."""
    return f"enum {{ {', '.join(f'{prefix}_{x.upper()}' for x in (*names, 'size'))} }};\n"


def law_table(name: str, functions: list[ca.Function | None]) -> str:
    """The functions on lanes, and one called `name` that picks that of a block."""
    listed = ", ".join("NULL" if x is None else x.name() for x in functions)
    return (
        "".join(c_lanes_function(x, x.name()) for x in functions if x is not None)
        + f"\nLAWS LawFunction *{name}(int block) {{\n"
        + f"    static LawFunction *const table[] = {{{listed}}};\n    return table[block];\n}}\n"
    )
