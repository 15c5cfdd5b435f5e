"""Tracking with bounds, scripts, snapshots, sweeps, plants and other tools' networks."""

import numpy as np
import pandas as pd
import pytest
from cases import line
from shared_data import data
from solver.blends import CHANGE, TRAVEL, front, stations

import gasfmu

pytestmark = pytest.mark.filterwarnings("error::gasfmu.RangeWarning")
HYDROGEN = 12.7447e6
"""In J/Nm³, by ISO 6976."""


def test_bounds_on_the_gas_give_violations_between_rows(tmp_path):
    bounds = {"max_share": {"green": "10 %"}, "min_wobbe": "52 MJ/Nm3"}
    bounds |= {"min_calorific_value": "9 kWh/Nm3", "max_wobbe": "55 MJ/Nm3"}
    results = gasfmu.run(front(output="5 h").with_(nodes={"b": bounds}), tmp_path)
    found = results.violations.set_index("bound")
    assert list(found.index) == ["max_share.green", "min_wobbe"]
    assert found.first_time.values == pytest.approx(CHANGE + TRAVEL, abs=60)
    assert found.margin["max_share.green"] == pytest.approx(-0.1)
    pd.testing.assert_frame_equal(gasfmu.Results.read(tmp_path).violations, results.violations)
    assert "Share of green" in (tmp_path / "report.html").read_text("utf-8")


def test_a_script_sets_feeds_and_loads_that_keep_their_unit():
    with gasfmu.Simulation(front().with_({"nodes.b.demand": "50 Nm3/s"})) as sim:
        sim["a.feed.green"] = 0.1
        sim.at("4 h", {"b.demand": "1000 MW"})
        sim.run("3.9 h")
        assert (sim["b.q"], sim["b.share.green"]) == pytest.approx((-50, 0.1))
        resumed = gasfmu.Simulation(sim.snapshot())
    with resumed:
        resumed.run()
        assert resumed["b.demand"] * resumed["b.calorific_value"] == pytest.approx(1e9)
        assert resumed["b.q"] == pytest.approx(-resumed["b.demand"])


@pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
@pytest.mark.parametrize("options", [{}, {"engine": "fmu"}])
def test_a_snapshot_goes_on_exactly(options, tmp_path):
    with gasfmu.Simulation(stations(stop=3000), **options) as sim:
        sim.run(1500)
        sim.snapshot().save(tmp_path / "half.json")
        sim.run()
    with gasfmu.Simulation(gasfmu.Snapshot.load(tmp_path / "half.json")) as resumed:
        resumed.run()
    for name, column in resumed.results().items():
        assert column[-1] == pytest.approx(sim.results()[name][-1], rel=1e-7, abs=1e-5), name


def test_a_snapshot_keeps_the_books_of_a_start_that_a_plant_has_mixed():
    case = gasfmu.load("blending").with_({"fmus.electrolyser.inputs.power_set": "3 MW"})
    with gasfmu.Simulation(case, stop=600) as sim, sim.branch() as resumed:
        resumed.run()
    assert resumed.results()["town.share.hydrogen"][0] > 0.03
    assert abs(resumed.results().balance["residual"]).max() < 1e-6


def test_a_sweep_varies_a_feed(tmp_path):
    case = front(stop=60).with_({"nodes.b.max_share.green": 0.1})
    table = gasfmu.sweep(case, {"nodes.a.feed.green": [0.0, 0.2]}, tmp_path, workers=1)
    assert list(table["violations"]) == [0, 1]
    assert list(table["lowest_pressure"]) == pytest.approx([56.246e5, 55.578e5], rel=1e-4)
    with pytest.raises(gasfmu.CaseError, match='did you mean "green"'):
        gasfmu.sweep(case, {"nodes.a.feed.gren": [0.1]}, tmp_path / "other")


def test_a_feed_comes_from_a_table(tmp_path):
    (tmp_path / "feed.csv").write_text("time [h],green [%]\n0,0\n5,20\n")
    column = {"file": str(tmp_path / "feed.csv"), "column": "green"}
    results = gasfmu.run(front().with_({"nodes.a.feed.green": column}))
    assert results["a.share.green"] == pytest.approx(results.time / 90e3, abs=4e-4)


