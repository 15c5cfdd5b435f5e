"""The public networks against reference solutions, over a day, and through a trip and a closure."""

import csv
import os
from functools import cache

import numpy as np
import pytest
from cases import coarse, deviation, pressure_columns
from shared_data import data

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
NETWORKS = {
    11: ("GasLib-11", "GasLib-11", "entry01"),
    24: ("GasLib-24", "GasLib-24", "entry01"),
    40: ("GasLib-40", "GasLib-40", "source_1"),
    134: ("GasLib-134-v2", "GasLib-134-2011-11-01", "node_20"),
    582: ("GasLib-582-v2", "GasLib-582-cold_5", "source_27"),
    4197: ("GasLib-4197", "GasLib-4197-mild_0006", "source_10"),
}
TIMES = np.linspace(0, 86400, 25)


@cache
def gaslib(size):
    net, scenario, supply = NETWORKS[size]
    files = data(f"gaslib/{net}.net"), data(f"gaslib/{scenario}.scn")
    return gasfmu.convert(files[0], scenario=files[1], pressure={supply: 70e5}, scale=0.5)


def with_swings(case):
    wave = 1 + 0.2 * np.sin(2 * np.pi * TIMES / 86400)
    loads = {
        n: {"demand": gasfmu.Profile(TIMES, x.demand * wave)}
        for n, x in case.nodes.items()
        if x.demand
    }
    return coarse(case).with_(nodes=loads, simulation={"stop": 86400, "step": 60, "output": 1800})


def steady_deviation(case, reference):
    with reference.open() as file:
        rows = list(csv.reader(file))[1:]
    results = gasfmu.steady(case)
    assert len(rows) == len(case.nodes)
    return 100 * max(abs(results[f"{name}.p"][0] / float(p) - 1) for name, p in rows)


def balanced(results):
    return np.abs(results.balance["residual"]).max() < 1e-9 * results.balance["left"][-1]


@pytest.mark.parametrize("size", [11, 24, 40, 134, 582])
def test_steady_pressures(size):
    found = steady_deviation(gaslib(size), data(f"../reference/gaslib{size}_bypass.csv"))
    print(f"steady {size}: {found:.2g} %")
    assert found < 0.5


def test_steady_pressures_with_running_compressors():
    case = gasfmu.load(data("gastransim/gaslib40_ratio.toml"))
    found = steady_deviation(case, data("gastransim/gaslib40_ratio_expected.csv"))
    print(f"steady 40 with compressors: {found:.2g} %")
    assert found < 0.05


def test_the_largest_network_solves_and_runs_a_day():
    case = gaslib(4197)
    results = gasfmu.run(with_swings(case), engine="network", runtime="native")
    assert results.time[-1] == 86400
    assert balanced(results)
    fixed = {n: x for n, x in case.elements.items() if x.values.get("pressure_loss")}
    assert len(fixed) == 6
    lossless = gasfmu.steady(case.with_(resistors={name: {"pressure_loss": 0} for name in fixed}))
    pressures = np.array([lossless[column][0] for column in pressure_columns(case)])
    assert 64e5 < pressures.min() < 66e5
    assert 70e5 <= pressures.max() < 71.5e5


@pytest.mark.parametrize("size", [11, 24, 40, 134, 582])
def test_both_engines_run_a_day_alike(size):
    """GASFMU_TEST_RUNTIME=python takes Python FMUs instead, and minutes."""
    case = with_swings(gaslib(size))
    network = gasfmu.run(case, engine="network")
    fmu = gasfmu.run(case, engine="fmu", runtime=os.environ.get("GASFMU_TEST_RUNTIME", "native"))
    found = deviation(fmu, network, pressure_columns(case))
    print(f"engines {size}: {found:.2g} %")
    assert found < 0.05
    assert balanced(network)
    assert balanced(fmu)


@pytest.mark.parametrize(
    "file",
    [
        *(f"pandapipes/{x}_PC.json" for x in ("delta", "parallel", "pipe_1", "square", "t_cross2")),
        "gastransim/gaslib40_ratio.toml",
    ],
)
def test_both_engines_run_a_day_of_the_other_networks_alike(file):
    case = with_swings(gasfmu.load(data(file)))
    fmu, network = (gasfmu.run(case, engine=x, runtime="native") for x in ("fmu", "network"))
    assert deviation(fmu, network, pressure_columns(case)) < 0.05
    assert balanced(network)
    assert balanced(fmu)


@pytest.mark.parametrize("engine", ["fmu", "network"])
def test_two_valves_cannot_carry_the_peak_of_the_day(engine):
    """STANET has 6.013 and 3.229 bar at its ends, so by the p² law it carries 1.185 times its load.

    The day passes that load at 4.5 h and is back below it at 7.5 h.
    """
    case = with_swings(gasfmu.load(data("pandapipes/two_valves_PC.json")))
    with pytest.raises(gasfmu.PressureCollapse) as caught:
        gasfmu.run(case, engine=engine, runtime="native")
    assert caught.value.node == "K1023"
    assert 4.5 < caught.value.time / 3600 < 7.5


@pytest.mark.parametrize("event", ["trip", "closure"])
def test_a_trip_and_a_closure_in_both_engines(event):
    once = gasfmu.Profile([0, 1800], [1, 0], interpolation="step")
    if event == "trip":
        case, name = gasfmu.load(data("gastransim/gaslib40_ratio.toml")), "c1"
        case = case.with_({"compressors.c1.running": once}, simulation={"stop": 2700})
    else:
        case = gaslib(11)
        name = next(x.name for x in case.elements.values() if x.kind == "valves")
        case = case.with_({f"valves.{name}.open": once}, simulation={"stop": 7200})
    case = coarse(case)
    fmu, network = (gasfmu.run(case, engine=x, step=60, output=300) for x in ("fmu", "network"))
    assert abs(network[f"{name}.q"][6]) > 1
    assert network[f"{name}.q"][7:] == pytest.approx(0, abs=1e-9)
    assert deviation(fmu, network, pressure_columns(case)) < 0.05
    assert balanced(fmu)
