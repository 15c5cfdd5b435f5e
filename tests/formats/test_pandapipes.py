"""The reader of pandapipes files, on small nets of our own and on the public ones."""

import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from shared_data import data

import gasfmu
from gasfmu.formats.foreign import pandapipes

PIPE = {"length_km": 2.0, "diameter_m": 0.1, "k_mm": 0.1}
GAS = {
    "density": {"value": 0.8},
    "viscosity": {"value": 1.1e-5},
    "compressibility": {"slope": 0.0, "offset": 1.0},
}
C2 = 101325 / 0.8 * 283.15 / 273.15


def wrapped(kind, content):
    return {"_module": "any", "_class": kind, "_object": json.dumps(content)}


def frame(rows):
    columns = sorted({key for row in rows for key in row})
    cells = [[row.get(key) for key in columns] for row in rows]
    return wrapped("DataFrame", {"columns": columns, "index": [*range(len(rows))], "data": cells})


def junctions(*names, **more):
    return [{"name": name, "tfluid_k": 283.15, "pn_bar": 4.0, **more} for name in names]


def link(a, b, **more):
    return {"from_junction": a, "to_junction": b, **more}


@pytest.fixture
def write(tmp_path):
    """Writes a supply, a pipe and a sink, with any table replaced."""

    def write(properties=GAS, is_gas=True, **changes):
        tables = {
            "junction": junctions("a", "b"),
            "pipe": [link(0, 1, **PIPE)],
            "ext_grid": [{"junction": 0, "p_bar": 4.0}],
            "sink": [{"junction": 1, "mdot_kg_per_s": 0.1}],
        } | changes
        laws = {key: wrapped("FluidProperty", law) for key, law in properties.items()}
        net = {key: frame(rows) for key, rows in tables.items()}
        net["fluid"] = wrapped("Fluid", {"is_gas": is_gas, "all_properties": laws})
        path = tmp_path / "town.json"
        path.write_text(json.dumps({"_class": "pandapipesNet", "_object": net}, indent=1))
        return path

    return write


def load(path):
    conversion = pandapipes.read(path)
    return gasfmu.Case(**conversion.tables), " ".join(conversion.notes)


def test_recognises_only_its_own_format(write):
    assert pandapipes.recognises(write().read_text())
    assert not pandapipes.recognises('{"_class": "pandapowerNet", "_object": {}}')
    assert not pandapipes.recognises('# "_class": "pandapipesNet"\nformat = 1')


