"""Finds a C compiler, and builds shared libraries with it."""

import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from ..errors import BuildError

SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
_FLAGS = (
    *("-std=c99", "-O3", "-fno-trapping-math", "-fno-math-errno"),
    "-ffp-contract=off",  # Without fused multiply-adds, every platform rounds alike.
    *("-fvisibility=hidden", "-fPIC"),
)
_ZIG = 'pip install "/path/to/clone[zig]"'


def find_compiler(zig_target: str | None = None) -> list[str]:
    """The command for this machine: CC, the system's, or zig. Only zig builds for a target."""
    if zig_target is None:
        if chosen := os.environ.get("CC"):
            return shlex.split(chosen, posix=os.name == "posix")
        if found := next(filter(None, map(shutil.which, ("cc", "gcc", "clang"))), None):
            return [found]
    if importlib.util.find_spec("ziglang"):
        target = ["-target", zig_target] if zig_target else []
        return [sys.executable, "-m", "ziglang", "cc", *target]
    if zig_target:
        raise BuildError(f"building for other platforms needs ziglang; install it with: {_ZIG}")
    raise BuildError(
        f"the native runtime needs a C compiler; install gcc or clang, or get one with: {_ZIG}"
    )


def has_compiler() -> bool:
    try:
        return bool(find_compiler())
    except BuildError:
        return False


@cache
def vector_flags() -> tuple[str, ...]:
    """Let a library that stays on this machine use its widest vector instructions. They change no
    rounding."""
    with suppress(OSError), Path("/proc/cpuinfo").open() as file:
        features = next((line for line in file if line.startswith("flags")), "").split()
        if {"avx512f", "avx512dq", "avx512vl"} <= set(features):
            return "-mavx512f", "-mavx512dq", "-mavx512vl", "-mprefer-vector-width=512"
        if "avx2" in features:
            return ("-mavx2",)
    return ()


def compile_library(
    source: Path, library: Path, flags: Sequence[str] = (), zig_target: str | None = None
) -> None:
    """`flags` come after the usual ones, and so can replace them."""
    _compile(find_compiler(zig_target), source, library, ["-shared", "-s", *flags, "-lm"])


def compile_object(source: Path, target: Path, flags: Sequence[str] = ()) -> None:
    """To be linked into a library, as one of its `flags`."""
    _compile(find_compiler(), source, target, ["-c", *flags])


def _compile(compiler: Sequence[str], source: Path, target: Path, flags: Sequence[str]) -> None:
    command = [*compiler, *_FLAGS, str(source), "-o", str(target), *flags]
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as problem:
        raise BuildError(
            f"the compiler {command[0]} does not start ({problem}); check CC"
        ) from None
    if done.returncode:
        raise BuildError(f"{command[0]} cannot build {target.name}:\n{done.stderr[-2000:]}")
