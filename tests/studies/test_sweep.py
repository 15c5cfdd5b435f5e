"""Sweeps in local processes."""

import csv
import os
import subprocess
import sys

import numpy as np
import pytest

import gasfmu
from gasfmu.studies.sweep import backends, sweep
from gasfmu.studies.sweep.job import Job

DEMAND = "nodes.n2.demand"


@pytest.fixture
def case():
    return gasfmu.load("triangle").with_(simulation={"stop": "2 h", "engine": "network"})


def stamps(out):
    return {path: path.stat().st_mtime_ns for path in out.glob("variants/*/results.csv")}


def test_all_combinations_agree_with_single_runs(case, tmp_path):
    bounded = case.with_({"nodes.n3.min_pressure": "49.9 bar"})
    vary = {DEMAND: np.array([10.0, 60.0]), "nodes.n1.pressure": ["50 bar", "60 bar"]}
    table = sweep(bounded, vary, tmp_path, workers=2, step="120 s")
    assert table[DEMAND].tolist() == [10, 10, 60, 60]
    assert table["nodes.n1.pressure"].tolist() == ["50 bar", "60 bar"] * 2
    assert table["highest_pressure"].tolist() == pytest.approx([50e5, 60e5] * 2)
    assert table["lowest_node"].tolist() == ["n3", "n3", "n2", "n2"]
    assert table["violations"].tolist() == [1, 0, 1, 0]
    for _, row in table.iterrows():
        variant = bounded.with_({path: row[path] for path in vary})
        alone = gasfmu.run(variant, engine="network", step="120 s")
        kept = gasfmu.Results.read(tmp_path / row["folder"])
        assert kept.to_frame().equals(alone.to_frame())
        assert kept.balance.to_frame().equals(alone.balance.to_frame())
        assert row["lowest_pressure"] == min(alone["n2.p"].min(), alone["n3.p"].min())
        assert (row["status"], row["lowest_time"], row["end_time"]) == ("ok", 7200, 7200)
        assert row["final_linepack"] == alone["linepack"][-1]


def test_failures_lose_no_other_variant(case, tmp_path):
    surge = gasfmu.Profile([0, 3600], [20, 2000])
    variants = [{DEMAND: "=1+1"}, {DEMAND: surge}, {"gas.hydrogen_share": 0.9}, {"pipes.p23": None}]
    table = sweep(case, [*variants, {}, {}], tmp_path, workers=1)
    assert table["status"].tolist() == ["invalid", "failed", "ok", "ok", "ok", "ok"]
    assert "does not start with a number" in table["message"][0]
    assert "collapses" in table["message"][1]
    assert 0 < gasfmu.Results.read(tmp_path / table["folder"][1]).time[-1] < 7200
    assert table["message"][2].count("90 % of hydrogen") == 1
    assert table["folder"][4] == table["folder"][5]
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text("utf-8").splitlines()))
    assert (rows[0][DEMAND], rows[3]["pipes.p23"]) == ("'=1+1", "removed")
    assert float(rows[4]["lowest_pressure"]) == table["lowest_pressure"][4]


def test_a_worker_that_dies_loses_one_variant_which_is_run_again(case, tmp_path, monkeypatch):
    def pickled(job, _):
        if job.case.nodes["n2"].demand == 2:
            return os._exit, (7,)
        return Job, (job.case, job.fmus, job.keep_rows)

    with monkeypatch.context() as patch:
        patch.setattr(Job, "__reduce_ex__", pickled)
        table = sweep(case, {DEMAND: [1, 2, 3]}, tmp_path, workers=1)
    assert table["status"].tolist() == ["ok", "crashed", "ok"]
    assert "exit code 7" in table["message"][1]
    before = stamps(tmp_path)
    assert set(sweep(case, {DEMAND: [1, 2, 3]}, tmp_path)["status"]) == {"ok"}
    assert before.items() < stamps(tmp_path).items()


def test_resuming_redoes_only_what_is_missing_or_changed(case, tmp_path):
    first = sweep(case, {DEMAND: [1, 2]}, tmp_path, workers=1)
    whole, cut = (tmp_path / folder / "results.csv" for folder in first["folder"])
    content, before = cut.read_bytes(), stamps(tmp_path)
    cut.write_bytes(content[:500])
    second = sweep(case, {DEMAND: [0, 1, 2]}, tmp_path, workers=1)
    assert second[1:].reset_index(drop=True).equals(first.reset_index(drop=True))
    assert (stamps(tmp_path)[whole], cut.read_bytes()) == (before[whole], content)
    assert sweep(case, {DEMAND: [1]}, tmp_path, stop="1 h")["end_time"][0] == 3600


def test_an_interrupt_keeps_the_table_so_far(case, tmp_path, monkeypatch):
    submit = backends.ThreadPoolExecutor.submit

    def interrupted(*arguments):
        if stamps(tmp_path):
            raise KeyboardInterrupt
        return submit(*arguments)

    monkeypatch.setattr(backends.ThreadPoolExecutor, "submit", interrupted)
    with pytest.raises(KeyboardInterrupt):
        sweep(case, {DEMAND: [1, 2, 3]}, tmp_path, workers=1)
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text("utf-8").splitlines()))
    assert (rows[0]["status"], rows[2]["status"]) == ("ok", "pending")


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "study.py").write_text(
        "import gasfmu\n"
        "print(*gasfmu.sweep('triangle', {'simulation.stop': ['1 h']}, engine='fmu')['status'])\n"
    )
    done = subprocess.run([sys.executable, "study.py"], cwd=tmp_path, capture_output=True)
    assert (done.stdout.strip(), done.stderr) == (b"ok", b"")


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({"node.n2.demand": [1]}, 'did you mean "nodes"'),
        ({"nodes.n22.demand": [1]}, 'did you mean "n2"'),
        ({"nodes.n2.demnad": [1]}, 'did you mean "demand"'),
        ([{DEMAND: 1}, {"gas.hydrogen": 0.1}], 'did you mean "hydrogen_share"'),
        ({"pipes.p32": [None]}, 'unknown name "p32"'),
        ({DEMAND: "20 Nm3/s"}, "expected a list"),
        ({DEMAND: []}, "empty"),
        ({}, "at least one path"),
        ([3], "maps paths to values"),
        ({DEMAND: ["1 bar", "2 bar"]}, "no variant is valid"),
        ({DEMAND: range(101), "nodes.n3.demand": range(100)}, "10,100 variants"),
        ({DEMAND: range(10**12)}, "too many variants"),
    ],
)
def test_a_wrong_request_is_refused_before_anything_runs(case, tmp_path, vary, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        sweep(case, vary, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_wrong_number_of_workers_is_refused(case):
    with pytest.raises(gasfmu.CaseError, match="workers"):
        sweep(case, {DEMAND: [1]}, workers=0)
