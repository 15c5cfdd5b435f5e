"""A whole network as the tables and laws that c/whole.c works on."""

from dataclasses import replace

import numpy as np

from ...components.device import DeviceMode
from ...components.printing import c_function, c_number
from ...components.variables import FLOW
from ...mesh.mesh import Mesh
from ...mesh.slices import SIGNALS
from ...solver.compiled_laws import LAWS, Part
from ...solver.findings import LIMITS, Topic, template
from ...solver.memory import MEMORY
from ...solver.printing import c_defines, law_source
from ...solver.rules import RULE_FIELDS
from ...solver.source import core_without
from ...solver.steady import SteadyState
from ...solver.tables import COUNTS, BlockRow, CTables, GroupRow, constant_count, network_tables
from ...values import schema
from .. import plants as loop
from ..archive import Files
from ..flavour import Flavour
from ..network import Attached, Exposure, Resumed, Tuned, Whole
from .package import C_FOLDER, c_array, c_string, native_files

_STRUCTS = {"block": BlockRow._fields, "group": GroupRow._fields, "rule": RULE_FIELDS}
_SIZES = {"s": 1e3, "Pa": 1e5, "W": 1e6, "m": 1e-5, "J/m3": 1e7}
"""By unit, the least size that a variable counts as having when it is moved for a derivative."""


def network_files(whole: Whole, exposure: Exposure, flavour: Flavour) -> Files:
    mesh, start, interface = whole.mesh, whole.start, replace(exposure.interface, differences=True)
    parts = LAWS.parts(mesh, mesh.case.simulation.model)
    numbers = {
        "N_SIGNALS": SIGNALS.size(mesh.counts),
        "N_REMEMBERED": MEMORY.size(mesh.counts),
        "N_CONSTANTS": constant_count(parts),
        "N_SLOTS": len(exposure.slots),
        "N_INPUTS": len(exposure.slots) + len(exposure.given),
        "N_COLUMNS": len(exposure.columns),
        "N_OUTPUTS": len(exposure.columns) + len(exposure.shown),
        "HAS_PLANTS": int(bool(whole.attached)),
        "START_IS_UNSURE": int(isinstance(start, SteadyState) and bool(start.findings)),
        "STEP_LIMIT": schema.MAX_STEPS,
    }
    limits = (c_string(LIMITS.get(mode, "")) for mode in DeviceMode)
    known = [mesh.known_as(j) for j in range(mesh.m)]
    kinds = (c_string(kind) for kind, _ in known)
    sizes = _SIZES | {FLOW: float(np.max(abs(start.vector[mesh.in_state.q]), initial=0)) or 1.0}
    tables, tuned = _tunable(network_tables(mesh, parts), parts, exposure.tuned)
    model = [
        c_defines(**numbers),
        core_without(x for x in ("thermal", "gases", "rules") if not mesh.counts[x]),
        *(law_source(LAWS.derive(x.component, x.fixed), f"law{k}") for k, x in enumerate(parts)),
        _network(mesh, parts, tables),
        c_array("int", "TUNED", tuned, -1),
        c_array("int", "CAPS", (x for pair in exposure.caps for x in pair), -1),
        c_array("double", "SIZES", (sizes.get(row.unit, 1.0) for row in interface.variables)),
        _resumed(whole.resumed),
        _plants(whole.attached, exposure) if whole.attached else "",
        c_array("double", "START", start.vector.tolist()),
        c_array("double", "START_SHARES", start.shares.ravel().tolist()),
        c_array("int", "SLOTS", exposure.slots, -1),
        c_array("int", "COLUMNS", exposure.columns),
        c_array("char *const", "TEXTS", (c_string(template(topic, mesh)) for topic in Topic)),
        c_array("char *const", "LIMITS", limits),
        c_array("char *const", "KIND_NAMES", kinds),
        c_array("char *const", "NODE_NAMES", map(c_string, mesh.node_names)),
        c_array("char *const", "ELEMENT_NAMES", (c_string(name) for _, name in known)),
        c_array("char *const", "RULE_NAMES", map(c_string, mesh.case.rules)),
        '\n#include "findings.c"\n#include "whole.c"',
    ]
    names = ("findings.c", "whole.c", *["plants.c"] * bool(whole.attached))
    includes = {name: (C_FOLDER / name).read_bytes() for name in names}
    return native_files(interface, "".join(model), includes, flavour)


