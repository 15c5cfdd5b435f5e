"""Takes the network engine's steps in generated C, which is compiled once and cached."""

import ctypes
import platform
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..cache import cached_folder, digest
from ..network.profile import Array
from ..network.signals import Span
from .compiler import SUFFIX, compile_library
from .engine import COLLAPSED, NOT_CONVERGED, NOT_FINITE, Stage, StepFailure
from .laws import parts
from .network import LawEngine
from .sdirk import GAMMA, Scheme, Step
from .tables import C_FOLDER, constant_batches, index_tables, sizes, solver_source


@cache
def _library(source: str) -> Any:
    def fill(folder: Path) -> None:
        (folder / "solver.c").write_text(source, "utf-8")
        compile_library(folder / "solver.c", folder / f"solver{SUFFIX}")

    folder = cached_folder(f"solver-{digest(source, platform.machine(), SUFFIX)}", fill)
    library = ctypes.CDLL(str(folder / f"solver{SUFFIX}"))
    pointer, double = ctypes.c_void_p, ctypes.c_double
    library.gasfmu_work_size.restype = ctypes.c_size_t
    library.gasfmu_step.argtypes = (pointer, double, double, ctypes.c_int, pointer, pointer)
    return library


class NativeEngine(LawEngine):
    """Holds the C library and its tables. `NativeScheme` calls it for whole steps."""

    def start(self, x: Array, signals: Array) -> Stage:
        mesh = self.mesh
        members = parts(mesh, x, self._model)
        source = solver_source([part.law for part in members])
        self.library = _library(source + (C_FOLDER / "library.c").read_text("utf-8"))

        self._arrays = index_tables(mesh, members)
        self._arrays["constants"] = np.concatenate([constant_batches(part) for part in members])
        fields: list[tuple[str, Any]] = [(name, ctypes.c_int) for name in sizes(mesh)]
        fields += [(name, ctypes.c_void_p) for name in (*self._arrays, "work")]
        fields.append(("offset", ctypes.c_double))
        pointers = {name: array.ctypes.data for name, array in self._arrays.items()}
        struct = type("Network", (ctypes.Structure,), {"_fields_": fields})
        self._network = struct(**sizes(mesh), **pointers, offset=mesh.case.gas.offset)
        self.network = ctypes.byref(self._network)
        self._arrays["work"] = np.zeros(self.library.gasfmu_work_size(self.network))
        self._network.work = self._arrays["work"].ctypes.data
        return super().start(x, signals)


class NativeScheme(Scheme):
    engine: NativeEngine

    def __init__(self, engine: NativeEngine) -> None:
        super().__init__(engine)
        mesh = engine.mesh
        self._size = size = mesh.n + mesh.m
        count = len(mesh.signals.constants)
        given = np.zeros(2 * count + 3 * size)
        cuts = np.cumsum([count, count, size, size])
        self._values, self._slopes, self._x, self._old, self._trend = np.split(given, cuts)
        self._stage_size = size + mesh.n + 1
        self._out = np.zeros(2 * self._stage_size + size)
        self._pointers = (given.ctypes.data, self._out.ctypes.data)

    def step(self, time: float, h: float, x: Array, span: Span, damped: bool) -> Step:
        engine = self.engine
        self._values[:], self._slopes[:] = span.values, span.slopes
        self._x[:], self._old[:], self._trend[:] = x, engine.old, self.trend
        self.trend = 0.0
        status = engine.library.gasfmu_step(
            engine.network, time - span.origin, h, damped, *self._pointers
        )
        if status > 2:
            raise StepFailure(COLLAPSED, status - 3)
        if status:
            raise StepFailure(NOT_FINITE if status == 1 else NOT_CONVERGED)
        engine.old, self.trend = self._old.copy(), self._trend.copy()
        out, size = self._out.copy(), self._stage_size
        last = self._stage(out[:size])
        if damped:
            return Step([(h, last)])
        first = self._stage(out[size : 2 * size])
        return Step([((1 - GAMMA) * h, first), (GAMMA * h, last)], out[2 * size :])

    def _stage(self, values: Array) -> Stage:
        return Stage(values[: self._size], values[self._size : -1], float(values[-1]))
