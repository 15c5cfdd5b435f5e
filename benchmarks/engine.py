"""The network engine beside a plain NumPy and `splu` solver: 1,440 steps with changing loads.

Usage: python benchmarks/engine.py
"""

import time
import warnings

import numpy as np
from networks import mesh
from plain_solver import PlainSolver

import gasfmu
from gasfmu.engines.launch import launch
from gasfmu.values.profile import Array

STEPS, STEP = 1440, 60.0


def engine(case: gasfmu.Case) -> tuple[float, float, Array]:
    """Seconds to set up, seconds to run, and the pressures after each step."""
    begin = time.perf_counter()
    run = launch(case, "network")
    ready, rows = time.perf_counter(), []
    for i in range(STEPS):
        run.advance((i + 1) * STEP)
        rows.append(run.now.x[: len(case.nodes)].copy())
    return ready - begin, time.perf_counter() - ready, np.array(rows)


def plain(case: gasfmu.Case) -> tuple[float, float, Array]:
    run = launch(case, "network")
    solver = PlainSolver(run.mesh, run.now.x.copy())
    begin, rows = time.perf_counter(), []
    for i in range(STEPS):
        solver.step(i * STEP, STEP)
        rows.append(solver.p[: len(case.nodes)])
    return 0.0, time.perf_counter() - begin, np.array(rows)


def main() -> None:
    warnings.simplefilter("ignore", gasfmu.RangeWarning)
    launch(mesh(3, 1), "network")  # Loads the libraries.
    print("pipes  solver   set-up      run   speed-up   pressure error")
    for pipes in (3, 600, 4500):
        case = mesh(pipes, STEPS)
        exact = engine(case.with_({"simulation.step": STEP / 8}))[2]
        runs = [
            {"plain": plain(case), "gasfmu": engine(case)} for _ in range(3 if pipes < 1000 else 1)
        ]
        best = {name: min((run[name] for run in runs), key=lambda x: x[1]) for name in runs[0]}
        for name, (set_up, run, rows) in best.items():
            print(
                f"{pipes:5}  {name:6} {set_up:6.2f} s {run:6.2f} s {best['plain'][1] / run:9.1f}"
                f"{np.abs(rows / exact - 1).max():17.2e}"
            )


if __name__ == "__main__":
    main()
