"""One clock for all the tables of a case, and profiles from Python's own tables."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


@pytest.fixture
def profile(table):
    def profile(name, *times, head="time", **options):
        rows = (f"{time},{i}" for i, time in enumerate(times))
        file = table(" | ".join([f"{head},x [Nm3/s]", *rows]), f"{name}.csv")
        return {"file": file, "column": "x", **options}

    return profile


def first_hours(case):
    return [node.demand.times[0] / 3600 for node in case.nodes.values() if node.demand]


@pytest.fixture
def two(profile):
    return {
        "a": profile("a", "2024-01-15 00:00", "2024-01-17 00:00"),
        "b": profile("b", "2024-01-15 06:00", "2024-01-17 00:00"),
    }


def test_the_start_is_given_or_named_by_a_table_or_the_earliest_row(town, two):
    assert first_hours(town(**two)) == [0, 6]
    assert first_hours(town({"start": "2024-01-15 08:00"}, **two)) == [-8, -2]
    assert first_hours(town({"start": "08:00"}, **two)) == [-8, -2]
    two["b"]["start"] = "2024-01-15 07:00"
    assert first_hours(town(**two)) == [-7, -1]


def test_a_table_with_its_own_start_keeps_it_and_the_run_says_so(town, two, profile):
    two["b"] = profile("b", "2023-01-16 06:00", "2023-01-18 00:00")
    with pytest.raises(
        gasfmu.CaseError, match=r"a\.csv covers 2024.*give the case or this table a"
    ):
        town({"start": "2023-01-16 06:00"}, **two)
    two["b"]["start"] = "2023-01-16 06:00"
    case = town({"start": datetime(2024, 1, 15, 6)}, **two)
    assert first_hours(case) == [-6, 0]
    assert "b.csv names its own start" in gasfmu.run(case, stop=60).warnings[0]


def test_tables_that_share_no_day_each_start_at_their_first_row(town, two, profile, tmp_path):
    case = town(a=two["a"], b=profile("b", "2023-01-16 06:00", "2023-01-18 00:00"))
    assert "each table starts at its own first row" in case.notes[0]
    gasfmu.save(case, tmp_path / "saved.toml")
    for same in (case, case.with_(name="copy"), gasfmu.load(tmp_path / "saved.toml")):
        assert first_hours(same) == [0, 0]


def test_tables_of_clock_times_share_the_time_of_day(town, profile, two):
    day, gas_day = profile("day", "00:00", "23:00"), profile("gas", "06:00", "18:00", "05:00")
    assert first_hours(town(a=day, b=gas_day)) == [0, 6]
    assert first_hours(town(a=two["b"], b=day)) == [0, -6]


def test_zones_are_brought_together(town, profile):
    utc = profile("utc", "2024-07-01 04:00", "2024-07-03 00:00", head="time (UTC)")
    summer = profile("summer", "2024-07-01 07:00 CEST", "2024-07-03 00:00 CEST")
    plain = profile("plain", "2024-07-01 09:00", "2024-07-03 00:00")
    case = town(a=utc, b=summer, c=plain)
    assert first_hours(case) == [0, 1, 3]
    assert "plain.csv names no time zone" in gasfmu.run(case, stop=60).warnings[0]
    assert first_hours(town({"timezone": "UTC"}, a=utc, b=summer, c=plain)) == [0, 1, 5]


def test_a_later_change_of_the_start_moves_the_tables_also_of_a_saved_case(town, two, tmp_path):
    gasfmu.save(town({"timezone": "Europe/Berlin"}, **two), tmp_path / "saved.toml")
    for case in (town(**two), gasfmu.load(tmp_path / "saved.toml")):
        assert first_hours(case) == [0, 6]
        assert first_hours(case.with_({"simulation.start": "2024-01-16"})) == [-24, -18]


def test_a_snapshot_keeps_the_calendar(town, two):
    with gasfmu.Simulation(town(**two), step="1 h") as first:
        first.run("2 h")
        with first.branch() as second:
            assert second.results().to_frame().index[0] == pd.Timestamp("2024-01-15 02:00")


def test_the_frame_has_dates_across_a_change_of_the_clocks(town):
    settings = {"start": "2024-10-27 01:00", "timezone": "Europe/Berlin", "step": "1 h"}
    results = gasfmu.run(town(settings, a=1.0), stop="3 h")
    assert results.to_frame().index.hour.tolist() == [1, 2, 2, 3]
    assert results.to_frame(dates=False).index.tolist() == [0, 3600, 7200, 10800]


def test_profiles_that_python_has_read_share_the_clock(town, two):
    read = {name: gasfmu.read_profile(x["file"], "x") for name, x in two.items()}
    assert read["b"].times[0] == 0
    assert first_hours(town(**read)) == [0, 6]


def test_the_input_of_an_attached_fmu_is_on_the_clock(town, two, table):
    power = table("time,p [MW] | 2024-01-15 01:00,0 | 2024-01-15 03:00,20", "power.csv")
    plant = {"component": "CompressorDrive", "parameters": {"efficiency": 1}}
    plant["inputs"] = {"shaft_power": {"file": power, "column": "p"}}
    results = gasfmu.run(town(**two).with_(fmus={"drive": plant}), stop="2 h", step="1 h")
    assert results["drive.power"] == pytest.approx([0, 0, 10e6], abs=1)


DATES = pd.to_datetime(["2024-01-15 06:00", "2024-01-15 08:00"])


@pytest.mark.parametrize(
    "demand",
    [
        pd.Series([1.0, 3.0], index=[0, 7200]),
        pd.Series([3, 1], index=[7200, 0]),
        pd.Series([1.0, 3.0], index=pd.to_timedelta(["0 h", "2 h"])),
        pd.Series([3600, 10800], index=DATES, name="town [Nm3/h]"),
        pd.Series([1.0, 3.0], index=DATES.tz_localize("Europe/Berlin")),
        pd.DataFrame({"time": DATES, "town": [1.0, 3.0]}),
        np.array([[0, 1.0], [7200, 3.0]]),
    ],
)
def test_a_series_or_an_array_is_a_profile(town, demand):
    assert town(a=demand).nodes["a"].demand([0, 3600, 7200]) == pytest.approx([1, 2, 3])


def test_a_series_brings_its_dates_and_periods(town, two):
    periods = pd.Series([1.0, 3.0], index=pd.period_range("2024-01-15 02:00", periods=2, freq="h"))
    case = town(a=two["a"], b=periods)
    assert case.nodes["b"].demand([2.9 * 3600, 3 * 3600]).tolist() == [1, 3]


@pytest.mark.parametrize(
    ("demand", "message"),
    [
        (pd.Series([1.0, 2.0]), "only counts the rows"),
        (pd.Series([1.0, np.nan], index=DATES), "at 2024-01-15 08:00:00 is missing"),
        (pd.Series([1.0, 2.0], index=["a", "b"]), "holds no times"),
        (np.ones((2, 3)), "two columns"),
    ],
)
def test_a_bad_one_names_its_place(town, demand, message):
    with pytest.raises(gasfmu.CaseError, match=f"nodes.a.demand: .*{message}"):
        town(a=demand)
