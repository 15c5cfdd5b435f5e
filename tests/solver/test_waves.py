"""A run that sharp waves keep from its accuracy target says so, with a bound that holds."""

import re
import warnings

import numpy as np
import pytest
from solver.backends import BACKENDS, Bench
from solver.finite_volumes import Gas, Pipe, solve
from solver.networks import bound_in

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
GAS = Gas(rs=518.3, temperature=288.15, z=1.0)
JUMP = gasfmu.Profile([0, 600], [30, 15], interpolation="step")


def line(demand, **simulation):
    return gasfmu.Case(
        gas={"compressibility": 1.0, "specific_gas_constant": 518.3},
        simulation={"stop": 1500, **simulation},
        nodes={"s": {"pressure": 60e5}, "e": {"demand": demand}},
        pipes={
            "p": {"from": "s", "to": "e", "length": 8019, "diameter": 0.5, "friction_factor": 0.012}
        },
    )


@pytest.mark.parametrize("backend", [x for x in BACKENDS if x != "fmu-python"])
def test_a_load_step_is_warned_of_with_a_bound_that_holds(tmp_path, backend):
    found = Bench(tmp_path).outcome(backend, line(JUMP))
    loads = np.array([30, 15]) * GAS.standard_density
    pipe = Pipe(8019, 0.5, friction_factor=0.012)
    exact = solve(GAS, pipe, 60e5, times=[600, 600], loads=loads, stop=1500, cells=200)
    error = np.abs(
        found.columns["e.p"] - np.interp(found.columns["time"], exact.time, exact.outlet)
    )
    (text,) = found.warnings
    assert 'at node "e"' in text
    assert 0.02 * np.ptp(exact.outlet) < error.max() < bound_in([text]) < 10 * error.max()


@pytest.mark.parametrize("ramp", [300, 900])
def test_the_same_change_as_a_ramp_is_not_warned_of(ramp):
    assert not gasfmu.run(line(gasfmu.Profile([600, 600 + ramp], [30, 15]))).warnings


@pytest.mark.parametrize("example", ["region", "triangle", "blending", "tariff", "heat"])
def test_no_example_is_warned_of(example):
    assert not gasfmu.run(example, engine="network").warnings


def test_a_script_that_ends_early_is_warned_once():
    sim = gasfmu.Simulation(line(JUMP, stop="1 d"))
    with warnings.catch_warnings(record=True, action="always") as caught, sim:
        sim.run(1200)
        assert bound_in(sim.results().warnings) and not caught
    assert len(caught) == len(sim.results().warnings) == 1


def test_verify_beyond_the_target_warns_and_fails_strict():
    with pytest.raises(gasfmu.SimulationError, match="accuracy target") as caught:
        gasfmu.run(line(JUMP), verify=True, strict=True)
    assert "which a shorter step does not mend" in " ".join(caught.value.results.warnings)
    assert not gasfmu.run(line(30), verify=True, strict=True).misses_target


@pytest.mark.parametrize(
    ("settings", "key"),
    [({"segments": 1}, "segment_length"), ({"step": 900, "fixed_step": True}, "step")],
)
def test_following_the_advice_of_verify_meets_the_target(settings, key):
    times = np.arange(13) * 900.0
    case = line(gasfmu.Profile(times, 30 + 20 * np.sin(times / 600)), stop=times[-1], output=900)
    case = case.with_({"pipes.p.length": 60e3})
    first = gasfmu.run(case, verify=True, **settings)
    assert first.misses_target
    advice = re.search(rf'try {key} = "(.+?)"', first.warnings[-1])[1]
    if key == "step":
        second = gasfmu.run(case, verify=True, **settings | {"step": advice})
    else:
        second = gasfmu.run(case.with_(defaults={key: advice}), verify=True)
    assert not second.misses_target
