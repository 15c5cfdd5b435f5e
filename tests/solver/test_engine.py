"""The network engine and the adaptive step."""

import importlib.util
import shutil

import numpy as np
import pytest
from cases import deviation, line, reference, triangle

import gasfmu
from gasfmu.engines.launch import launch

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def test_it_meets_the_reference():
    results = gasfmu.run(triangle(1000), engine="network", runtime="native")
    assert deviation(results, reference("phs", 1000)) < 0.001
    assert abs(results.balance["residual"]).max() < 1e-9 * results.balance["left"][-1]


def test_the_python_runtime_is_accepted_where_no_fmu_runs():
    results = gasfmu.run(triangle(1000), engine="network", runtime="python")
    assert deviation(results, reference("phs", 1000)) < 0.001


def test_both_engines_collapse_alike():
    case, errors = line(demand=gasfmu.Profile([0, 3600], [30, 900])), []
    for engine in ("network", "fmu"):
        with pytest.raises(gasfmu.PressureCollapse) as caught:
            gasfmu.run(case, engine=engine)
        errors.append(caught.value)
    assert errors[0].node == errors[1].node == "b"
    assert errors[0].time == pytest.approx(errors[1].time, abs=0.1)
    assert errors[0].results.warnings == errors[1].results.warnings


def test_without_a_compiler_only_a_native_export_fails(monkeypatch, tmp_path):
    gasfmu.run(line(), stop=60)  # It builds the solver if its sources have been edited.
    monkeypatch.setenv("GASFMU_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("CC", raising=False)
    monkeypatch.setattr(shutil, "which", lambda name: None)
    find = importlib.util.find_spec
    monkeypatch.setattr(importlib.util, "find_spec", lambda x: None if x == "ziglang" else find(x))
    for model in ("phs", "lumped", "real"):
        assert len(gasfmu.run(line(length=9e3), model=model, stop=60).time) == 2
    with pytest.raises(gasfmu.BuildError, match="install gcc or clang"):
        gasfmu.export(line(), "fmu", tmp_path, runtime="native")


@pytest.mark.parametrize(("engine", "runtime"), [("network", "native"), ("fmu", "python")])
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


def test_a_supply_jump_does_not_overshoot():
    jump = gasfmu.Profile([0, 600], [50e5, 55e5], interpolation="step")
    case = line(supply=jump, demand=1.0, length=20.0, simulation={"step": 600, "stop": 3600})
    results = gasfmu.run(case, engine="network")
    assert results["b.p"][2:] == pytest.approx(55e5, abs=1)
    assert results["a.q"][2:] == pytest.approx(1, abs=1e-3)
