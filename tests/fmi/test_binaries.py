"""The native FMUs as compiled code: what they link, their sources, and their memory."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import fmpy
import pytest

import gasfmu
from gasfmu.errors import BuildError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's tools")
SANITIZERS = ("-fsanitize=address,undefined", "-fno-sanitize-recover=all")


def readelf(fmu, *options):
    (library,) = fmu.folder.glob("binaries/*/*.so")
    return subprocess.check_output(["readelf", "--wide", *options, library], text=True)


@pytest.mark.parametrize(
    "name", ["Pipe", "Node", "PiPipe", "PressureSource", "FlowSource", "triangle"]
)
def test_binaries_need_only_the_c_library(built, native, name):
    needed = re.findall(r"\(NEEDED\).*\[(.*?)\.so", readelf(built(native, name), "--dynamic"))
    assert "libc" in needed
    assert set(needed) <= {"libc", "libm"}


@pytest.mark.parametrize("name", ["Pipe", "triangle"])
def test_binaries_export_the_standard_functions_and_no_others(built, native, name):
    header = Path(fmpy.__file__).parent / f"c-code/fmi{native[-1]}Functions.h"
    standard = re.findall(r"_Export +\w+TYPE +(\w+);", header.read_text("utf-8"))
    symbols = readelf(built(native, name), "--dyn-syms")
    assert set(re.findall(r"GLOBAL +DEFAULT +\d+ (\w+)", symbols)) == set(standard)


@pytest.mark.parametrize(("name", "values"), [("Pipe", {"pb": 49e5}), ("triangle", {})])
def test_the_sources_recompile(built, native, compile_c, tmp_path, name, values):
    fmu = built(native, name)
    copy = shutil.copytree(fmu.folder, tmp_path / name)
    (library,) = copy.glob("binaries/*/*.so")
    library.unlink()
    compile_c("-shared", "-fPIC", copy / "sources/model.c", "-o", library)
    found, shipped = (
        fmpy.simulate_fmu(folder, start_values=values, stop_time=600)
        for folder in (copy, fmu.folder)
    )
    for column in shipped.dtype.names:
        assert found[column] == pytest.approx(shipped[column], rel=1e-9)
    assert (copy / "documentation/licenses/license.txt").is_file()


@pytest.mark.parametrize(
    ("platforms", "message"), [(None, "install gcc or clang"), ("windows", "needs ziglang")]
)
def test_without_a_compiler_the_message_says_what_to_install(
    monkeypatch, tmp_path, platforms, message
):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CC", raising=False)
    monkeypatch.setitem(sys.modules, "ziglang", None)
    with pytest.raises(BuildError, match=rf"{message}.*pip install ziglang"):
        gasfmu.build(tmp_path, runtime="native", platforms=platforms)
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def clumsy(native, compile_c, tmp_path_factory):
    """The object file of hosts/clumsy.c."""
    path = tmp_path_factory.mktemp("clumsy") / "clumsy.o"
    source = Path(__file__).parent / "hosts/clumsy.c"
    compile_c(*SANITIZERS, f"-DFMI={native[-1]}", "-c", source, "-o", path)
    return path


@pytest.mark.parametrize("name", ["Pipe", "PiPipe", "FlowSource", "triangle"])
def test_a_clumsy_host_trips_no_sanitizer(built, native, compile_c, clumsy, tmp_path, name):
    fmu, program = built(native, name), tmp_path / "clumsy"
    description = fmu.description
    compile_c(*SANITIZERS, clumsy, fmu.folder / "sources/model.c", "-o", program)
    given, taken = (
        next(v.valueReference for v in description.modelVariables if v.causality == causality)
        for causality in ("input", "output")
    )
    states = len(description.derivatives) if description.modelExchange else -1
    arguments = map(str, (description.guid, len(fmu.references), given, taken, states))
    done = subprocess.run([program, *arguments], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
