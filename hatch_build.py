"""Compiles the solver, the laws and the component FMUs when the package is built or installed.

GASFMU_PLATFORM names another platform to build a wheel for, with zig:

    GASFMU_PLATFORM=x86_64-windows python -m build --wheel
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

WHEEL_TAGS = {
    "x86_64-linux": "manylinux2014_x86_64",
    "aarch64-linux": "manylinux2014_aarch64",
    "x86_64-windows": "win_amd64",
    "x86_64-darwin": "macosx_11_0_x86_64",
    "aarch64-darwin": "macosx_11_0_arm64",
}
_TRIAL = """
import sys
from pathlib import Path
from gasfmu.compiler import compile_library, system_compiler, this_machine
source = Path(sys.argv[1], "trial.c")
source.write_text("#include <math.h>\\ndouble root(double x) { return sqrt(x); }\\n")
assert system_compiler()
compile_library([source], source.with_suffix(this_machine().suffix), this_machine())
"""


class CompilingHook(BuildHookInterface):
    def dependencies(self) -> list[str]:
        """zig takes 400 MB, so it is asked for only where nothing else can build."""
        return ["ziglang>=0.13"] if _platform() or not self._has_compiler() else []

    def _has_compiler(self) -> bool:
        """Whether one really works. A Mac has a `cc` that only offers to install one."""
        with tempfile.TemporaryDirectory() as scratch:
            command = [sys.executable, "-c", _TRIAL, scratch]
            return not subprocess.run(command, cwd=self.root, capture_output=True).returncode

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        platform, built = _platform(), Path(self.root, "gasfmu", "_built")
        root = Path(self.root, "build", "cross") if platform else built
        variables = dict(os.environ)
        variables.pop("GASFMU_CFLAGS", None)  # A run without them would find nothing built.
        if not platform and not self._has_compiler():
            variables["CC"] = "zig"
        variables["PYTHONIOENCODING"] = "utf-8"
        command = [sys.executable, "-m", "gasfmu.prebuild", str(root), platform]
        listed = subprocess.check_output(command, cwd=self.root, env=variables, encoding="utf-8")
        if version == "editable":
            return
        for folder in map(Path, listed.splitlines()):
            place = Path("gasfmu", "_built", folder.relative_to(root)).as_posix()
            build_data["force_include"][str(folder)] = place
        here = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        if here.startswith("macosx"):  # The interpreter may be one for both processors.
            here = WHEEL_TAGS[f"{os.uname().machine.replace('arm64', 'aarch64')}-darwin"]
        build_data.update(pure_python=False, tag=f"py3-none-{WHEEL_TAGS.get(platform, here)}")


def _platform() -> str:
    platform = os.environ.get("GASFMU_PLATFORM", "")
    if platform and platform not in WHEEL_TAGS:
        sys.exit(f"error: GASFMU_PLATFORM is {platform!r}; choose one of {', '.join(WHEEL_TAGS)}")
    return platform
