"""Derivatives of a run, against closed forms and against differences of ordinary runs."""

import math

import numpy as np
import pytest

import gasfmu
from gasfmu.sensitivity import trajectory
from gasfmu.sensitivity.paths import directions_of, find_values
from gasfmu.studies.gradient import differentiable
from gasfmu.values.profile import copy_with

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
HOUR = 3600.0
VALUES = {
    "nodes.field.pressure": gasfmu.Profile([0, HOUR], [50e5, 51e5]),
    "nodes.town.demand": gasfmu.Profile([0, 1000, 2 * HOUR], [20, 30, 25]),
    "nodes.works.demand": gasfmu.Profile([0, 1500], [40, 45], interpolation="step"),
    "nodes.ring.injection": 3.0,
    "nodes.tank.volume": 2000.0,
    "compressors.c.outlet_pressure": gasfmu.Profile([0, 2400, 2 * HOUR], [60e5, 61e5, 60e5]),
    "compressors.c.efficiency": 0.75,
    "regulators.gate.outlet_pressure": 40e5,
    "resistors.filter.drag_factor": 30.0,
    "pipes.feed.length": 30e3,
    "pipes.feed.diameter": 0.5,
    "pipes.trunk.roughness": 5e-5,
    "pipes.loop.friction_factor": 0.012,
    "defaults.efficiency": 0.95,
}
COLUMNS = ["town.p", "works.p", "tank.p", "field.q", "ring.q", "trunk.q", "c.power", "linepack"]


def stations(**simulation):
    """The compressor trips and its bypass opens. A tank waits behind a valve, which opens later."""

    def pipe(a, b, length, **more):
        return {"from": a, "to": b, "length": length, **more}

    free = ("suction", "discharge", "works", "ring", "clean", "low", "town", "tank")
    tables = {
        "simulation": {"stop": 2 * HOUR, "step": 300, **simulation},
        "defaults": {"diameter": 0.5, "roughness": 2e-5, "segments": 3},
        "nodes": {"field": {"pressure": 50e5}} | {name: {} for name in free},
        "pipes": {
            "feed": pipe("field", "suction", 30e3),
            "trunk": pipe("discharge", "works", 25e3, segments=4),
            "side": pipe("discharge", "ring", 15e3),
            "loop": pipe("ring", "works", 20e3, friction_factor=0.01),
            "street": pipe("low", "town", 10e3),
        },
        "compressors": {
            "c": {"from": "suction", "to": "discharge", "outlet_pressure": 60e5}
            | {"running": [[0, True], [3000, False]]}
        },
        "check_valves": {"bypass": {"from": "suction", "to": "discharge"}},
        "regulators": {"gate": {"from": "clean", "to": "low", "outlet_pressure": 40e5}},
        "resistors": {"filter": {"from": "ring", "to": "clean", "drag_factor": 1, "diameter": 0.3}},
        "valves": {"door": {"from": "works", "to": "tank", "open": [[0, False], [1800, True]]}},
    }
    return gasfmu.Case(**tables).with_(VALUES | {"nodes.works.height": 120.0})


def difference(case, weights, path, direction):
    """The central difference of the weighted sum, for a relative step along `direction`."""
    value = VALUES[path]
    is_profile = isinstance(value, gasfmu.Profile)
    step = 1e-5 * direction * (value.values if is_profile else value)
    step = step * (10 if "roughness" in path or "drag" in path else 1)
    sums = []
    for sign in (1, -1):
        moved = (
            copy_with(value, values=value.values + sign * step)
            if is_profile
            else value + sign * step
        )
        results = gasfmu.run(case.with_({path: moved}))
        sums.append(sum(own @ results[column] for column, own in weights.items()))
    return step, (sums[0] - sums[1]) / 2


def random_weights(case):
    results, rng = gasfmu.run(case), np.random.default_rng(1)
    weights = {
        x: rng.uniform(0.5, 1, len(results.time)) / np.ptp(results[x] + 1e-3 * results.time)
        for x in COLUMNS
    }
    return weights, sum(own @ results[column] for column, own in weights.items())


@pytest.mark.parametrize(
    "settings",
    [{}, *({"model": model, "fixed_step": True} for model in ("real", "lumped", "phs"))],
    ids=str,
)
def test_every_kind_of_value_agrees_with_differences_on_stations_that_switch(settings):
    case, rng = stations(**settings), np.random.default_rng(2)
    weights, total = random_weights(case)
    found = gasfmu.gradient(case, weights, VALUES)
    assert found.value == pytest.approx(total, rel=1e-12)
    for path in VALUES:
        step, expected = difference(case, weights, path, rng.uniform(0.5, 1, np.shape(found[path])))
        assert np.sum(found[path] * step) == pytest.approx(expected, rel=1e-5), path


