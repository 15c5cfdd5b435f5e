"""Takes a network's inner steps in generated C, which is compiled once and cached."""

import ctypes
import platform
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..cache import cached_folder, digest, source_digest
from ..values.profile import Array
from .compiler import SUFFIX, compile_library, compile_object, find_compiler, vector_flags
from .engine import Stage, Step
from .findings import Finding, Topic
from .laws import Law, parts
from .memory import STAGE
from .run import NetworkRun
from .tables import C_FOLDER, COUNTS, c_types, constant_batches, network_tables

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


EFFORT, MOST_VALUES = 5e6, 1_000_000
"""The C code returns with its rows after this many node updates, so that they reach the disk and an
interrupt is seen within a second; or once they have this many values."""

_libraries: dict[str, Any] = {}


def compiled(variant: Sequence[str], sources: Callable[[], Sequence[str]]) -> Any:
    """The library of these `sources`, which the `variant` tells from all others of this release.
    All but the last are compiled on their own, and kept for other libraries."""
    flags = vector_flags()
    name = f"solver-{digest(source_digest(), platform.machine(), SUFFIX, *variant, *flags)}"

    def fill(folder: Path) -> None:
        *shared, own = sources()
        (folder / "solver.c").write_text(own, "utf-8")
        objects = [str(_object(source, flags)) for source in shared]
        compile_library(folder / "solver.c", folder / f"solver{SUFFIX}", [*flags, *objects])

    if name not in _libraries:
        _libraries[name] = ctypes.CDLL(str(cached_folder(name, fill) / f"solver{SUFFIX}"))
    return _libraries[name]


def _object(source: str, flags: Sequence[str]) -> Path:
    def fill(folder: Path) -> None:
        (folder / "core.c").write_text(source, "utf-8")
        compile_object(folder / "core.c", folder / "core.o", flags)

    key = digest(source_digest(), source, platform.machine(), *find_compiler(), *flags)
    return cached_folder(f"core-{key}", fill) / "core.o"


def _library(laws: list[Law], engine_file: Path) -> Any:
    def sources() -> list[str]:
        from .source import split_source

        core, own = split_source(laws, engine_file)
        return [core + (C_FOLDER / "library.c").read_text("utf-8"), own]

    library = compiled([engine_file.name, *(law.key for law in laws)], sources)
    if library.gasfmu_start.argtypes is None:
        library.gasfmu_problem_size.restype = library.gasfmu_space_size.restype = ctypes.c_size_t
        library.gasfmu_start.argtypes = (*[_POINTER] * 5, _Report, _POINTER)
        library.gasfmu_steer.argtypes = (*[_POINTER] * 4, _DOUBLE)
        library.gasfmu_step.argtypes = (_POINTER, _DOUBLE, _INT)
        library.gasfmu_rows.argtypes = (_POINTER, *[_DOUBLE] * 4, _POINTER, _INT)
        library.gasfmu_record.argtypes = (_POINTER, *(_POINTER, _INT) * 2, _POINTER, _POINTER, _INT)
        library.gasfmu_stage.argtypes = (_POINTER, _INT, _POINTER)
        library.gasfmu_stage.restype = _DOUBLE
    return library


class NativeRun(NetworkRun):
    """The C code works on the same memory vector, so all else is as in Python."""

    takes_rows = True
    _engine_file = C_FOLDER / "engine.c"
    _effort = EFFORT

    def _start(self, engine: Any = None) -> None:
        """`engine` points to what the C code of another `_engine_file` needs."""
        mesh = self.mesh
        members = parts(mesh, self.origin, self.settings.model)
        self._library = library = _library([part.law for part in members], self._engine_file)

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
        self._steered = 0
        self._now.x[:] = self.origin
        arrays = (x.ctypes.data for x in (constants, self.vector, space))
        library.gasfmu_start(self._problem, ctypes.byref(network), *arrays, report, engine)

    def _observe(self) -> None:
        self._library.gasfmu_observe(self._problem)

    def look(self) -> None:
        self._check_start()
        self._library.gasfmu_look(self._problem)
        self._pass_on_findings()

    def _steer(self) -> None:
        if self._steered != self.mesh.signals.changes:
            self._steered = self.mesh.signals.changes
            *self._steering, time = self.mesh.signals.steering()
            self._library.gasfmu_steer(
                self._problem, *(x.ctypes.data for x in self._steering), time
            )

    def step(self, until: float, inner: bool = False) -> None:
        self._steer()
        if not self.observers:
            self._library.gasfmu_step(self._problem, until, inner)
            self._pass_on_findings()
            return
        span, end = self.next_stop(until)
        while True:
            self._library.gasfmu_step(self._problem, end, True)
            self._pass_on_findings()
            for observer in self.observers if span else ():
                observer(self._last_step())
            if inner or self.settings.tolerance or self.time == end:
                return

    def rows(self, until: float, interval: float) -> Iterator[tuple[Array, dict[str, Array]]]:
        self._steer()
        books = 2 + 3 * self.mesh.counts["gases"]
        width = len(self.columns.names) + books
        most = min(max(MOST_VALUES // width, 1), int((until - self.time) / interval) + 2)
        table, stop = np.empty((most, width)), self.settings.stop
        count = self._library.gasfmu_rows(
            self._problem, until, interval, stop, self._effort, table.ctypes.data, most
        )
        if count:
            rows = table[:count, :-books].copy()
            yield rows, self._balance_of(rows[:, -1], table[:count, -books:].T)
        self._pass_on_findings()

    def record(self, stops: Array, columns: Array, most: int, tape: Array | None) -> Array:
        rows, chosen = np.empty((most, len(columns))), np.ascontiguousarray(columns, np.intc)
        ahead = np.ascontiguousarray(stops[np.searchsorted(stops, self.time) :], float)
        count = self._library.gasfmu_record(
            self._problem,
            *(ahead.ctypes.data, len(ahead), chosen.ctypes.data, len(chosen)),
            *(rows.ctypes.data, None if tape is None else tape.ctypes.data, most),
        )
        self._pass_on_findings()
        return rows[:count]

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