def test_reading_imports_nothing_that_the_file_names(write):
    path = write()
    path.write_text(path.read_text().replace('"any"', '"this"'))
    script = (
        "import sys; from gasfmu.formats.foreign.pandapipes import read; read(sys.argv[1]); "
        "assert not {'this', 'pandapipes'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, path], check=True)


def test_gauge_pressure_refers_to_the_air_at_its_height(write):
    places = [{"x": 3.0, "y": 4.0}]
    case, _ = load(write(junction=junctions("a", "b", height_m=1000), junction_geodata=places))
    a = case.nodes["a"]
    assert a.pressure == pytest.approx(4e5 + 89875, abs=5)  # ISO 2533 at 1000 m
    assert (a.height, a.x, a.y, case.nodes["b"].x) == (1000, 3, 4, None)


def test_names_are_unique_and_readable(write):
    pipes = [link(0, 1, name="a", **PIPE), link(1, 2, **PIPE), link(2, 3, **PIPE)]
    case, notes = load(write(junction=junctions("a", "a", None, " Mühl weg\n"), pipe=pipes))
    assert list(case.nodes) == ["a", "a_1", "junction_2", "Mühl_weg"]
    assert list(case.elements) == ["a_0", "pipe_1", "pipe_2"]
    assert 'junction 1 ("a")' in notes


def test_loads_are_scaled_and_summed(write):
    sinks = [
        {"junction": 1, "mdot_kg_per_s": 0.1, "scaling": 2},
        {"junction": 1, "mdot_kg_per_s": 0.04},
        {"junction": 1, "mdot_kg_per_s": 9, "in_service": False},
        {"junction": 0, "mdot_kg_per_s": 9},
    ]
    case, notes = load(write(sink=sinks, source=[{"junction": 1, "mdot_kg_per_s": 0.08}]))
    assert (case.nodes["b"].demand, case.nodes["b"].injection) == pytest.approx((0.3, 0.1))
    assert "out of service: sink 2" in notes
    assert "directly: sink 3" in notes


def test_what_is_out_of_service_or_cut_off_is_named(write):
    nodes = junctions("a", "b") + junctions("off", in_service=False) + junctions("beyond")
    pipes = [link(i, i + 1, **PIPE) for i in range(3)]
    case, notes = load(write(junction=nodes, pipe=pipes, pump=[link(0, 1, in_service=False)]))
    assert [*case.nodes, *case.elements] == ["a", "b", "pipe_0"]
    assert all(name in notes for name in ("off", "beyond", "pipe 1", "pipe 2", "pump 0"))


def test_the_fluid_is_taken_at_the_temperature_and_pressure_of_the_net(write):
    properties = {
        "density": {"x": [263.15, 283.15], "y": [0.9, 0.7]},
        "viscosity": {"x": [263.15, 273.15], "y": [1.0e-5, 1.1e-5]},
        "compressibility": {"slope": -0.002, "offset": 1.0},
        "hhv": {"value": 14.0},
    }
    gas = load(write(properties))[0].gas
    assert (gas.rho_n, gas.viscosity, gas.calorific_value) == pytest.approx((0.8, 1.2e-5, 50.4e6))
    assert gas.density(501325) == pytest.approx(501325 / C2 / (1 - 0.002 * 5.01325))


def test_a_liquid_keeps_its_density(write):
    gas = load(write({"density": {"value": 990}, "viscosity": {"value": 1e-3}}, False))[0].gas
    assert gas.is_liquid
    assert gas.rho_n == 990


@pytest.mark.parametrize(
    "valve",
    [
        link(0, 1, diameter_m=0.1),
        {"junction": 0, "element": 1, "et": "ju", "inner_diameter_mm": 100},
    ],
)
def test_a_loss_coefficient_acts_at_the_mean_density(write, valve):
    case, _ = load(write(pipe=[], valve=[valve | {"loss_coefficient": 5000}]))
    squares = 5000 * C2 * (0.1 / (math.pi / 4 * 0.1**2)) ** 2
    expected = math.sqrt(501325**2 - squares)
    assert gasfmu.steady(case)["b.p"][0] == pytest.approx(expected, rel=1e-4)


def test_a_valve_on_a_pipe_shuts_that_pipe_alone(write):
    valve = {"junction": 1, "element": 0, "et": "pi", "inner_diameter_mm": 100, "opened": False}
    results = gasfmu.steady(load(write(pipe=[link(0, 1, **PIPE)] * 2, valve=[valve]))[0])
    assert [results["pipe_0.q"][0], results["pipe_1.q"][0]] == pytest.approx([0, 0.125], abs=1e-7)


def test_stations_hold_their_set_points(write):
    path = write(
        junction=junctions("a", "b", "c", "d"),
        compressor=[link(1, 2, pressure_ratio=1.5)],
        press_control=[link(2, 3, controlled_junction=3, controlled_p_bar=2.0)],
        sink=[{"junction": 3, "mdot_kg_per_s": 0.1}],
    )
    results = gasfmu.steady(load(path)[0])
    assert results["c.p"][0] == pytest.approx(1.5 * results["b.p"][0])
    assert results["d.p"][0] == pytest.approx(301325)


def test_a_flow_control_agrees_with_pandapipes():
    """pandapipes 0.18 saved this net, and solved it with Colebrook's friction."""
    case, _ = load(Path(__file__).parent / "files" / "flow_control.json")
    results = gasfmu.steady(case)
    drops = [results["a.p"][0] - results[f"{node}.p"][0] for node in "bc"]
    assert drops == pytest.approx([4e5 - 3.794618e5, 4e5 - 3.807582e5], rel=5e-3)
    assert results["fc.q"][0] * case.gas.rho_n == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("changes", "flow"),
    [
        ({"flow_control": [link(1, 0, name="x", controlled_mdot_kg_per_s=-0.04)]}, 0.05),
        ({"flow_control": [link(1, 0, name="x", control_active=False)]}, -0.125),
        ({"max_mdot_kg_per_s": 0.04}, 0.05),
        ({"max_mdot_kg_per_s": 0}, 0.125),
    ],
)
def test_flow_controls_and_limits_beside_a_pipe(write, changes, flow):
    if "flow_control" not in changes:
        control = link(0, 1, name="x", controlled_junction=1, controlled_p_bar=4.0, **changes)
        changes = {"press_control": [control]}
    assert gasfmu.steady(load(write(**changes))[0])["x.q"][0] == pytest.approx(flow, rel=1e-2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"heat_exchanger": [link(0, 1, name="hx")]}, r'model heat_exchanger 0 \("hx"\)'),
        ({"circ_pump_mass": [{"flow_junction": 0}]}, "model circ_pump_mass 0"),
        ({"flow_control": [link(0, 1)]}, "flow_control 0: controlled_mdot_kg_per_s is"),
        ({"controller": [{"in_service": True}]}, "model controller 0"),
        ({"press_control": [link(0, 1, controlled_junction=0)]}, "other than its outlet"),
        ({"pipe": [link(0, 7, **PIPE)]}, "pipe 0: there is no junction 7"),
        ({"sink": [{"junction": 1, "mdot_kg_per_s": "much"}]}, "sink 0: mdot_kg_per_s is"),
        ({"sink": [{"junction": 1, "in_service": "no"}]}, "true or false"),
        ({"ext_grid": [{"junction": 0, "p_bar": -2}]}, "below a vacuum"),
        ({"junction": []}, "no junction in service"),
        ({"properties": GAS | {"viscosity": {"t0": 1}}}, "viscosity is no constant"),
        ({"properties": {}}, "viscosity is missing"),
    ],
)
def test_refusals_name_their_cause(write, changes, message):
    with pytest.raises(gasfmu.CaseError, match=f"town.json: .*{message}"):
        pandapipes.read(write(**changes))


