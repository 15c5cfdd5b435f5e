"""Derivatives through the energy equation, against central differences of ordinary runs."""

import numpy as np
import pytest
from pytest import approx

import gasfmu
from gasfmu import Case, Profile
from gasfmu.sensitivity.paths import directions_of, find_values
from gasfmu.sensitivity.trajectory import Sums, Trajectory
from gasfmu.solver.times import result_times
from gasfmu.studies.gradient import differentiable

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def network(model="real"):
    """The flow in "back" turns round as the town's load rises, and the storage's does too."""
    return Case(
        simulation={"stop": 7200, "step": 120, "output": 1200, "fixed_step": True, "model": model},
        defaults={
            "diameter": 0.5,
            "roughness": 2e-5,
            "segments": 3,
            "length": 15e3,
            "heat_transfer": 3.0,
            "ground_temperature": 281.0,
        },
        nodes={
            "gate": {"pressure": 55e5, "temperature": 295.0},
            "suction": {},
            "outlet": {"volume": 300.0},
            "hill": {"height": 400.0, "demand": 30.0},
            "town": {"demand": Profile([0, 1200, 3600], [5.0, 5.0, 60.0])},
            "field": {"injection": 25.0, "temperature": 310.0},
            "city": {"demand": 10.0},
        },
        pipes={
            "feed": {"from": "gate", "to": "suction", "wall_thickness": 0.01},
            "climb": {"from": "outlet", "to": "hill"},
            "back": {"from": "hill", "to": "town", "heat_transfer": 5.0},
            "spur": {"from": "field", "to": "town"},
        },
        compressors={
            "c1": {"from": "suction", "to": "outlet", "outlet_pressure": 70e5, "cool_to": 303.0}
        },
        regulators={
            "r": {"from": "town", "to": "city", "outlet_pressure": 20e5, "preheat_to": 280.0}
        },
        storages={
            "cave": {
                "node": "hill",
                "volume": 5e3,
                "initial_pressure": 100e5,
                "temperature": 305.0,
                "flow": Profile([0, 3000], [4.0, -3.0], interpolation="step"),
            }
        },
        leaks={"hole": {"pipe": "climb", "at": 6e3, "diameter": 0.01}},
    )


COLUMNS = ["town.p", "gate.q", "back.q", "linepack", "c1.power", "c1.cooling", "r.heat"]
COLUMNS += ["hill.T", "town.T", "suction.T", "cave.T", "cave.p", "hole.T", "hole.lost"]
PATHS = {
    "defaults.heat_transfer": 3.0,
    "defaults.ground_temperature": 281.0,
    "pipes.climb.heat_transfer": 3.0,
    "pipes.feed.wall_thickness": 0.01,
    "pipes.climb.diameter": 0.5,
    "pipes.back.length": 15e3,
    "nodes.gate.temperature": 295.0,
    "nodes.gate.pressure": 55e5,
    "nodes.field.injection": 25.0,
    "nodes.outlet.volume": 300.0,
    "compressors.c1.cool_to": 303.0,
    "compressors.c1.outlet_pressure": 70e5,
    "regulators.r.preheat_to": 280.0,
    "storages.cave.temperature": 305.0,
    "storages.cave.volume": 5e3,
    "leaks.hole.at": 6e3,
}


def differences(case, path, value):
    """For each row and each column. With a larger change, the two runs may switch differently."""
    runs = [gasfmu.run(case.with_({path: value * (1 + x)})) for x in (1e-6, -1e-6)]
    return np.transpose([runs[0][x] - runs[1][x] for x in COLUMNS]) / (2e-6 * value)


def forwards(case):
    """For each row, each column and each path."""
    mesh, times = differentiable(case, "a test"), result_times(case.simulation)
    trajectory = Trajectory(mesh, times, COLUMNS)
    rows, columns = np.indices((len(times), len(COLUMNS))).reshape(2, -1)
    steps = np.searchsorted(trajectory.times, times - 1e-3)[rows]
    sums = Sums(len(rows), np.arange(len(rows)), steps, columns, np.ones(len(rows)))
    found = trajectory.jacobian(sums, directions_of(find_values(mesh, PATHS, "wrt")))
    return found.reshape(len(times), len(COLUMNS), -1)


def given_start():
    """It also has a dead end, a curtailed load and a valve that shuts."""
    case = network()
    start = gasfmu.steady(case)
    nodes = {x: {"initial_pressure": start[f"{x}.p"][0]} for x in case.nodes if x != "gate"}
    nodes["end"] = {"initial_pressure": start["hill.p"][0], "height": 400.0}
    nodes["town"]["curtail_below"] = 68e5
    shutting = Profile([0, 4200], [1, 0], interpolation="step")
    pipes = {"stub": {"from": "hill", "to": "end"}, "spur": {"open": shutting}}
    nodes["field"]["volume"] = 1e4
    return case.with_(nodes=nodes, pipes=pipes, defaults={"initial_flow": 10.0})


@pytest.mark.parametrize("make", [network, given_start])
def test_derivatives_agree_with_differences_and_with_each_other(make):
    case = make()
    results, found = gasfmu.run(case), forwards(case)
    assert results["back.q"].min() < 0 < results["back.q"].max()
    sizes = np.array([abs(results[x]).max() for x in COLUMNS])
    for k, (path, value) in enumerate(PATHS.items()):
        expected = differences(case, path, value)
        allowed = 1e-3 * abs(expected).max(0) + 1e-7 * sizes / value
        assert (abs(found[..., k] - expected) <= allowed).all(), path
    backwards = gasfmu.gradient(case, dict(zip(COLUMNS, 1 / sizes, strict=True)), list(PATHS))
    assert list(backwards.values()) == approx((found / sizes[:, None]).sum((0, 1)), rel=1e-6)


def test_gas_at_rest_follows_the_ground():
    case = network().with_(
        nodes={"end": {"height": 100.0}}, pipes={"stub": {"from": "city", "to": "end"}}
    )
    found = gasfmu.gradient(case, {"end.T": {0: 1.0}}, "defaults.ground_temperature")
    assert found["defaults.ground_temperature"] == approx(1, abs=1e-4)
