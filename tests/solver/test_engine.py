"""The native runtime and the adaptive step."""

import importlib.util
import shutil

import numpy as np
import pytest
from cases import deviation, line, random_tables, reference, triangle
from hypothesis import given
from hypothesis import strategies as st

import gasfmu
from gasfmu.engines.launch import launch
from gasfmu.solver import native

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
RUNTIMES = ["python", "native"]


@given(seed=st.integers(0, 10_000), model=st.sampled_from(["phs", "lumped", "real"]))
def test_both_runtimes_agree(seed, model):
    case = gasfmu.Case(**random_tables(seed, size=25)).with_({"pipes.p0.friction": "colebrook"})
    python, compiled = (
        gasfmu.run(case, engine="network", runtime=r, model=model) for r in RUNTIMES
    )
    for name in python:
        assert compiled[name] == pytest.approx(python[name], rel=1e-9, abs=1e-4)


def test_native_meets_the_reference():
    results = gasfmu.run(triangle(1000), engine="network", runtime="native")
    assert deviation(results, reference("phs", 1000)) < 0.001
    assert abs(results.balance["residual"]).max() < 1e-9 * results.balance["left"][-1]


def test_both_runtimes_collapse_alike():
    case, errors = line(demand=gasfmu.Profile([0, 3600], [30, 900])), []
    for runtime in RUNTIMES:
        with pytest.raises(gasfmu.PressureCollapse) as caught:
            gasfmu.run(case, engine="network", runtime=runtime)
        errors.append(caught.value)
    assert errors[0].node == errors[1].node == "b"
    assert errors[0].time == pytest.approx(errors[1].time, abs=0.1)
    assert errors[0].results.warnings == errors[1].results.warnings


def test_without_a_compiler_only_native_fails(monkeypatch, tmp_path):
    monkeypatch.setenv("GASFMU_CACHE", str(tmp_path))
    gasfmu.run(line(), engine="network", runtime="python", stop=60)
    native._libraries.clear()
    gasfmu.run(line(), engine="network", runtime="native", stop=60)
    native._libraries.clear()
    monkeypatch.delenv("CC", raising=False)
    monkeypatch.setattr(shutil, "which", lambda name: None)
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert len(gasfmu.run(line(length=9e3), engine="network", runtime="native", stop=60).time) == 2
    assert len(gasfmu.run(line(), engine="network", model="lumped", stop=60).time) == 2
    with pytest.raises(gasfmu.BuildError, match="install gcc or clang"):
        gasfmu.run(line(), engine="network", runtime="native", model="lumped")


@pytest.mark.parametrize(
    ("engine", "runtime"), [("network", "python"), ("network", "native"), ("fmu", "python")]
)
def test_a_tolerance_trades_steps_for_accuracy(engine, runtime):
    counts = []
    for tolerance in (1e-4, 1e-6):
        integrator = launch(triangle(tolerance=tolerance), engine, runtime)
        steps = []
        integrator.observers.append(steps.append)
        rows = []
        for hour in range(4, 25, 4):
            integrator.advance(hour * 3600.0)
            rows.append(integrator.row())
        results = dict(zip(integrator.columns.names, np.transpose(rows), strict=True))
        assert deviation(results, reference("phs")) < 100 * tolerance
        counts.append(len(steps))
    assert counts[0] < 100
    assert 5 < counts[1] / counts[0] < 12


def test_an_adaptive_step_shrinks_at_a_jump_and_grows_after_it():
    jump = gasfmu.Profile([0, 7200], [30, 60], interpolation="step")
    results = gasfmu.run(line(demand=jump), engine="network", tolerance=1e-5)
    steps, begins = np.diff(results.time), results.time[:-1]
    assert steps[begins == 7200] < 60
    assert steps[-1] > 3600


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_a_supply_jump_does_not_overshoot(runtime):
    jump = gasfmu.Profile([0, 600], [50e5, 55e5], interpolation="step")
    case = line(supply=jump, demand=1.0, length=20.0, simulation={"step": 600, "stop": 3600})
    results = gasfmu.run(case, engine="network", runtime=runtime)
    assert results["b.p"][2:] == pytest.approx(55e5, abs=1)
    assert results["a.q"][2:] == pytest.approx(1, abs=1e-3)
