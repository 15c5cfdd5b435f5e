"""The example scripts of the hydrogen sweep and the pressure controller."""

import runpy

import numpy as np
import pandas as pd
import pytest

import gasfmu

METHANE, HYDROGEN = 39.8e6, 12.75e6
"""Gross calorific values in J/Nm³, to three digits."""


def run_copy(name, folder):
    runpy.run_path(str(gasfmu.copy_example(name, folder)))["main"](folder / "out")
    assert (folder / "out" / f"{name}.png").stat().st_size > 10_000
    return folder / "out"


def test_hydrogen_takes_more_flow_for_the_same_energy(tmp_path):
    out = run_copy("hydrogen_sweep", tmp_path)
    table = pd.read_csv(out / "sweep.csv")
    assert set(table["status"]) == {"ok"}
    assert (np.diff(table["lowest_pressure"]) < 0).all()
    assert table["violations"].tolist() == (table["lowest_pressure"] < 47.75e5).tolist()
    assert set(table["violations"]) == {0, 1}
    for share, folder in zip(table["gas.hydrogen_share"], table["folder"], strict=True):
        flow = 2400e6 / ((1 - share) * METHANE + share * HYDROGEN)
        assert gasfmu.Results.read(out / folder)["n1.q"][0] == pytest.approx(flow, rel=5e-3)


def test_the_controller_restores_the_pressure_and_its_storage_never_rises(tmp_path):
    out = run_copy("pressure_control", tmp_path)
    run = gasfmu.Results.read(out)
    error = run["n3.p"] - run["n3.p"][0]
    assert np.abs(error[run.time < 1800]).max() < 0.01
    assert error.min() < -3000
    assert abs(error[-1]) < 10
    assert run["p2g.power"][-1] == pytest.approx(20e6 + 30e6 / 0.7, rel=1e-3)
    assert 0 < run["p2g.power"].min() < run["p2g.power"].max() < 100e6

    time, storage = gasfmu.Results.read(out / "storage.csv").values()
    assert (time[0], time[-1]) == (1800, 10800)
    # At the step all of it is the controller's: ½ (missing flow) (missing power) / KI.
    assert storage[0] == pytest.approx(0.5 * (30e6 / METHANE) * (30e6 / 0.7) / 4, rel=5e-3)
    assert (np.diff(storage) <= 0).all()
    assert storage[-1] < 1e-4 * storage[0]


def test_on_the_cold_day_the_ring_has_a_spare_way_and_the_spurs_have_none(tmp_path):
    runpy.run_path(str(gasfmu.copy_example("cold_day", tmp_path)))["main"](tmp_path)
    table = pd.read_csv(tmp_path / "outages.csv", index_col="element")
    assert table["survival_time"][["north_east", "section_east"]].isna().all()
    # The works have no other pipe, and lose their 900 MW for 17 h.
    assert table["unserved_energy"]["east_works"] == pytest.approx(900e6 * 17 * 3600, rel=1e-3)
    assert table["first_node"]["ash_gate"].startswith("ash")
