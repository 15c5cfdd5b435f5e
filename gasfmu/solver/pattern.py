"""The pattern of a sparse matrix on the nodes, and the order in which c/nodal.c eliminates it."""

from functools import lru_cache

import casadi as ca
import numpy as np

from ..mesh.mesh import Mesh
from ..values.profile import Array


def element_ends(mesh: Mesh) -> tuple[Array, Array]:
    """The junctions at the two ends of each element."""
    a, b = (np.array([chain[end] for chain in mesh.chains.values()], int) for end in (0, -1))
    return a, b


def junction_pattern(mesh: Mesh, free: Array) -> dict[str, Array]:
    """The `matrix_pattern` with a row for each of the `free` junctions."""
    packed = (np.asarray(x, int).tobytes() for x in (free, *element_ends(mesh)))
    return _junction_pattern(len(mesh.junctions), *packed)


@lru_cache(maxsize=8)
def _junction_pattern(junctions: int, *packed: bytes) -> dict[str, Array]:
    """The steady state, the run and each trial of a study share it."""
    free, a, b = (np.frombuffer(x, int) for x in packed)
    return matrix_pattern(junctions, elimination_order(junctions, free, a, b), a, b)


def elimination_order(nodes: int, free: Array, a: Array, b: Array) -> Array:
    """The `free` nodes, which ways join from `a` to `b`, in an order that keeps the factors of the
    matrix sparse."""
    if not len(free):
        return free
    place = np.full(nodes, -1)
    place[free] = own = np.arange(len(free))
    a, b = (place[x][(place[a] >= 0) & (place[b] >= 0)] for x in (a, b))
    rows, columns = np.r_[own, a, b].tolist(), np.r_[own, b, a].tolist()
    return np.asarray(free[ca.Sparsity.triplet(len(free), len(free), rows, columns).amd()])


def matrix_pattern(nodes: int, order: Array, a: Array, b: Array) -> dict[str, Array]:
    """The tables with which c/nodal.c eliminates the nodes in `order`, which ways join from `a` to
    `b`. All other nodes share a spare row, and a way back to its own start has a spare entry."""
    rows = len(order)
    row = np.full(nodes, rows)
    row[order] = np.arange(rows)
    a, b = row[a], row[b]
    low, high = np.minimum(a, b), np.where(a == b, rows, np.maximum(a, b))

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