def test_a_cut_file_is_refused(write):
    path = write()
    path.write_text(path.read_text()[:-40])
    with pytest.raises(gasfmu.CaseError, match="not valid JSON"):
        pandapipes.read(path)


@pytest.mark.parametrize(
    "name", ["delta", "parallel", "pipe_1", "square", "t_cross2", "two_valves"]
)
def test_pressures_agree_with_stanet(name):
    path = data(f"pandapipes/{name}_PC.json")
    table = json.loads(json.loads(path.read_text())["_object"]["junction"]["_object"])
    rows = [dict(zip(table["columns"], row, strict=True)) for row in table["data"]]
    rows = [row for row in rows if row["p_stanet"] is not None]
    air = np.array([101325 * (1 - 2.25577e-5 * row["height_m"]) ** 5.25588 for row in rows])
    expected = 1e5 * np.array([row["p_stanet"] for row in rows]) + air
    case, _ = load(path)
    results = gasfmu.steady(case)
    found = np.array([results[f"{row['name']}.p"][0] for row in rows])
    (supply,) = (i for i, row in enumerate(rows) if case.nodes[row["name"]].pressure)
    drops = expected[supply] - expected
    large = drops > 1e3
    pressure_error = np.abs(found / expected - 1).max()
    drop_error = np.abs((found[supply] - found)[large] / drops[large] - 1).max(initial=0)
    print(f"{name}: pressure {pressure_error:.4%}, {large.sum()} drops {drop_error:.2%}")
    assert pressure_error < 1e-3
    assert drop_error < 0.03


WATER = {"density": {"value": 1e3}, "viscosity": {"value": 1e-3}, "heat_capacity": {"value": 4200}}


def test_a_pump_lifts_by_its_polynomial(write):
    """At 36 m³/h that is 6 − 0.36 − 0.1296 bar."""
    sink = [{"junction": 1, "mdot_kg_per_s": 10}]
    path = write(WATER, False, pipe=[], pump=[link(0, 1, std_type="P")], sink=sink)
    net = json.loads(path.read_text())
    net["_object"]["std_types"] = {"pump": {"P": wrapped("Pump", {"reg_par": [-1e-4, -0.01, 6]})}}
    path.write_text(json.dumps(net))
    results = gasfmu.steady(gasfmu.convert(path))
    assert results["b.p"] - results["a.p"] == pytest.approx(5.5104e5, rel=1e-3)


@pytest.mark.parametrize("is_gas", [True, False])
def test_asked_for_heat_a_pipe_cools_exponentially(write, is_gas):
    fluid = GAS | {"heat_capacity": {"value": 4200}} if is_gas else WATER
    path = write(
        fluid,
        is_gas,
        pipe=[link(0, 1, **PIPE, u_w_per_m2k=0.5, outer_diameter_mm=120, text_k=280)],
        ext_grid=[{"junction": 0, "p_bar": 4.0, "t_k": 330}],
    )
    assert not gasfmu.convert(path).simulation.thermal
    expected = 280 + 50 * math.exp(-0.5 * math.pi * 0.12 * 2000 / (0.1 * 4200))
    results = gasfmu.steady(gasfmu.convert(path, thermal=True))
    assert results["b.T"] == pytest.approx(expected, abs=0.1)


