"""Takes a network's inner steps in generated C, which is compiled once and cached."""

import ctypes
import platform
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..cache import cached_folder, digest
from ..network.signals import Span
from .compiler import SUFFIX, compile_library
from .engine import Stage, Step
from .findings import Finding, Topic
from .laws import parts
from .memory import STAGE
from .run import NetworkRun
from .source import C_FOLDER, solver_source
from .tables import COUNTS, c_types, constant_batches, network_tables

_POINTER, _DOUBLE, _INT = ctypes.c_void_p, ctypes.c_double, ctypes.c_int
_SCALARS: dict[str, Any] = {"int": _INT, "double": _DOUBLE}


class _CFinding(ctypes.Structure):
    _fields_ = [
        (x, _INT if kind is int else _DOUBLE) for x, kind in Finding.__annotations__.items()
    ]


class _CNetwork(ctypes.Structure):
    _fields_ = (
        ("counts", _INT * len(COUNTS)),
        *((name, _SCALARS.get(kind, _POINTER)) for name, kind in c_types().items()),
    )


_Report = ctypes.CFUNCTYPE(None, _POINTER, ctypes.POINTER(_CFinding))


@cache
def _library(source: str) -> Any:
    def fill(folder: Path) -> None:
        (folder / "solver.c").write_text(source, "utf-8")
        compile_library(folder / "solver.c", folder / f"solver{SUFFIX}")

    folder = cached_folder(f"solver-{digest(source, platform.machine(), SUFFIX)}", fill)
    library = ctypes.CDLL(str(folder / f"solver{SUFFIX}"))
    library.gasfmu_problem_size.restype = library.gasfmu_space_size.restype = ctypes.c_size_t
    library.gasfmu_start.argtypes = (*[_POINTER] * 5, _Report)
    library.gasfmu_advance.argtypes = (*[_POINTER] * 3, *[_DOUBLE] * 3, _INT)
    library.gasfmu_stage.argtypes = (_POINTER, _INT, _POINTER)
    library.gasfmu_stage.restype = _DOUBLE
    return library


class NativeRun(NetworkRun):
    """The C code works on the same memory vector, so all else is as in Python."""

    def _start(self) -> None:
        mesh = self.mesh
        members = parts(mesh, self.origin, self.settings.model)
        source = solver_source([part.law for part in members])
        self._library = library = _library(source + (C_FOLDER / "library.c").read_text("utf-8"))

        tables = network_tables(mesh, members)
        counts = (_INT * len(COUNTS))(*(mesh.counts[name] for name in COUNTS))
        fields = (x.ctypes.data if isinstance(x, np.ndarray) else x for x in tables)
        network = _CNetwork(counts, *fields)
        constants = np.concatenate([constant_batches(part) for part in members])
        space = np.zeros(library.gasfmu_space_size(ctypes.byref(network)))
        self._findings = findings = list[Finding]()
        report = _Report(
            lambda _, x: findings.append(Finding(*(getattr(x[0], key) for key in Finding._fields)))
        )
        self._kept_alive = tables, network, constants, space, report
        self._problem = ctypes.create_string_buffer(library.gasfmu_problem_size())
        self._span: Span | None = None
        self._now.x[:] = self.origin
        arrays = (x.ctypes.data for x in (constants, self.vector, space))
        library.gasfmu_start(self._problem, ctypes.byref(network), *arrays, report)

    def _observe(self) -> None:
        self._library.gasfmu_observe(self._problem)

    def look(self) -> None:
        self._library.gasfmu_look(self._problem)
        self._pass_on_findings()

    def _advance(self, end: float, span: Span, single: bool) -> None:
        if span is not self._span:
            self._span = span
            self._ramp = span.values.ctypes.data, span.slopes.ctypes.data, span.origin, span.begin
        while True:
            self._library.gasfmu_advance(
                self._problem, *self._ramp, end, single or bool(self.observers)
            )
            self._pass_on_findings()
            for observer in self.observers:
                observer(self._last_step())
            if single or self.time == end:
                return

    def _pass_on_findings(self) -> None:
        while self._findings:
            finding = self._findings.pop(0)
            if finding.topic >= Topic.collapse:
                raise finding.error(self.mesh)
            self._say(finding)

    def _last_step(self) -> Step:
        step: Step = []
        while True:
            vector = np.zeros(STAGE.size(self.mesh.counts))
            duration = self._library.gasfmu_stage(self._problem, len(step), vector.ctypes.data)
            if not duration:
                return step
            stage = STAGE.views(vector, self.mesh.counts)
            step.append((duration, Stage(stage.x, stage.inflow, float(stage.linepack[0]))))
