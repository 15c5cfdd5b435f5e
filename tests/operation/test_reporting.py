"""What the terminal, the report, the workbook and the events say of an operated network."""

import math
import re
import zipfile
from pathlib import Path

import pytest
from pytest import approx

import gasfmu
from gasfmu import Case

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")

MANUAL = Path(__file__).parents[2] / "docs" / "operation.md"
PIPE = {"length": "10 km", "diameter": "0.5 m", "roughness": "0.02 mm"}


@pytest.fixture(scope="module")
def line_break(tmp_path_factory):
    """The manual's first case with its storage, which is put at the entry, where it cannot help."""
    folder = tmp_path_factory.mktemp("line_break")
    case, storage = re.findall(r"```toml\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)
    (folder / "case.toml").write_text(case + storage.replace("east", "entry"), "utf-8")
    return gasfmu.run(folder / "case.toml", out=folder / "out", format="xlsx"), folder / "out"


def test_the_manuals_valve_isolates_the_rupture(line_break):
    results, _ = line_break
    times = {(x.name, x.event): x.time for x in results.events.itertuples()}
    assert 620 < times["line_break", "fired"] < 620 + 4000 / 350  # The delay, and the way of sound
    assert times["section", "shut"] == approx(times["line_break", "fired"], abs=1)
    assert results["west.p"][-1] == approx(60e5, rel=1e-3)
    assert results["rupture.q"][-1] == approx(0, abs=1e-2)
    assert results["city.p"][-1] == approx(30e5, abs=1e4)  # The gas in the last pipe still swings.
    section = math.pi / 4 * 0.5**2 * 10e3 * 60 / 1.01325
    assert section < results["rupture.lost"][-1] < 1.5 * section


def test_the_terminal_and_the_report_give_the_totals(line_break):
    results, out = line_break
    page = (out / "report.html").read_text("utf-8")
    for word, place, column in (
        ("lost", "rupture", "lost"),
        ("unserved", "city", "unserved_volume"),
    ):
        (shown,) = re.findall(rf"{word}: (\S[^N]*) Nm³, at {place}", results.summary)
        assert float(shown.replace("\u202f", "")) == approx(results[f"{place}.{column}"][-1], abs=1)
        assert f">{shown}<" in page
    for text in ("Events", "Shut pipes", "4 km along section", "fired", "the end", "Storages"):
        assert f">{text}<" in page
    assert "line_break" in sheet(out, 3)


def test_a_resumed_run_shows_what_a_rule_had_shut(line_break, tmp_path):
    with gasfmu.Simulation(line_break[1].parent / "case.toml") as sim:
        sim.run(until="15 min")
        snapshot = sim.snapshot()
    with gasfmu.Simulation(snapshot, out=tmp_path) as resumed:
        resumed.run(until="20 min")
    assert re.search(
        r">section<.*\s*.*>15 min<.*\s*.*>the end<", (tmp_path / "report.html").read_text("utf-8")
    )


def sheet(folder, number):
    with zipfile.ZipFile(folder / "results.xlsx") as book:
        return book.read(f"xl/worksheets/sheet{number}.xml").decode()


def test_a_mode_is_shown_in_words(tmp_path):
    case = Case(
        simulation={"stop": "1 h"},
        nodes={"a": {"pressure": "60 bar"}, "b": {}, "c": {"pressure": "40 bar"}},
        pipes={"line": {"from": "b", "to": "c", **PIPE}},
        regulators={"gate": {"from": "a", "to": "b", "max_flow": "5 Nm3/s"}},
    )
    gasfmu.run(case, out=tmp_path, format="xlsx")
    assert sheet(tmp_path, 1).count(">max_flow<") == 61
    (axes,) = gasfmu.Results.read(tmp_path).plot("gate.mode").axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["max_flow"]


def test_the_lowest_pressure_is_the_lowest_on_a_gauge(tmp_path):
    """At rest, methane gains (1.22 − 0.68) kg/m³ g on the air: 5.3 mbar in 100 m."""
    case = Case(
        nodes={"valley": {"pressure": "25 mbarg"}, "hill": {"height": "100 m"}},
        pipes={"line": {"from": "valley", "to": "hill", **PIPE}},
    )
    summary = gasfmu.steady(case, out=tmp_path).summary
    assert re.search(r"from 25.0 mbarg \(valley\) to 30.\d mbarg \(hill\)", summary)
    assert "at valley" in (tmp_path / "report.html").read_text("utf-8").partition("Highest pr")[0]


def test_the_trips_of_plants_and_drives_are_events():
    def dip(high, low):
        return [["0 min", high], ["30 min", low], ["60 min", high]]

    plant = {"p_derate": "35 bar", "p_trip": "25 bar", "p_restart": "40 bar"}
    drive = {"shaft_power": "20 MW", "voltage": dip(1.0, 0.4)}
    case = Case(
        simulation={"stop": "1 h", "step": "10 s"},
        nodes={"a": {"pressure": dip("50 bar", "20 bar")}, "b": {}},
        pipes={"line": {"from": "a", "to": "b", **PIPE}},
        fmus={
            "plant": {
                "component": "GasPlant",
                "parameters": plant,
                "inputs": {"power_set": "100 MW"},
            },
            "drive": {"component": "CompressorDrive", "inputs": drive},
        },
        connections=[{"from": "a.p", "to": "plant.p"}],
    )
    events = gasfmu.run(case).events
    assert events.time.is_monotonic_increasing
    for name, minutes in (
        ("plant", [("derated", 15), ("tripped", 25), ("restarted", 50)]),
        (
            "drive",
            [
                ("derated", 5),
                ("tripped", 15),
                ("restarted", 45),
                ("derated", 45),
                ("at full rating", 55),
            ],
        ),
    ):
        own = events[events.name == name]
        assert list(own.event) == [event for event, _ in minutes]
        assert list(own.time) == approx([60 * minute for _, minute in minutes], abs=10.01)
