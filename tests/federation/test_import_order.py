"""HELICS can break the C++ library of a process that imports it first."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

REFERENCE = Path(__file__).parents[1] / "reference" / "triangle_phs_h+0.csv"
START_PRESSURE = np.loadtxt(REFERENCE, delimiter=",", skiprows=1)[0, 1]
SCRIPT = """
import {}
print(gasfmu.run("triangle", stop="1 min", engine="network")["n2.p"][0])
try:
    print(gasfmu.run("triangle", stop="1 min", engine="fmu", runtime="python")["n2.p"][0])
except gasfmu.BuildError as error:
    print(error)
"""


def output(imports):
    command = [sys.executable, "-c", SCRIPT.format(imports)]
    return subprocess.check_output(command, text=True, timeout=120).splitlines()


def test_all_works_if_gasfmu_comes_first():
    assert list(map(float, output("gasfmu, helics"))) == pytest.approx([START_PRESSURE] * 2, 1e-6)


def test_if_helics_comes_first_the_engine_works_and_python_fmus_name_the_fix():
    engine, fmus = output("helics, gasfmu")
    assert float(engine) == pytest.approx(START_PRESSURE, 1e-6)
    assert "put `import gasfmu` first" in fmus
