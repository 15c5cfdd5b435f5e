"""Rules: when they fire, what they set, and how they go wrong."""

import math

import numpy as np
import pytest
from ideal_gas import capacity, choked_flow, events_of, ideal_case, line
from pytest import approx

import gasfmu
from gasfmu import CaseError, Simulation, Snapshot

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")

BAR = capacity(2000) * 1e5
"""The standard m³ that move the tank by one bar."""


def tank(step=60, start=None, stop_at="50 bar", **more):
    """It loses 5 m³/s, and a compressor brings it 15."""
    return ideal_case(
        "6 h",
        simulation={"step": step},
        nodes={
            "entry": {"pressure": 30e5},
            "tank": {"volume": 2000.0, "initial_pressure": 47e5, "demand": 5.0},
        },
        compressors={"c1": {"from": "entry", "to": "tank", "flow": 15.0, "running": False}},
        rules={
            "start": {"when": "tank.p", "below": "44 bar", "set": {"c1.running": True}}
            | (start or {}),
            "stop": {"when": "tank.p", "above": stop_at, "set": {"c1": {"running": False}}},
            **more,
        },
    )


def firings(results, rule):
    return [time for time, _ in events_of(results, rule)]


@pytest.mark.parametrize("step", [7, 60, 3600])
def test_a_tank_cycles_between_two_rules(engine, step):
    results = gasfmu.run(tank(step), engine=engine)
    first, period = 3 * BAR / 5, 6 * BAR / 10 + 6 * BAR / 5
    assert firings(results, "start") == approx(np.arange(first, 21600, period), abs=1)
    assert firings(results, "stop") == approx(np.arange(first + 0.6 * BAR, 21600, period), abs=1)
    assert [x for _, x in events_of(results, "c1")][:2] == ["flow", "shut"]
    assert not results.warnings


def test_a_rule_waits_for_its_delay_and_may_fire_only_once(engine):
    results = gasfmu.run(tank(3600, {"delay": "2 min", "once": True}), engine=engine, stop="4 h")
    assert firings(results, "start") == approx([3 * BAR / 5 + 120], abs=0.3)


def test_a_condition_that_ends_within_the_delay_does_nothing():
    feed = {"points": [[0, 0.0], [3 * BAR / 5 + 30, 10.0]], "interpolation": "step"}
    case = tank(start={"delay": "2 min"}).with_({"nodes.tank.injection": feed})
    assert not firings(gasfmu.run(case), "start")


def test_a_rule_that_holds_at_the_start_acts_at_the_start(engine):
    results = gasfmu.run(tank(start={"below": "48 bar"}), engine=engine)
    assert firings(results, "start")[0] == 0
    assert results["tank.p"][1] == approx(47e5 + 600 / BAR * 1e5)


def test_a_steady_state_says_that_such_a_rule_has_not_acted():
    assert (
        '"start"'
        in gasfmu.steady(tank(start={"below": "48 bar"}).with_({"nodes.tank.demand": 0})).warnings[
            0
        ]
    )


DECAY = choked_flow(1, 0.05) / capacity(2000)


@pytest.mark.parametrize("step", [60, 3600])
@pytest.mark.parametrize(
    ("condition", "time"),
    [
        ({"when": "tank.p", "below": "17.6 bar"}, math.log(47 / 17.6) / DECAY),
        ({"when": "vent.lost", "above": f"{20 * BAR} Nm3"}, math.log(47 / 27) / DECAY),
        ({"when": "vent.q", "below": choked_flow(30e5, 0.05)}, math.log(47 / 30) / DECAY),
        ({"when": "time", "above": "1000.5 s"}, 1000.5),
    ],
)
def test_any_column_is_watched_at_any_step(engine, step, condition, time):
    case = tank(step).with_(
        {"nodes.tank.demand": 0, "rules.start": None},
        leaks={"vent": {"node": "tank", "diameter": 0.05}},
        rules={"slam": condition | {"set": {"vent.open": False}}},
    )
    results = gasfmu.run(case, engine=engine)
    assert firings(results, "slam") == approx([time], abs=0.5)
    assert results["tank.p"][-1] == approx(47e5 * math.exp(-DECAY * time), rel=2e-4)


@pytest.mark.parametrize("step", [60, 3600])
def test_a_rate_is_crossed_where_a_ramping_load_reaches_it(engine, step):
    case = tank(step, {"below": None, "falls": "0.3 bar/min"})
    case = case.with_({"nodes.tank.demand": [[0, 0.0], [3600, 20.0]]}, simulation={"stop": "1 h"})
    assert firings(gasfmu.run(case, engine=engine), "start")[0] == approx(
        0.005 * BAR * 180, abs=0.5
    )


