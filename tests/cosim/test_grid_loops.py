"""Loops through a grid, and the wiring of its buses."""

import numpy as np
import pytest
from grids import feeder, pandapower, station, station_on_feeder
from lxml import html
from scipy.optimize import brentq

import gasfmu
from gasfmu.cosim.loops import Loop


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    return gasfmu.wrap_grid(feeder(), tmp_path_factory.mktemp("feeder") / "grid.fmu")


def allowed(shaft):
    """What the drive may give at the voltage of a line with one load, which has a closed form."""
    p, q = 13e6 + shaft / 0.95, shaft / 0.95 * np.tan(np.arccos(0.9))
    half = 20e3**2 / 2 - 2.0 * p - 3.5 * q
    voltage = np.sqrt(half + np.sqrt(half**2 - (2.0**2 + 3.5**2) * (p**2 + q**2))) / 20e3
    return 8e6 * (voltage - 0.88) / 0.04


def mocked(monkeypatch, name):
    """A list that grows with each call of this method, for a loop that is iterated."""
    calls, method = [], getattr(Loop, name)

    def counted(loop, *arguments):
        calls.extend([name] * bool(loop.iterated))
        return method(loop, *arguments)

    monkeypatch.setattr(Loop, name, counted)
    return calls


@pytest.mark.parametrize(
    "settings",
    [{"step": 10}, {"step": 300}, {"step": 3600}, {"step": 1800, "fixed_step": True}],
    ids=str,
)
def test_a_steep_loop_settles_in_few_rounds(grid, settings, monkeypatch):
    steps, rounds = (mocked(monkeypatch, name) for name in ("run", "evaluate"))
    results = gasfmu.run(station_on_feeder(grid, **settings))
    assert not results.warnings
    power = brentq(lambda x: allowed(x) - x, 1e6, 4e6)
    assert power == pytest.approx(2.30e6, rel=5e-3)
    assert results["station.power"][results.time >= 3600] == pytest.approx(power, rel=1e-4)
    assert "fixed_step" in settings or len(rounds) <= 4 * len(steps)


def wired(grid, *connections):
    plant = {"component": "PowerToGas", "inputs": {"power_set": "2 MW", "p": "50 bar"}}
    return station().with_(fmus={"grid": {"path": grid}, "ely": plant}, connections=connections)


def test_loads_and_feeds_add_at_a_bus_with_factors_and_offsets(grid, caplog):
    results = gasfmu.steady(
        wired(
            grid,
            {"from": "ely.power", "to": "grid.bus.far.added_load", "factor": 3},
            {"from": "ely.power", "to": "grid.bus.far.added_feed", "offset": "-0.5 MW"},
        )
    )
    net = feeder()
    pandapower.create_load(net, 1, 6 - 1.5)
    pandapower.runpp(net, numba=False, lightsim2grid=False)
    assert results["grid.slack.p"][0] == pytest.approx(1e6 * net.res_ext_grid.p_mw[0], rel=1e-7)
    assert results["grid.bus.far.added_load"][0] == 6e6
    assert results["ely.power_set"][0] == 2e6
    assert "replaces" not in caplog.text


def test_a_connection_that_replaces_a_load_says_so(grid, caplog, tmp_path):
    gasfmu.steady(wired(grid, {"from": "ely.power", "to": "grid.load.town.p"}), tmp_path)
    for text in (caplog.text, html.parse(tmp_path / "report.html").getroot().text_content()):
        assert '"ely.power" replaces the grid\'s own 1 MW of "grid.load.town.p"' in text
        assert "grid.bus.far.added_load" in text
