"""The gas in a device has weight. The expected pressures are those of the barometric formula."""

import json
import math
import warnings

import numpy as np
import pytest

import gasfmu
from gasfmu.equations.terms import Terms
from gasfmu.fmi.assembly import Assembly
from gasfmu.mesh.mesh import Mesh
from gasfmu.solver.steady import initial_state

G, RS, T, SUPPLY, RISE = 9.80665, 500.0, 280.0, 60e5, 50.0
IDEAL = {"preset": "methane", "specific_gas_constant": RS, "temperature": T, "compressibility": 1}
PIPE = {"length": 1e3, "diameter": 0.5, "roughness": 2e-5}
OPEN = {
    "valves": {},
    "short_pipes": {},
    "check_valves": {},
    "resistors": {"drag_factor": 2, "diameter": 0.3},
    "regulators": {"outlet_pressure": 70e5},
    "compressors": {"bypass": True},
}
MODELS = ["phs", "lumped", "real"]


def barometric(height, rs=RS):
    return SUPPLY * math.exp(-G * height / (rs * T))


def case_of(tables, high=(), low=(), rise=RISE, gas=IDEAL, **simulation):
    """Each table gets an element from the supply "low" to the node "high"."""
    nodes = {"low": {"pressure": SUPPLY, **dict(low)}, "high": {"height": rise, **dict(high)}}
    elements = {key: {key: {"from": "low", "to": "high", **x}} for key, x in tables.items()}
    simulation = {"stop": 600, "step": 60} | simulation
    return gasfmu.Case(gas=gas, simulation=simulation, nodes=nodes, **elements)


def ring(gas, **simulation):
    """Three devices on three heights, with next to no resistance."""
    return case_of({"valves": {}}, gas=gas, **simulation).with_(
        nodes={"mid": {"height": 20.0}},
        short_pipes={"up": {"from": "low", "to": "mid"}},
        regulators={"down": {"from": "high", "to": "mid", "bypass": True}},
    )


@pytest.mark.parametrize("rise", [RISE, -RISE])
@pytest.mark.parametrize("kind", OPEN)
def test_each_device_carries_its_column(kind, rise):
    for demand in (0.0, 0.01):
        found = gasfmu.steady(case_of({kind: OPEN[kind]}, {"demand": demand}, rise=rise))
        assert found["high.p"][0] == pytest.approx(barometric(rise), abs=0.01)


@pytest.mark.parametrize("engine", ["network", "fmu"])
@pytest.mark.parametrize("model", MODELS)
def test_a_valve_beside_a_pipe_stays_at_rest_at_another_pressure(model, engine):
    rising = {"pressure": gasfmu.Profile([0, 300], [SUPPLY, 1.04 * SUPPLY])}
    case = case_of({"pipes": PIPE, "valves": {}}, low=rising, rise=20.0, model=model, stop=7200)
    flow = gasfmu.run(case, engine=engine, runtime="native")["valves.q"]
    assert abs(flow[[0, -1]]).max() < 0.1  # Without the weight it is over 50 m³/s.


@pytest.mark.parametrize("preset", ["natural gas", "water"])
@pytest.mark.parametrize("model", MODELS)
def test_a_ring_of_devices_is_at_rest(model, preset):
    found = gasfmu.run(ring({"preset": preset}, model=model))
    assert abs(found["valves.q"]).max() < 1e-3


def test_a_ring_that_starts_at_one_pressure_comes_to_rest():
    start = {"initial_pressure": SUPPLY}
    found = gasfmu.run(ring(IDEAL).with_(nodes={"mid": start, "high": start}))
    assert abs(found["valves.q"][-1]) < 1e-3


def test_a_liquid_weighs_by_its_density():
    found = gasfmu.steady(case_of({"valves": {}}, gas={"preset": "water"}))
    density = 999.1 * (1 + (SUPPLY - 3.5e5) / 2.1398e9)
    assert SUPPLY - found["high.p"][0] == pytest.approx(density * G * RISE, rel=1e-5)


@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_a_tracked_gas_weighs_as_the_same_gas_alone(engine):
    alone = case_of({"valves": {}}, {"demand": 1.0}, gas={"preset": "hydrogen"})
    tracked = case_of({"valves": {}}, {"demand": 1.0}, gas={"preset": "methane"}).with_(
        gases={"h2": {"preset": "hydrogen"}}, nodes={"low": {"feed": {"h2": 1.0}}}
    )
    weight = SUPPLY - gasfmu.run(tracked, engine=engine, runtime="native")["high.p"][-1]
    assert weight == pytest.approx(G * RISE * alone.gas.density(SUPPLY), rel=5e-3)


def test_set_points_hold_at_the_height_of_the_outlet():
    held = case_of({"regulators": {"outlet_pressure": 40e5}}, {"demand": 1.0})
    assert gasfmu.steady(held)["high.p"][0] == pytest.approx(40e5, abs=0.1)
    idle = gasfmu.steady(case_of({"compressors": {"ratio": 1.0}}, {"demand": 1.0}))
    assert idle["high.p"][0] == pytest.approx(barometric(RISE), abs=0.1)
    assert idle["compressors.power"][0] == 0


