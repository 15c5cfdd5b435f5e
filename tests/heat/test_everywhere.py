"""Heat in every engine, in the network FMU and in snapshots, on networks that switch."""

import numpy as np
import pytest
from operated_networks import OperatedNetwork
from pytest import approx
from solver.backends import BACKENDS, Bench

import gasfmu
from gasfmu import Case, Simulation

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def heated(tracks=True):
    stops = [[0, True], [1800, False], [2700, True]]
    feed = {"injection": [[0, 0.0], [1200, 4.0]], "feed": "green" if tracks else None}
    return Case(
        simulation={"stop": "1 h", "step": "5 min"},
        gases={"green": "hydrogen"} if tracks else {},
        defaults={"diameter": 0.5, "roughness": 2e-5, "segments": 3, "ground_temperature": "5 °C"},
        nodes={
            "entry": {"pressure": "50 bar", "temperature": "30 °C"},
            "suction": feed,
            "discharge": {},
            "city": {"demand": 30.0, "height": 150},
            "town": {"demand": 5.0, "height": 150},
        },
        pipes={
            "up": {"from": "entry", "to": "suction", "length": 10e3},
            "down": {"from": "discharge", "to": "city", "length": 30e3},
        },
        compressors={
            "c": {
                "from": "suction",
                "to": "discharge",
                "ratio": 1.3,
                "cool_to": 310,
                "running": stops,
            }
        },
        regulators={"r": {"from": "city", "to": "town", "outlet_pressure": 8e5, "preheat_to": 278}},
    )


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("heated"))


@pytest.mark.parametrize("backend", [x for x in BACKENDS if x != "network-native"])
def test_every_back_end_gives_the_network_engines_results(bench, backend):
    own, other = (bench.outcome(x, heated()) for x in ("network-native", backend))
    assert not other.failure
    for name, values in own.columns.items():
        assert other.columns[name] == approx(values, abs=2e-4 * (1 + np.abs(values).max())), name


@pytest.mark.parametrize("engine", ["network", "fmu"])
@pytest.mark.parametrize("tracks", [False, True])
def test_a_snapshot_goes_on_exactly(engine, tracks):
    with Simulation(heated(tracks), engine=engine) as sim:
        sim.run("35 min")
        snapshot = sim.snapshot()
        sim.run()
        with Simulation(snapshot) as resumed:
            resumed.run()
            for name, values in resumed.results().items():
                assert values == approx(sim.results()[name][7:], rel=1e-6, abs=1e-5), name


@pytest.mark.parametrize("seed", [x for x in range(18) if x % 3])
def test_a_random_network_balances_its_energy(seed):
    case = OperatedNetwork(seed).case()
    case = case.with_({"nodes.n0.temperature": [[0, 300.0], [5000, 320.0]], "simulation.stop": 1e4})
    results = gasfmu.run(case)
    books = [abs(x).max() for name, x in results.balance.items() if name.startswith("heat_")]
    assert abs(results.balance["heat_residual"]).max() < 1e-6 * max(books)
