"""Schedules for machines, drives and pumps, against closed forms and scans of plain runs."""

import math

import numpy as np
import pytest
from components.machines import DENSITY, FAN, INLET, PISTON, POINTS, line, outlet, station
from pytest import approx
from scipy.optimize import brentq, minimize_scalar
from shared_data import data

import gasfmu
from gasfmu import Profile
from gasfmu.studies.gradient import differentiable
from gasfmu.studies.schedule.envelopes import envelope_limits
from gasfmu.studies.schedule.knots import Knots
from gasfmu.studies.schedule.problem import ScheduleProblem

BY_SPEED = FAN | {"available_power": [0, 1.2, 0]}
"""Its drive gives 72 kW for each revolution a second."""
WARMING = Profile([0, 3600], [288.15, 313.15])


def in_series(flow, machine, minimize="fuel", **keys):
    """The station "after" gives the lift that "c" leaves. Its shaft needs less, its drive more."""
    after = {"from": "b", "to": "t", "outlet_pressure": outlet(90e3), "efficiency": 1}
    case = station(flow, 25e3, machine, **keys)
    return case.with_(
        simulation={"stop": 3600, "step": 300},
        nodes={"b": {"demand": None}, "t": case.to_dict()["nodes"]["b"]},
        compressors={"after": after | {"drive": "electric", "drive_efficiency": 0.1}},
        optimize={
            "minimize": minimize,
            "final_linepack": "50 %",
            "controls": {"c.outlet_pressure": {"min": outlet(21e3), "max": outlet(85e3)}},
        },
    )


def end_of(schedule):
    return schedule.case.elements["c"].values["outlet_pressure"].values[-1]


def energy(run, *columns):
    rate = sum(run[x] for x in columns)
    return np.diff(run.time) @ (rate[1:] + rate[:-1]) / 2 / 3.6e9


def head_by_speed():
    """At 4 m³/s, where the machine takes all that its drive gives."""
    speed = brentq(lambda n: DENSITY * 4 * (5 * n * n - 16e3) / 0.8 - 72e3 * n, 60, 120)
    return 5 * speed**2 - 16e3


@pytest.mark.parametrize(
    ("flow", "machine", "keys", "head"),
    [
        (4, FAN, {}, 5 * 120**2 - 16e3),
        (4, {"points": POINTS}, {}, 5 * 120**2 - 16e3),
        (2.5, FAN, {}, 7000 * 3**2),
        (8, FAN, {"units": 2, "ambient_temperature": WARMING}, 7e6 * 0.8 / (4 * DENSITY)),
        (4, BY_SPEED, {}, head_by_speed()),
        (2, PISTON | {"max_torque": 2e5}, {}, 2 * math.pi * 2e5 * 0.9 / (0.5 * DENSITY)),
        (2, PISTON | {"max_ratio": outlet(40e3) / INLET}, {}, 40e3),
    ],
    ids=["speed", "points", "surge", "ambient", "drive", "torque", "ratio"],
)
def test_the_better_drive_works_up_to_the_bound_of_its_machine(flow, machine, keys, head):
    found = gasfmu.optimize(in_series(flow, machine, **keys))
    assert found.converged
    assert end_of(found) == approx(outlet(head), rel=2e-4)
    assert found.results["b.p"][-1] == approx(end_of(found), rel=1e-4)
    assert found.cost == approx(energy(found.results, "c.fuel_power", "after.fuel_power"), rel=1e-3)


def test_shaft_energy_asks_for_the_opposite():
    found = gasfmu.optimize(in_series(4, FAN, "shaft_energy"))
    assert end_of(found) == approx(outlet(21e3), rel=1e-4)
    assert found.cost == approx(energy(found.results, "c.power", "after.power"), rel=1e-3)