@pytest.mark.parametrize("model", MODELS)
def test_joined_supplies_differ_by_the_weight(model):
    at_rest = case_of({"valves": {}}, {"pressure": barometric(RISE)}, model=model)
    assert abs(gasfmu.run(at_rest)["valves.q"]).max() < 1e-3
    with pytest.raises(gasfmu.SimulationError, match="differ by the weight"):
        gasfmu.run(at_rest.with_({"nodes.high.pressure": SUPPLY}))


def test_falling_devices_behind_a_pipe_are_no_contradiction():
    case = case_of({"pipes": PIPE}).with_(
        nodes={"foot": {"demand": 5.0}},
        valves={"v": {"from": "high", "to": "foot"}},
        check_valves={"c": {"from": "high", "to": "foot"}},
    )
    found = gasfmu.run(case)
    assert found["v.q"][-1] == pytest.approx(2.5, rel=1e-3)


def test_the_change_is_noted_once_and_has_a_way_back(caplog):
    case = case_of({"valves": {}})
    gasfmu.run(case)
    assert caplog.text.count("device_weight = false") == 1
    caplog.clear()
    gasfmu.run(case.with_(simulation={"device_weight": True}))
    with warnings.catch_warnings(action="error"):
        assert gasfmu.run(case.with_(simulation={"device_weight": False}))["high.p"][-1] == SUPPLY
    assert "device_weight" not in caplog.text


def test_a_weightless_loop_is_warned_of():
    with pytest.warns(gasfmu.RangeWarning, match="may circulate"):
        gasfmu.steady(case_of({"pipes": PIPE, "valves": {}}, device_weight=False))


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        ("# - Pipes have an efficiency of 1. Height acts\n#   along pipes only.", SUPPLY),
        ("# - The first node lies at 0 m, and an edge rises by its height difference.", SUPPLY),
        ("# - Pipes have an efficiency of 1.", barometric(RISE)),
    ],
)
def test_a_case_converted_without_the_weight_keeps_its_result(tmp_path, head, expected):
    gasfmu.save(case_of({"short_pipes": {}}), path := tmp_path / "case.toml")
    path.write_text(f"# Converted from a.net.\n{head}\n{path.read_text('utf-8')}", "utf-8")
    assert gasfmu.steady(path)["high.p"][0] == pytest.approx(expected, abs=0.01)


def test_a_snapshot_goes_on_with_the_laws_that_it_was_made_with(tmp_path):
    for weighs, expected in ((True, barometric(RISE)), (False, SUPPLY)):
        with gasfmu.Simulation(case_of({"valves": {}}, device_weight=weighs)) as simulation:
            content = simulation.snapshot().to_dict()
        del content["case"]["simulation"]["device_weight"]
        if not weighs:
            del content["knows_weight"]
        (path := tmp_path / "saved.json").write_text(json.dumps(content))
        with gasfmu.Simulation(gasfmu.Snapshot.load(path)) as simulation:
            simulation.step()
            assert simulation.state["high.p"] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("model", MODELS)
def test_the_weight_is_no_gain_of_a_device_in_the_energy_balance(model):
    found = gasfmu.run(case_of({"valves": {}}, {"demand": 10.0}, model=model), energy=True)
    lifted = (SUPPLY - barometric(RISE)) * 10.0 * 600
    assert found.balance["energy_gravity"][-1] == pytest.approx(lifted, rel=1e-6)
    assert np.all(found.balance["energy_devices"] <= 0)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("kind", "demand"), [("valves", 1.0), ("check_valves", 0.0)])
def test_the_gradient_follows_the_barometric_formula(kind, demand, model):
    case = case_of({kind: {}}, {"demand": demand}, model=model)
    found = gasfmu.gradient(case, of={"high.p": {"600 s": 1.0}}, wrt=["nodes.low.pressure"])
    assert found["nodes.low.pressure"] == pytest.approx(barometric(RISE) / SUPPLY, rel=1e-7)


def test_a_falling_valve_is_passive():
    devices = gasfmu.analyze(case_of({"pipes": PIPE, "valves": {}}, rise=-RISE)).devices()
    assert devices["passive"].all()


def test_a_conversion_says_that_the_gas_has_weight(tmp_path, caplog):
    (tmp_path / "a.net").write_text("S,1,2,0,0,50,0\n")
    (tmp_path / "a.ini").write_text("T0 = 10\nRs = 500\ntH = 600\nup = 60\nuq = 0.1\nut = 0\n")
    gasfmu.convert(tmp_path / "a.net", out=(path := tmp_path / "a.toml"))
    case, found = gasfmu.load(path), gasfmu.steady(path)
    assert SUPPLY - found["n2.p"][0] == pytest.approx(G * RISE * case.gas.density(SUPPLY), rel=5e-3)
    assert caplog.text.count("device_weight") == 1


def test_the_fmus_of_an_export_get_the_heights():
    mesh = Mesh(case_of({"valves": {}}))
    instances = Assembly(Terms(mesh, initial_state(mesh))).instances
    values = next(x.values for x in instances if x.label == "valves")
    assert (values["height_b"], values["gas.temperature"]) == (RISE, T)
    assert values["pb_start"] == pytest.approx(barometric(RISE), abs=0.01)
