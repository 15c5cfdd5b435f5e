"""Whole commands, and the steps of a script, beside those of an earlier release.

Usage: python benchmarks/commands.py MORGEN_FOLDER [NAME ...]

The names pick rows. The release is taken from git, and starts with a filled cache.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

from networks import seconds

RELEASE = "3b190fc"
ROOT = Path(__file__).resolve().parents[1]
JUMPING = """
import sys, time
import numpy as np
import gasfmu

case = gasfmu.convert(sys.argv[1], scenario=sys.argv[2])
with gasfmu.Simulation(case) as sim:
    begin = time.perf_counter()
    for lift, drop in np.random.default_rng(0).uniform(0, 1e5, (300, 2)):
        sim["compressor_42_43.outlet_pressure"] = 80e5 + lift
        sim["n135.pressure"] = 80e5 - drop / 2
        sim.step()
    print((time.perf_counter() - begin) / 300)
"""
"""A script that prints how long a step takes whose set-points jump."""


class Row(NamedTuple):
    arguments: list[str]
    """Those of Python."""
    repeats: int
    target: float
    """The highest ratio that is aimed at."""


def rows(folder: Path, release: Path) -> dict[str, Row]:
    network, scenario = f"{folder}/GasLib134.net", f"{folder}/GasLib134/rand.ini"
    run, in_python = ["-m", "gasfmu", "run"], ["--engine", "fmu", "--runtime", "python"]
    day = [*run, network, "--scenario", scenario]
    return {
        "region-python": Row([*run, f"{release}/gasfmu/examples/region.toml", *in_python], 1, 0.25),
        "day-python": Row([*day, *in_python, "--model", "phs", "--segments", "1"], 1, 0.33),
        "day": Row(day, 10, 0.5),
        "jumping": Row(["-c", JUMPING, network, scenario], 3, 0.2),
    }


def timed(source: Path, scratch: Path, arguments: list[str]) -> float:
    """The seconds that a command takes, or that a script prints."""
    own = {"PYTHONPATH": str(source), "GASFMU_CACHE": str(scratch / "cache")}
    call = partial(
        subprocess.check_output,
        [sys.executable, *arguments],
        cwd=scratch,
        env=os.environ | own | {"PYTHONDONTWRITEBYTECODE": ""},  # An installed copy has bytecode.
        stderr=subprocess.DEVNULL,
    )
    return float(call()) if arguments[0] == "-c" else seconds(call)


def unpack_release(scratch: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASE, "gasfmu"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(scratch / "release", filter="data")
    return scratch / "release"


def main(folder: Path, names: list[str], scratch: Path) -> None:
    sources = unpack_release(scratch), ROOT
    known = rows(folder, sources[0])
    print("row                release         now    ratio   target")
    for name in names or known:
        arguments, repeats, target = known[name]
        for source in sources:
            timed(source, scratch, arguments + ["--stop", "1min"] * (arguments[0] == "-m"))
        times = [[timed(source, scratch, arguments) for source in sources] for _ in range(repeats)]
        old, new = map(min, zip(*times, strict=True))
        print(f"{name:14} {old:9.4g} s {new:9.4g} s {new / old:8.3f} {target:8.2f}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).resolve(), sys.argv[2:], Path(scratch))
