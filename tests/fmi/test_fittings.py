"""A leak, a well and a curtailment as lone FMUs, against closed forms."""

import pytest
from fmpy.validation import validate_fmu
from ideal_gas import GAS, choked_flow

from gasfmu.components import FITTINGS

IDEAL = {f"gas.{key}": value for key, value in GAS.items() if key != "preset"}


@pytest.mark.parametrize("name", [component.name for component in FITTINGS])
def test_validation_finds_nothing(built, runtime, name):
    assert validate_fmu(str(built(runtime, name).path)) == []


def test_a_leak_chokes_and_lets_no_air_in(start):
    leak = start("Leak", IDEAL | {"diameter": 0.02})
    for inputs, flow in [
        ({"pa": 60e5}, choked_flow(60e5, 0.02)),
        ({"pa": 0.9e5}, 0),
        ({"pa": 60e5, "open": False}, 0),
    ]:
        leak.set(inputs)
        leak.step(1)
        assert (leak["q"], leak["qa"]) == pytest.approx((flow, -flow))


def test_a_well_keeps_to_its_set_point_its_curve_and_its_pressures(start):
    curve = {"points": 2, "x[1]": 60e5, "x[2]": 100e5, "y[1]": 10, "y[2]": 30}
    limits = {"min_pressure": 50e5, "max_pressure": 120e5}
    well = start("Well", limits | {f"max_withdrawal.{key}": x for key, x in curve.items()})
    for pa, asked, flow in [
        (80e5, 5, 5),
        (80e5, 50, 20),
        (49e5, 5, 0),
        (80e5, -7, -7),
        (121e5, -7, 0),
    ]:
        well.set({"pa": pa, "pb": 70e5, "flow_rate": asked})
        well.step(1)
        assert well["q"] == pytest.approx(flow)


def test_a_curtailment_takes_back_the_load_below_and_the_feed_above(start):
    limits = {"curtail_below": 40e5, "curtail_above": 60e5, "resistance": 100}
    tap = start("Curtailment", limits | {"demand": 20, "injection": 3})
    for pa, returned in [(39e5, 20), (40e5 + 500, 15), (50e5, 0), (61e5, -3)]:
        tap.set({"pa": pa})
        tap.step(1)
        assert (tap["qa"], tap["unserved"]) == pytest.approx((returned, abs(returned)))
