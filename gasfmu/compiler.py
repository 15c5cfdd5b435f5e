"""Finds a C compiler, and builds shared libraries with it, for this machine or another platform."""

import importlib.util
import os
import platform
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .errors import BuildError

_FLAGS = (
    *("-std=c99", "-O3", "-fno-trapping-math", "-fno-math-errno", "-fvisibility=hidden"),
    "-ffp-contract=off",  # Without fused multiply-adds, every platform rounds alike.
)
_ZIG = "pip install ziglang"
_ZIG_SYSTEMS = {"linux": "linux-gnu.2.17", "windows": "windows-gnu", "darwin": "macos.11.0"}


class Target(NamedTuple):
    """A platform to build for, in the words of FMI 3."""

    processor: str
    """Such as "x86_64" or "aarch64"."""
    system: str
    """One of "linux", "windows" and "darwin"."""
    is_cross: bool = False
    """It is built with zig, for any machine of its kind. Otherwise this machine's compiler does."""

    @property
    def name(self) -> str:
        return f"{self.processor}-{self.system}"

    @property
    def suffix(self) -> str:
        return {"windows": ".dll", "darwin": ".dylib"}.get(self.system, ".so")


def this_machine() -> Target:
    machine = platform.machine().lower()
    processor = {"amd64": "x86_64", "arm64": "aarch64"}.get(machine, machine)
    return Target(processor, {"win32": "windows", "darwin": "darwin"}.get(sys.platform, "linux"))


def has_python_fmus(target: Target) -> bool:
    """Whether pythonfmu has a binary for it."""
    return target.name in ("x86_64-linux", "x86_64-windows")


def system_compiler() -> list[str] | None:
    """The command in CC, or else the first compiler on the PATH. CC=zig asks for ziglang."""
    if chosen := os.environ.get("CC"):
        return None if chosen == "zig" else shlex.split(chosen, posix=os.name == "posix")
    found = next(filter(None, map(shutil.which, ("cc", "gcc", "clang"))), None)
    return [found] if found else None


def find_compiler(target: Target) -> list[str]:
    """The command that builds for `target`. Raises BuildError if there is none."""
    if not target.is_cross and (command := system_compiler()):
        return command
    if importlib.util.find_spec("ziglang"):
        triple = f"{target.processor}-{_ZIG_SYSTEMS[target.system]}"
        # Left alone, zig would use every instruction of the processor at hand.
        return [sys.executable, "-m", "ziglang", "cc", "-target", triple, "-mcpu=baseline"]
    if target.is_cross:
        raise BuildError(f"building for other platforms needs ziglang; install it with: {_ZIG}")
    raise BuildError(
        f"building native code needs a C compiler; install gcc or clang, or get one with: {_ZIG}"
    )


def compile_library(
    sources: Sequence[Path], library: Path, target: Target, flags: Sequence[str] = ()
) -> None:
    """`flags` come after the usual ones, and so can replace them. Raises BuildError."""
    _compile(sources, library, target, ["-shared", "-s", *flags, "-lm"])


def compile_object(source: Path, result: Path, target: Target, flags: Sequence[str] = ()) -> None:
    """The result can be one of the sources of a library. Raises BuildError."""
    _compile([source], result, target, ["-c", *flags])


def _compile(sources: Sequence[Path], result: Path, target: Target, flags: Sequence[str]) -> None:
    command = [*find_compiler(target), *_FLAGS, *["-fPIC"] * (target.system != "windows")]
    command += [*map(str, sources), "-o", str(result), *flags]
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as problem:
        raise BuildError(
            f"the compiler {command[0]} does not start ({problem}); check CC"
        ) from None
    if done.returncode:
        raise BuildError(f"{command[0]} cannot build {result.name}:\n{done.stderr[-2000:]}")
