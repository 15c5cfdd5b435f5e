"""A network as the tables and the source text that c/network.c works on."""

import json
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

import numpy as np

from ..components.printing import c_lanes_function
from ..network.mesh import Mesh
from ..network.profile import Array
from . import engine, nodal, sdirk
from .laws import Law, Part

C_FOLDER = Path(__file__).parent / "c"
LANES = 8


def c_defines(*modules: ModuleType) -> str:
    """The modules' constant numbers and texts as macros, so that each is stated once."""
    constants = {name: x for m in modules for name, x in vars(m).items() if name.isupper()}
    return "".join(
        f"#define {name}{'_TEXT' * isinstance(x, str)} {json.dumps(x)}\n"
        for name, x in constants.items()
        if isinstance(x, int | float | str)
    )


def solver_source(laws: Sequence[Law]) -> str:
    """The solver with its tolerances and laws. It does not depend on the network's size."""
    listed = ", ".join(law.tangent.name() for law in laws)
    return "".join(
        [
            c_defines(nodal, engine, sdirk),
            f"#define LANES {LANES}\n",
            (C_FOLDER / "network.c").read_text("utf-8"),
            *(c_lanes_function(law.tangent, law.tangent.name()) for law in laws),
            "\nstatic Law *const *tangents(void) {\n",
            f"    static Law *const table[] = {{{listed}}};\n    return table;\n}}\n\n",
        ]
    )


def index_tables(mesh: Mesh, members: Sequence[Part]) -> dict[str, Array]:
    """The integer arrays of the C struct `Network`, in its order."""
    order = nodal.elimination_order(mesh)
    rows = len(order)
    row = np.full(mesh.n, rows)
    row[order] = np.arange(rows)
    a, b = row[mesh.a], row[mesh.b]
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

    blocks = [
        (i, p.first, p.size, p.law.constants.nnz_out(0), len(p.signals), _first(p.signals))
        for i, p in enumerate(members)
    ]
    tables = {
        "block": np.ravel(blocks),
        "a": mesh.a,
        "b": mesh.b,
        "row": row,
        "start": np.r_[0, counts.cumsum()],
        "column": column,
        "entry_ab": 2 * entry + (a > b),
        "entry_ba": 2 * entry + (a < b),
    }
    return {name: table.astype(np.intc) for name, table in tables.items()}


def constant_batches(part: Part) -> Array:
    """The constants of a part, batch by batch."""
    table = part.law.constant_table(part.parameters, part.size)
    padded = np.pad(table, ((0, -part.size % LANES), (0, 0)), "edge")
    return padded.reshape(len(padded) // LANES, LANES, -1).transpose(0, 2, 1).ravel()


def sizes(mesh: Mesh) -> dict[str, int]:
    """The counts of the C struct `Network`, in its order."""
    return {
        "n": mesh.n,
        "m": mesh.m,
        "rows": len(mesh.free),
        "blocks": len(mesh.blocks) + 1,
        "signals": len(mesh.signals.constants),
    }


def _first(signals: list[slice]) -> int:
    return int(signals[0].start) if signals else 0
