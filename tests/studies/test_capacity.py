"""Capacities against closed forms. The gas has a fixed Z, and the pipes a fixed friction factor."""

import csv
import math
import subprocess
import sys

import pytest

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore:.*(m/s|sharp pressure waves)")
RS, T, Z, DENSITY, HEAT, FRICTION = 518.28, 288.15, 0.9, 0.72, 55e6, 0.01
GAS = {"compressibility": Z, "standard_density": DENSITY, "calorific_value": HEAT}


def resistance(length=50e3, diameter=0.4):
    """R of pa² − pb² = R q², for q in Nm³/s."""
    return (
        FRICTION * length * Z * RS * T * DENSITY**2 / (diameter * (math.pi * diameter**2 / 4) ** 2)
    )


def flow(high, low, r=None):
    return math.sqrt((high**2 - low**2) / (r or resistance()))


def pipe(a, b, length=50e3, diameter=0.4):
    return {"from": a, "to": b, "length": length, "diameter": diameter}


def line(**load):
    return gasfmu.Case(
        gas=GAS,
        simulation={"stop": 1800, "step": 600},
        defaults={"friction_factor": FRICTION, "segments": 8},
        nodes={"a": {"pressure": 50e5}, "b": {"demand": 10.0, **load}},
        pipes={"line": pipe("a", "b")},
    )


def one(case, node="b", **options):
    return gasfmu.capacity(case, node, **options).iloc[0]


def near(expected):
    return pytest.approx(expected, rel=4e-3)


def test_a_line_takes_the_flow_at_its_min_pressure():
    row, most = one(line(min_pressure=42e5)), flow(50e5, 42e5)
    assert row.capacity == near(most - 10)
    assert row.power == pytest.approx(row.capacity * DENSITY * HEAT)
    assert (row.limited_by, row.pipe_1, row.pipe_2) == ("b.min_pressure", "line", "")
    assert row.gain_1 == pytest.approx(most * (1.1**2.5 - 1), rel=0.02)


def test_the_peak_of_the_whole_run_counts():
    peak = gasfmu.Profile([0, 3600, 7200], [10, 10, 25])
    row = one(line(min_pressure=42e5, demand=peak), stop="24 h", pipes=0)
    assert row.capacity == near(flow(50e5, 42e5) - 25)
    assert row.time > 7200


def test_a_bound_elsewhere_limits_it_and_the_shared_pipes_help():
    nodes = {"j": {}, "k": {}, "far": {"demand": 5.0, "min_pressure": 44e5}}
    pipes = {
        "line": pipe("a", "j", 10e3),
        "narrow": pipe("j", "k", 10e3, 0.3),
        "spur": pipe("k", "b", 10e3, 0.25),
        "tail": pipe("k", "far", 20e3),
    }
    for i in range(6):
        nodes[f"n{i}"], pipes[f"p{i}"] = {"demand": 20.0}, pipe("a", f"n{i}")
    row = one(line().with_(nodes=nodes, pipes=pipes), pipes=4)
    left = 50e5**2 - 44e5**2 - resistance(20e3) * 25

    def most(first, second):
        return math.sqrt(left / (resistance(10e3, first) + resistance(10e3, second))) - 15

    assert row.capacity == near(most(0.4, 0.3))
    assert (row.limited_by, row.pipe_1, row.pipe_2) == ("far.min_pressure", "narrow", "line")
    assert row.capacity + row.gain_1 == near(most(0.4, 0.33))
    assert row.capacity + row.gain_2 == near(most(0.44, 0.3))


def test_a_closed_tank_gives_its_gas_down_to_the_bound():
    tank = {"volume": 1e4, "initial_pressure": 50e5, "min_pressure": 30e5}
    case = gasfmu.Case(gas=GAS, simulation={"stop": 3600}, nodes={"b": tank})
    assert one(case).capacity == near(1e4 * 20e5 / (Z * RS * T * DENSITY) / 3600)


def test_without_a_bound_it_ends_at_the_collapse_and_warns():
    with pytest.warns(gasfmu.RangeWarning, match="only a collapse limits"):
        row = one(line(), pipes=0, segments=100)
    assert row.capacity == pytest.approx(flow(50e5, 0) - 10, rel=0.01)
    assert row.limited_by == "b.collapse"


def blended(**load):
    """Hydrogen enters at 2 Nm³/s ahead of the load."""
    return line().with_(
        gas={"compressibility": None, "standard_density": None, "calorific_value": None},
        gases={"green": "hydrogen"},
        nodes={"j": {"injection": 2.0, "feed": "green"}, "b": load},
        pipes={"line": pipe("a", "j", 5e3), "rest": pipe("j", "b", 5e3)},
    )


def test_a_bound_on_the_quality_limits_it():
    row = one(blended(min_share={"green": 0.05}), pipes=0)
    # A share counts moles. At 0 °C, methane has a Z of 0.9976 and hydrogen one of 1.0006.
    assert row.capacity == near(2 + 38 * 0.9976 / 1.0006 - 10)
    assert row.limited_by == "b.min_share.green"
    # ISO 6976 has 39.8 MJ/Nm³ for methane and 12.75 for hydrogen.
    assert row.power == pytest.approx(30 * (0.95 * 39.8e6 + 0.05 * 12.75e6), rel=0.01)


def test_a_demand_in_watts_stays_one():
    row = one(blended(min_share={"green": 0.05}, demand="300 MW"), pipes=0)
    assert row.power == pytest.approx(38 * 39.8e6 + 2 * 12.75e6 - 300e6, rel=0.01)


