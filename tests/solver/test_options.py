"""What a run chooses for itself, and the options that check or replace those choices."""

import subprocess
import sys

import numpy as np
import pytest
from cases import line
from solver.inputs import stored
from solver.test_target import reference

import gasfmu
from gasfmu.engines.launch import launch

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def facts(case, **options):
    with gasfmu.Simulation(case, **options) as sim:
        return sim.results()._summary.facts


def test_the_network_engine_runs_unless_the_case_names_a_coupling_or_an_engine():
    chosen = [
        facts(line()),
        facts(line(), coupling="newton"),
        facts(line(simulation={"engine": "fmu", "runtime": "python"})),
        facts("triangle"),
        facts("triangle", engine="network"),
    ]
    assert [f"{x['engine']} {x['runtime']}" for x in chosen] == [
        *("network native", "fmu native", "fmu python", "fmu python", "network python")
    ]


@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_a_run_needs_neither_a_compiler_nor_a_cache(monkeypatch, tmp_path, engine):
    expected = gasfmu.run(line(), engine=engine)["b.p"][-1]
    monkeypatch.setenv("GASFMU_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("CC", "false")
    gasfmu.save(line(), path := tmp_path / "case.toml")
    script = f"import gasfmu; print(gasfmu.run({str(path)!r}, engine={engine!r})['b.p'][-1])"
    assert float(subprocess.check_output([sys.executable, "-c", script])) == pytest.approx(expected)
    assert not (tmp_path / "cache").exists()


def test_a_run_is_fine_and_real_while_the_analysis_keeps_its_states():
    case = stored("coarse_segments")
    assert facts(case)["model"] == "real"
    assert int(facts(case)["segments"]) >= 32
    assert facts(case, model="phs", segments=2).items() >= {("model", "phs"), ("segments", "2")}
    assert len(gasfmu.analyze(case).linearize().x) == 2


@pytest.mark.parametrize("runtime", ["python", "native"])
def test_fixed_steps_are_never_shortened(runtime):
    counts = []
    for fixed in (True, False):
        run = launch(stored("coarse_segments", step=60, fixed_step=fixed), "network", runtime)
        steps = []
        run.observers.append(steps.append)
        run.advance(660)
        counts.append(len(steps))
    assert counts[0] == 11
    assert counts[1] > 20


def test_fixed_steps_and_a_tolerance_exclude_each_other():
    with pytest.raises(gasfmu.CaseError, match="fixed_step"):
        gasfmu.run(line(), fixed_step=True, tolerance=1e-5)


@pytest.mark.parametrize(("segments", "verdict"), [(None, "within"), (2, "beyond")])
def test_the_estimated_error_is_near_that_against_finite_volumes(tmp_path, segments, verdict):
    case, exact = stored("coarse_segments", stop=2400), reference("coarse_segments")
    results = gasfmu.run(case, tmp_path, verify=True, segments=segments)
    error = np.abs(results["e.p"] - np.interp(results.time, exact.time, exact.outlet)).max()
    assert results.estimated_error == pytest.approx(error, rel=0.5, abs=1e3)
    assert f"{verdict} the target" in (tmp_path / "report.html").read_text("utf-8")
