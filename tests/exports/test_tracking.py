"""Tracking in SSP archives and in Modelica, where the gas moves through cells."""

import re

import fmpy
import pytest
from exports.test_ssp import Archive
from modelica.compiler import LIBRARY, simulate
from solver.blends import check_front, front, stations

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_an_archive_carries_a_front_in_libcosim(tmp_path):
    watch = ["b_gas.share[1]", "b_gas.flow", "b.p"]
    found = Archive(front(), tmp_path).run("libcosim", 20, 3, 300, watch)
    check_front(*(found[name] for name in ("time", *watch)))


def test_build_gives_fmus_for_the_gases_of_a_case(tmp_path):
    paths = {path.stem: path for path in gasfmu.build(tmp_path, gases=front())}
    feeding = {"injection": 1, "feed[1]": 0.2, "q1": 1, "in1[1]": 0}
    rows = fmpy.simulate_fmu(paths["Mixer"], stop_time=60, start_values=feeding)
    assert rows["share[1]"][-1] == pytest.approx(0.1, rel=2e-3)
    names = {x.name for x in fmpy.read_model_description(paths["Pipe"]).modelVariables}
    assert names > {"pa", "q", "mix.density"}
    with pytest.raises(gasfmu.CaseError, match="tracks no gases"):
        gasfmu.build(tmp_path, gases="triangle")


def test_the_modelica_export_carries_a_front(tmp_path):
    path = gasfmu.export(front(), "modelica", tmp_path)
    found = simulate(path, "Front", 18_000, 60, tolerance=1e-6)
    check_front(*(found[name] for name in ("time", "b.share[1]", "b_demand.q", "b.p")))


def test_the_modelica_export_starts_as_the_engine_does_with_stations(tmp_path):
    case = stations(model="real", stop=60, step=30).with_({"nodes.s.feed.green": 0.3})
    path = gasfmu.export(case, "modelica", tmp_path)
    path.write_text(re.sub(r"half_cells=\d+", "half_cells=1", path.read_text()))
    found, expected = simulate(path, "Stations", 60, 30, tolerance=1e-6), gasfmu.run(case)
    for name in ("town.p", "f.p", "boost.power", "town.wobbe", "town.calorific_value"):
        assert found[name] == pytest.approx(expected[name], rel=2e-3), name


def test_the_default_gases_of_the_library_are_hydrogen_in_its_methane():
    found = simulate(
        LIBRARY / "Examples/Front.mo", "GasPHS.Examples.Front", 18_000, 600, tolerance=1e-6
    )
    case = front(model="phs").with_(gas={"equation_of_state": "papay", "temperature": 288.15})
    expected = gasfmu.steady(case.with_({"nodes.a.feed.green": 0.2}))
    assert found["town.share[1]"][-1] == pytest.approx(0.2, rel=1e-4)
    for name in ("p", "wobbe"):
        assert found[f"town.{name}"][-1] == pytest.approx(expected[f"b.{name}"][0], rel=1e-3)
