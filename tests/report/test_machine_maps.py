"""The maps of machines in a run's report."""

from dataclasses import replace

import numpy as np
import pytest
from components.machines import FAN, PISTON, POINTS, station
from pytest import approx

import gasfmu
from gasfmu.components.machine_compressor import DEFAULT_MACHINE, machine_of
from gasfmu.report.machine_maps import machine_path


@pytest.mark.parametrize(
    ("machine", "flow", "head", "point"),
    [
        (FAN, 6, 30e3, (3, 30e3)),
        (FAN, 2, 28e3, (2, 28e3)),
        (FAN, 4, 5e3, (2, 14e3)),
        (PISTON, 4, 30e3, (2, 30e3)),
    ],
    ids=["inside", "recycling", "throttling", "piston"],
)
def test_the_path_is_that_of_one_of_two_machines(machine, flow, head, point):
    case = station(flow, head, machine, units=2)
    run = gasfmu.run(case)
    results = (run[f"c.{x}"][-1:] for x in ("speed", "head", "efficiency"))
    found = machine_path(machine_of(case.elements["c"].values), *results)
    assert found[:, 0] == approx(point, rel=2e-3)


def test_the_efficiency_tells_the_sides_of_a_hump_apart_and_a_standstill_has_no_point():
    """At 100 revolutions a second the head is greatest at 3 m³/s."""
    machine = replace(
        DEFAULT_MACHINE,
        head=(0, 0, 3.0, 0, 60.0, 0, -1000.0, 0, 0),
        efficiency=(0.6, 0, 0, 0.04, 0, 0, 0, 0, 0),
    )
    results = [[100, 100, 0], [38_750, 38_750, 0], [0.7, 0.74, 0]]
    flow, _ = machine_path(machine, *np.array(results, float))
    assert flow == approx([2.5, 3.5, np.nan], rel=2e-3, nan_ok=True)


@pytest.mark.parametrize("verb", [gasfmu.run, gasfmu.steady])
@pytest.mark.parametrize("machine", [PISTON, {"points": POINTS[4:8]}], ids=["piston", "one speed"])
def test_a_report_has_the_map(verb, machine, tmp_path):
    verb(station(2, 30e3, machine), tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "Map of c: head" in page
    assert ("surge line</text>" in page) == (machine is not PISTON)


def test_a_station_that_never_runs_has_no_map(tmp_path):
    gasfmu.run(station(2, 30e3, bypass=True), tmp_path)
    assert "Map of c" not in (tmp_path / "report.html").read_text("utf-8")
