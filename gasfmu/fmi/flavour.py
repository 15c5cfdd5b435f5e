"""Which kind of FMU to build."""

import platform
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from ..errors import CaseError
from ..values.fields import pick

RUNTIMES = ("python", "native")


class Target(NamedTuple):
    """A platform: its triple for zig, its folders in FMI 2 and FMI 3, and its file suffix."""

    zig: str | None
    fmi2: str
    fmi3: str
    suffix: str


PLATFORMS = {
    "linux": [Target("x86_64-linux-gnu.2.17", "linux64", "x86_64-linux", ".so")],
    "windows": [Target("x86_64-windows-gnu", "win64", "x86_64-windows", ".dll")],
    "macos": [
        Target("x86_64-macos", "darwin64", "x86_64-darwin", ".dylib"),
        Target("aarch64-macos", "aarch64-darwin", "aarch64-darwin", ".dylib"),
    ],
}


def this_machine() -> Target:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
    target = PLATFORMS[system][0]._replace(zig=None)
    if platform.machine().lower() in ("arm64", "aarch64"):
        return target._replace(fmi3=target.fmi3.replace("x86_64", "aarch64"))
    return target


@dataclass(frozen=True)
class Flavour:
    runtime: str = "python"
    fmi: int = 2
    platforms: tuple[str, ...] = ()
    """None at all means this machine."""

    @classmethod
    def checked(cls, runtime: str, fmi: int, platforms: str | Sequence[str] | None) -> Self:
        """From a user's arguments. Raises CaseError."""
        runtime = pick(runtime, RUNTIMES, "runtime")
        if fmi not in (2, 3):
            raise CaseError(f"the FMI version is 2 or 3, not {fmi!r}")
        words = [platforms] if isinstance(platforms, str) else platforms or []
        names = {pick(x, [*PLATFORMS, "all"], "platform") for w in words for x in w.split(",")}
        if runtime == "python" and (fmi == 3 or names):
            raise CaseError(
                "Python FMUs are FMI 2, for Linux and Windows; "
                "choose the native runtime for FMI 3 or a platform"
            )
        return cls(runtime, fmi, tuple(x for x in PLATFORMS if names & {x, "all"}))

    @property
    def targets(self) -> list[Target]:
        return [target for name in self.platforms for target in PLATFORMS[name]] or [this_machine()]
