"""Plotting results, and reading them back."""

import io

import numpy as np
import pytest

import gasfmu


def made_up(*names):
    rows = np.outer([1, 2], np.full(len(names), 1e5))
    return gasfmu.Results(["time", *names], lambda: np.column_stack([[0, 7200], rows]))


def test_each_quantity_has_an_axis_in_bar_and_hours():
    results = made_up("a.p", "b.p", "a.q", "c.power", "x.level")
    axes = results.plot("*.p", "a.*", "c.power", "x.level").axes
    labels = ["Pressure (bar)", "Flow (standard m³/s)", "Power (MW)", "level"]
    assert [each.get_ylabel() for each in axes] == labels
    assert [line.get_label() for line in axes[0].lines] == ["a.p", "b.p"]
    assert axes[0].lines[0].get_xydata().tolist() == [[0, 1], [2, 2]]
    assert axes[2].lines[0].get_ydata().tolist() == [0.1, 0.2]
    assert len(results.plot().axes) == 1


def test_odd_names_and_many_curves_are_drawn():
    results = made_up("$\\x$[1].p", *(f"n{i}.p" for i in range(19)))
    figure = results.plot("$\\x$[1].p", "n*")
    figure.savefig(io.BytesIO())
    assert len(figure.axes[0].lines) == 20
    assert figure.axes[0].get_legend().get_texts()[-1].get_text() == "13 more"


def test_a_wrong_choice_of_columns_is_explained():
    with pytest.raises(KeyError, match="did you mean"):
        made_up("n2.p").plot("n22.p")
    with pytest.raises(gasfmu.CaseError, match="13 quantities"):
        made_up(*"abcdefghijklm").plot("*")


@pytest.mark.parametrize("content", [None, b"", b"a,b\n1,2\n", b"time,a\n1,x\n", b"\xff\xfe"])
def test_reading_something_else_names_the_file(tmp_path, content):
    if content is not None:
        (tmp_path / "results.csv").write_bytes(content)
    with pytest.raises(gasfmu.CaseError, match=r"results\.csv"):
        gasfmu.Results.read(tmp_path)
