"""The generated example with stations."""

import runpy
from pathlib import Path

import pytest
from cases import coarse, deviation, pressure_columns

import gasfmu


def test_it_is_what_its_generator_gives():
    generator = runpy.run_path(str(Path(__file__).parents[2] / "tools/make_region.py"))
    assert gasfmu.load("region").to_dict() == generator["region"]().to_dict()


def test_its_stations_do_their_jobs_in_both_engines():
    case = coarse(gasfmu.load("region"))
    fmu, network = (gasfmu.run(case, engine=engine) for engine in ("fmu", "network"))
    assert deviation(fmu, network, pressure_columns(case)) < 1e-4
    hours = fmu.time / 3600
    tripped = (hours > 9) & (hours <= 12)
    assert fmu["discharge.p"][0] == pytest.approx(65e5, abs=10)
    assert fmu["station.power"][tripped] == pytest.approx(0, abs=1e-3)
    assert fmu["station.power"].max() == pytest.approx(2.6e6, rel=1e-4)
    assert fmu["section_valve.q"][hours > 16] == pytest.approx(0, abs=1e-9)
    assert fmu["ash0.p"] == pytest.approx(25e5, abs=10)
