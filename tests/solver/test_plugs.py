"""Fronts and slugs keep their height whatever else the network holds, or the run says so."""

import numpy as np
import pytest

import gasfmu
from gasfmu.mesh import mesh

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def slug_among_many(stubs):
    """The feed switches every ten minutes, and once goes to 24 % for five."""
    times, shares = np.arange(60) * 600.0, np.tile([0.0, 0.18], 30)
    shares[7], times[8] = 0.24, times[7] + 300
    feed = gasfmu.Profile(times, shares, interpolation="step")
    return gasfmu.Case(
        gases={"h": "hydrogen"},
        simulation={"stop": "10 h"},
        defaults={"roughness": 1e-5, "length": 100, "diameter": 0.1},
        nodes={
            "s": {"pressure": 60e5, "feed": {"h": feed}},
            "town": {"demand": 7, "max_share": {"h": 0.2}},
            **{f"x{i}": {} for i in range(stubs)},
        },
        pipes={
            "trunk": {"from": "s", "to": "town", "length": 15e3, "diameter": 0.5},
            **{f"y{i}": {"from": "s", "to": f"x{i}"} for i in range(stubs)},
        },
    )


@pytest.mark.parametrize("stubs", [0, 520])
def test_a_slug_keeps_its_height_beside_idle_stubs(stubs):
    results = gasfmu.run(slug_among_many(stubs))
    assert results["town.share.h"].max() == pytest.approx(0.24, abs=1e-3)
    assert list(results.violations["bound"]) == ["max_share.h"]
    assert not [text for text in results.warnings if "blurred" in text]


def test_a_run_that_has_too_few_plugs_says_how_far_a_share_has_moved(monkeypatch):
    monkeypatch.setattr(mesh, "PLUGS_FOR_PIPE", 8)
    monkeypatch.setattr(mesh, "PLUGS_FOR_FEW_PIPES", 8)
    results = gasfmu.run(slug_among_many(0))
    assert results["town.share.h"].max() < 0.235
    assert any('in pipe "trunk" a share of a gas is blurred' in x for x in results.warnings)
    assert abs(results.balance["residual.h"]).max() < 1e-9 * results.balance["entered.h"][-1]


def test_verify_covers_the_shares():
    case = slug_among_many(0)
    assert "The shares are within" in gasfmu.run(case, verify=True).summary
    coarse = gasfmu.run(case, verify=True, step="20 min", output="5 min", fixed_step=True)
    assert "The shares are" in coarse.summary and "The flows are" in coarse.summary
