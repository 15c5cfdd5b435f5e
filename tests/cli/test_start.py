"""A command imports what it needs and no more."""

import subprocess
import sys

import pytest

REPORT = """
import atexit, runpy, sys
atexit.register(lambda: print(*{name.partition(".")[0] for name in sys.modules}))
runpy.run_module("gasfmu", run_name="__main__")
"""


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [
        (["--help"], {"numpy", "casadi", "pint", "scipy", "fmpy", "jinja2"}),
        (["run", "region", "--stop", "1min", "--out", "out"], {"fmpy", "pandas", "matplotlib"}),
    ],
)
def test_a_command_leaves_out_the_libraries_that_it_has_no_use_for(arguments, unused, tmp_path):
    command = [sys.executable, "-c", REPORT, *arguments]
    output = subprocess.check_output(command, cwd=tmp_path, text=True)
    loaded = set(output.splitlines()[-1].split())
    assert "gasfmu" in loaded
    assert not unused & loaded
