"""Sweeps through a tape in generated C, which is compiled once and cached."""

import ctypes
from pathlib import Path
from typing import Any

import numpy as np

from ..solver.laws import Law, law_for
from ..solver.native import compiled
from ..solver.nodal import NodeTangent, elimination_order
from ..solver.tables import COUNTS, LANES, constant_batches, matrix_pattern
from ..values.profile import Array
from .linearised import CHANGE, Feeds, Linearised, Probes, Sweep
from .partials import BranchPartials, Effect

_POINTER, _INT = ctypes.c_void_p, ctypes.c_int
_TERM = np.dtype([("to", np.intc), ("from", np.intc), ("keep", float), ("factor", float)])
_TABLES = ("pieces", "a", "b", "is_supply", "causes", "row", "order")
_PATTERN = ("start", "column", "entry_ab", "entry_ba")
_SPACE = ("constants", "partials", "effects", "capacity", "rate", "matrix", "terms")


class _CLinearised(ctypes.Structure):
    """A *piece* is a part of `laws.parts`. A *cause* is one instance of a set-point or a varied
    parameter: its place, and the entry of the state that belongs to its node or branch."""

    _fields_ = (
        ("counts", _INT * len(COUNTS)),
        *((name, _INT) for name in ("piece_count", "cause_count", "size")),
        ("offset", ctypes.c_double),
        *((name, _POINTER) for name in (*_TABLES, *_PATTERN, *_SPACE)),
    )


class _CStretch(ctypes.Structure):
    """A piece of a tape with its `Feeds` and `Probes`."""

    _fields_ = (
        *((name, _INT) for name in ("stages", "feeds", "probes")),
        *((f"array{i}", _POINTER) for i in range(8)),
    )


def _source(linearised: Linearised, laws: list[Law]) -> str:
    from ..solver.source import c_enum, law_table, solver_source

    return "".join(
        [
            solver_source(laws),
            f"#define MAX_EFFECTS {max(map(len, linearised.inputs))}\n",
            c_enum("PARTIAL", BranchPartials._fields),
            c_enum("EFFECT", Effect._fields),
            CHANGE.c_source(),
            (Path(__file__).with_name("c") / "sweep.c").read_text("utf-8"),
            law_table("partials_of", [part.law.tangent for part in linearised.parts]),
        ]
    )


class NativeSweep(Sweep):
    def __init__(self, linearised: Linearised) -> None:
        super().__init__(linearised)
        mesh, parts = linearised.mesh, linearised.parts
        laws = [law_for(part.component, part.parameters) for part in parts]
        variant = ["sweep", *(part.law.key for part in parts)]
        self._library = compiled(variant, lambda: [_source(linearised, laws)])
        self._library.gasfmu_forward.argtypes = (*[_POINTER] * 3, _INT, _POINTER, _POINTER)
        self._library.gasfmu_backward.argtypes = [_POINTER] * 4

        constants = [constant_batches(part) for part in parts]
        tables = _tables(linearised, constants)
        causes, entries = len(tables["causes"]), len(tables["column"])
        sizes = {
            "partials": len(NodeTangent._fields) * mesh.n + len(BranchPartials._fields) * mesh.m,
            "effects": len(Effect._fields) * causes,
            "capacity": mesh.n,
            "rate": mesh.n,
            "matrix": max(2 * (mesh.n + 2 + entries), linearised.size),
        }
        self._arrays: dict[str, Array] = {
            name: np.ascontiguousarray(x, np.intc) for name, x in tables.items()
        }
        self._arrays |= {name: np.zeros(size) for name, size in sizes.items()}
        self._arrays["constants"] = np.concatenate(constants)
        self._arrays["terms"] = np.zeros(
            12 * mesh.n + 20 * mesh.m + 2 * entries + 8 * causes, _TERM
        )
        self._own = _CLinearised(
            (_INT * len(COUNTS))(*(mesh.counts[name] for name in COUNTS)),
            *(len(parts), causes, linearised.size, mesh.case.gas.offset),
            *(self._arrays[name].ctypes.data for name in (*_TABLES, *_PATTERN, *_SPACE)),
        )

    def forward(
        self, tape: Array, feeds: Feeds, probes: Probes, change: Array, sums: Array
    ) -> None:
        (size, count), panels = change.shape, -(-change.shape[1] // LANES)
        padded = np.pad(change, ((0, 0), (0, panels * LANES - count)))
        cut = np.ascontiguousarray(padded.reshape(size, panels, LANES).transpose(1, 0, 2))
        awake = np.asarray(cut.any(axis=(1, 2)), np.intc)
        used, own = np.unique(probes.sums, return_inverse=True)
        found = np.zeros((len(used), panels * LANES))
        stretch = _stretch(tape, feeds, probes._replace(sums=own))
        self._library.gasfmu_forward(
            *(ctypes.byref(self._own), ctypes.byref(stretch)),
            *(cut.ctypes.data, panels, awake.ctypes.data, found.ctypes.data),
        )
        change[:] = cut.transpose(1, 0, 2).reshape(size, -1)[:, :count]
        sums[used] += found[:, :count]

    def backward(
        self, tape: Array, feeds: Feeds, probes: Probes, pull: Array, gradient: Array
    ) -> None:
        stretch = _stretch(tape, feeds, probes)
        self._library.gasfmu_backward(
            ctypes.byref(self._own), ctypes.byref(stretch), pull.ctypes.data, gradient.ctypes.data
        )


def _tables(linearised: Linearised, constants: list[Array]) -> dict[str, Any]:
    mesh, junctions = linearised.mesh, linearised.mesh.counts["junctions"]
    pieces, causes, first_constant = [], [np.zeros((0, 2), int)], 0
    for number, (part, inputs) in enumerate(zip(linearised.parts, linearised.inputs, strict=True)):
        signal = part.signals[0].start - mesh.in_signals.set_points.start if part.signals else 0
        width, set_points = part.law.constants.nnz_out(0), len(part.signals)
        pieces.append(
            (part.first, part.size, width, first_constant, signal, set_points, len(inputs))
        )
        first_constant += len(constants[number])
        owner = part.first + mesh.n * bool(number)
        causes += [np.arange(part.size)[:, None] + [place, owner] for place in inputs]

    # The nodes inside the pipes go first, and take turns, so that no division waits for the last.
    chains = list(mesh.chains.values())
    depth = np.array([i for chain in chains for i in range(len(chain) - 2)], int)
    a, b = (np.array([chain[end] for chain in chains], int) for end in (0, -1))
    last = elimination_order(mesh, np.arange(junctions), a, b)
    order = np.r_[junctions + np.argsort(depth, kind="stable"), last]
    return matrix_pattern(mesh.n, order, mesh.a, mesh.b) | {
        "pieces": pieces,
        "a": mesh.a,
        "b": mesh.b,
        "is_supply": np.isin(np.arange(mesh.n), mesh.supplies),
        "causes": np.vstack(causes),
        "order": order,
    }


def _stretch(tape: Array, feeds: Feeds, probes: Probes) -> _CStretch:
    whole = (feeds.places, feeds.directions, probes.stages, probes.places, probes.sums)
    arrays = [np.ascontiguousarray(x, np.intc) for x in whole]
    arrays = [tape, *arrays, *(np.ascontiguousarray(x.weights, float) for x in (feeds, probes))]
    counts = len(tape), len(feeds.places), len(probes.stages)
    stretch = _CStretch(*counts, *(x.ctypes.data for x in arrays))
    stretch.kept_alive = arrays
    return stretch
