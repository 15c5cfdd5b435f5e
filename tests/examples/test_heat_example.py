"""The example with a hot discharge, a mapped station and a preheated gate."""

from pytest import approx

import gasfmu


def test_it_shows_what_it_says(tmp_path):
    run = gasfmu.run("heat", tmp_path)
    assert run.violations.empty
    assert (run["discharge.T"] - run["suction.T"]).min() > 20
    assert run["city.T"] == approx(278.15, abs=0.01)
    assert run["gate.heat"].min() > 0
    assert run["station.recycle"].max() > 5 > run["station.recycle"][-1]
    assert "Map of station" in (tmp_path / "report.html").read_text("utf-8")
