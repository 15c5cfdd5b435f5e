"""The energy equation of an ideal gas and of water, where it can be solved by hand."""

import math

import numpy as np
import pytest
from ideal_gas import DENSITY, KAPPA, events_of, ideal_case, line
from pytest import approx

import gasfmu
from gasfmu import Case, CaseError

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")

CP = 500 * KAPPA / (KAPPA - 1)
GROUND, WALL = 280.0, 3.67e6 * 0.01


def warm_line(demand=20.0, stop="1 h", **pipe):
    pipe = {"heat_transfer": 2.0, "wall_thickness": 0.01} | pipe
    return ideal_case(
        stop,
        nodes={"a": {"pressure": 60e5, "temperature": 320.0}, "b": {"demand": demand}},
        pipes={"p": line("a", "b", 20e3, **pipe)},
    )


def cooled(flow, length=20e3, start=320.0):
    return GROUND + (start - GROUND) * math.exp(-2 * math.pi * 0.5 * length / (flow * DENSITY * CP))


@pytest.mark.parametrize("demand", [1.0, 20.0, 80.0])
def test_a_line_cools_exponentially(demand):
    assert gasfmu.steady(warm_line(demand))["b.T"] == approx(cooled(demand), abs=0.1)


def test_gas_that_never_moved_has_the_grounds_temperature():
    results = gasfmu.run(warm_line(0.0, ground_temperature="3 °C"))
    assert results["b.T"] == approx(276.15)


def test_a_shut_pipe_cools_with_its_wall_and_loses_pressure():
    """It holds hot gas all along, since it only begins to lose heat when it is shut."""
    at = {"interpolation": "step"}
    case = warm_line(1.0, "12 h", open=[[0, True], [60, False]])
    case = case.with_(
        {
            "pipes.p.heat_transfer": at | {"points": [[0, 0.0], [60, 2.0]]},
            "nodes.b.curtail_below": 2e5,
        },
        leaks={"gauge": {"pipe": "p", "at": 10e3, "diameter": 1e-5, "open": False}},
    )
    with gasfmu.Simulation(case) as sim:
        sim.run()
        capacity = 60e5 / (500 * 320) * 0.5 / 4 * CP / KAPPA + WALL
        expected = GROUND + 40 * math.exp(-2 * (43200 - 60) / capacity)
        assert sim.state["gauge.p"] == approx(60e5 * expected / 320, rel=3e-4)


def test_the_temperature_falls_with_height_by_the_lapse_rate():
    case = warm_line(heat_transfer=0.0).with_({"nodes.b.height": 900.0})
    assert gasfmu.steady(case)["b.T"] == approx(320 - 9.80665 * 900 / CP, abs=1e-3)


def test_a_flow_that_turns_round_brings_the_other_ends_gas():
    turn = {"points": [[0, 20.0], [600, -20.0]], "interpolation": "step"}
    case = warm_line(turn, "48 h").with_({"nodes.b.temperature": 300.0})
    results = gasfmu.run(case)
    assert (results["b.T"][-1], results["a.T"][-1]) == approx((300, cooled(20, start=300)), abs=0.1)
    assert GROUND < results["a.T"].min() <= results["a.T"].max() < 320.001
    assert abs(results.balance["heat_residual"]).max() < 1e-9 * results.balance["heat_entered"][-1]


def cavern(flow):
    storage = {"node": "b", "volume": 1e4, "initial_pressure": 140e5, "flow": flow}
    storage |= {"temperature": 310.0, "heat_transfer": 0.0}
    return warm_line(60.0, "3 h").with_(storages={"s": storage})


def test_a_storage_cools_along_its_isentrope():
    results = gasfmu.run(cavern(40.0))
    left = results["s.stored"] / results["s.stored"][0]
    assert results["s.T"] == approx(310 * left ** (KAPPA - 1), abs=0.1)
    assert results["s.p"] == approx(140e5 * left**KAPPA, rel=3e-4)


def test_a_storage_warms_as_it_fills():
    results = gasfmu.run(cavern(-20.0))
    start = results["s.stored"][0] / results["s.stored"]
    assert results["s.T"] == approx(310 * (start + KAPPA * (1 - start)), abs=0.05)


def test_a_compressor_heats_and_its_cooler_takes_that_back():
    station = {"from": "a", "to": "b", "ratio": 1.5, "efficiency": 0.8}
    case = warm_line().with_({"pipes.p": None}, compressors={"c": station})
    rise = 320 * (1.5 ** (1 - 1 / KAPPA) - 1) / 0.8
    assert gasfmu.steady(case)["b.T"] == approx(320 + rise, abs=1e-3)
    results = gasfmu.steady(case.with_({"compressors.c.cool_to": 330.0}))
    assert (results["b.T"], results["c.cooling"]) == approx(
        (330, 20 * DENSITY * CP * (rise - 10)), 1e-4
    )
    assert gasfmu.steady(case.with_({"compressors.c.cool_to": 400.0}))["c.cooling"] == 0


