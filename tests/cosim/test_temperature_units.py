"""Temperatures on their way between a network and an attached FMU."""

import pytest
from pytest import approx

import gasfmu


@pytest.mark.parametrize(("unit", "zero"), [("degC", 0.0), ("K", 273.15)])
def test_an_fmu_reads_and_sets_temperatures_in_its_own_unit(variant, unit, zero):
    """It reads 20 °C, and gives 1.1 times the number that it has read."""
    path = variant(p={"unit": unit}, bare={"unit": unit})
    supply = {"pressure": "5 bar", "temperature": "20 °C"}
    case = gasfmu.Case(
        simulation={"stop": 120},
        nodes={"a": supply, "b": supply, "town": {"demand": 1}, "mill": {"demand": 1}},
        valves={"v": {"from": "a", "to": "town"}, "w": {"from": "b", "to": "mill"}},
        fmus={"x": {"path": path, "parameters": {"gain": 1.1}}},
        connections=[{"from": "town.T", "to": "x.p"}, {"from": "x.bare", "to": "b.temperature"}],
    )
    results = gasfmu.run(case, engine="network")
    assert results["mill.T"][-1] == approx(1.1 * (20 + zero) - zero + 273.15, abs=1e-3)
