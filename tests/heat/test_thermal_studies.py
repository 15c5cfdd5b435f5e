"""The studies on cases with the energy equation."""

import numpy as np
import pytest
from pytest import approx

import gasfmu
from gasfmu import Case, CaseError, Profile

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def line(**town):
    return Case(
        simulation={"stop": "4 h", "step": 600, "output": 1200},
        defaults={"diameter": 0.5, "roughness": 2e-5, "segments": 4, "heat_transfer": 2.0},
        nodes={
            "gate": {"pressure": 45e5, "temperature": 288.0},
            "outlet": {},
            "town": {"demand": Profile([0, 3600, 14400], [60.0, 80.0, 60.0]), **town},
        },
        compressors={"c1": {"from": "gate", "to": "outlet", "outlet_pressure": 65e5}},
        pipes={"line": {"from": "outlet", "to": "town", "length": 30e3}},
    )


def test_a_thermometer_tells_the_heat_transfer():
    twin = gasfmu.run(line().with_({"defaults.heat_transfer": 3.5}))
    noise = np.random.default_rng(1).normal(0, 0.02, len(twin.time))
    measured = {"time": twin.time, "town.T [°C]": twin["town.T"] - 273.15 + noise}
    found = gasfmu.calibrate(line(), measured, "defaults.heat_transfer", accuracy={"*": "0.02 °C"})
    assert found.values["defaults.heat_transfer"] == approx(3.5, rel=0.01)
    assert found.converged and not found.misfits


def test_a_thermometer_without_a_unit_is_not_taken_for_kelvins():
    with pytest.raises(CaseError, match=r"town.T \[°C\]"):
        gasfmu.calibrate(line(), {"time": [0, 600], "town.T": [21, 22]}, "defaults.heat_transfer")


def test_a_schedule_keeps_the_gas_warm_enough():
    """Less compression is cheaper, and leaves the gas colder."""
    controls = {"c1.outlet_pressure": {"min": 50e5, "max": 70e5}}
    table = {"controls": controls, "final_linepack": 1e5}
    free = gasfmu.optimize(line().with_(optimize=table)).results["town.T"]
    bound = float(free.min() + free[0]) / 2
    held = gasfmu.optimize(line(min_temperature=bound).with_(optimize=table)).results["town.T"]
    assert free.min() < bound - 1
    assert bound - 1e-3 < held.min() < bound + 0.1


def test_a_bound_on_the_temperature_limits_the_capacity():
    """A greater flow has less time to cool."""
    bound = float(gasfmu.run(line())["town.T"].max()) + 0.3
    found = gasfmu.capacity(line(max_temperature=bound), "town", pipes=0)
    assert "max_temperature" in found.to_csv()


def test_an_outage_that_leaves_the_gas_too_cold_does_harm():
    bound = float(gasfmu.run(line())["town.T"].min()) - 1
    found = gasfmu.outages(line(min_temperature=bound), "compressors.*", workers=1)
    assert "min_temperature" in found.to_csv()


def test_the_analysis_is_isothermal_about_the_warm_state():
    with pytest.warns(UserWarning, match="the analysis is isothermal"):
        analysis = gasfmu.analyze(line())
    linear, steady = analysis.linearize(outputs="c1.power"), gasfmu.steady(line())
    assert not any("temperature" in x or "heat" in x for x in linear.inputs)
    assert linear.xdot == approx(0, abs=1e-4)
    assert linear.y[0] == approx(steady["c1.power"][0], rel=1e-6)