def test_a_bound_that_is_broken_already_leaves_none():
    bound = math.sqrt(50e5**2 - resistance() * 9**2)
    with pytest.warns(gasfmu.RangeWarning, match='no capacity, since "b" passes its min_pressure'):
        row = one(line(min_pressure=bound))
    assert (row.capacity, row.limited_by) == (0, "b.min_pressure")
    assert row.gain_1 == near(9 * 1.1**2.5 - 10)


def test_a_max_pressure_that_is_passed_already_does_not_count():
    with pytest.warns(gasfmu.RangeWarning, match="max_pressure of b"):
        row = one(line(min_pressure=42e5, max_pressure=43e5), pipes=0)
    assert row.capacity == near(flow(50e5, 42e5) - 10)


def test_a_node_beside_a_supply_has_no_limit():
    case = line().with_(nodes={"c": {}}, short_pipes={"s": {"from": "a", "to": "c"}})
    row = one(case, "c")
    assert (row.capacity, row.limited_by) == (math.inf, "nothing")


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"at": "a"}, '"a" is a supply'),
        ({"at": "bb"}, 'did you mean "b"'),
        ({"at": []}, "name the node"),
        ({"at": "b", "pipes": -1}, "whole number"),
    ],
)
def test_bad_input_is_refused(options, text):
    with pytest.raises(gasfmu.CaseError, match=text):
        gasfmu.capacity(line(), **options)


def test_a_case_that_fails_by_itself_is_an_error():
    with pytest.raises(gasfmu.SimulationError, match="even without a further load"):
        one(line(demand=500.0))


def test_the_command_writes_a_row_for_each_node_and_a_report(tmp_path):
    case = line(min_pressure=42e5).with_(
        nodes={"=<c>": {"min_pressure": 45e5}}, pipes={"other": pipe("a", "=<c>")}
    )
    gasfmu.save(case, tmp_path / "two.toml")
    command = [sys.executable, "-m", "gasfmu", "capacity", "two.toml", "--at", "b", "--at", "=<c>"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=tmp_path)
    assert '"b" passes its min_pressure' in done.stdout
    rows = list(csv.DictReader((tmp_path / "out/capacity.csv").read_text("utf-8").splitlines()))
    assert [x["node"] for x in rows] == ["b", "'=<c>"]
    assert [float(x["capacity"]) for x in rows] == near([flow(50e5, 42e5) - 10, flow(50e5, 45e5)])
    assert gasfmu.Results.read(tmp_path / "out")["b.p"] == pytest.approx(42e5, rel=1e-3)
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert "What a pipe adds" in page
    assert "=<c>" not in page


def test_a_curtailment_limits_it_and_a_curtailed_feed_does_not():
    case = line(curtail_below=42e5).with_(
        nodes={"field": {"injection": 90.0, "curtail_above": 52e5}},
        pipes={"feeder": pipe("field", "a")},
    )
    row = one(case)
    assert row.capacity == near(flow(50e5, 42e5) - 10)
    assert (row.limited_by, row.pipe_1, row.pipe_2) == ("b.curtail_below", "line", "")


def gated(**load):
    return line(**load).with_(
        nodes={"j": {}},
        regulators={"gate": {"from": "a", "to": "j", "outlet_pressure": 48e5, "max_flow": 16.0}},
        pipes={"line": pipe("j", "b")},
    )


@pytest.mark.parametrize(("load", "bound"), [({}, "collapse"), ({"curtail_below": 3e6}, "curtail")])
def test_a_station_at_its_limit_is_named(load, bound):
    row = one(gated(**load))
    assert row.capacity == near(6)
    assert bound in row.limited_by
    assert row.limited_by.endswith(" after gate.max_flow")
    assert row.pipe_1 == ""


def test_a_storage_that_runs_empty_is_named():
    """The gas above the bound, in the tank and in the storage, is drawn within the hour."""
    tank = {"volume": 100.0, "initial_pressure": 50e5, "min_pressure": 30e5, "curtail_above": 50e5}
    cavern = {"node": "b", "volume": 1e3, "initial_pressure": 150e5, "min_pressure": 60e5}
    case = gasfmu.Case(
        gas=GAS,
        simulation={"stop": 3600},
        nodes={"b": tank},
        storages={"cavern": cavern | {"flow": 100.0}},
    )
    row = one(case)
    assert row.capacity == near((100 * 20e5 + 1e3 * 90e5) / (Z * RS * T * DENSITY) / 3600)
    assert row.limited_by == "b.min_pressure after cavern.empty"


def test_a_gap_that_a_rule_leaves_is_found():
    """A further load above 8 Nm³/s raises the supply in time for the peak. One of 4 to 8 fails."""
    rule = {"when": "c.q", "below": -8.0, "set": {"a.pressure": 70e5}}
    bound = math.sqrt(50e5**2 - resistance() * 24**2)
    case = line(min_pressure=bound, demand=gasfmu.Profile([7200, 14400], [0, 20])).with_(
        nodes={"c": {}}, short_pipes={"s": {"from": "b", "to": "c"}}, rules={"boost": rule}
    )
    assert gasfmu.run(case.with_({"nodes.c.demand": 10.0}), stop="24 h").violations.empty
    assert one(case, "c", stop="24 h", pipes=0).capacity == near(4)


def test_a_demand_that_a_rule_sets_is_refused():
    case = line().with_(rules={"shed": {"when": "b.p", "below": 45e5, "set": {"b.demand": 0.0}}})
    with pytest.raises(gasfmu.CaseError, match='the rule "shed" sets'):
        one(case)
