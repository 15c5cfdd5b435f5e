"""The tightest of a station's limits acts, and the results say which."""

import pytest
from ideal_gas import events_of, ideal_case, line, pipe_flow
from pytest import approx

import gasfmu
from gasfmu.components.device import DeviceMode

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def station_between(table, far, **keys):
    return ideal_case(
        nodes={"entry": {"pressure": 60e5}, "a": {}, "b": {}, "far": {"pressure": far}},
        pipes={"up": line("entry", "a"), "down": line("b", "far")},
        **{table: {"s": {"from": "a", "to": "b", **keys}}},
    )


GATE, BOOSTER = ("regulators", 30e5, 45e5), ("compressors", 62e5, 72e5)


@pytest.mark.parametrize(("table", "far", "outlet"), [GATE, BOOSTER])
@pytest.mark.parametrize(
    ("limits", "mode", "flow"),
    [
        ({"max_flow": 40.0, "min_inlet_pressure": 50e5}, "max_flow", 40),
        (
            {"max_flow": 90.0, "min_inlet_pressure": 57e5},
            "min_inlet_pressure",
            pipe_flow(60e5, 57e5),
        ),
        ({"max_flow": 900.0, "min_inlet_pressure": 20e5}, "holding", None),
    ],
)
def test_the_tightest_limit_acts(engine, table, far, outlet, limits, mode, flow):
    case = station_between(table, far, outlet_pressure=outlet, **limits)
    results = gasfmu.run(case, engine=engine, stop="10 min")
    assert results["s.q"] == approx(flow or pipe_flow(outlet, far), rel=1e-4)
    assert set(results["s.mode"]) == {DeviceMode[mode]}
    assert events_of(results, "s") == ([(0, mode)] if flow else [])


@pytest.mark.parametrize("set_point", [{"ratio": 1.6}, {"flow": 300.0}, {"outlet_pressure": 80e5}])
def test_a_compressor_keeps_to_its_greatest_outlet_pressure(set_point):
    case = station_between("compressors", 62e5, max_outlet_pressure=66e5, **set_point)
    results = gasfmu.steady(case)
    assert results["s.q"] == approx(pipe_flow(66e5, 62e5), rel=1e-4)
    assert results["s.mode"] == DeviceMode.max_outlet_pressure


def test_a_gate_holds_a_flow_between_two_supplies():
    case = ideal_case(
        nodes={"high": {"pressure": 60e5}, "low": {"pressure": 16e5}},
        regulators={"gate": {"from": "high", "to": "low", "max_flow": "25 kNm3/h"}},
    )
    assert gasfmu.steady(case)["gate.q"] == approx(25e3 / 3600)


def test_a_limit_takes_over_and_gives_back(engine):
    most = {"points": [[0, 900.0], [1800, 40.0], [3600, 900.0]], "interpolation": "step"}
    case = station_between("regulators", 30e5, outlet_pressure=36e5, max_flow=most)
    results = gasfmu.run(case, engine=engine)
    events = events_of(results, "s")
    assert (events[0], events[-1][1]) == ((1800, "max_flow"), "holding")
    assert results["s.q"][31:60] == approx(40)


def test_a_least_inlet_pressure_is_measured_at_the_inlet():
    case = station_between("regulators", 30e5, min_inlet_pressure="56 barg")
    case = case.with_({"nodes.b.height": 1000.0})
    assert gasfmu.steady(case)["a.p"] == approx(57.01325e5, abs=5)
