"""The `gasfmu` command, run as a user runs it."""

import csv
import signal
import subprocess
import sys
import time
import zipfile

import pytest
from cases import line, reference

import gasfmu

COMMAND = [sys.executable, "-m", "gasfmu"]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def cli(*arguments, fails=False):
    done = subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, timeout=120)
    assert bool(done.returncode) == fails, done.stderr
    assert "Traceback" not in done.stderr
    return done


def rows(folder):
    with (folder / "results.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def report(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


def test_an_example_is_listed_copied_and_run(tmp_path):
    assert "triangle" in cli("examples").stdout
    cli("examples", "triangle", "--out", "mine")
    cli("run", "mine/triangle.toml", "--stop", "1h", "--output", "20min")
    table, expected = rows(tmp_path / "out"), reference("phs")
    assert [float(row["time"]) for row in table] == [0, 1200, 2400, 3600]
    pressure = expected["n3.p"][expected["time"] == 3600].item()
    assert float(table[-1]["n3.p"]) == pytest.approx(pressure, rel=5e-5)
    assert "<canvas" in report(tmp_path / "out")


def test_steady_writes_one_row(tmp_path):
    cli("steady", "triangle")
    (row,) = rows(tmp_path / "out")
    assert float(row["n2.p"]) == pytest.approx(reference("phs")["n2.p"][0], rel=1e-7)


def test_build_writes_each_component(tmp_path):
    cli("build", "--segments", "2")
    for name in ("Pipe", "Node", "PiPipe", "PressureSource", "FlowSource"):
        with zipfile.ZipFile(tmp_path / f"fmus/{name}.fmu") as fmu:
            assert "modelDescription.xml" in fmu.namelist()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run triangel", "triangle"),
        ("steady absent.toml", "absent.toml"),
        ("run triangle --step 5kg", "step"),
        ("steady triangle --out occupied", "occupied"),
        ("build --segments 0", "segments"),
    ],
)
def test_an_error_names_its_cause(tmp_path, arguments, cause):
    (tmp_path / "occupied").touch()
    message = cli(*arguments.split(), fails=True).stderr
    assert message.startswith("error: ")
    assert cause in message


def test_a_collapsed_run_keeps_rows_and_report(tmp_path):
    overload = gasfmu.Profile([0, 3600], [30, 2000])
    gasfmu.save(line(demand=overload), "overload.toml")
    message = cli("run", "overload.toml", fails=True).stderr
    assert 'node "b" collapses' in message
    assert message.count("15 m/s") == 1
    assert "Kept in out: results.csv and report.html" in message
    assert len(rows(tmp_path / "out")) > 2
    assert "collapses" in report(tmp_path / "out")


@pytest.mark.parametrize("signum", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupted_run_keeps_rows_and_report(tmp_path, signum):
    table = tmp_path / "out/results.csv"
    with subprocess.Popen(
        [*COMMAND, "run", "triangle", "--stop", "1000d"],
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signum, signal.SIG_DFL),
    ) as process:
        try:
            deadline = time.monotonic() + 60
            while not (table.exists() and table.read_bytes().count(b"\n") > 3):
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.05)
            process.send_signal(signum)
            message = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert process.returncode
    assert "Traceback" not in message
    assert (
        f"Kept in out: results.csv and report.html, with {len(rows(table.parent)):,} rows"
        in message
    )
    assert float(rows(table.parent)[-1]["linepack"]) > 0
    assert "interrupted" in report(table.parent)


def test_hostile_names_stay_text(tmp_path):
    supply, load, pipe = "=1+1", '@a,"b"', "-<script>x</script>"
    case = gasfmu.Case(
        nodes={supply: {"pressure": 50e5}, load: {"demand": 5.0}},
        pipes={pipe: {"from": supply, "to": load, "length": 1e3, "diameter": 0.5, "roughness": 0}},
    )
    results = gasfmu.steady(case, tmp_path)
    (row,) = rows(tmp_path)
    assert not any(column.startswith(("=", "+", "-", "@")) for column in row)
    assert float(row[f"'{load}.q"]) == pytest.approx(-5)
    assert results[f"{supply}.p"][0] == 50e5
    assert "<script>x" not in report(tmp_path)


def test_the_terminal_says_that_bounds_are_violated(tmp_path):
    gasfmu.save(line().with_({"nodes.b.min_pressure": "49.9 bar"}), tmp_path / "case.toml")
    assert "bounds are violated at 1 of the nodes" in cli("steady", "case.toml").stdout


def test_a_sweep_takes_the_options_of_a_conversion(tmp_path):
    options = ["--pressure", "n1=60bar", "--stop", "10min", "--workers", "1"]
    cli("sweep", "triangle", "--vary", "gas.hydrogen_share=0,0.1", *options)
    with (tmp_path / "sweep/sweep.csv").open() as file:
        assert [float(row["highest_pressure"]) for row in csv.DictReader(file)] == [60e5, 60e5]


def test_a_script_example_refuses_options():
    assert "takes no --step" in cli("run", "paper_study", "--step", "1s", fails=True).stderr