@pytest.mark.parametrize("output", ["fuel", "fuel_power"])
def test_a_plant_burns_the_gas_at_its_node(output):
    case = front(stop=600, step=300).with_(
        {"nodes.a.feed.green": 0.2, "nodes.b.demand": None},
        fmus={"plant": {"component": "GasPlant", "inputs": {"power_set": "100 MW"}}},
        connections=[
            {"from": "b.p", "to": "plant.p"},
            {"from": f"plant.{output}", "to": "b.demand"},
        ],
    )
    assert gasfmu.run(case)["b.q"] == pytest.approx(-58.163 / 10, rel=1e-3)


def test_the_electrolyser_of_the_example_keeps_the_towns_limit():
    case, results = gasfmu.load("blending"), gasfmu.run("blending")
    assert results.violations.empty
    assert not results.warnings
    assert 0.07 < results["town.share.hydrogen"].max() <= 0.1
    power, hours = results["electrolyser.power"], results.time / 3600
    assert results["park.q"] == pytest.approx(0.7 * power / HYDROGEN, rel=1e-3, abs=1e-6)
    assert power[hours == 9] == pytest.approx(2e6)
    assert power[hours == 26] < 6e6
    unlimited = case.with_({"fmus.electrolyser.parameters.share_max": 1})
    assert "town" in list(gasfmu.run(unlimited).violations.node)


def test_the_sources_of_gaslib_keep_their_gases():
    file = next(data("gaslib").rglob("GasLib-24.net"))
    case = gasfmu.convert(file, pressure={"entry01": "70 bar"}, scale=0.5, own_gases=True)
    results = gasfmu.steady(case)
    assert len(case.gases) > 1
    heats = {name: results[f"{name}.calorific_value"][0] for name in case.nodes}
    for name, node in case.nodes.items():
        for gas in node.feed:
            heats[name] = case.gases[gas].calorific_value * case.gases[gas].rho_n
    assert max(heats.values()) > 1.01 * min(heats.values())
    powers = np.array([results[f"{name}.q"][0] * heat for name, heat in heats.items()])
    assert abs(powers.sum()) < 1e-7 * abs(powers).sum()


def test_the_analysis_says_that_it_takes_one_gas():
    with pytest.warns(gasfmu.RangeWarning, match="tracks no gases"):
        gasfmu.analyze(front().with_({"nodes.b.min_wobbe": "40 MJ/Nm3"}))
    with pytest.raises(gasfmu.CaseError, match="energy balance holds for one gas"):
        gasfmu.run(front(), energy=True)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"nodes.a.feed": "gren"}, 'nodes.a.feed: unknown gas "gren"; did you mean "green"'),
        ({"nodes.a.feed.green": 20}, "nodes.a.feed.green: 20 is too large"),
        ({"nodes.a.feed": 0.2}, "nodes.a.feed: expected a table"),
        ({"gases.blue": "methane", "nodes.a.feed.blue": 0.9}, "add up to 1.1 at 600 s; lower"),
        ({"gases.green": "water"}, "gases.green: the fluid is a liquid"),
        ({"gas.preset": "water"}, "gas: the fluid is a liquid"),
        ({"gases.green.temperature": 300}, "gases.green.temperature: all gases share the"),
        ({"gases": None}, r"nodes.a.feed: it needs a gas to track; name one under \[gases\]"),
        ({"nodes.b.max_share": {"blue": 0.1}}, 'nodes.b.max_share: unknown gas "blue"'),
        ({"nodes.b.min_share.green": 0.2, "nodes.b.max_share.green": 0.1}, "swap them"),
        ({"nodes.b.min_wobbe": "46 MJ/kg"}, "min_wobbe: .* such as MJ/Nm3"),
        ({"nodes.b.demand": [[0, "1 MW"], [9, "1 kg/s"]]}, "b.demand: .* use one kind of unit"),
        (
            {"gases.green": {"preset": None, "composition": {"N2": 1}}}
            | {"nodes.b.injection": "1 MW", "nodes.b.feed": "green"},
            'b.injection: "green" carries no heat',
        ),
    ],
)
def test_bad_tracking_is_explained(changes, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        front().with_(changes)


def test_a_saved_case_reads_back(tmp_path):
    gasfmu.save(stations(), tmp_path / "case.toml")
    assert gasfmu.load(tmp_path / "case.toml").to_dict() == stations().to_dict()
    assert not line().gases
