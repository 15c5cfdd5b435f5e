"""Derivatives, fits and schedules of operated networks, against plain runs and closed forms."""

import numpy as np
import pandas as pd
import pytest
from ideal_gas import capacity, choked_flow, ideal_case, line, pipe_flow
from operated import operated

import gasfmu
from gasfmu import Profile

pytestmark = pytest.mark.filterwarnings("ignore:.*(m/s|sharp pressure|the model phs|is open betw)")


def check(case, columns, values, tolerance=2e-4):
    """`values` has the case's value at each path. Each column is summed over its rows."""
    slopes = {}
    for path, value in values.items():
        change = 1e-5 * np.max(value.values if isinstance(value, Profile) else value)
        runs = [gasfmu.run(case.with_({path: moved(value, x)})) for x in (change, -change)]
        slopes[path] = {x: (runs[0][x] - runs[1][x]).sum() / 2 / change for x in columns}, change
    for column in columns:
        found = gasfmu.gradient(case, {column: 1.0}, list(values))
        for path, (own, change) in slopes.items():
            noise = 2e-10 * abs(found.value) / change
            expected = pytest.approx(own[column], rel=tolerance, abs=noise)
            assert np.sum(found[path]) == expected, (column, path)


def moved(value, change):
    return (
        Profile(value.times, value.values + change)
        if isinstance(value, Profile)
        else value + change
    )


COLUMNS = ["b.p", "c.p", "c.q", "a.q", "main.q", "loop.q", "c.unserved", "c.unserved_volume"]
COLUMNS += ["cavern.p", "cavern.q", "cavern.stored", "hole.q", "hole.lost", "vent.lost", "linepack"]
VALUES = {
    "leaks.hole.at": 13e3,
    "leaks.hole.diameter": 0.03,
    "leaks.vent.diameter": 0.02,
    "pipes.main.length": 40e3,
    "pipes.main.diameter": 0.5,
    "pipes.loop.length": 60e3,
    "storages.cavern.flow": 12.0,
    "storages.cavern.volume": 2e3,
    "regulators.gate.max_flow": 35.0,
    "nodes.a.pressure": 60e5,
    "nodes.c.demand": Profile([0, 3600], [20, 64]),
}


@pytest.mark.parametrize("model", ["real", "phs", "lumped"])
def test_gradients_agree_with_differences_of_runs(model):
    case = operated(simulation={"model": model})
    events = gasfmu.run(case).events
    assert {"curtailed", "max_flow", "max_withdrawal", "shut"} <= set(events.event)
    check(case, COLUMNS, VALUES)


def test_so_they_do_from_given_pressures():
    nodes = {name: {"initial_pressure": p} for name, p in (("b", 55e5), ("j", 46e5), ("c", 45e5))}
    check(operated(nodes=nodes), ["b.p", "hole.lost", "linepack"], VALUES)


def test_so_they_do_from_a_start_at_the_limits():
    case = operated(nodes={"c": {"demand": 50.0}})
    check(case, ["j.p", "c.unserved_volume", "a.q"], VALUES | {"nodes.c.demand": 50.0})


@pytest.mark.parametrize(
    ("key", "limit"),
    [("max_flow", 30.0), ("min_inlet_pressure", 39e5), ("max_outlet_pressure", 52e5)],
)
def test_so_they_do_at_a_compressor_limit_with_a_curtailed_feed(key, limit):
    cavern = {"node": "c", "volume": 1e3, "initial_pressure": 90e5, "max_pressure": 95e5}
    case = ideal_case(
        simulation={"step": 300, "fixed_step": True},
        nodes={
            "a": {"injection": 70.0, "curtail_above": 42e5},
            "i": {},
            "o": {},
            "c": {},
            "d": {"pressure": 48e5},
        },
        pipes={
            "inlet": line("a", "i", 20e3, segments=2),
            "outlet": line("o", "c", 30e3, segments=2),
            "rest": line("c", "d", 30e3, segments=2),
        },
        compressors={"c1": {"from": "i", "to": "o", "ratio": 1.6, key: limit}},
        storages={"cavern": cavern | {"flow": -2.0}},
    )
    assert {key, "curtailed", "full"} <= set(gasfmu.run(case).events.event)
    values = {f"compressors.c1.{key}": limit, "storages.cavern.max_pressure": 95e5}
    values |= {"nodes.a.injection": 70.0, "pipes.inlet.diameter": 0.5}
    check(case, ["a.unserved_volume", "c1.power", "c.p", "cavern.stored"], values)


def test_a_leak_that_moves_uphill_meets_thinner_air():
    case = ideal_case(
        stop=0,
        nodes={"a": {"pressure": 1.05e5}, "b": {"height": 100, "demand": 0.05}},
        pipes={"main": line("a", "b", 1e3, segments=4)},
        leaks={"hole": {"pipe": "main", "at": 300.0, "diameter": 0.01}},
    )
    check(case, ["hole.q"], {"leaks.hole.at": 300.0, "pipes.main.length": 1e3})


def ruled():
    rule = {"when": "time", "above": 1000.0, "set": {"a.pressure": 62e5, "cavern.flow": 3.0}}
    return operated(rules={"lift": rule})


def test_what_a_rule_has_set_no_longer_moves_and_its_time_is_said_to_be_fixed():
    with pytest.warns(gasfmu.RangeWarning, match=r"rules \(lift\) as fixed"):
        check(ruled(), ["b.p", "cavern.stored"], VALUES)


