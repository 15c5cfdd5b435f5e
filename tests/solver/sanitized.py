"""What `test_sanitizers.py` runs in a process of its own. The argument names one function."""

import os
import sys
import warnings

import numpy as np
from solver.inputs import line
from solver.networks import random_network

import gasfmu
from gasfmu.engines.launch import launch


def tracked(case):
    """The supply's gas turns into a blend."""
    (supply,) = (name for name, node in case.nodes.items() if node.pressure)
    share = gasfmu.Profile([0, case.simulation.stop / 4], [0.05, 0.3])
    return case.with_({f"nodes.{supply}.feed.green": share}, gases={"green": "hydrogen"})


def overloaded(case, start):
    name = next(name for name, node in case.nodes.items() if node.demand)
    return case.with_({f"nodes.{name}.demand": gasfmu.Profile([0, 60], [start, 1e6])})


def fails(case, engine):
    try:
        gasfmu.run(case, engine=engine)
    except gasfmu.SimulationError:
        return True
    return False


def work():
    for seed in range(6):
        case = random_network(seed).with_(simulation={"model": ("real", "phs", "lumped")[seed % 3]})
        gasfmu.run(case, engine="network")
        case = case.with_(defaults={"segments": 2})
        gasfmu.gradient(case, {"linepack": 1.0}, ["pipes.*.diameter", "nodes.*.demand"])
        for engine in ("network", "fmu") if seed < 2 else ("network",):
            with gasfmu.Simulation(case, engine=engine, runtime="native") as sim:
                sim.run(case.simulation.stop / 2)
                with sim.branch() as resumed:
                    resumed.run()
            gasfmu.run(tracked(case), engine=engine, runtime="native")
            assert fails(overloaded(case, 0.0), engine)
        assert fails(overloaded(case, 1e6), "network")
    print("all work is done")


def overrun():
    """Has the solver write a stage to an array that is one number short."""
    run = launch(line().with_({"pipes.p.segments": 200}), "network")
    run.step(60)
    run.problem.call("stage", 0, np.zeros(len(run.memory.stage) - 1))


def misalign():
    """Has the solver write a row to an odd address."""
    run = launch(line(), "network")
    rows = np.zeros(8001, np.uint8)[1:].view(float)
    run.problem.call("rows", 600.0, 600.0, 600.0, run.effort, rows, 1)


if __name__ == "__main__":
    del os.environ["LD_PRELOAD"]  # It would slow the compiler down.
    warnings.simplefilter("ignore", gasfmu.RangeWarning)
    globals()[sys.argv[1]]()