def test_a_given_start_moves_with_the_supply_alone():
    pressures = {name: {"initial_pressure": 48e5} for name in stations().nodes if name != "field"}
    case = stations(model="phs", fixed_step=True, step=60, stop=600).with_(
        {"compressors.c.running": False}, nodes=pressures
    )
    weights, _ = random_weights(case)
    for path in ("nodes.field.pressure", "pipes.feed.diameter"):
        step, expected = difference(case, weights, path, 1.0)
        found = gasfmu.gradient(case, weights, path)[path]
        assert np.sum(found * step) == pytest.approx(expected, rel=1e-5), path


@pytest.mark.parametrize("model", ["real", "lumped", "phs"])
def test_forwards_and_backwards_agree(model):
    mesh = differentiable(stations(model=model, fixed_step=True), "a test")
    directions = directions_of(find_values(mesh, VALUES, "path"))
    run = trajectory.Trajectory(mesh, np.array([2 * HOUR]), COLUMNS)
    steps, columns = np.indices(run.values.shape).reshape(2, -1)
    weights = 1 / abs(run.values).max(0)[columns]
    sums = trajectory.Sums(len(COLUMNS), columns, steps, columns, weights)
    forwards = run.jacobian(sums, directions).sum(0)
    assert run.gradient(sums, directions) == pytest.approx(forwards, rel=1e-6, abs=0)


def test_a_tape_that_is_too_long_to_keep_is_recorded_again(monkeypatch):
    whole = gasfmu.gradient(stations(), {"c.power": 1.0}, VALUES)
    monkeypatch.setattr(trajectory, "STRETCH_VALUES", 5000)
    monkeypatch.setattr(trajectory, "KEPT_VALUES", 9000)
    again = gasfmu.gradient(stations(), {"c.power": 1.0}, VALUES)
    for path in VALUES:
        assert again[path] == pytest.approx(whole[path], rel=1e-12, abs=0)


def line(**simulation):
    return gasfmu.Case(
        gas={"preset": "methane", "compressibility": 1.0},
        simulation={"stop": 600, "step": 60, **simulation},
        nodes={"a": {"pressure": 60e5}, "b": {"demand": 50.0}},
        pipes={
            "p": {"from": "a", "to": "b", "length": 50e3, "diameter": 0.5, "friction_factor": 0.01}
        },
    )


def test_a_steady_line_has_the_derivatives_of_its_closed_form():
    """pb² = pa² − loss, where the loss goes with λ L q²/D⁵."""
    case = line()
    gas = case.gas
    loss = 0.01 * 50e3 * gas.ideal_c2 * (gas.rho_n * 50) ** 2 / (0.5 * (math.pi / 16) ** 2)
    end = math.sqrt(60e5**2 - loss)
    expected = {
        "nodes.a.pressure": 60e5 / end,
        "nodes.b.demand": -loss / 50 / end,
        "nodes.b.demand.scale": -loss / end,
        "pipes.p.length": -loss / 50e3 / end / 2,
        "pipes.p.diameter": 5 * loss / 0.5 / end / 2,
        "pipes.p.friction_factor": -loss / 0.01 / end / 2,
        "pipes.p.efficiency": loss / end,
    }
    for time in (0, "10 min"):
        found = gasfmu.gradient(case, {"b.p": {time: 1}}, expected)
        assert dict(found) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("settings", [{"output": 250}, {"tolerance": 1e-5}])
def test_the_weights_belong_to_the_rows_of_the_run(settings):
    case = line(**settings).with_({"nodes.b.demand": [[0, 50], [130, 60]]})
    results = gasfmu.run(case)
    weights = np.arange(len(results.time))
    found = gasfmu.gradient(case, {"b.p": weights}, "nodes.*.demand")
    assert found.value == pytest.approx(weights @ results["b.p"], rel=1e-12)
    assert list(found) == ["nodes.b.demand"]
    assert found["b.demand"].shape == (2,)


@pytest.mark.parametrize(
    ("changes", "of", "wrt", "message"),
    [
        ({}, {"b.pp": 1}, "p.length", 'did you mean "b.p"'),
        ({}, {"b.p": [1, 2]}, "p.length", "each of the 11 rows"),
        ({}, {"b.p": {"70 s": 1}}, "p.length", "nearest is at 60 s"),
        ({}, {"b.p": math.nan}, "p.length", "finite weight"),
        ({}, {"b.p": 1}, "pipes.p.roughness", '"roughness" is not in use there'),
        ({}, {"b.p": 1}, "gas.temperature", "no load, supply pressure"),
        (
            {"gases": {"green": {"preset": "hydrogen"}}, "gas": {"compressibility": None}},
            {"b.p": 1},
            "p.length",
            r"tracked gases \(green\)",
        ),
        (
            {"fmus": {"ely": {"component": "PowerToGas"}}},
            {"b.p": 1},
            "p.length",
            r"attached FMUs \(ely\)",
        ),
        ({"simulation": {"coupling": "jacobi"}}, {"b.p": 1}, "p.length", '"jacobi"'),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(changes, of, wrt, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        gasfmu.gradient(line().with_(**changes), of, wrt)