@pytest.mark.parametrize("start", [0.0, 30e3])
def test_the_place_and_the_size_of_a_leak_are_fitted(start):
    """The readings are those of two pipes with 6 Nm³/s drawn between them."""
    case = ideal_case(
        nodes={"a": {"pressure": 60e5}, "b": {"demand": 40.0}},
        pipes={"main": line("a", "b", 40e3)},
        leaks={"hole": {"pipe": "main", "at": start, "diameter": 0.01}},
    )

    def below(p, q, length):
        return np.sqrt(p**2 - (q / pipe_flow(1.0, 0.0, length)) ** 2)

    at_hole = below(60e5, 46, 13e3)
    readings = {"a.q [Nm3/s]": 46.0, "b.p [Pa]": below(at_hole, 40, 27e3)}
    measured = pd.DataFrame(readings, pd.Index(600.0 * np.arange(12), name="time [s]"))
    accuracy = {"a.q": 0.01, "b.p": 100.0}
    fit = gasfmu.calibrate(case, measured, ["hole.at", "leaks.hole.diameter"], accuracy=accuracy)
    assert fit.values["leaks.hole.at"] == pytest.approx(13e3, abs=50)
    assert choked_flow(at_hole, fit.values["leaks.hole.diameter"]) == pytest.approx(6, rel=1e-3)


def test_a_fit_says_that_switching_times_are_fixed():
    run = gasfmu.run(ruled())
    measured = pd.DataFrame({"b.p [Pa]": run["b.p"]}, pd.Index(run.time, name="time [s]"))
    with pytest.warns(gasfmu.RangeWarning, match=r"rules \(lift\) as fixed"):
        fit = gasfmu.calibrate(
            ruled().with_({"leaks.hole.diameter": 0.02}),
            measured,
            "hole.diameter",
            accuracy={"b.p": 100.0},
        )
    assert fit.values["leaks.hole.diameter"] == pytest.approx(0.03, rel=1e-3)


def compressed(controls, load, **tables):
    return ideal_case(
        stop="8 h",
        simulation={"step": 600},
        nodes={"a": {"pressure": 40e5}, "b": {}, "c": {"demand": 40.0, **load}},
        compressors={"c1": {"from": "a", "to": "b", "outlet_pressure": 55e5}},
        pipes={"main": line("b", "c", 20e3)},
        optimize={"interval": "2 h", "controls": controls} | tables.pop("optimize", {}),
        **tables,
    )


def test_a_storage_is_emptied_while_power_is_dear():
    cavern = {"node": "c", "volume": 2e3, "initial_pressure": 120e5, "flow": 0.0}
    price = Profile(3600 * np.array([0, 4]), [-10, 100], None, "step")
    case = compressed(
        {"cavern.flow": {"min": -5.0, "max": 8.0}},
        {},
        storages={"cavern": cavern},
        optimize={"price": price, "final_linepack": "90 %"},
    )
    schedule = gasfmu.optimize(case)
    flows = schedule.case.storages["cavern"].well.values["flow_rate"].values
    assert flows == pytest.approx([0, -5, 8, 8, 8], abs=1e-3)
    drawn = np.trapezoid([0, -5, 8, 8, 8], dx=7200)
    assert schedule.results["cavern.p"][-1] == pytest.approx(120e5 - drawn / capacity(2e3), 1e-3)


PRESSURE = {"c1.outlet_pressure": {"min": 41e5, "max": 60e5}}


def test_a_schedule_curtails_no_load_to_save_energy():
    case = compressed(PRESSURE, {"curtail_below": 48e5}, optimize={"final_linepack": "50 %"})
    schedule = gasfmu.optimize(case)
    assert schedule.case.nodes["c"].curtail_below == 48e5
    assert schedule.results["c.unserved_volume"][-1] == 0
    assert schedule.results["c.p"].min() == pytest.approx(48e5, rel=1e-3)


def test_nor_more_than_the_case_as_given():
    load = {"curtail_below": 50e5, "demand": Profile([0, 14400, 21600], [30, 90, 30])}
    case = compressed(PRESSURE, load, optimize={"final_linepack": "50 %"})
    given, schedule = gasfmu.run(case)["c.unserved_volume"][-1], gasfmu.optimize(case)
    assert given > 1e4
    assert schedule.results["c.unserved_volume"][-1] <= 1.002 * given
    assert schedule.cost < schedule.given_cost


def test_a_curtailment_that_cannot_be_helped_is_named():
    case = compressed({"c1.outlet_pressure": {"min": 41e5, "max": 45e5}}, {"curtail_below": 48e5})
    with (
        pytest.raises(gasfmu.SimulationError, match="below its curtail_below"),
        pytest.warns(gasfmu.RangeWarning, match="outside its min and max"),
    ):
        gasfmu.optimize(case)


def test_a_schedule_says_that_switching_times_are_fixed():
    rule = {"when": "time", "above": 9000.0, "set": {"c.demand": 30.0}}
    case = compressed(PRESSURE, {"min_pressure": 45e5}, rules={"shed": rule})
    with pytest.warns(gasfmu.RangeWarning, match=r"rules \(shed\) as fixed"):
        schedule = gasfmu.optimize(case)
    assert schedule.results.violations.empty
    assert schedule.results["c.p"].min() == pytest.approx(45e5, rel=1e-3)
