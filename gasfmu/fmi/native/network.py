"""A whole network as the tables and laws that c/whole.c works on."""

import numpy as np

from ...components.device import DeviceMode
from ...components.printing import c_number
from ...mesh.mesh import Mesh
from ...mesh.slices import SIGNALS
from ...mesh.state import State
from ...solver.compiled_laws import LAWS, Part
from ...solver.findings import LIMITS, Topic, template
from ...solver.memory import MEMORY
from ...solver.printing import c_defines, law_source
from ...solver.rules import RULE_FIELDS
from ...solver.source import core_without
from ...solver.steady import SteadyState
from ...solver.tables import COUNTS, BlockRow, GroupRow, constant_count, network_tables
from ...values import schema
from ..archive import Files
from ..flavour import Flavour
from ..network import Exposure
from .package import C_FOLDER, c_array, c_string, native_files

_STRUCTS = {"block": BlockRow._fields, "group": GroupRow._fields, "rule": RULE_FIELDS}


def network_files(mesh: Mesh, start: State, exposure: Exposure, flavour: Flavour) -> Files:
    """`start` is where the case starts, and the FMU's guess of where it does under other inputs."""
    parts = LAWS.parts(mesh, mesh.case.simulation.model)
    numbers = {
        "N_SIGNALS": SIGNALS.size(mesh.counts),
        "N_REMEMBERED": MEMORY.size(mesh.counts),
        "N_CONSTANTS": constant_count(parts),
        "N_OUTPUTS": len(exposure.columns),
        "START_IS_UNSURE": int(isinstance(start, SteadyState) and bool(start.findings)),
        "STEP_LIMIT": schema.MAX_STEPS,
    }
    limits = (c_string(LIMITS.get(mode, "")) for mode in DeviceMode)
    known = [mesh.known_as(j) for j in range(mesh.m)]
    kinds = (c_string(kind) for kind, _ in known)
    model = [
        c_defines(**numbers),
        core_without(x for x in ("thermal", "gases", "rules") if not mesh.counts[x]),
        *(law_source(LAWS.derive(x.component, x.fixed), f"law{k}") for k, x in enumerate(parts)),
        _network(mesh, parts),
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
    includes = {name: (C_FOLDER / name).read_bytes() for name in ("findings.c", "whole.c")}
    return native_files(exposure.interface, "".join(model), includes, flavour)


def _network(mesh: Mesh, parts: list[Part]) -> str:
    counts = ", ".join(str(mesh.counts[name]) for name in COUNTS)
    text, fields = [], [f"{{{counts}}}"]
    for name, value in network_tables(mesh, parts)._asdict().items():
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
