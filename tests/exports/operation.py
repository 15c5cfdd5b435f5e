"""An operated network, and the comparison of another tool's results with gasfmu's."""

from pathlib import Path

import numpy as np
import pytest

import gasfmu


def operated(tracks):
    case = gasfmu.load(Path(__file__).with_name("operated.toml"))
    if not tracks:
        return case
    site = {"feed": {"green": 0.2}, "injection": "200 MW"}
    return case.with_(
        gases={"green": "hydrogen"},
        nodes={"site": site},
        storages={"cavern": {"shares": {"green": 0.1}}},
    )


def check_operation(found, expected, names):
    """`names` has the tool's name for each of gasfmu's columns."""
    assert expected["town.unserved"].max() > 1
    assert expected["site.unserved"].max() > 1
    for column, name in names.items():
        values, exact = np.interp(expected.time, found["time"], found[name]), expected[column]
        share = 1e-3 if column.endswith(".p") else 0.02
        assert values == pytest.approx(exact, abs=share * np.abs(exact).max()), column
