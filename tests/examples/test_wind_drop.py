"""The coupled example, against the heat-rate curve, the derating line and pandapower."""

import json

import numpy as np
import pytest
from lxml import html

from gasfmu.examples import wind_drop

pandapower = pytest.importorskip("pandapower")

P_R, T_R = 1.01325 / 46.5, 273.15 / 190.55
PAPAY = 1 - 3.52 * P_R * np.exp(-2.26 * T_R) + 0.274 * P_R**2 * np.exp(-1.878 * T_R)
METHANE = 55.5e6 * 101325 / (PAPAY * 518.28 * 273.15)
"""Gross calorific value per standard volume."""
TOWN = 18.0
RATING = 120e6


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return tmp_path_factory.mktemp("wind_drop")


@pytest.fixture(scope="module")
def case(out):
    return wind_drop.coupled_case(wind_drop.wrap(out))


@pytest.fixture(scope="module")
def run(case, out):
    return wind_drop.simulate(case, out)


def integral(run, values):
    return np.diff(run.time) @ (values[1:] + values[:-1]) / 2


def test_it_starts_steady(run):
    calm = run.time <= 3600
    for column in ("coast_tap.p", "coast.power", "grid.slack.p"):
        assert run[column][calm] == pytest.approx(run[column][0], rel=1e-6)


def test_fuel_drawn_and_electrical_energy_agree_through_the_heat_rate(run, out):
    balance = np.genfromtxt(out / "balance.csv", delimiter=",", names=True)
    drawn = (balance["left"][-1] - TOWN * run.time[-1]) * METHANE
    needed = 0.0
    for plant in wind_drop.PLANTS:
        power = run[f"{plant}.power"]
        needed += integral(run, power * np.interp(power / RATING, [0.25, 0.5, 1], [2.5, 2.2, 2]))
    assert drawn == pytest.approx(needed, rel=1e-3)


def test_the_plant_derates_at_the_stated_pressure_hours_later(run):
    pressure, power = run["coast_tap.p"], run["coast.power"]
    low = pressure < 35e5
    assert run.time[low.argmax()] > 4 * 3600
    full = ~low & (run.time > 3 * 3600)
    assert full.sum() > 10
    assert power[full] == pytest.approx(RATING, rel=1e-6)
    assert power[low] == pytest.approx(RATING * (pressure[low] - 25e5) / 10e5, rel=1e-4)
    assert power[-1] < 0.9 * RATING


def test_the_voltage_limits_the_compressor_and_that_is_why_the_plant_derates(case, run):
    late = run.time > 2 * 3600
    allowed = 1.3e6 * (run["grid.bus.uplands.v"] - 0.88) / (0.96 - 0.88)
    assert run["station.power"][late] == pytest.approx(allowed[late], rel=1e-4)
    unlimited = case.with_(
        connections=[x for x in case.to_dict()["connections"] if "max" not in x["to"]]
    )
    assert wind_drop.simulate(unlimited)["coast_tap.p"].min() > 35e5


def test_the_slack_picks_up_the_difference(run):
    before = (run["coast_tap.p"] < 35e5).argmax() - 1
    net, losses = wind_drop.power_grid(), []
    for row in (before, -1):
        net.gen["p_mw"] = [run[f"{plant}.power"][row] / 1e6 for plant in wind_drop.PLANTS]
        net.sgen["p_mw"] = 20.0
        net.load.loc[3, "p_mw"] = run["drive.power"][row] / 1e6
        net.load.loc[3, "q_mvar"] = run["drive.reactive_power"][row] / 1e6
        pandapower.runpp(net, numba=False, lightsim2grid=False)
        assert run["grid.slack.p"][row] == pytest.approx(1e6 * net.res_ext_grid.p_mw[0], rel=1e-4)
        losses.append(1e6 * net.res_line.pl_mw.sum())

    def rise(column):
        return run[column][-1] - run[column][before]

    missing = -rise("coast.power") + rise("drive.power") + losses[1] - losses[0]
    assert rise("grid.slack.p") == pytest.approx(missing, rel=1e-3)


def test_halving_the_step_barely_moves_the_pressures(case, run):
    fine = wind_drop.simulate(case.with_({"simulation.step": case.simulation.step / 2}))
    assert fine.time[::2] == pytest.approx(run.time)
    for node in case.nodes:
        assert fine[f"{node}.p"][::2] == pytest.approx(run[f"{node}.p"], rel=5e-4)


def test_the_report_draws_gas_and_power_in_one_section(run, out):
    page = html.parse(out / "report.html")
    specs = page.xpath("//section[h2 = 'Attached FMUs']//@data-chart")
    charts = {chart["title"]: dict(chart["curves"]) for chart in map(json.loads, specs)}
    assert "Gas pressure (bar)" in charts
    assert "grid.slack.p" in charts["Power (MW)"]
    (text,) = page.xpath("//section[h2 = 'Derating']/p/text()")
    assert 0 < text.index('voltage at "drive"') < text.index('pressure at "coast"')
