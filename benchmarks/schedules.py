"""What an optimal schedule takes: beside SLSQP with finite differences, and as networks grow.

Usage: python benchmarks/schedules.py GASLIB_FOLDER
"""

import logging
import sys
import time
import warnings
from itertools import pairwise
from pathlib import Path

import numpy as np
from networks import seconds
from scipy.optimize import Bounds, minimize

import gasfmu

TWO_STATIONS = Path(__file__).parents[1] / "tests/reference/schedule.toml"
HOURS = np.arange(25) * 3600.0
PRICE = gasfmu.Profile(HOURS[[0, 5, 8, 13, 19, 24]], [40, 40, 120, 60, 150, 40])
WAVE = 1 + 0.15 * np.sin(2 * np.pi * HOURS / 86400)


def with_differences(case: gasfmu.Case) -> tuple[float, int]:
    """The cost that SLSQP reaches over ordinary runs of `TWO_STATIONS`, and how many it takes."""
    knots, starts = HOURS[::2], {"c1": 60.0, "c2": 62.0}
    runs: dict[bytes, tuple[float, np.ndarray]] = {}

    def run(bars: np.ndarray) -> tuple[float, np.ndarray]:
        if bars.tobytes() not in runs:
            profiles = {
                f"compressors.{name}.outlet_pressure": gasfmu.Profile(knots, [start, *own], "bar")
                for (name, start), own in zip(starts.items(), bars.reshape(2, -1), strict=True)
            }
            found = gasfmu.run(case.with_(profiles))
            rate = PRICE(found.time) * (found["c1.power"] + found["c2.power"]) / 3.6e9
            room = [
                (found[f"{name}.p"][1:] - node.min_pressure) / 1e5
                for name, node in case.nodes.items()
                if node.min_pressure
            ]
            packed = 100 * (found["linepack"][-1] / found["linepack"][0] - 1)
            cost = np.diff(found.time) @ (rate[1:] + rate[:-1]) / 2
            runs[bars.tobytes()] = cost, np.r_[(*room, packed)]
        return runs[bars.tobytes()]

    end = minimize(
        lambda x: run(x)[0] / 100,
        np.repeat(list(starts.values()), len(knots) - 1),
        method="SLSQP",
        bounds=Bounds(52, 70),
        constraints={"type": "ineq", "fun": lambda x: run(x)[1]},
        options={"eps": 1e-3, "ftol": 1e-3, "maxiter": 100},
    )
    return run(end.x)[0], len(runs)


def gaslib40(folder: Path) -> gasfmu.Case:
    """Four fifths of the nomination, with demands that swing. Each station's ratio is chosen."""
    case = gasfmu.convert(folder / "GasLib-40.net", pressure={"source_1": "65 bar"}, scale=0.8)
    stations = [name for name, x in case.elements.items() if x.kind == "compressors"]
    return case.with_(
        simulation={"step": "5 min"},
        nodes={
            name: {"demand": gasfmu.Profile(HOURS, x.demand * WAVE), "min_pressure": "40 bar"}
            for name, x in case.nodes.items()
            if x.demand
        },
        compressors={
            name: {
                "bypass": None,
                "ratio": 1.2,
                "max_outlet_pressure": None,
                "min_inlet_pressure": None,
                "max_flow": None,
            }
            for name in stations
        },
        optimize={
            "price": PRICE,
            "controls": {f"{name}.ratio": {"min": 1.0, "max": 1.6} for name in stations},
        },
    )


def star(lines: int, towns: int) -> gasfmu.Case:
    """Lines from one hub. Each has a station, and then 120 km along which its towns lie."""
    nodes: dict[str, dict[str, object]] = {"field": {"pressure": 50e5}, "hub": {}}
    pipes = {"feed": {"from": "field", "to": "hub", "length": 30e3, "diameter": 0.6 * lines**0.4}}
    for line in range(lines):
        names = [f"n{line}_{i}" for i in range(towns + 1)]
        load = gasfmu.Profile(HOURS, (70 + 20 * line / lines) / towns * np.roll(WAVE, line))
        nodes[names[0]] = {}
        for a, b in pairwise(names):
            nodes[b] = {"demand": load, "min_pressure": 52e5}
            pipes[f"to_{b}"] = {"from": a, "to": b, "length": 120e3 / towns}
    stations = {
        f"c{i}": {"from": "hub", "to": f"n{i}_0", "outlet_pressure": 64e5} for i in range(lines)
    }
    controls = {f"{name}.outlet_pressure": {"min": 52e5, "max": 70e5} for name in stations}
    return gasfmu.Case(
        simulation={"step": "5 min"},
        defaults={"diameter": 0.55, "roughness": 2e-5},
        nodes=nodes,
        pipes=pipes,
        compressors=stations,
        optimize={"price": PRICE, "controls": controls},
    )


def show(name: str, case: gasfmu.Case) -> float:
    run = seconds(lambda: gasfmu.run(case), 2)
    begin = time.perf_counter()
    found = gasfmu.optimize(case)
    taken = time.perf_counter() - begin
    kinds = [x.kind for x in case.elements.values()]
    print(
        f"{name:14} {kinds.count('pipes'):5} pipes {kinds.count('compressors'):3} stations "
        f"{taken:6.2f} s = {taken / run:4.0f} runs, cost {found.cost:9.1f} for "
        f"{found.given_cost:9.1f}{'' if found.converged else ', NOT converged'}",
        flush=True,
    )
    return taken


def main(folder: Path) -> None:
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", gasfmu.RangeWarning)
    case = gasfmu.load(TWO_STATIONS)
    gasfmu.optimize(case)  # Fills the cache.
    ours, begin = show("two stations", case), time.perf_counter()
    cost, runs = with_differences(case)
    theirs = time.perf_counter() - begin
    print(f"with differences: {theirs:.1f} s, {runs} runs, cost {cost:.1f}; {ours / theirs:.3f}")
    show("GasLib-40", gaslib40(folder))
    for lines, towns in ((2, 10), (2, 100), (2, 1000), (6, 10), (20, 10)):
        show("star", star(lines, towns))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
