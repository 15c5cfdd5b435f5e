"""Pumps against the closed forms of their curves."""

import pytest
from exports.openmodelica_tools import columns, complaints, needs, omc
from pytest import approx

import gasfmu

CURVE = [["0 m3/h", "60 m"], ["200 m3/h", "58 m"], ["400 m3/h", "45 m"]]
WATER = {"preset": "water", "standard_density": "1000 kg/m3"}
METRE = 9806.65
"""The pressure of a metre of that water, in Pa."""


def lifting(top, curve=CURVE, gas=WATER, **settings):
    return gasfmu.Case(
        gas=gas,
        simulation={"stop": 120},
        nodes={"well": {"pressure": "1 bar"}, "top": top},
        pumps={"lift": {"from": "well", "to": "top", "curve": curve, **settings}},
    )


@pytest.mark.parametrize(("head", "flow"), [(61, 0), (59, 100), (51.5, 300), (32, 600)])
def test_between_two_pressures_the_flow_is_that_of_the_curve(head, flow):
    results = gasfmu.run(lifting({"pressure": 1e5 + head * METRE}, efficiency=0.5))
    assert results["lift.q"] * 3600 == approx(flow, rel=1e-3, abs=1e-6)
    assert results["lift.power"] == approx(2 * head * METRE * flow / 3600, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize(("flow", "head"), [(0, 60), (300, 51.5)])
def test_a_load_gets_the_head_of_the_curve_less_its_height(flow, head):
    results = gasfmu.run(lifting({"demand": f"{flow} m3/h", "height": 20}))
    assert results["top.p"] == approx(1e5 + (head - 20) * METRE, rel=3e-4)


@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_a_stopped_pump_is_shut(engine):
    running = [["0 s", True], ["90 s", False]]
    case = lifting({"pressure": 1e5 + 51.5 * METRE}, running=running)
    results = gasfmu.run(case, engine=engine, runtime="python")
    assert results["lift.q"] * 3600 == approx([300, 300, 0], rel=1e-3, abs=1e-6)


def test_a_bypassed_pump_lifts_nothing_and_passes_backflow():
    results = gasfmu.run(lifting({"injection": "100 m3/h"}, bypass=True))
    assert (results["top.p"][-1], results["lift.power"][-1]) == approx((1e5, 0))


def test_the_losses_warm_the_water():
    """At 4 °C water does not expand, so only the losses warm it."""
    gas = WATER | {"temperature": "4 °C", "heat_capacity": "4200 J/(kg K)"}
    case = lifting({"demand": "300 m3/h"}, gas=gas, efficiency=0.25)
    results = gasfmu.run(case.with_(simulation={"thermal": True}))
    assert results["top.T"] - 277.15 == approx(3 * 51.5 * METRE / 4.2e6, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gas": "methane"}, "pumps.lift: a pump needs a liquid"),
        ({"curve": [["0 m3/h", "5 m"], ["9 m3/h", "6 m"]]}, "point 2 of its curve the head rises"),
        ({"curve": None}, "needs a curve"),
    ],
)
def test_what_is_no_pump_is_refused(changes, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        lifting({"demand": 0.1}, **changes)


@needs("omc")[0]
def test_the_exported_model_has_the_curve(tmp_path):
    case = lifting({"pressure": 1e5 + 51.5 * METRE}, efficiency=0.5).with_(name="Lifting")
    gasfmu.export(case, to="modelica", out=tmp_path)
    files = [tmp_path / "GasPHS/package.mo", tmp_path / "Lifting.mo"]
    assert not complaints(omc(tmp_path, files, 'simulate(Lifting, outputFormat="csv");'))
    found = columns(tmp_path / "Lifting_res.csv")
    assert found["lift.q"][-1] * 3600 == approx(300, rel=1e-3)
    assert found["lift.power"][-1] == approx(2 * 51.5 * METRE / 12, rel=1e-3)