def network(step=60):
    return ideal_case(
        "8 h",
        simulation={"step": step},
        nodes={"entry": {"pressure": 60e5}, "town": {"demand": [[0, 20.0], [14400, 110.0]]}},
        pipes={"main": line("entry", "town", 100e3)},
        rules={"shed": {"when": "town.p", "below": "50 bar", "set": {"town.demand": "20 Nm3/s"}}},
    )


def test_in_a_pipe_the_time_does_not_depend_on_the_step():
    fine = firings(gasfmu.run(network(1)), "shed")
    assert firings(gasfmu.run(network(3600)), "shed") == approx(fine, abs=1)


def test_a_rule_watches_the_gas_and_a_load_keeps_its_unit(engine):
    """Hydrogen fills a mixed tank at a constant pressure."""
    case = ideal_case(
        simulation={"step": 1800},
        gases={"green": {"preset": "hydrogen", "compressibility": 1.0}},
        nodes={"tank": {"volume": 200.0, "pressure": 50e5, "feed": "green"}, "b": {"demand": 1.0}},
        pipes={"p": line("tank", "b", 100.0)},
    ).with_({"nodes.tank.feed": {"green": [[0, 0.0], [3600, 1.0]]}, "nodes.tank.volume": 0.0})
    rule = {"when": "tank.share.green", "above": "20 %", "set": {"b.demand": "10 MW"}}
    results = gasfmu.run(case.with_(rules={"rich": rule}), engine=engine)
    assert firings(results, "rich") == approx([720], abs=1)
    assert (results["b.q"] * results["b.calorific_value"])[-1] == approx(-10e6, rel=1e-3)


def test_chatter_is_named_and_slowed(engine):
    results = gasfmu.run(tank(stop_at="44 bar"), engine=engine)
    assert any('"start" chatters' in text for text in results.warnings)
    assert len(results.events) < 4 * 21600 / 60 + 50


def test_rules_that_contradict_each_other_are_named():
    (overlap,) = gasfmu.run(tank(stop_at="43 bar"), stop="1 min").warnings
    assert '"start" and "stop" contradict' in overlap
    rival = {"when": "tank.p", "below": "44 bar", "set": {"c1.running": False}}
    assert '"start" and "rival" contradict' in gasfmu.run(tank(rival=rival), stop="1 h").warnings[0]


def test_a_script_reads_what_a_rule_has_set_and_takes_it_back():
    with Simulation(tank()) as sim:
        sim["c1.running"] = False
        sim.run(3 * BAR / 5 + 60)
        assert sim["c1.running"] == 1
        sim["c1.running"] = False
        sim.run(sim.time + 60)
        assert (sim["c1.running"], sim["c1.q"]) == (0, 0)


def test_a_snapshot_goes_on_in_the_middle_of_a_delay(engine, tmp_path):
    case = tank(start={"delay": "10 min"})
    with Simulation(case, engine=engine) as sim:
        for time in (3 * BAR / 5 + 300, 3 * BAR / 5 + 900):
            sim.run(time)
            sim.snapshot().save(tmp_path / f"{time > 3 * BAR / 5 + 600}.json")
        sim.run()
        whole = sim.results()
    for file in tmp_path.iterdir():
        with Simulation(Snapshot.load(file)) as resumed:
            resumed.run()
            assert resumed.results()["tank.p"][-1] == approx(whole["tank.p"][-1], rel=1e-12)
            assert firings(resumed.results(), "stop") == approx(firings(whole, "stop"))


def test_events_are_written_and_read_and_a_saved_case_keeps_its_rules(tmp_path):
    gasfmu.save(tank(start={"below": None, "falls": 4.0}), tmp_path / "case.toml")
    assert gasfmu.load(tmp_path / "case.toml").rules["start"].level == 4
    results = gasfmu.run(tank(), tmp_path)
    assert (tmp_path / "events.csv").read_text().startswith("time,name,event")
    assert gasfmu.Results.read(tmp_path).events.equals(results.events)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"when": "tnak.p"}, 'rules.start.when: unknown result column .*did you mean "tank.p"'),
        ({"set": {"c1.runing": True}}, 'rules.start.set: unknown input .*mean "c1.running"'),
        ({"set": {"c1.flow": "3 bar"}}, "rules.start.set.c1.flow: .*wrong kind of unit"),
        ({"set": None}, 'rules.start: "set" is missing'),
        ({"above": "3 bar"}, "rules.start: give exactly one of"),
        ({"below": None, "falls": "3 bar"}, 'rules.start.falls: .*"3 bar/min"'),
    ],
)
def test_a_bad_rule_is_refused(keys, message):
    with pytest.raises(CaseError, match=message):
        tank(start=keys)
