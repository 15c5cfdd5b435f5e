"""Builds and loads the libraries of C code."""

import ctypes
import os
import shlex
import tempfile
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from ..compiler import Target, compile_library, compile_object, this_machine
from ..prebuilt import Product

POINTER, DOUBLE, INT = ctypes.c_void_p, ctypes.c_double, ctypes.c_int
SOLVER_SOURCES: tuple[str, ...] = ("physics", "components", "solver")
SOLVER_SOURCES += tuple(f"mesh/{name}.py" for name in ("slices", "resolution", "heating"))
"""What each library that includes the solver's core is made from."""


class Library:
    """The C code that `source` gives, whose exported `functions` each have the type of their result
    and then those of their arguments.

    The flags in GASFMU_CFLAGS, such as those of a sanitizer, are added when it is compiled.
    """

    def __init__(
        self,
        name: str,
        sources: tuple[str, ...],
        source: Callable[[], str],
        functions: Mapping[str, tuple[Any, ...]],
    ) -> None:
        flags = os.environ.get("GASFMU_CFLAGS", "")
        self._functions = functions

        def make(folder: Path, target: Target) -> None:
            compile_versions([source()], folder / name, target, shlex.split(flags))

        self.product = Product(name, (*SOLVER_SOURCES, *sources), make, flags)

    @cached_property
    def _path(self) -> str:
        return str(best_version(self.product.folder() / self.product.name))

    @cached_property
    def functions(self) -> Any:
        """While one of them runs, other Python threads can."""
        return self._typed(ctypes.CDLL(self._path))

    @cached_property
    def locking_functions(self) -> Any:
        """They keep Python's lock, which is faster for code that calls back into Python."""
        return self._typed(ctypes.PyDLL(self._path))

    def _typed(self, library: Any) -> Any:
        for name, (result, *arguments) in self._functions.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
        return library


def compile_versions(
    sources: Sequence[str],
    stem: Path,
    target: Target,
    flags: Sequence[str] = (),
    plain_sources: Sequence[str] = (),
) -> None:
    """Builds one library for the baseline processor and, for x86-64, a second that uses AVX2. Both
    round alike. The `plain_sources` are compiled once for both, and optimised less."""
    versions: dict[str, list[str]] = {"": []}
    if target.processor == "x86_64":
        versions["-avx2"] = ["-mavx2"]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        files = [Path(scratch, f"{stem.name}{i}.c") for i in range(len(sources))]
        jobs = []
        for file, text in zip(files, sources, strict=True):
            file.write_text(text, "utf-8")
            for ending, own in versions.items():
                result = file.with_name(f"{file.stem}{ending}.o")
                jobs.append(pool.submit(compile_object, file, result, target, [*own, *flags]))
        plain = [Path(scratch, f"plain{i}.c") for i in range(len(plain_sources))]
        for file, text in zip(plain, plain_sources, strict=True):
            file.write_text(text, "utf-8")
            jobs.append(pool.submit(compile_object, file, file.with_suffix(".o"), target, ["-O1"]))
        for job in jobs:
            job.result()
        for ending in versions:
            objects = [file.with_name(f"{file.stem}{ending}.o") for file in files]
            objects += [file.with_suffix(".o") for file in plain]
            library = Path(scratch, f"{stem.name}{ending}{target.suffix}")
            compile_library(objects, library, target, flags)
            stem.with_name(library.name).write_bytes(library.read_bytes())


def best_version(stem: Path) -> Path:
    """The fastest of the versions that this processor can run."""
    suffix = this_machine().suffix
    baseline, fast = (stem.with_name(stem.name + x + suffix) for x in ("", "-avx2"))
    return fast if fast.is_file() and _has_avx2(baseline) else baseline


@cache
def _has_avx2(library: Path) -> bool:
    return bool(ctypes.CDLL(str(library)).gasfmu_has_avx2())
