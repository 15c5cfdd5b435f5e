"""Whole commands beside those of the first release, on a day of morgen's GasLib-134.

Usage: python benchmarks/commands.py MORGEN_FOLDER [NAME ...]

The names pick rows. The release is taken from git, and both versions start with a filled cache.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from networks import seconds

RELEASE = "ec07432"
ROOT = Path(__file__).resolve().parents[1]


def rows(folder: Path) -> dict[str, tuple[list[str], list[str], int]]:
    """The arguments then and now, and how often to repeat them."""
    day = ["run", f"{folder}/GasLib134.net", "--scenario", f"{folder}/GasLib134/rand.ini"]
    coarse = [*day, "--engine", "fmu", "--model", "phs", "--segments", "1", "--runtime"]
    return {
        "default": ([*day, "--engine", "network", "--runtime", "native"], day, 5),
        "help": (["--help"], ["--help"], 5),
        "native": ([*coarse, "native"], [*coarse, "native"], 2),
        "native-fixed": ([*coarse, "native"], [*coarse, "native", "--fixed-step"], 1),
        "python-fixed": ([*coarse, "python"], [*coarse, "python", "--fixed-step"], 1),
        "python": ([*coarse, "python"], [*coarse, "python"], 1),
    }


def command(source: Path, scratch: Path, arguments: list[str]) -> None:
    own = {"PYTHONPATH": str(source), "GASFMU_CACHE": str(scratch / "cache")}
    subprocess.run(
        [sys.executable, "-m", "gasfmu", *arguments],
        cwd=scratch,
        env=os.environ | own | {"PYTHONDONTWRITEBYTECODE": ""},  # An installed copy has bytecode.
        capture_output=True,
        check=True,
    )


def unpack_release(scratch: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASE, "gasfmu"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(scratch / "release", filter="data")
    return scratch / "release"


def main(folder: Path, names: list[str], scratch: Path) -> None:
    release = unpack_release(scratch)
    print("row              release       now    ratio")
    for name in names or rows(folder):
        then, now, repeats = rows(folder)[name]
        runs = (release, then), (ROOT, now)
        for source, arguments in runs:
            command(source, scratch, arguments + ["--stop", "1min"] * (name != "help"))
        times = [
            [seconds(partial(command, x, scratch, y)) for x, y in runs] for _ in range(repeats)
        ]
        old, new = map(min, zip(*times, strict=True))
        print(f"{name:14} {old:7.2f} s {new:7.2f} s {new / old:8.3f}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).resolve(), sys.argv[2:], Path(scratch))
