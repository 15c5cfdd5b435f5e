import shutil
import subprocess
import sys

import pytest
from pytest import approx

import gasfmu
from gasfmu import CaseError


def command(folder, line):
    arguments = [sys.executable, "-m", "gasfmu", *line.split()]
    return subprocess.run(arguments, cwd=folder, capture_output=True, text=True, timeout=100)


def test_convert_prints_its_assumptions(files):
    done = command(files, "convert valley.net --pressure west=60bar --scale 0.5 --out case.toml")
    assert done.returncode == 0, done.stderr
    assert "note: Compressor stations are bypassed" in done.stderr
    assert gasfmu.load(files / "case.toml").nodes["Mühle"].demand == approx(20)


def test_run_takes_a_network_with_its_scenario(files):
    (files / "fork.ini").rename(files / "day.ini")
    done = command(files, "run fork.net --scenario day.ini --engine network")
    assert done.returncode == 0, done.stderr
    assert (files / "out" / "results.csv").is_file()


def test_the_content_tells_the_format(files):
    assert "n7" in gasfmu.load((files / "fork.net").rename(files / "fork.xml")).nodes


def test_a_scenario_is_not_guessed(files):
    (files / "fork").mkdir()
    (files / "fork.ini").rename(files / "day.ini")
    with pytest.raises(CaseError, match="needs a scenario"):
        gasfmu.load(files / "fork.net")
    shutil.copy(files / "day.ini", files / "fork" / "day.ini")
    assert gasfmu.load(files / "fork.net").name == "fork-day"
    shutil.copy(files / "day.ini", files / "fork" / "night.ini")
    with pytest.raises(CaseError, match=r"several scenarios \(day.ini, night.ini\)"):
        gasfmu.load(files / "fork.net")


@pytest.mark.parametrize("name", ["fork.ini", "valley.scn"])
def test_a_scenario_is_no_network(files, name):
    with pytest.raises(CaseError, match="this is a scenario"):
        gasfmu.load(files / name)


def test_scale_applies_to_the_profiles_of_a_case_file(files):
    gasfmu.convert(files / "fork.net", scale=3, out=files / "case.toml")
    case = gasfmu.convert(files / "case.toml", scale=2, pressure={"n7": 58e5})
    assert case.nodes["n9"].demand.values * case.gas.rho_n == approx([24, 39])
    assert case.nodes["n7"].pressure == 58e5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pressure": {"wets": "60 bar"}}, 'did you mean "west"'),
        ({"pressure": {"west": "60"}}, "the unit is missing"),
        ({"scale": -1}, "the scale must be"),
        ({"out": "valley.net"}, "this is an input"),
        ({"scenario": "valley.net"}, "expected GasLib's <boundaryValue>"),
    ],
)
def test_wrong_options(files, monkeypatch, options, message):
    monkeypatch.chdir(files)
    with pytest.raises(CaseError, match=message):
        gasfmu.convert("valley.net", **options)
