"""Which kind of FMU to build."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ..compiler import Target, this_machine
from ..errors import CaseError
from ..values.fields import pick

RUNTIMES = ("python", "native")
PLATFORMS = {
    "linux": [Target("x86_64", "linux", is_cross=True)],
    "windows": [Target("x86_64", "windows", is_cross=True)],
    "macos": [
        Target("x86_64", "darwin", is_cross=True),
        Target("aarch64", "darwin", is_cross=True),
    ],
}


@dataclass(frozen=True)
class Flavour:
    runtime: str = "python"
    fmi: int = 2
    targets: tuple[Target, ...] = (this_machine(),)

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
        targets = tuple(x for name, own in PLATFORMS.items() if names & {name, "all"} for x in own)
        return cls(runtime, fmi, targets or (this_machine(),))

    def folder(self, target: Target) -> str:
        """Where the binary for one of its targets lies. FMI 2 has no name for ARM, so hosts look
        in the folder of x86-64, unless that is taken."""
        is_taken = target.processor != "x86_64" and len(self.targets) > 1
        if self.fmi == 3 or is_taken:
            return target.name
        return {"linux": "linux64", "windows": "win64", "darwin": "darwin64"}[target.system]
