"""What is compiled with the package: when it is built again, and what a platform gets."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys

import fmpy
import pytest
from cases import line

import gasfmu
from gasfmu.cache import PACKAGE
from gasfmu.compiler import Target
from gasfmu.components import Node
from gasfmu.engines import launch
from gasfmu.federation.participant import Participant
from gasfmu.fmi import build
from gasfmu.fmi.flavour import Flavour
from gasfmu.fmi.python import package
from gasfmu.fmi.python.loader import LOADER

MAC = Target("aarch64", "darwin")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's tools")
LOAD = """
import ctypes
from gasfmu.fmi.python.loader import LOADER
path = LOADER.folder() / "loader.so"
print(path, hasattr(ctypes.CDLL(path), "added"), sep="\\n")
"""


@pytest.fixture
def clone(tmp_path):
    """A copy of the package with its smallest product."""
    ignored = shutil.ignore_patterns("_built", "__pycache__")
    copy = shutil.copytree(PACKAGE, tmp_path / "gasfmu", ignore=ignored)
    shutil.copytree(LOADER.folder(), copy / LOADER.folder().relative_to(PACKAGE))
    return copy


def load(clone, **variables):
    """The library that a new process uses, and whether that has a function `added`."""
    variables = os.environ | {"PYTHONPATH": str(clone.parent)} | variables
    command = [sys.executable, "-c", LOAD]
    path, added = subprocess.check_output(
        command, cwd=clone.parent, env=variables, text=True
    ).splitlines()
    assert path.startswith(str(clone))
    return path, added == "True"


@on_linux
def test_an_edited_source_is_built_again_without_asking(clone):
    before, added = load(clone, CC="false")
    assert not added
    with (clone / "fmi/python/loader.c").open("a") as file:
        file.write("FMI2_Export void added(void) {}\n")
    after, added = load(clone)
    assert added
    assert [str(x) for x in clone.glob("_built/*/*/loader.so")] == [after] != [before]


@on_linux
def test_a_truncated_library_is_built_again(clone):
    (library,) = clone.glob("_built/*/*/loader.so")
    os.truncate(library, 5000)
    assert load(clone)[0] == str(library)
    assert library.stat().st_size > 5000


@on_linux
@pytest.mark.skipif(not importlib.util.find_spec("ziglang"), reason="ziglang is not installed")
def test_zig_builds_fmus_for_the_baseline_processor(monkeypatch, tmp_path):
    monkeypatch.setenv("CC", "zig")
    files = build.fmu_files(Node(), Flavour("native", targets=(Target("x86_64", "linux"),)))
    (tmp_path / "Node.so").write_bytes(files["binaries/linux64/Node.so"])
    code = subprocess.check_output(["objdump", "-d", "--no-show-raw-insn", tmp_path / "Node.so"])
    used = set(re.findall(r"^ +\w+:\t(\w+)", code.decode(), re.MULTILINE))
    assert "mulsd" in used
    later = (  # AVX, SSE3 to SSE4.2, SSE4a and the bit manipulations.
        r"v.*|movddup|h(add|sub)p.|addsubp.|pshufb|palignr|p?blend.*|round[sp].|ptest|pmov[sz]x.*"
        r"|pmulld|p(ins|ext)r[bdq]|pcmp(eq|gt)q|extrq|insertq|movnts.|popcnt|lzcnt|andn|bextr"
        r"|bzhi|mulx|(sar|shl|shr|ror)x|movbe"
    )
    assert not {x for x in used if re.fullmatch(later, x)}


@pytest.fixture
def fmus_used(monkeypatch):
    """Pretends that pythonfmu has no binary here, and gathers the runtimes of the FMUs in use."""
    used, product = set(), build._product
    monkeypatch.setattr(launch, "this_machine", lambda: MAC)
    monkeypatch.setattr(build, "_product", lambda x, kind: used.add(kind) or product(x, kind))
    return used


def test_without_pythonfmu_a_case_that_asks_for_it_gets_native_fmus(fmus_used, caplog):
    gasfmu.run("triangle", stop=60)
    assert fmus_used == {"native"}
    assert "pythonfmu has none for aarch64-darwin" in caplog.text


def blending():
    return gasfmu.load("blending").with_(simulation={"runtime": "python"})


def test_without_pythonfmu_a_steady_state_has_native_couplers(fmus_used):
    gasfmu.steady(blending())
    assert fmus_used == {"native"}


def test_without_pythonfmu_a_federate_has_native_couplers(fmus_used):
    network = Participant(blending(), None)
    network.start({})
    network.launch()
    network.close()
    assert fmus_used == {"native"}


def test_without_pythonfmu_a_network_is_not_exported_as_a_python_fmu(monkeypatch, tmp_path):
    monkeypatch.setattr(package, "this_machine", lambda: MAC)
    with pytest.raises(gasfmu.BuildError, match="no binary for aarch64-darwin; choose the native"):
        gasfmu.export(line(), "fmu", tmp_path / "line.fmu", runtime="python")


@on_linux
def test_the_python_fmu_of_a_network_offers_only_the_platform_of_its_solver(tmp_path):
    path = gasfmu.export(line(), "fmu", tmp_path / "line.fmu", runtime="python")
    assert fmpy.supported_platforms(path) == ["linux64"]
