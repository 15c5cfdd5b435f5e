"""The example script of the paper's study."""

import runpy
from pathlib import Path

import pytest

import gasfmu
from gasfmu.formats.sources import script_example


def test_a_script_is_listed_but_is_no_case():
    assert gasfmu.list_examples()["paper_study"].startswith("The paper's study")
    assert "__init__" not in gasfmu.list_examples()
    assert script_example("paper_study").name == "paper_study.py"
    assert script_example("triangle") is None
    assert script_example("unknown") is None
    with pytest.raises(gasfmu.CaseError, match="is a script"):
        gasfmu.load("paper_study")


def test_a_copy_draws_the_figures_and_prints_the_table_of_the_docs(tmp_path, capsys):
    script = gasfmu.copy_example("paper_study", tmp_path)
    runpy.run_path(str(script))["main"](tmp_path / "out")
    figures = {"loads", "flows", "pressure_n2", "pressure_n3", "heights_n2", "heights_n3"}
    assert {path.stem for path in (tmp_path / "out").glob("*.png")} == figures
    table = capsys.readouterr().out.partition("\n\n")[0]
    assert len(table.splitlines()) == 8
    assert table in (Path(__file__).parents[2] / "docs/validation.md").read_text("utf-8")
