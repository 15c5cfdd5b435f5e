"""A whole network as the tables and laws that c/whole.c works on."""

import casadi as ca
import numpy as np

from ...components.device import DeviceMode
from ...components.printing import c_function, c_number
from ...components.symbolic import column, function
from ...mesh.mesh import Mesh
from ...mesh.slices import SIGNALS
from ...physics.pipe import mean_pressure
from ...solver.findings import LIMITS, TEXTS, Topic
from ...solver.laws import Part, parts
from ...solver.memory import MEMORY
from ...solver.source import C_FOLDER as SOLVER_FOLDER
from ...solver.source import c_defines, solver_source
from ...solver.steady import starts_steady
from ...solver.tables import BLOCK_FIELDS, COUNTS, GROUP_FIELDS, constant_count, network_tables
from ...values import schema
from ...values.profile import Array
from ..archive import Files
from ..flavour import Flavour
from ..network import Exposure
from .package import C_FOLDER, c_array, c_string, native_files

_TYPES = """
typedef struct {
    void (*constants)(const double *parameters, const double *start, double *result);
    const double *parameters;
    int width;
} Part;

"""


def network_files(mesh: Mesh, x: Array, exposure: Exposure, flavour: Flavour) -> Files:
    """`x` is where the case starts, and the FMU's guess of where it does under other inputs."""
    members = parts(mesh, x, mesh.case.simulation.model)
    numbers = {
        "N_SIGNALS": SIGNALS.size(mesh.counts),
        "N_REMEMBERED": MEMORY.size(mesh.counts),
        "N_CONSTANTS": sum(map(constant_count, members)),
        "N_OUTPUTS": len(exposure.columns),
        "MAX_WIDTH": max(part.law.constants.nnz_out(0) for part in members),
        "STEP_LIMIT": schema.MAX_STEPS,
        "STARTS_STEADY": int(starts_steady(mesh)),
    }
    none = np.zeros(mesh.counts["gases"] * (mesh.counts["junctions"] + mesh.counts["pipes"]))
    shares = mesh.steady_shares.get(x.tobytes(), none)
    limits = (c_string(LIMITS.get(mode, "")) for mode in DeviceMode)
    kinds = (c_string(part.component.name) for part in members)
    model = [
        c_defines(**numbers),
        solver_source([part.law for part in members]),
        (SOLVER_FOLDER / "steady.c").read_text("utf-8"),
        _TYPES,
        _network(mesh, members),
        _parts(mesh, members),
        c_array("double", "START", x.tolist()),
        c_array("double", "START_SHARES", np.ravel(shares).tolist()) * bool(mesh.case.gases),
        c_array("int", "SLOTS", exposure.slots, -1),
        c_array("int", "COLUMNS", exposure.columns),
        c_array("char *const", "TEXTS", (c_string(TEXTS[topic]) for topic in Topic)),
        c_array("char *const", "LIMITS", limits),
        c_array("char *const", "KIND_NAMES", kinds),
        c_array("char *const", "NODE_NAMES", map(c_string, mesh.node_names)),
        c_array("char *const", "ELEMENT_NAMES", (c_string(owner.name) for owner in mesh.owners)),
        '\n#include "findings.c"\n#include "whole.c"',
    ]
    includes = {name: (C_FOLDER / name).read_bytes() for name in ("findings.c", "whole.c")}
    return native_files(exposure.interface, "".join(model), includes, flavour)


def _network(mesh: Mesh, members: list[Part]) -> str:
    counts = ", ".join(str(mesh.counts[name]) for name in COUNTS)
    text, fields = [], [f"{{{counts}}}"]
    for name, value in network_tables(mesh, members)._asdict().items():
        if not isinstance(value, np.ndarray):
            fields.append(c_number(value) if isinstance(value, float) else str(value))
            continue
        fields.append(f"TABLE_{name}")
        if name in ("block", "group"):
            rows = value.reshape(
                -1, len(BLOCK_FIELDS if name == "block" else GROUP_FIELDS)
            ).tolist()
            structs = ("{" + ", ".join(map(str, row)) + "}" for row in rows)
            text.append(c_array(name.capitalize(), fields[-1], structs, "{0}"))
        else:
            kind = "double" if value.dtype == float else "int"
            text.append(c_array(kind, fields[-1], value.tolist()))
    return "".join(text) + f"static const Network NETWORK = {{{', '.join(fields)}}};\n"


def _parts(mesh: Mesh, members: list[Part]) -> str:
    """For each part, the parameters in which its instances differ, and how those give the
    constants at a start from (pa, pb)."""
    start = ca.SX.sym("start", 2)
    p_mean = mean_pressure(mesh.case.gas, start[0], start[1])
    from_start = {"p_start": start[0], "p_frozen": p_mean}
    text, rows = [], []
    for i, part in enumerate(members):
        table = part.law.parameter_table(part.parameters, part.size)
        columns = dict(zip(part.law.parameters, table.T, strict=True))
        varying = {
            name: ca.SX.sym(name)
            for name, values in columns.items()
            if np.ptp(values) and name not in (*from_start, "q_start", "p_mean_start")
        }
        terms = {name: float(values[0]) for name, values in columns.items()} | varying | from_start
        found = part.law.constants(column(terms[name] for name in columns))
        given = {"parameters": column(varying.values()), "start": start}
        numbers = np.transpose([columns[name] for name in varying]).ravel().tolist()
        text.append(c_function(function("constants", given, found), f"constants_{i}"))
        text.append(c_array("double", f"PARAMETERS_{i}", numbers))
        rows.append(f"{{constants_{i}, PARAMETERS_{i}, {len(varying)}}}")
    return "".join(text) + c_array("Part", "PARTS", rows, "{0}")
