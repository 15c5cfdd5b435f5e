"""What a user gets from an installed copy, and from the README."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from gasfmu.compiler import this_machine
from gasfmu.prebuild import products

ROOT = Path(__file__).parents[2]


def call(*command, cwd, **variables):
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | variables, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def wheel(source):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    return next(source.glob("dist/*.whl"))


def git_url(source):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "--force", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        call(*git, *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_an_installed_copy_runs_outside_the_checkout(tmp_path, monkeypatch, package):
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)  # a git hook points these at the real repository
    source, target = tmp_path / "source", tmp_path / "target"
    for product in products(this_machine()):
        product.folder()  # The copy then has nothing to compile.
    shutil.copytree(ROOT / "gasfmu", source / "gasfmu", ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copytree(ROOT / "modelica", source / "modelica")
    for name in ("pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    stray = Path("gasfmu/_built/another-platform/solver.so")
    (source / stray).parent.mkdir()
    (source / stray).touch()
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    call(*pip, "--no-index", "--no-compile", "--target", target, package(source), cwd=tmp_path)
    shutil.rmtree(source)
    assert not (target / stray).exists()

    there = {"cwd": tmp_path, "PYTHONPATH": str(target), "GASFMU_CACHE": str(tmp_path / "cache")}
    there |= {"PATH": "", "CC": "false"}
    find = "from importlib.util import find_spec; print(find_spec('gasfmu').origin)"
    assert call(sys.executable, "-c", find, **there).startswith(str(target))
    call(target / "bin/gasfmu", "run", "triangle", "--stop", "10min", **there)
    assert (tmp_path / "out/report.html").is_file()
    assert not (tmp_path / "cache").exists()

    call(target / "bin/gasfmu", "export", "triangle", "--to", "modelica", "--out", "mo", **there)
    assert (tmp_path / "mo/Triangle.mo").is_file()
    assert files(tmp_path / "mo/GasPHS") == files(ROOT / "modelica/GasPHS")


@pytest.mark.parametrize(
    ("variables", "asks"),
    [
        ({}, False),
        ({"CC": "false"}, True),
        ({"CC": "", "PATH": ""}, True),
        ({"GASFMU_PLATFORM": "x86_64-windows"}, True),
    ],
)
def test_the_build_asks_for_zig_only_where_no_compiler_can_do_it(variables, asks):
    script = "import hatchling.build as x; print(x.get_requires_for_build_wheel())"
    assert ("ziglang" in call(sys.executable, "-c", script, cwd=ROOT, **variables)) == asks


def test_the_readme_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1], {})
    assert "lowest pressure in town" in capsys.readouterr().out
    assert (tmp_path / "out/town/report.html").is_file()
