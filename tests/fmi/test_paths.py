"""Python FMUs in folders whose names a URI has to escape."""

import os
import subprocess
import sys

import pytest

from gasfmu.cache import PACKAGE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the loader is for Linux")
AWKWARD = "józef a(b) j.doe@corp 100%41 100%20"
HOST = """
import sys, fmpy
print(fmpy.simulate_fmu(sys.argv[1], stop_time=60, start_values={"p_set": 42.0})["p"][-1])
"""
ATTACHING = """
import sys, zipfile, gasfmu
with zipfile.ZipFile(sys.argv[1]) as old, zipfile.ZipFile("bare.fmu", "w") as new:
    for name in old.namelist():
        if not name.endswith("PressureSource.so"):
            new.writestr(name.replace("pythonfmu.so", "PressureSource.so"), old.read(name))
fmus = {"x": {"path": sys.argv[1]}, "y": {"path": "bare.fmu"}}
results = gasfmu.run(gasfmu.load("triangle").with_(fmus=fmus), stop=60)
print(results["x.p"][-1], results["y.p"][-1])
"""


def run_in(folder, *arguments):
    """With the cache and all that is unpacked in `folder`."""
    folder.mkdir(exist_ok=True)
    places = dict.fromkeys(("GASFMU_CACHE", "TMPDIR"), str(folder))
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | places,
        capture_output=True,
        text=True,
        errors="replace",
    )


def test_another_host_loads_them(built, tmp_path):
    done = run_in(tmp_path / AWKWARD, "-c", HOST, built("python", "PressureSource").path)
    assert (done.returncode, done.stdout.strip()) == (0, "42.0"), done.stderr


def test_the_master_runs_them_and_attaches_them_with_or_without_the_loader(built, tmp_path):
    done = run_in(tmp_path / AWKWARD, "-c", ATTACHING, built("python", "PressureSource").path)
    assert (done.returncode, done.stdout.split()) == (0, ["5000000.0"] * 2), done.stderr


def run_installed_in(folder):
    """Runs Python FMUs with a gasfmu that lies in `folder`."""
    folder.mkdir()
    (folder / "gasfmu").symlink_to(PACKAGE)
    return run_in(folder, "-m", "gasfmu", "run", "triangle", "--stop", "10min")


def test_an_installation_runs_its_own(tmp_path):
    done = run_installed_in(tmp_path / AWKWARD)
    assert done.returncode == 0 and "runtime python" in done.stdout, done.stderr


def test_a_name_that_is_not_utf_8_is_refused_without_a_crash(tmp_path):
    done = run_installed_in(tmp_path / os.fsdecode(b"j\xf3zef"))
    assert done.returncode == 1
    assert done.stderr.startswith("error: an FMU cannot run in") and "not UTF-8" in done.stderr
