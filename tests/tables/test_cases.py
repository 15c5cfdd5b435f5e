"""Case files with the tables of operators."""

from pathlib import Path

import numpy as np
import pytest

import gasfmu

CASES = Path(__file__).with_name("cases")


def load(name):
    return gasfmu.load(CASES / name / "case.toml")


@pytest.mark.parametrize(
    ("name", "hours", "per_hour"),
    [
        ("interval_times", [0.5, 6, 6.9, 22.5], [0, 600, 600, 2200]),
        ("id_column", [0, 1, 3], [100, 200, 400]),
        ("pandas_index", [0, 2, 3], [100, 200, 250]),
        ("m3h_header", [0, 1], [100, 200]),
        ("gas_day", [0, 17, 18, 23], [100, 117, 118, 123]),
        ("date_hour", [0, 3], [100, 400]),
        ("von_bis", [0, 0.9, 2.9], [100, 100, 300]),
    ],
)
def test_the_load_is_right(name, hours, per_hour):
    demand = load(name).nodes["town"].demand
    assert 3600 * demand(3600 * np.array(hours)) == pytest.approx(per_hour)


def test_energy_for_each_interval_is_a_power():
    case = load("kwh_header")
    watts = case.nodes["town"].demand([1800, 5400]) * case.gas.rho_n * case.gas.calorific_value
    assert watts == pytest.approx([100e6, 200e6])


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("header_1000", 'in 1000 Nm3/h, but unit is "Nm3/h"; drop unit'),
        (
            "start_outside",
            "covers 2024-01-15 06:00 to 2024-01-15 08:00, but the run goes from 2025",
        ),
        ("hash_row", 'line 3: "########" hides its time'),
        ("yy_mm_dd", 'line 3: .*date_format = "%d/%m/%y" or "%y/%m/%d"'),
    ],
)
def test_a_refusal_names_the_file_and_the_fix(name, message):
    with pytest.raises(gasfmu.CaseError, match=f"nodes.town.demand: .*loads.csv.*{message}"):
        load(name)


def test_two_tables_share_one_clock():
    with pytest.warns(gasfmu.RangeWarning, match="b.csv covers 2024-01-15 06:00 to .*first value"):
        frame = gasfmu.run(load("two_tables")).to_frame()
    assert -3600 * frame.loc["2024-01-15 06:00", ["a.q", "b.q"]].to_numpy() == pytest.approx(600)
    assert -3600 * frame.loc["2024-01-15 12:00", ["a.q", "b.q"]].to_numpy() == pytest.approx(100)


def test_a_run_beyond_its_table_says_so():
    with pytest.warns(gasfmu.RangeWarning, match="covers 0 h to 1 h, .* to 48 h; its last value"):
        assert "loads.csv" in gasfmu.run(load("short_table")).warnings[0]
    assert not gasfmu.run(load("short_table"), stop="1 h").warnings
    assert not gasfmu.run(load("gas_day"), stop="24 h").warnings
