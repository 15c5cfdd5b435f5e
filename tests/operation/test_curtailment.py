"""Loads and feeds that give way, and pipes that are shut."""

import math

import numpy as np
import pytest
from ideal_gas import capacity, events_of, ideal_case, line, pipe_flow
from pytest import approx

import gasfmu
from gasfmu import CaseError, PressureCollapse

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def overloaded(**town):
    nodes = {"entry": {"pressure": 60e5}, "town": {"demand": 400.0, "curtail_below": 52e5} | town}
    return ideal_case(nodes=nodes, pipes={"main": line("entry", "town")})


def test_a_load_takes_what_the_pipe_brings_at_its_curtailing_pressure(engine):
    results, served = (
        gasfmu.run(overloaded(min_pressure=52e5), engine=engine),
        pipe_flow(60e5, 52e5),
    )
    assert results["town.p"] == approx(52e5, abs=5)
    assert results["town.q"] == approx(-served, rel=1e-4)
    assert results["town.unserved"] == approx(400 - served, rel=1e-4)
    assert results["town.unserved_volume"][-1] == approx((400 - served) * 7200, rel=1e-4)
    assert results.balance["left"][-1] == approx(served * 7200, rel=1e-4)
    assert events_of(results, "town") == [(0, "curtailed")]
    assert results.violations.empty


def test_a_feed_gives_what_the_pipe_takes_at_its_curtailing_pressure(engine):
    nodes = {"field": {"injection": 300.0, "curtail_above": 66e5}, "grid": {"pressure": 60e5}}
    results = gasfmu.run(ideal_case(nodes=nodes, pipes={"p": line("field", "grid")}), engine=engine)
    assert results["field.q"] == approx(pipe_flow(66e5, 60e5), rel=1e-4)
    assert results["field.unserved"] == approx(300 - pipe_flow(66e5, 60e5), rel=1e-4)


def cut_off(step=60, **bakery):
    shut = [[0, True], [3600, False], [6000, True]]
    return ideal_case(
        simulation={"step": step},
        nodes={
            "entry": {"pressure": 60e5},
            "bakery": {"demand": 0.5, "volume": 10.0} | bakery,
        },
        valves={"v": {"from": "entry", "to": "bakery", "open": shut}},
    )


@pytest.mark.parametrize("step", [60, 3600])
def test_a_customer_that_is_cut_off_lives_on_its_volume_and_is_then_unserved(engine, step):
    results = gasfmu.run(cut_off(step, curtail_below=2e5), engine=engine)
    lasts = capacity(10) * 58e5 / 0.5
    expected = [(approx(3600 + lasts, abs=0.3), "curtailed"), (6000, "served again")]
    assert events_of(results, "bakery") == expected
    assert events_of(results, "v") == [(3600, "shut"), (6000, "open")]
    assert results["bakery.unserved_volume"][-1] == approx(0.5 * (2400 - lasts), rel=1e-4)
    assert abs(results.balance["residual"]).max() < 1e-6


def test_a_collapse_offers_the_key():
    with pytest.raises(PressureCollapse, match=r'"v" is shut.*curtail_below'):
        gasfmu.run(cut_off())


def test_a_part_that_is_cut_off_from_the_start_rests_at_its_curtailing_pressure():
    case = cut_off(curtail_below=2e5).with_({"valves.v.open": False})
    results = gasfmu.steady(case)
    assert (results["bakery.p"], results["bakery.unserved"]) == approx((2e5, 0.5), rel=1e-6)


def test_what_a_script_adds_to_a_load_is_curtailed_too():
    with gasfmu.Simulation(overloaded(demand=10.0)) as sim:
        sim["town.injection"] = -390.0
        sim.run("6 h")
        assert sim["town.unserved"] == approx(400 - pipe_flow(60e5, 52e5), rel=1e-3)


def test_a_curtailed_feed_brings_only_its_served_part_of_a_tracked_gas(engine):
    case = ideal_case(
        gases={"green": "hydrogen"},
        nodes={
            "field": {"injection": 30.0, "curtail_above": 60.02e5, "feed": "green"},
            "grid": {"pressure": 60e5},
        },
        pipes={"p": line("field", "grid", 20e3)},
    )
    results = gasfmu.run(case, engine=engine)
    assert results["field.unserved"][-1] > 5
    served = 30 * 7200 - results["field.unserved_volume"][-1]
    assert results.balance["entered.green"][-1] == approx(served, rel=1e-6)


def twin_lines(**shut):
    return ideal_case(
        "8 h",
        nodes={"entry": {"pressure": 60e5}, "town": {"demand": 60.0}},
        pipes={"one": line("entry", "town"), "two": line("entry", "town", **shut)},
    )


def test_a_shut_pipe_keeps_its_gas_and_leaves_the_load_to_its_twin(engine):
    results = gasfmu.run(twin_lines(open=[[0, True], [600, False]]), engine=engine)
    assert pipe_flow(60e5, results["town.p"][0]) == approx(30, rel=1e-4)
    assert pipe_flow(60e5, results["town.p"][-1]) == approx(60, rel=1e-4)
    assert abs(results["two.q"][-1]) < 0.05
    assert events_of(results, "two") == [(600, "shut")]

    def held(p):
        return capacity(math.pi / 16 * 50e3) * 2 / 3 * (60e5**3 - p**3) / (60e5**2 - p**2)

    assert results["linepack"][-1] == approx(sum(map(held, results["town.p"][[0, -1]])), rel=1e-5)


def test_valves_that_stay_open_change_nothing():
    plain, valved = (gasfmu.run(twin_lines(**x), stop="1 h") for x in ({}, {"open": True}))
    assert list(plain) == list(valved)
    assert all(np.allclose(plain[x], valved[x], rtol=1e-4) for x in plain)


def test_a_script_shuts_a_pipe_that_has_the_key():
    with gasfmu.Simulation(twin_lines(open=True)) as sim:
        sim["two.open"] = False
        sim.run("8 h")
        assert sim["one.q"] == approx(60, rel=1e-4)
        with pytest.raises(CaseError, match="open = true"):
            sim["one.open"] = False


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"nodes.town.curtail_above": 50e5}, "nodes.town: curtail_below must lie below"),
        ({"nodes.entry.curtail_below": 50e5}, "nodes.entry: a supply .* no curtail_below"),
        ({"nodes.town.curtail_below": "20 mbar"}, "nodes.town.curtail_below: .*barg"),
    ],
)
def test_bad_limits_are_refused(change, message):
    with pytest.raises(CaseError, match=message):
        overloaded().with_(change)


def test_an_explicit_coupling_is_refused_by_name():
    with pytest.raises(CaseError, match=r'curtailment of "town".*"newton"'):
        gasfmu.run(overloaded(), coupling="jacobi")
