"""Our master beside libcosim's fixed-step master, on the same native FMUs, at equal accuracy.

Usage: python benchmarks/masters.py
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from networks import PLAIN

import gasfmu
from gasfmu.fmi.archive import write_archive
from gasfmu.fmi.flavour import Flavour
from gasfmu.fmi.ssp import ssp_files
from gasfmu.mesh.mesh import Mesh
from gasfmu.values.profile import Array

HOST = Path(__file__).parents[1] / "tests/exports/ssp_host.py"
LADDER = (3600, 1800, 1200, 900, 600, 300, 200, 120, 60, 50, 40, 30, 20, 10, 5, 2, 1, 0.5, 0.2)
LADDER += (0.1, 0.05, 0.04, 0.03, 0.02, 0.015, 0.01)
DAY, TARGET = 86400, 1e-4
WATCH = ["n2.p", "n3.p"]

Outcome = tuple[float, Array]
"""The seconds taken, and the watched pressures of each row that was reached."""


def with_stubs(case: gasfmu.Case) -> gasfmu.Case:
    """Two 500 m pipes in front of the load of n3."""
    return case.with_(
        nodes={"n3": {"demand": None}, "s1": {}, "s2": {"demand": case.nodes["n3"].demand}},
        pipes={
            "stub1": {"from": "n3", "to": "s1", "length": 500},
            "stub2": {"from": "s1", "to": "s2", "length": 500},
        },
    )


def interval(step: float) -> float:
    return max(step, 600)


def ours(case: gasfmu.Case, step: float) -> Outcome:
    begin = time.perf_counter()
    results = gasfmu.run(case, engine="fmu", runtime="native", step=step, output=interval(step))
    return time.perf_counter() - begin, np.column_stack([results[x][1:] for x in WATCH])


def libcosim(archive: Path, step: float) -> Outcome:
    job = {"host": "libcosim", "path": str(archive), "step": step, "watch": WATCH}
    job |= {"every": round(interval(step) / step), "rows": round(DAY / interval(step))}
    answer = archive.with_suffix(".json")
    subprocess.run(
        [sys.executable, HOST, answer],
        input=json.dumps(job).encode(),
        env=os.environ | {"TMPDIR": str(archive.parent)},
        capture_output=True,
        check=True,
    )
    found = json.loads(answer.read_text())
    return found["seconds"], np.array(found["rows"])


def longest_step(master: Callable[[float], Outcome], exact: Array) -> tuple[float, float, float]:
    """The first step of the ladder that meets the target, its error, and its best time."""
    for step in LADDER:
        seconds, rows = master(step)
        stride = round(interval(step) / 300)
        expected = exact[stride::stride]
        if len(rows) == len(expected) and (error := np.abs(rows / expected - 1).max()) <= TARGET:
            repeats = [master(step)[0] for _ in range(2 if seconds < 5 else 0)]
            return step, error, min([seconds, *repeats])
    raise SystemExit("no step of the ladder is accurate enough")


def main(folder: Path) -> None:
    triangle = gasfmu.load("triangle").with_(simulation=PLAIN)
    print("case       master         step      error       time")
    for name, case in (("benchmark", triangle), ("stubs", with_stubs(triangle))):
        fine = gasfmu.run(case, engine="network", runtime="native", step=2, output=300)
        exact = np.column_stack([fine[x] for x in WATCH])
        archive = write_archive(folder / f"{name}.ssp", ssp_files(Mesh(case), Flavour("native"))[0])
        for master in (partial(ours, case), partial(libcosim, archive)):
            step, error, seconds = longest_step(master, exact)
            figures = f"{step:8g} s {100 * error:8.4f} % {seconds:8.3f} s"
            print(f"{name:10} {master.func.__name__:8} {figures}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
