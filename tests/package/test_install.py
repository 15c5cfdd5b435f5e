"""What a user gets from an installed copy, and from the README."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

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
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        call(*git, *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_an_installed_copy_runs_outside_the_checkout(tmp_path, monkeypatch, package):
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)  # a git hook points these at the real repository
    source, target = tmp_path / "source", tmp_path / "target"
    shutil.copytree(ROOT / "gasfmu", source / "gasfmu")
    shutil.copytree(ROOT / "modelica", source / "modelica")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    call(*pip, "--no-index", "--no-compile", "--target", target, package(source), cwd=tmp_path)
    shutil.rmtree(source)

    there = {"cwd": tmp_path, "PYTHONPATH": str(target), "GASFMU_CACHE": str(tmp_path / "cache")}
    find = "from importlib.util import find_spec; print(find_spec('gasfmu').origin)"
    assert call(sys.executable, "-c", find, **there).startswith(str(target))
    call(target / "bin/gasfmu", "run", "triangle", "--stop", "10min", **there)
    assert (tmp_path / "out/report.html").is_file()

    call(target / "bin/gasfmu", "export", "triangle", "--to", "modelica", "--out", "mo", **there)
    assert (tmp_path / "mo/Triangle.mo").is_file()
    assert files(tmp_path / "mo/GasPHS") == files(ROOT / "modelica/GasPHS")


def test_the_readme_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1], {})
    assert "lowest pressure in town" in capsys.readouterr().out
    assert (tmp_path / "out/town/report.html").is_file()
