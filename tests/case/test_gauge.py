"""A gauge pressure counts from the air at the height of its node."""

import pytest
from atmosphere import air
from pytest import approx

import gasfmu
from gasfmu.formats.foreign.boundaries import require_pressures
from gasfmu.physics.atmosphere import air_pressure
from gasfmu.values.fields import Reader

HEIGHT = 500
HELD = approx(air(HEIGHT) + 2500, abs=2)
PIPE = {"length": "500 m", "diameter": "0.15 m", "roughness": "0.02 mm"}


def hill(**top):
    """A supply at sea level, and a node `top` on a hill."""
    return gasfmu.Case(
        nodes={"foot": {"pressure": "100 mbarg"}, "top": {**top, "height": HEIGHT}},
        pipes={"up": {"from": "foot", "to": "top", **PIPE}},
    )


def station(table, outlet_pressure):
    return hill().with_(
        pipes={"up": None},
        **{table: {"s": {"from": "foot", "to": "top", "outlet_pressure": outlet_pressure}}},
    )


@pytest.mark.parametrize(
    ("height", "pressure"), [(-500, 107478), (0, 101325), (1000, 89875), (2000, 79495)]
)
def test_the_air_is_that_of_the_icao_table(height, pressure):
    assert air_pressure(height) == approx(pressure, rel=5e-5)


@pytest.mark.parametrize("key", ["pressure", "initial_pressure", "min_pressure", "max_pressure"])
@pytest.mark.parametrize("written", ["25 mbarg", "0.025 barg", "2.5 kPag", "0.362594 psig"])
def test_each_pressure_of_a_node(key, written):
    assert getattr(hill(**{key: written}).nodes["top"], key) == HELD


def test_an_absolute_pressure_knows_no_height():
    assert hill(pressure="1.025 bar").nodes["top"].pressure == approx(102500)


@pytest.mark.parametrize(
    "written",
    [
        [["0 h", "25 mbarg"], ["1 h", "1 bar"]],
        {"points": [["0 h", "25 mbarg"]], "interpolation": "step"},
        {"times": [0, 1], "values": [25, 30], "time_unit": "h", "unit": "mbarg"},
        gasfmu.Profile([0, 3600], [25, 30], "mbarg"),
    ],
)
def test_a_profile_follows_the_height_also_after_saving(written, tmp_path):
    gasfmu.save(hill(pressure=written), tmp_path / "hill.toml")
    for case in (hill(pressure=written), gasfmu.load(tmp_path / "hill.toml")):
        assert case.nodes["top"].pressure(0) == HELD
        assert case.with_({"nodes.top.height": None}).nodes["top"].pressure(0) == approx(103825)


def test_nodes_at_two_heights_share_a_table(tmp_path):
    (tmp_path / "p.csv").write_text("time [h],p [mbarg]\n0,25\n1,30\n")
    (tmp_path / "case.toml").write_text(
        "format = 1\n[nodes]\n"
        'top = { pressure = { file = "p.csv", column = "p" }, Height = "0.5 km" }\n'
        'foot = { pressure = { file = "p.csv", column = "p" } }\n'
    )
    nodes = gasfmu.load(tmp_path / "case.toml").nodes
    assert (nodes["top"].pressure(0), nodes["foot"].pressure(0)) == (HELD, approx(103825))


@pytest.mark.parametrize("table", ["regulators", "compressors"])
def test_a_set_point_is_measured_at_the_outlet(table):
    case = station(table, "25 mbarg")
    assert case.elements["s"].values["outlet_pressure"] == HELD
    level = case.with_({"nodes.top.height": 0, "nodes.foot.height": HEIGHT})
    assert level.elements["s"].values["outlet_pressure"] == approx(103825)


def test_a_pressure_that_convert_fixes_stays_a_gauge_pressure(tmp_path):
    gasfmu.save(hill(), tmp_path / "hill.toml")
    case = gasfmu.convert(tmp_path / "hill.toml", pressure={"top": "25 mbarg"})
    assert case.nodes["top"].pressure == HELD
    assert case.with_({"nodes.top.height": 0}).nodes["top"].pressure == approx(103825)


def test_the_suggested_pressure_lies_within_a_gauge_bound():
    tables = {"nodes": {"top": {"height": "500 m", "max_pressure": "4 barg"}}}
    with pytest.raises(gasfmu.CaseError, match=r"top=4\.9546\d*bar"):
        require_pressures(tables, Reader("case"))


@pytest.mark.parametrize(
    ("case", "name"),
    [
        (hill(pressure="25.5 mbarg").with_({"nodes.foot.pressure": None}), "top.pressure"),
        (station("regulators", "20 mbarg").with_({"nodes.top.demand": 0.01}), "s.outlet_pressure"),
    ],
)
def test_what_a_script_sets(case, name):
    with gasfmu.Simulation(case, engine="network") as sim:
        sim[name] = "25 mbarg"
        assert sim[name] == HELD
        sim.at(60, {name: "30 mbarg"})
        sim.run(120)
        assert sim[name] == approx(air(HEIGHT) + 3000, abs=2)


def test_light_gas_at_rest_gains_gauge_pressure_uphill():
    """In 100 m the air loses 12.0 mbar and the gas only 7.9, so the bound is kept."""
    case = gasfmu.Case(
        gas={"preset": "natural gas"},
        nodes={"a": {"pressure": "25 mbarg"}, "b": {"height": 100, "min_pressure": "20 mbarg"}},
        pipes={"p": {"from": "a", "to": "b", **PIPE, "length": "1 km", "diameter": "0.1 m"}},
    )
    pressure = gasfmu.steady(case)["b.p"][0]
    assert (pressure - air(100)) / 100 == approx(29.1, abs=0.05)
    assert pressure > case.nodes["b"].min_pressure


def test_of_two_feeds_at_one_gauge_pressure_the_lower_delivers():
    case = gasfmu.Case(
        gas={"preset": "natural gas"},
        nodes={
            "low": {"pressure": "25 mbarg"},
            "high": {"pressure": "25 mbarg", "height": "50 m"},
            "m": {"height": "25 m", "demand": "40 Nm3/h"},
        },
        pipes={"p1": {"from": "low", "to": "m", **PIPE}, "p2": {"from": "high", "to": "m", **PIPE}},
    )
    results = gasfmu.steady(case)
    assert [3600 * results[x][0] for x in ("low.q", "high.q")] == approx([124, -84], abs=0.5)
