"""All the features of an operated network at once, in every engine and as an FMU."""

import fmpy
import numpy as np
import pytest
from ideal_gas import events_of, line
from operated_networks import OperatedNetwork
from pytest import approx
from solver.backends import BACKENDS, Bench

import gasfmu
from gasfmu import Case, CaseError, Simulation

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def operated(**more):
    """A line ruptures, a rule shuts it, and the storage and a compressor take over."""
    return Case(
        simulation={"stop": "3 h", "step": "5 min"},
        defaults={"diameter": 0.5, "roughness": 2e-5, "segments": 4},
        nodes={
            "entry": {"pressure": "60 bar"},
            "mid": {"height": 80},
            "boosted": {"height": 80},
            "city": {"demand": 70.0, "curtail_below": "52 bar"},
            "town": {"demand": 4.0, "curtail_below": "10 bar"},
        },
        pipes={
            "north": line("entry", "mid", 40e3),
            "south": line("entry", "mid", 40e3, diameter=0.35),
            "last": line("boosted", "city", 20e3),
        },
        compressors={
            "c1": {"from": "mid", "to": "boosted", "ratio": 1.0, "min_inlet_pressure": 50e5}
        },
        regulators={
            "gate": {"from": "city", "to": "town", "outlet_pressure": 16e5, "max_flow": 3.0}
        },
        storages={"cavern": {"node": "city", "volume": 1e5, "initial_pressure": "120 bar"}},
        leaks={"hole": {"pipe": "north", "at": 15e3, "diameter": 0.1, "open": [[0, 0], [1800, 1]]}},
        rules={
            "isolate": {
                "when": "mid.p",
                "below": "54 bar",
                "delay": 60,
                "set": {"north.open": False},
            },
            "help": {
                "when": "city.unserved_volume",
                "above": "20000 Nm3",
                "set": {"cavern.flow": 15.0, "c1.ratio": 1.1},
            },
        },
    ).with_(**more)


def tracked():
    return operated(
        gases={"green": "hydrogen"},
        storages={"cavern": {"shares": {"green": 0.2}}},
        nodes={"mid": {"injection": 1.0, "feed": "green", "curtail_above": "56 bar"}},
    )


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("operated"))


@pytest.mark.parametrize("backend", [x for x in BACKENDS if x != "network-native"])
@pytest.mark.parametrize("build", [operated, tracked])
def test_every_back_end_gives_the_network_engines_results(bench, build, backend):
    own, other = (bench.outcome(x, build()) for x in ("network-native", backend))
    assert not other.failure
    assert own.columns["cavern.q"][-1] == approx(15)
    for name, values in own.columns.items():
        assert other.columns[name] == approx(values, abs=1e-3 * (1 + np.abs(values).max())), name


@pytest.mark.parametrize("build", [operated, tracked])
def test_the_books_balance(build):
    results = gasfmu.run(build())
    balance, lost = results.balance, results["hole.lost"][-1]
    assert max(abs(balance[x]).max() for x in balance if x.startswith("residual")) < 1e-3
    unserved = results["city.unserved_volume"][-1] + results["town.unserved_volume"][-1]
    assert balance["left"][-1] == approx(74 * 10800 - unserved + lost)
    assert [event for _, event in events_of(results, "north")] == ["shut"]


@pytest.mark.parametrize("build", [operated, tracked])
def test_a_snapshot_goes_on_exactly(engine, build):
    with Simulation(build(), engine=engine) as sim:
        sim.run("1 h")
        snapshot = sim.snapshot()
        sim.run()
        with Simulation(snapshot) as resumed:
            resumed.run()
            for name, values in resumed.results().items():
                assert values == approx(sim.results()[name][12:], rel=1e-6, abs=1e-5), name


@pytest.mark.parametrize("runtime", ["native", "python"])
def test_a_host_takes_an_input_back_from_a_rule(tmp_path, runtime):
    path = gasfmu.export(operated(), "fmu", tmp_path / "network.fmu", runtime=runtime)
    flow = np.array(
        [(0, 0), (9000, 0), (9000, 5), (10800, 5)], [("time", float), ("cavern.flow", float)]
    )
    rows = fmpy.simulate_fmu(path, input=flow)
    assert (rows["cavern.q"][rows["time"] == 8700], rows["cavern.q"][-1]) == approx((15, 5))


def with_plant(**connections):
    return operated(
        fmus={"plant": {"component": "GasPlant", "inputs": {"power_set": "100 MW"}}},
        connections=[
            {"from": "city.p", "to": "plant.p"},
            {"from": "plant.fuel", "to": "city.demand"},
        ],
    )


def test_rules_fire_beside_an_attached_plant_which_is_said_not_to_notice_its_curtailment():
    results = gasfmu.run(with_plant())
    fuel = results["plant.fuel"][0]
    alone = gasfmu.run(operated(nodes={"city": {"demand": 70 + fuel}}))
    for rule in ("isolate", "help"):
        assert events_of(results, rule) == [(approx(events_of(alone, rule)[0][0], abs=2), "fired")]
    assert any('"city.unserved"' in text for text in results.warnings)


def test_a_rule_on_an_attached_fmu_is_refused_by_name():
    with pytest.raises(
        CaseError, match=r'rules\.help\.when: "plant\.power" belongs to an attached'
    ):
        with_plant().with_({"rules.help.when": "plant.power"})


def test_verify_finds_the_pressures_of_a_run_with_rules_within_their_target():
    results = gasfmu.run(operated(defaults={"segments": None}), verify=True)
    assert "That is within the target" in results.summary


@pytest.mark.parametrize("seed", range(24))
def test_a_random_network_runs_to_its_end_and_serves_no_load_below_its_limit(seed):
    case = OperatedNetwork(seed).case()
    results = gasfmu.run(case)
    balance = results.balance
    assert abs(balance["residual"]).max() < 1e-8 * (1 + balance["entered"][-1])
    for name, node in case.nodes.items():
        if node.curtail_below:
            is_low = results[f"{name}.p"] < node.curtail_below * (1 - 1e-4)
            assert (results[f"{name}.q"][is_low] > -1e-6).all(), name
