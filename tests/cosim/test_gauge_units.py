"""Gauge pressures of attached FMUs count from the air at the nodes that they are connected to."""

import pytest
from atmosphere import air
from pytest import approx

import gasfmu

BARG = {"unit": "barg"}


def hills(connections, **fmus):
    """Supplies of 5 bar at 500 m and 1000 m; a regulator leads from the first to 200 m."""
    return gasfmu.Case(
        simulation={"stop": 60},
        nodes={
            "hill": {"pressure": "5 bar", "height": 500},
            "peak": {"pressure": "5 bar", "height": 1000},
            "town": {"demand": 0.1, "height": 200},
        },
        regulators={"r": {"from": "hill", "to": "town", "outlet_pressure": "2 bar"}},
        fmus=fmus,
        connections=[dict(zip(("from", "to", "unit"), x, strict=False)) for x in connections],
    )


def last(case, column):
    return gasfmu.run(case, engine="network")[column][-1]


def gauge(height):
    """What a gauge at that height shows of 5 bar."""
    return approx(5 - air(height) / 1e5, abs=5e-5)


def test_an_input_in_barg_gets_the_gauge_pressure_of_its_node(variant):
    case = hills([("hill.p", "x.p")], x={"path": variant(p=BARG), "parameters": {"gain": 1}})
    with gasfmu.Simulation(case, engine="network") as sim:
        assert sim["x.bare"] == gauge(500)
        assert sim["x.p"] == approx(5e5)


@pytest.mark.parametrize("declared", [True, False])
@pytest.mark.parametrize(
    ("target", "column", "height"),
    [("peak.pressure", "peak.p", 1000), ("r.outlet_pressure", "town.p", 200)],
)
def test_an_output_in_barg_counts_from_the_air_at_its_target(
    variant, declared, target, column, height
):
    """The FMU stands on the hill, and gives 0.5 × 5 = 2.5 barg."""
    fmu = {"path": variant(bare=BARG) if declared else variant(), "parameters": {"gain": 0.5}}
    setting = ("x.bare", target) if declared else ("x.bare", target, "barg")
    case = hills([("hill.p", "x.p"), setting], x=fmu)
    assert last(case, column) == approx(2.5e5 + air(height), abs=5)


def test_an_fmu_that_only_sets_a_pressure_shows_that_pressure(variant):
    fmu = {"path": variant(bare=BARG), "parameters": {"gain": 1}, "inputs": {"p": 3}}
    case = hills([("x.bare", "peak.pressure")], x=fmu)
    assert last(case, "x.bare") == approx(3e5 + air(1000), abs=5)


def test_a_gauge_pressure_passes_unchanged_between_fmus(variant):
    fmu = {"path": variant(p=BARG, bare=BARG), "parameters": {"gain": 1}}
    case = hills([("hill.p", "x.p"), ("x.bare", "y.p")], x=fmu, y=fmu)
    assert last(case, "y.fuel") == gauge(500)


@pytest.mark.parametrize("limit", [4.03, "4.03 barg"])
def test_a_gauge_parameter_is_not_corrected_twice(variant, limit):
    """The input is 4.045 barg. The air at sea level would move either by 0.059 bar."""
    path = variant(p=BARG, limit=BARG)
    case = hills([("hill.p", "x.p")], x={"path": path, "parameters": {"limit": limit}})
    with gasfmu.Simulation(case, engine="network") as sim:
        assert sim["x.high"]
        assert sim["x.limit"] == approx(4.03e5 + air(500), abs=5)


def test_a_plant_trips_at_the_gauge_pressure_of_its_node():
    limits = {"p_trip": "4.02 barg", "p_restart": "4.03 barg", "p_derate": "4.04 barg"}
    case = hills([("hill.p", "x.p")], x={"component": "GasPlant", "parameters": limits})
    with gasfmu.Simulation(case, engine="network") as sim:
        assert sim["x.p_trip"] == approx(4.02e5 + air(500), abs=5)
        assert not sim["x.tripped"]
        sim["hill.pressure"] = "4.01 barg"
        sim.run(120)
        assert sim["x.tripped"]


def test_a_script_sets_a_gauge_parameter_at_the_height_of_the_fmu(variant):
    path = variant(limit={"variability": "tunable"})
    with gasfmu.Simulation(hills([("hill.p", "x.p")], x={"path": path}), engine="network") as sim:
        sim["x.limit"] = "4 barg"
        assert sim["x.limit"] == approx(4e5 + air(500), abs=5)


def test_an_fmu_that_reads_two_heights_stands_at_sea_level(burners):
    fmu = {"path": burners["rolling"], "parameters": {"limit": "4 barg"}}
    case = hills([("hill.p", "x.p"), ("peak.p", "x.p")], x=fmu)
    with gasfmu.Simulation(case, engine="network") as sim:
        assert sim["x.limit"] == approx(5.01325e5)
