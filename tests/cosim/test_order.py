"""Long steps with a plant that lags, and inputs that need a connection."""

import numpy as np
import pytest
from cases import line

import gasfmu

LAG, HEAT_RATE = 1800.0, 2.0
PLANT = {
    "rating": "600 MW",
    "ramp_rate": "1 GW/s",
    "response_time": LAG,
    **{f"heat_rate_{x}": HEAT_RATE for x in ("min", "half", "full")},
}
LOOP = [{"from": "b.p", "to": "plant.p"}, {"from": "plant.fuel", "to": "b.demand"}]


def narrow(demand, **simulation):
    simulation = {"stop": "4 h", "output": "20 min", **simulation}
    return line(demand=demand, simulation=simulation, diameter=0.4)


def with_plant(power_set, **simulation):
    plant = {"component": "GasPlant", "parameters": PLANT, "inputs": {"power_set": power_set}}
    case = narrow(0, **simulation)
    return case.with_(fmus={"plant": plant}, connections=LOOP)


def error(power_set, exact_power, **simulation):
    """Against the network alone, drawing the closed form of the lag."""
    times = np.arange(0, 4 * 3600 + 1, 20.0)
    fuel = gasfmu.Profile(times, HEAT_RATE * exact_power(times), "W")
    exact = gasfmu.run(narrow(fuel))
    results = gasfmu.run(with_plant(power_set, **simulation))
    assert np.ptp(exact["b.p"]) > 1e5
    return abs(results["b.p"] - exact["b.p"]).max() / np.ptp(exact["b.p"])


RAMP = gasfmu.Profile([0, 4 * 3600], [100e6, 600e6])
JUMP = gasfmu.Profile([0, 1200], [100e6, 600e6], interpolation="step")


def after_ramp(t):
    return 100e6 + 500e6 / (4 * 3600) * (t - LAG * (1 - np.exp(-t / LAG)))


def after_jump(t):
    return 600e6 - 500e6 * np.exp(-np.maximum(t - 1200, 0) / LAG)


@pytest.mark.parametrize(("power_set", "exact"), [(RAMP, after_ramp), (JUMP, after_jump)])
def test_a_long_step_is_accurate_by_default(power_set, exact):
    assert error(power_set, exact, step="20 min") < 0.005


def test_fixed_steps_have_second_order():
    long, short = (error(RAMP, after_ramp, step=x, fixed_step=True) for x in (1200, 300))
    assert long / short > 12


@pytest.mark.parametrize(
    ("component", "connections", "message"),
    [
        ("GasPlant", [{"from": "x.fuel", "to": "b.demand"}], '"x.p", so "x" never derates'),
        ("PowerToGas", [], '"x.p", so "x" is never curtailed'),
        ("CompressorDrive", [], '"x.shaft_power", so "x" draws no power'),
    ],
)
def test_an_open_input_is_warned_of(component, connections, message):
    case = line().with_(fmus={"x": {"component": component}}, connections=connections)
    with pytest.warns(gasfmu.RangeWarning, match=message):
        assert any(message in text for text in gasfmu.steady(case).warnings)


@pytest.mark.parametrize(
    ("extra", "message"),
    [({"offset": "3 kg"}, "offset: .*wrong kind"), ({"factor": "two"}, "factor")],
)
def test_a_bad_factor_or_offset_is_named(extra, message):
    with pytest.raises(gasfmu.CaseError, match=f"connection 1.*{message}"):
        gasfmu.steady(with_plant(RAMP).with_(connections=[LOOP[0] | extra]))
