"""Default settings against a solver of the full energy equation with GERG-2008."""

import numpy as np
import pytest
from pytest import approx
from thermal_cases import REFERENCES, gas_of, line_case

import gasfmu
from gasfmu import Case, Profile

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


@pytest.mark.parametrize("name", ["hot_discharge", "cools_below_ground", "one_hill"])
def test_a_steady_line(name):
    inputs, expected = (REFERENCES[name][key] for key in ("inputs", "expected"))
    case = line_case(inputs, inputs["t_in"], f"{inputs['flow']} kg/s")
    results = gasfmu.run(case, stop="1 h")
    assert results["in.T"] == approx(inputs["t_in"], abs=1e-3)
    assert results["out.T"] == approx(expected["t_out"], abs=0.3)
    assert inputs["p_in"] - results["out.p"] == approx(inputs["p_in"] - expected["p_out"], rel=5e-3)
    assert results["linepack"] * case.gas.rho_n == approx(expected["mass"], rel=3e-3)
    assert np.ptp(results["out.p"]) < 1 and np.ptp(results["out.T"]) < 1e-4
    assert not results.warnings


def station(name, table, flow_key="flow", **keys):
    inputs = REFERENCES[name]["inputs"]
    return Case(
        gas=gas_of(inputs["gas"]),
        nodes={
            "in": {"pressure": inputs["p_in"], "temperature": inputs["t_in"]},
            "out": {"demand": f"{inputs['flow']} kg/s"},
        },
        **{table: {"s": {"from": "in", "to": "out", "outlet_pressure": inputs["p_out"], **keys}}},
    )


def test_a_city_gate_cools_the_gas_and_its_preheater_makes_up_for_that():
    expected = REFERENCES["city_gate"]["expected"]
    cold = gasfmu.steady(station("city_gate", "regulators"))
    assert cold["out.T"] == approx(expected["t_out_unheated"], abs=0.5)
    warm = gasfmu.steady(station("city_gate", "regulators", preheat_to="5 °C"))
    assert warm["out.T"] == approx(278.15, abs=1e-3)
    assert warm["s.heat"] == approx(expected["duty"], rel=0.03)


def test_a_compressor_heats_the_gas_with_the_power_of_the_real_one():
    expected = REFERENCES["station"]["expected"]
    results = gasfmu.steady(station("station", "compressors", efficiency=0.82))
    assert results["out.T"] == approx(expected["t_out"], abs=1)
    assert results["s.power"] == approx(expected["power"], rel=0.01)


def meeting(p, streams, **tables):
    nodes = {"out": {"pressure": p}}
    nodes |= {f"in{i}": stream for i, stream in enumerate(streams)}
    ways = {f"way{i}": {"from": f"in{i}", "to": "out"} for i in range(len(streams))}
    return gasfmu.run(Case(nodes=nodes, short_pipes=ways, **tables), stop="10 min")


def test_streams_mix_by_enthalpy():
    inputs, expected = (REFERENCES["warm_meets_cold"][key] for key in ("inputs", "expected"))
    streams = [{"injection": f"{x['flow']} kg/s", "temperature": x["t"]} for x in inputs["streams"]]
    results = meeting(inputs["p"], streams, gas=gas_of(inputs["streams"][0]["gas"]))
    assert results["out.T"] == approx(expected["t_out"], abs=0.3)


def test_warm_hydrogen_in_natural_gas_is_colder_than_both():
    streams = [
        {"injection": "70 kg/s", "temperature": "10 °C"},
        {"injection": "2 kg/s", "temperature": "40 °C", "feed": "green"},
    ]
    gas = gas_of(REFERENCES["station"]["inputs"]["gas"])
    results = meeting(70e5, streams, gas=gas, gases={"green": "hydrogen"})
    assert results["out.T"] == approx(281.7, abs=0.5)


def within_the_target(found, expected):
    return found == approx(expected, abs=max(0.02 * np.ptp(expected), 1e-4 * min(expected)))


def transient(name, **changes):
    inputs = REFERENCES[name]["inputs"]
    t_in, flow = (Profile(*np.transpose(inputs[key])) for key in ("t_in", "flow_out"))
    case = line_case(inputs, t_in, Profile(flow.times, flow.values, "kg/s"), halved=True)
    case = case.with_(changes, simulation={"stop": inputs["times"][-1], "output": 600})
    return case, REFERENCES[name]["with_wall"]["expected"]


@pytest.mark.parametrize("step", [60, 3600])
def test_a_warm_front_travels_with_the_wall(step):
    case, expected = transient("warm_step")
    results = gasfmu.run(case, step=step)
    assert within_the_target(results["out.p"], expected["p_out"])
    halfway = (expected["t_mid"][0] + expected["t_mid"][-1]) / 2

    def arrival(temperatures):
        return np.interp(halfway, np.maximum.accumulate(temperatures), results.time)

    assert arrival(results["mid.T"]) == approx(arrival(expected["t_mid"]), rel=0.03)


@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_a_drawdown_cools_the_gas(engine):
    """The inlet's flow is given, so the run goes on from the steady state at its pressure."""
    case, expected = transient("drawdown")
    start, flow = gasfmu.steady(case), 50 / case.gas.rho_n
    given = {name: {"initial_pressure": start[f"{name}.p"][0]} for name in case.nodes}
    given["in"] |= {"pressure": None, "injection": flow}
    case = case.with_(nodes=given, defaults={"initial_flow": flow})
    results = gasfmu.run(case, engine=engine)
    assert within_the_target(results["in.p"], expected["p_in"])
    assert within_the_target(results["out.p"], expected["p_out"])
    assert results["mid.T"] == approx(expected["t_mid"], abs=0.3)
    assert results["out.T"] == approx(expected["t_out"], abs=0.3)
    assert abs(results.balance["heat_residual"]).max() < 1e-8 * abs(
        results.balance["heat_left"][-1]
    )


def test_verify_tells_of_a_front_that_is_spread_out_and_passes_a_steady_line():
    case, _ = transient("warm_step")
    front = gasfmu.run(case, verify=True, output=60)
    assert any("the temperatures miss" in text for text in front.warnings)
    assert not gasfmu.run(case.with_({"nodes.in.temperature": 318.0}), verify=True).misses_target