def test_a_pump_for_gas_is_refused():
    with pytest.raises(gasfmu.CaseError, match="cannot model pump 0, since its pumps need a liq"):
        pandapipes.read(data("pandapipes/versatility_PC.json"))


def test_schutterwald_runs_a_day_with_its_mass_balanced():
    case, _ = load(data("pandapipes/gas_net_schutterwald_1bar.json"))
    assert (len(case.nodes), len(case.elements)) == (2559, 2559)
    times, swing = np.arange(5) * 21600.0, np.array([1, 1.2, 1, 0.8, 1])
    demands = {name: node.demand for name, node in case.nodes.items() if node.demand}
    loads = {name: {"demand": gasfmu.Profile(times, q * swing)} for name, q in demands.items()}
    results = gasfmu.run(case.with_(nodes=loads), engine="network", step="5 min", output="1 h")
    delivered = 86400 * sum(demands.values())
    assert results.balance["left"][-1] == pytest.approx(delivered, rel=1e-6)
    assert np.abs(results.balance["residual"]).max() < 1e-8 * delivered
    assert results.time[np.argmin(results["K1030.p"])] == 21600


@pytest.mark.parametrize(
    ("name", "node", "bar", "within"),
    [
        ("water_valve_height", "b", 4.052, 0.001),
        ("gas_valve_height", "b", 50.62, 0.005),
        ("ratio8", "b", 16.11, 0.005),
        ("boosted", "c", 67.98, 0.01),
        ("closed_valve_sink", "b", 5.972, 0.001),
        ("density_at_1_bar", "b", 44.633, 0.01),
    ],
)
def test_pressures_agree_with_pandapipes(name, node, bar, within):
    """Those of pandapipes 0.16 with Colebrook's friction."""
    case, _ = load(data(f"cases/pandapipes/{name}.json"))
    assert gasfmu.steady(case)[f"{node}.p"][0] / 1e5 == pytest.approx(bar, abs=within)


@pytest.mark.parametrize(("stored", "standard"), [(0.7079, 0.7173), (0.7175, 0.7175)])
def test_a_density_at_one_bar_is_told_by_the_molar_mass(write, stored, standard):
    methane = GAS | {"density": {"value": stored}, "molar_mass": {"value": 16.04}}
    assert load(write(methane))[0].gas.rho_n == pytest.approx(standard, abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "ratio"),
    [
        ({"valve": [link(0, 1)]}, 1),
        ({"pipe": [link(0, 1, **PIPE | {"length_km": 0})]}, 1),
        ({"press_control": [link(0, 1, control_active=False)]}, 1),
        ({"compressor": [link(0, 1, pressure_ratio=6)]}, 6),
    ],
)
def test_the_height_across_any_element_counts(write, changes, ratio):
    nodes = junctions("a") + junctions("b", height_m=200)
    case, _ = load(write(**{"pipe": [], "junction": nodes} | changes))
    expected = ratio * 501325 * math.exp(-9.80665 * 200 / C2)
    assert gasfmu.steady(case)["b.p"][0] == pytest.approx(expected, rel=1e-5)


def test_what_is_dropped_is_named(write):
    path = write(
        junction=junctions("a", "b", "c"),
        pipe=[link(0, 1, u_w_per_m2k=2, **PIPE)],
        valve=[link(1, 2, opened=False, name="gate")],
        sink=[{"junction": 2, "mdot_kg_per_s": 0.1}],
        ext_grid=[{"junction": 0, "p_bar": 4.0, "t_k": 320}],
    )
    case, notes = load(path)
    assert case.nodes["c"].demand == 0
    assert 'cut off by the shut valve 0 ("gate"): sink 0' in notes
    assert "heat: pipe_0" in notes and "temperature: ext_grid 0" in notes


def test_backflow_through_a_compressor_names_it(write):
    path = write(
        pipe=[],
        sink=[],
        compressor=[link(0, 1, pressure_ratio=1.1, name="lift")],
        source=[{"junction": 1, "mdot_kg_per_s": 0.1}],
    )
    with pytest.raises(gasfmu.SimulationError, match='Compressor "lift" holds it back'):
        gasfmu.steady(load(path)[0])
