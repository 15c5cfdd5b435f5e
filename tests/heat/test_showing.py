"""Temperatures on their way in from tables, and out to people."""

import pandas as pd
import pytest
from pytest import approx

import gasfmu


def gate():
    """Gas at 10 °C is let down, and preheated to 5 °C, which is 3 K less than the town asks."""
    return gasfmu.Case(
        simulation={"stop": "10 min"},
        nodes={
            "entry": {"pressure": "70 bar", "temperature": "10 °C"},
            "town": {"demand": "10 Nm3/s", "min_temperature": "8 °C"},
        },
        regulators={
            "gate": {"from": "entry", "to": "town", "outlet_pressure": 16e5, "preheat_to": "5 °C"}
        },
    )


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gate")
    return gasfmu.run(gate(), out=folder, format="xlsx"), folder


def test_the_terminal_and_the_report_are_in_celsius(written):
    results, folder = written
    assert "temperatures from 5.0 °C (town" in results.summary
    assert "3 K below its min_temperature" in results.summary
    page = (folder / "report.html").read_text("utf-8")
    assert all(x in page for x in ("8.00 °C", "−3.00 K", "Preheating (kW)", "Heat balance"))


def test_the_workbook_is_in_celsius(written):
    results, folder = written
    sheets = pd.read_excel(folder / "results.xlsx", sheet_name=None, engine="calamine")
    assert sheets["Results"]["town.T [°C]"].to_numpy() == approx(5, abs=1e-3)
    assert sheets["Results"]["gate.heat [MW]"].to_numpy() == approx(results["gate.heat"] / 1e6)
    row = sheets["Violations"].iloc[0]
    assert row["unit"] == "°C"
    assert [row["limit"], row["value"], row["margin"]] == approx([8, 5, -3], abs=1e-3)


def test_a_plot_is_in_celsius(written):
    warmth, duty = written[0].plot("town.T", "gate.heat").axes
    assert (warmth.get_ylabel(), duty.get_ylabel()) == ("Temperature (°C)", "Heat (kW)")
    assert warmth.lines[0].get_ydata() == approx(5, abs=1e-3)


def test_a_sweep_has_the_extreme_temperatures():
    row = gasfmu.sweep(gate(), [{"regulators.gate.preheat_to": "2 °C"}]).iloc[0]
    assert [row.lowest_temperature, row.highest_temperature] == approx([275.15, 283.15])
    assert (row.coldest_node, row.hottest_node) == ("town", "entry")


def test_tables_take_thermal_keys_and_celsius(tmp_path):
    files = {
        "warmth.csv": "time [h],entry [°C]\n0,10\n1,30\n",
        "nodes.csv": "name,pressure [bar],temperature,demand [Nm3/s],min_temperature [°C]\n"
        "entry,70,warmth.csv,,\ntown,,,10,-5\n",
        "pipes.csv": "name,from,to,length [km],diameter [mm],heat_transfer [W/(m2 K)],"
        "ground_temperature [°C],roughness [mm]\nline,entry,town,5,300,3,-2,0.1\n",
        "case.toml": 'format = 1\nnodes.file = "nodes.csv"\npipes.file = "pipes.csv"\n',
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    case = gasfmu.load(tmp_path / "case.toml")
    line = case.elements["line"].values
    assert case.simulation.thermal
    assert case.nodes["entry"].temperature.values == approx([283.15, 303.15])
    assert case.nodes["town"].limits[0].value == approx(268.15)
    assert (line["heat_transfer"], line["ground_temperature"]) == approx((3, 271.15))