def gate(gas, **keys):
    return Case(
        gas=gas,
        nodes={"a": {"pressure": 70e5, "temperature": "10 °C"}, "b": {"demand": 1.0} | keys},
        regulators={"r": {"from": "a", "to": "b", "outlet_pressure": 16e5}},
    )


def test_hydrogen_warms_as_it_is_throttled():
    """Its Joule-Thomson coefficient is about −0.03 K/bar."""
    assert gasfmu.steady(gate("hydrogen"))["b.T"] == approx(283.15 + 54 * 0.03, abs=0.2)


def test_a_gas_of_unknown_make_up_cools_as_its_equivalent_does():
    """Natural gases lose 0.45 to 0.55 K/bar here."""
    assert 283.15 - gasfmu.steady(gate("natural gas"))["b.T"] == approx(27, abs=3)


def test_a_leak_gives_the_temperature_of_a_throttle():
    case = gate("methane").with_(
        leaks={"vent": {"node": "a", "diameter": 0.01, "ambient_pressure": 16e5}}
    )
    results = gasfmu.steady(case)
    assert results["vent.T"] == approx(results["b.T"], abs=0.01)


def test_a_bound_on_the_temperature_gives_a_violation():
    (row,) = gasfmu.steady(gate("methane", min_temperature="0 °C")).violations.itertuples()
    assert (row.node, row.bound, row.limit) == ("b", "min_temperature", 273.15)


def test_a_temperature_outside_the_fitted_range_is_named():
    (text,) = gasfmu.steady(gate("methane").with_({"nodes.a.temperature": 480.0})).warnings
    assert "fitted only as far as 450 K" in text


def test_hot_water_is_lighter_and_flows_more_easily():
    """The flow is laminar. At 80 °C water has 971.8 kg/m³ and 0.354 mPa s."""
    case = Case(
        gas="water",
        nodes={"a": {"pressure": 3e5, "temperature": "80 °C"}, "b": {"demand": "0.005 kg/s"}},
        pipes={"p": line("a", "b", 100.0, diameter=0.02, roughness=1e-6, heat_transfer=0.0)},
    )
    results = gasfmu.run(case, stop="1 h")
    assert 3e5 - results["b.p"] == approx(
        128 * 0.354e-3 * 100 * 0.005 / (971.8 * math.pi * 0.02**4), 0.02
    )
    assert results["linepack"] * case.gas.rho_n == approx(971.8 * math.pi * 1e-2, rel=3e-4)


def test_a_rule_fires_on_a_temperature():
    ramp = [[0, 300.0], [1000, 320.0]]
    rule = {"when": "a.T", "above": "40 °C", "set": {"a.temperature": "20 °C"}, "once": True}
    results = gasfmu.run(warm_line().with_({"nodes.a.temperature": ramp}, rules={"hot": rule}))
    assert events_of(results, "hot") == [(approx(657.5, abs=1), "fired")]
    assert results["a.T"][-1] == approx(293.15)


def test_waves_in_a_pipe_with_hardly_any_flow_die_down():
    """Compression warms the gas. If that came late, it would feed them."""
    pulse = {"points": [[0, 0.0], [60, 20.0], [120, 0.0]], "interpolation": "step"}
    results = gasfmu.run(warm_line(pulse, "6 h", wall_thickness=0.0), step=5)
    swings = [np.ptp(x) for x in np.array_split(results["b.p"], 6)]
    assert swings == sorted(swings, reverse=True)


def test_switched_off_it_gives_the_numbers_of_a_case_without_it():
    off = gasfmu.run(warm_line().with_(simulation={"thermal": False}))
    bare = {"heat_transfer": None, "wall_thickness": None}
    without = gasfmu.run(warm_line(**bare).with_({"nodes.a.temperature": None}))
    assert off.to_frame().equals(without.to_frame())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"nodes.a.temperature": "40 K"}, "nodes.a.temperature: .*at least 100 K"),
        ({"nodes.b": {"min_temperature": 300, "max_temperature": 290}}, "nodes.b: min_temp"),
        ({"gas.bulk_modulus": "1 GPa"}, "gas: a liquid needs its heat_capacity"),
    ],
)
def test_bad_thermal_input_is_refused(change, message):
    with pytest.raises(CaseError, match=message):
        warm_line().with_(change)
