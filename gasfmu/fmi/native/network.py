"""A whole network as the tables and laws that c/whole.c works on."""

import casadi as ca
import numpy as np

from ...components.printing import c_function, c_number
from ...components.symbolic import column, function
from ...network import schema
from ...network.mesh import Mesh
from ...network.profile import Array
from ...physics.pipe import mean_pressure
from ...physics.storage import Model
from ...solver import integrator, steady
from ...solver.columns import Columns
from ...solver.laws import Part, law_for, parts
from ...solver.tables import LANES, c_defines, index_tables, sizes, solver_source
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

typedef struct {
    int rows, columns, stepwise;
    const double *times, *table;
    const int *slots;
} Group;

"""


def network_files(mesh: Mesh, x: Array, exposure: Exposure, flavour: Flavour) -> Files:
    """`x` is where the case starts, and the FMU's guess of where it does under other inputs."""
    settings, columns = mesh.case.simulation, Columns(mesh)
    # The steady start needs a second variant, so the laws leave the variant open.
    either = {"variant": [Model.phs, Model.lumped]}
    members = [
        part._replace(law=law_for(part.component, part.parameters | either))
        for part in parts(mesh, x, settings.model)
    ]
    widths = [part.law.constants.nnz_out(0) for part in members]
    batches = [-(-part.size // LANES) for part in members]
    numbers = {
        "N_NODES": mesh.n,
        "N_BRANCHES": mesh.m,
        "N_SIGNALS": len(mesh.signals.constants),
        "N_OUTPUTS": len(exposure.columns),
        "N_CONSTANTS": LANES * int(np.dot(widths, batches)),
        "HAS_READINGS": int(columns.has_readings),
        "MAX_WIDTH": max(widths),
        "STEP": float(settings.step),
        "STEP_LIMIT": schema.MAX_STEPS,
        "VARIANT": int(settings.model),
        "STEADY_VARIANT": int(Model.lumped),
        "STARTS_STEADY": int(steady.starts_steady(mesh)),
        "STARTS_UNSETTLED": int(steady.starts_unsettled(mesh)),
    }
    model = [
        *(f"#define {name} {number!r}\n" for name, number in numbers.items()),
        c_defines(steady, integrator),
        solver_source([part.law for part in members]),
        _TYPES,
        _network(mesh, members),
        _parts(mesh, members),
        _groups(mesh),
        c_array("double", "START", x.tolist()),
        c_array("double", "SIGNALS", mesh.signals.constants.tolist()),
        c_array("int", "SLOTS", exposure.slots, -1),
        c_array("int", "PLACES", columns.places[:, exposure.columns].T.ravel().tolist()),
        c_array("char *const", "NODE_NAMES", map(c_string, mesh.node_names)),
        '\n#include "whole.c"',
    ]
    includes = {"whole.c": (C_FOLDER / "whole.c").read_bytes()}
    return native_files(exposure.interface, "".join(model), includes, flavour)


def _network(mesh: Mesh, members: list[Part]) -> str:
    tables = index_tables(mesh, members)
    rows = tables.pop("block").reshape(len(members), -1).tolist()
    blocks = ("{" + ", ".join(map(str, row)) + "}" for row in rows)
    fields = {**sizes(mesh), **{name: f"TABLE_{name}" for name in ("block", *tables)}}
    fields["offset"] = c_number(mesh.case.gas.offset)
    return "".join(
        [
            c_array("Block", "TABLE_block", blocks, "{0}"),
            *(c_array("int", f"TABLE_{name}", table.tolist()) for name, table in tables.items()),
            "static const Network NETWORK = {",
            ", ".join(f".{name} = {value}" for name, value in fields.items()),
            "};\n",
        ]
    )


def _parts(mesh: Mesh, members: list[Part]) -> str:
    """For each part, the parameters in which its instances differ, and how those give the
    constants at a start from (variant, pa, pb)."""
    start = ca.SX.sym("start", 3)
    p_mean = mean_pressure(mesh.case.gas, start[1], start[2])
    from_start = {"variant": start[0], "p_start": start[1], "p_frozen": p_mean}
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


def _groups(mesh: Mesh) -> str:
    text, rows = [], []
    for i, (times, table, slots, stepwise) in enumerate(mesh.signals.groups):
        text.append(c_array("double", f"TIMES_{i}", times))
        text.append(c_array("double", f"VALUES_{i}", table.ravel().tolist()))
        text.append(c_array("int", f"SLOTS_{i}", slots.tolist()))
        rows.append(
            f"{{{len(times)}, {len(slots)}, {stepwise:d}, TIMES_{i}, VALUES_{i}, SLOTS_{i}}}"
        )
    return "".join(text) + c_array("Group", "GROUPS", rows, "{0}")
