"""The error in pressure of runs with no flags, against far finer ones.

Usage: python benchmarks/accuracy.py MORGEN

MORGEN is the folder that holds morgen's GasLib134.net and GasLib134/rand.ini.
"""

import argparse
import logging
import math
from pathlib import Path

import numpy as np

import gasfmu
from gasfmu.mesh.mesh import Mesh
from gasfmu.mesh.resolution import SETTLING_TIME
from gasfmu.solver.accuracy import PRESSURE_TARGET, SWING_TARGET
from gasfmu.values.profile import Array

SEGMENT_LENGTH, STEP = 250.0, 2.0


def finer(case: gasfmu.Case) -> gasfmu.Case:
    """With the same rows, and in no pipe with fewer segments than `case`."""
    pipes = {
        x.name: {
            "segments": max(math.ceil(x.values["length"] / SEGMENT_LENGTH), x.segments),
            "segment_length": None,
        }
        for x in case.elements.values()
        if x.kind == "pipes"
    }
    rows = case.simulation.output or case.simulation.step
    return case.with_(pipes=pipes, simulation={"step": STEP, "output": rows})


def segments(case: gasfmu.Case) -> int:
    return sum(x.segments for x in case.elements.values() if x.kind == "pipes")


def since_jump(case: gasfmu.Case, time: Array) -> Array:
    """Seconds since a profile last jumped. A row at a jump shows the state before it."""
    jumps = [-math.inf]
    for group in Mesh(case).signals.groups:
        if group.stepwise:
            jumps += np.array(group.times[1:])[np.diff(group.table, axis=0).any(1)].tolist()
    jumps.sort()
    return time - np.array(jumps)[np.searchsorted(jumps, time) - 1]


def compare(name: str, case: gasfmu.Case) -> None:
    with gasfmu.Simulation(case) as default:
        default.run()
    reference = finer(default.case)
    found, fine = default.results(), gasfmu.run(reference)
    np.testing.assert_allclose(found.time, fine.time)
    p, exact = (np.array([x[f"{node}.p"] for node in case.nodes]) for x in (found, fine))
    target = np.maximum(
        SWING_TARGET * np.ptp(exact, axis=1, keepdims=True), PRESSURE_TARGET * exact
    )
    error, age = np.abs(p - exact), since_jump(case, found.time)
    share, judged = error / target, age >= SETTLING_TIME

    print(f"{name}: {len(case.nodes)} nodes, {len(found.time):,} rows")
    print(f"  segments: {segments(default.case):,}, against {segments(reference):,}")
    bar, percent = error[:, judged].max() / 1e5, 100 * (error / exact)[:, judged].max()
    print(f"  largest error: {bar:.2g} bar, {percent:.2g} % of the pressure")
    print(f"  values within the target: {100 * np.mean(share[:, judged] <= 1):.2f} %")
    for seconds in (SETTLING_TIME, 300, 600):
        largest = share[:, age >= seconds].max()
        print(
            f"  largest share of the target from {seconds / 60:g} min after a jump: {largest:.3f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("morgen", type=Path, help="the folder that holds GasLib134.net")
    folder = parser.parse_args().morgen
    logging.disable(logging.WARNING)
    try:
        gaslib = gasfmu.convert(folder / "GasLib134.net", scenario=folder / "GasLib134/rand.ini")
    except gasfmu.CaseError as problem:
        parser.error(str(problem))
    compare("region", gasfmu.load("region"))
    compare("GasLib-134", gaslib)


if __name__ == "__main__":
    main()