@pytest.mark.parametrize("thermal", [False, True])
def test_a_gaslib_machine_burns_as_little_as_a_search_of_plain_runs_finds(thermal, tmp_path):
    machine = {"file": data("gaslib/GasLib-11.cs"), "station": "CS01_entry03_N01"}
    after = {"from": "t", "to": "end", "outlet_pressure": 85e5}
    case = line(None, machine=machine | {"name": "T_CS2_M4"}).with_(
        {"gas": None},
        simulation={"stop": 3600, "fixed_step": True, "thermal": thermal},
        defaults={"diameter": 0.6, "segments": 2},
        nodes={"end": {"demand": 130}},
        compressors={"after": after | {"drive": "gas", "drive_efficiency": 0.3}},
        optimize={
            "minimize": "fuel",
            "final_linepack": "50 %",
            "controls": {"c.outlet_pressure": {"min": 56e5, "max": 75e5}},
        },
    )

    def burnt(end):
        ramp = {"compressors.c.outlet_pressure": Profile([0, 3600], [62e5, end])}
        return energy(gasfmu.run(case.with_(ramp)), "c.fuel_power", "after.fuel_power")

    best = minimize_scalar(burnt, bounds=(56e5, 75e5), options={"xatol": 5e3})
    found = gasfmu.optimize(case, tmp_path)
    assert 57e5 < best.x < 74e5
    assert burnt(end_of(found)) == approx(best.fun, rel=1e-4)
    assert found.cost == approx(best.fun, rel=1e-3)
    assert "MWh of fuel" in found.summary
    assert "Total fuel power" in (tmp_path / "report.html").read_text("utf-8")


def warm_line(**keys):
    swing = Profile([0, 3600, 7200], [200, 230, 120])
    return line(swing, ambient_temperature=300, **keys).with_(
        {"gas": None},
        simulation={"stop": 7200, "fixed_step": True},
        defaults={"segments": 2},
        nodes={"s": {"temperature": 305.0}},
    )


@pytest.mark.parametrize(
    "keys", [{}, {"outlet_pressure": 80e5}, {"cool_to": 300.0}], ids=["free", "bound", "cooled"]
)
def test_derivatives_of_a_machine_with_heat_agree_with_differences(keys):
    case = warm_line(**keys)
    values = {"nodes.s.pressure": INLET, "nodes.s.temperature": 305.0}
    values["compressors.c.outlet_pressure"] = keys.get("outlet_pressure", 62e5)
    runs = {
        path: [gasfmu.run(case.with_({path: x * k})) for k in (1.0001, 0.9999)]
        for path, x in values.items()
    }
    for column, time in (("c.fuel", 3600), ("c.speed", 3600), ("c.fuel", 7200), ("b.T", 7200)):
        found = gasfmu.gradient(case, {column: {time: 1}}, list(values))
        for path, (up, down) in runs.items():
            slope = (up[column] - down[column])[time // 300] / 2e-4
            assert found[path] * values[path] == approx(slope, rel=1e-3, abs=1e-5 * found.value)


def test_derivatives_of_the_envelopes_limits_agree_with_differences():
    controls = {"c.outlet_pressure": {"min": 58e5, "max": 66e5}}
    case = warm_line(machine=BY_SPEED).with_(optimize={"controls": controls})
    knots, decision = Knots(mesh := differentiable(case, "optimize")), np.array([0.3, 0.6])
    limits = list(envelope_limits(case.elements["c"], INLET))
    chosen = mesh.case.with_(knots.profiles(decision))
    problem = ScheduleProblem(chosen, knots, np.arange(25) * 300.0, limits)
    found = problem.evaluate(decision)
    slopes = problem.excess_jacobian(found, np.ones(found.excess.shape, bool))
    for step, slope in zip(1e-3 * np.eye(2), slopes.T, strict=True):
        up, down = (problem.evaluate(decision + x).excess[:, 1:] for x in (step, -step))
        own = slope.reshape(found.excess.shape)[:, 1:]
        assert own == approx((up - down) / 2e-3, rel=1e-3, abs=1e-3)


def test_a_pump_costs_its_power():
    """A level curve lifts by 50 m, so the least flow is the cheapest."""
    case = gasfmu.Case(
        gas={"preset": "water"},
        simulation={"stop": 3600, "step": 300},
        nodes={"well": {"pressure": 2e5}, "top": {"demand": 0.1}},
        pumps={"lift": {"from": "well", "to": "top", "curve": [[0, 50], [1, 50]]}},
        optimize={"controls": {"top.demand": {"min": 0.06, "max": 0.2}}},
    )
    found, per_flow = gasfmu.optimize(case), 1000 * 9.81 * 50 / 0.75 / 1e6
    assert (found.given_cost, found.cost) == approx((0.1 * per_flow, 0.08 * per_flow), rel=3e-3)


def test_fuel_needs_a_drive_and_an_unknown_aim_is_refused():
    controls = {"c.outlet_pressure": {"min": 58e5, "max": 66e5}}
    case = line(200, machine=None).with_(optimize={"controls": controls, "minimize": "fuel"})
    with pytest.raises(gasfmu.CaseError, match="minimize: no compressor takes fuel"):
        gasfmu.optimize(case)
    with pytest.raises(gasfmu.CaseError, match=r"minimize.*shaft_energy"):
        case.with_({"optimize.minimize": "money"})
