"""Cases and reference solutions that several tests share."""

from ctypes.util import find_library
from pathlib import Path

import numpy as np
import pytest

import gasfmu

HEIGHTS = (0, 500, -500, 1000, -1000)
needs_tbb = pytest.mark.skipif(not find_library("tbb"), reason="ecos needs libtbb12")
PIPE = {"diameter": 0.6, "roughness": 1.2e-5}
PAPAY = {"equation_of_state": "papay"}
"""Most references here were worked out with Papay's Z and a constant viscosity."""
COARSE = {"segment_length": 25e3}
"""Long segments keep the tests quick. Those in defaults/ leave the segments to gasfmu."""


def reference(kind, height=0):
    """Columns of the benchmark's solution, computed apart from gasfmu."""
    path = Path(__file__).parent / f"reference/triangle_{kind}_h{height:+d}.csv"
    names = path.read_text().partition("\n")[0].split(",")
    return dict(zip(names, np.loadtxt(path, delimiter=",", skiprows=1).T, strict=True))


def triangle(height=0, **simulation):
    return gasfmu.load("triangle").with_({"nodes.n1.height": height}, simulation=simulation)


def coarse(case):
    """The case with segments of up to 25 km and with fixed steps, which is quick in any engine."""
    return case.with_(defaults=COARSE, simulation={"fixed_step": True})


def with_stubs(case, length):
    """The benchmark with two short pipes in front of the load of n3."""
    demand = case.nodes["n3"].demand
    return case.with_(
        nodes={"n3": {"demand": None}, "s1": {}, "s2": {"demand": demand}},
        pipes={
            "stub1": {"from": "n3", "to": "s1", "length": length},
            "stub2": {"from": "s1", "to": "s2", "length": length},
        },
    )


def line(supply=50e5, demand=30.0, gas=None, simulation=None, **pipe):
    """A supply `a` and a load `b`, joined by the pipe `line`. Its usual gas is the paper's."""
    return gasfmu.Case(
        gas=PAPAY if gas is None else gas,
        simulation=simulation or {},
        defaults=PIPE | COARSE,
        nodes={"a": {"pressure": supply}, "b": {"demand": demand}},
        pipes={"line": {"from": "a", "to": "b", "length": 50e3, **pipe}},
    )


def deviation(results, expected, columns=("n2.p", "n3.p")):
    """The largest relative difference at the times of `results`, in per cent."""
    return 100 * max(
        np.abs(
            results[name] / np.interp(results["time"], expected["time"], expected[name]) - 1
        ).max()
        for name in columns
    )


def pressure_columns(case):
    return [f"{name}.p" for name in case.nodes]


def random_tables(seed, size=6, hills=200.0, shortest=2.0):
    """A meshed network with one or two supplies, and loads that change within an hour."""
    rng = np.random.default_rng(seed)
    nodes = {f"n{i}": {"height": rng.uniform(-hills, hills)} for i in range(size)}
    for i, node in enumerate(nodes.values()):
        if i == 0 or (i == 1 and seed % 2):
            node["pressure"] = gasfmu.Profile([0, 2400], 60e5 + rng.uniform(-2e4, 2e4, 2))
        else:
            node["demand"] = gasfmu.Profile([0, 1000, 2500], rng.uniform(-3, 12, 3))
    ends = [(int(rng.integers(i)), i) for i in range(1, size)]
    ends += [rng.choice(size, 2, replace=False) for _ in range(size // 2)]
    pipes = {
        f"p{i}": {
            "from": f"n{a}",
            "to": f"n{b}",
            "length": 30e3 if a + b == 1 else np.exp(rng.uniform(np.log(shortest), np.log(60e3))),
            "diameter": rng.uniform(0.4, 0.9),
            "roughness": rng.uniform(1e-6, 1e-4),
        }
        for i, (a, b) in enumerate(ends)
    }
    return {
        "simulation": {"stop": 3600, "step": 300, "fixed_step": True},
        "defaults": COARSE,
        "nodes": nodes,
        "pipes": pipes,
    }


def random_stations(seed, size=14):
    """A random network in which some pipes begin with a device whose setting changes."""
    rng = np.random.default_rng(seed)
    tables = random_tables(seed, size, shortest=200.0)

    def changing(*values):
        return gasfmu.Profile(
            [0, *np.sort(rng.uniform(300, 3000, 2))], rng.choice(values, 3), None, "step"
        )

    kinds = [
        ("valves", lambda: {"open": changing(1, 1, 0)}),
        ("check_valves", dict),
        ("short_pipes", dict),
        ("resistors", lambda: {"pressure_loss": rng.uniform(1e3, 1e5)}),
        ("resistors", lambda: {"drag_factor": rng.uniform(1, 50), "diameter": 0.4}),
        (
            "regulators",
            lambda: {"outlet_pressure": changing(50e5, 55e5, 65e5), "bypass": changing(0, 0, 1)},
        ),
        ("compressors", lambda: {"ratio": changing(1, 1.02, 1.1), "bypass": changing(0, 0, 1)}),
        ("compressors", lambda: {"outlet_pressure": 64e5, "max_power": changing(0, 1e5, 1e6)}),
        (
            "compressors",
            lambda: {"flow": changing(0, 10, 40), "max_ratio": 1.2, "running": changing(1, 1, 0)},
        ),
    ]
    for node in tables["nodes"].values():
        if "demand" in node:
            node["demand"] = gasfmu.Profile([0, 2000], rng.uniform(0, 3, 2))
    for name, pipe in tables["pipes"].items():
        while rng.random() < 0.4:
            table, settings = kinds[rng.integers(len(kinds))]
            inner = f"{name}_{len(tables['nodes'])}"
            tables["nodes"][inner] = {"height": tables["nodes"][pipe["from"]]["height"]}
            ends = {"from": pipe["from"], "to": inner}
            tables.setdefault(table, {})[f"x{inner}"] = ends | settings()
            pipe["from"] = inner
    return tables