def _tunable(tables: CTables, parts: list[Part], tuned: list[Tuned]) -> tuple[CTables, list[int]]:
    """The tables with a value for each instance where the host may set one, and for each stretch
    of those the number of its parameter, its first place and its end."""
    columns, values = tables.parameter_columns.reshape(-1, 2).copy(), tables.parameters.tolist()
    stretches = []
    for number, block, name, first, end in tuned:
        part, before = parts[block + 1], parts[: block + 1]
        row = sum(len(x.law.parameters) for x in before) + list(part.law.parameters).index(name)
        if not columns[row, 1]:
            values += [values[columns[row, 0]]] * part.size
            columns[row] = len(values) - part.size, 1
        stretches += [number, int(columns[row, 0]) + first, int(columns[row, 0]) + end]
    changed = tables._replace(parameters=np.array(values), parameter_columns=columns.ravel())
    return changed, stretches


def _resumed(resumed: Resumed | None) -> str:
    """Most of a run's memory is zero, so only the rest is written."""
    memory, holds = (resumed.memory, resumed.holds) if resumed else (np.zeros(0), {})
    places = np.flatnonzero(memory)
    values = ("NAN" if np.isnan(x) else x for x in memory[places].tolist())
    return (
        c_defines(IS_RESUMED=int(bool(resumed)), RESUMED_AT=resumed.time if resumed else 0.0)
        + c_array("int", "SAVED", places.tolist(), -1)
        + c_array("double", "SAVED_VALUES", values)
        + c_array("int", "HELD", holds, -1)
        + c_array("double", "HELD_VALUES", holds.values())
    )


def _plants(attached: Attached, exposure: Exposure) -> str:
    plants = attached.plants
    fed = [plants.mesh.slots[name] for name in plants.fed]
    names = ("LOOP_TOLERANCE", "START_TOLERANCE", "LOOP_ROUNDS", "LOOP_FAILURES", "RETREAT")
    numbers = {name: getattr(loop, name) for name in (*names, "PATIENT_ROUNDS", "LEAST_SCALE")}
    numbers |= {
        "N_BOARD": plants.size,
        "N_FED": len(fed),
        "N_GIVEN": len(plants.given),
        "N_TORN": plants.torn,
        "N_ITERATED": plants.iterated,
        "N_READINGS": len(plants.readings),
        "N_SPANS": len(attached.spans),
        "SPAN_SIZE": len(attached.spans[0]),
    }
    return "".join(
        [
            c_defines(**numbers),
            f"#define UNSETTLED {c_string(loop.UNSETTLED)}\n",
            *(c_function(x, f"plants_{x.name()}") for x in plants.functions),
            c_array("double", "START_BOARD", attached.board),
            c_array("double", "START_TORN", attached.torn),
            c_array("double", "SPANS", (x for row in attached.spans for x in row)),
            c_array("int", "FED", (x.place for x in fed)),
            c_array("int", "RAMPS", (int(x.variable.kind == "real") for x in fed)),
            c_array("int", "READINGS", (x for pair in plants.readings for x in pair)),
            c_array("int", "GIVEN", exposure.given, -1),
            c_array("int", "SHOWN", exposure.shown),
            c_array("char *const", "FAULTS", map(c_string, plants.faults)),
        ]
    )


def _network(mesh: Mesh, parts: list[Part], tables: CTables) -> str:
    counts = ", ".join(str(mesh.counts[name]) for name in COUNTS)
    text, fields = [], [f"{{{counts}}}"]
    for name, value in tables._asdict().items():
        if not isinstance(value, np.ndarray):
            fields.append(c_number(value) if isinstance(value, float) else str(value))
            continue
        fields.append(f"TABLE_{name}")
        if name == "law":
            text.append(
                c_array("Law", fields[-1], (f"law{k}_FUNCTIONS" for k in range(len(parts))), "{0}")
            )
        elif name in _STRUCTS:
            width = len(_STRUCTS[name])
            rows = ("{" + ", ".join(map(str, row)) + "}" for row in value.reshape(-1, width))
            text.append(c_array(name.capitalize(), fields[-1], rows, "{0}"))
        else:
            kind = "double" if value.dtype == float else "int"
            text.append(c_array(kind, fields[-1], value.tolist()))
    return "".join(text) + f"static const Network NETWORK = {{{', '.join(fields)}}};\n"
