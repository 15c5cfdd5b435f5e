import re

import pytest
from atmosphere import air
from pytest import approx
from shared_data import data

import gasfmu
from gasfmu import CaseError


def valley(files, **options):
    return gasfmu.convert(files / "valley.net", pressure={"west": "60 bar"}, **options)


def test_nodes_keep_flows_places_and_the_tighter_bounds(files):
    nodes = valley(files, scale=0.5).nodes
    mill = nodes["Mühle"]
    assert (nodes["west"].pressure, nodes["west"].injection) == (60e5, 0)
    assert (nodes["east"].injection, mill.demand) == approx((5, 20))
    assert (mill.x, mill.y, mill.height) == (6.5, -2, 120)
    assert (mill.min_pressure, mill.max_pressure) == approx((25e5 + air(120), 80e5))


def test_thermal_data_are_used_when_asked_for(files, tmp_path):
    transfer = '<heatTransferCoefficient unit="W_per_m_square_per_K" value="3.5"/></pipe>'
    net = re.sub("<heatTransferCoefficient[^>]*/>", "", (files / "valley.net").read_text("utf-8"))
    (tmp_path / "valley.net").write_text(net.replace("</pipe>", transfer), "utf-8")
    soil = '<soilTemperature unit="Celsius" value="6"/></scenario>'
    scenario = (files / "valley.scn").read_text("utf-8").replace("</scenario>", soil)
    (tmp_path / "valley.scn").write_text(scenario, "utf-8")
    assert not valley(tmp_path).simulation.thermal
    case = valley(tmp_path, thermal=True)
    main, west, east = case.elements["main"].values, case.nodes["west"], case.nodes["east"]
    assert (main["heat_transfer"], main["ground_temperature"]) == approx((3.5, 279.15))
    assert west.temperature != east.temperature
    assert (3 * west.temperature + east.temperature) / 4 == approx(285.15)


def test_gas_is_averaged_three_to_one(files):
    gas = valley(files).gas
    assert gas.temperature == approx(285.15)
    assert gas.specific_gas_constant == approx(8314.4626 / 18)
    assert gas.standard_density == approx(0.79)
    assert gas.calorific_value == approx(40e6 / 0.79)
    assert (gas.critical_pressure, gas.critical_temperature) == approx((46e5, 190))


@pytest.mark.parametrize(
    ("name", "kind", "values"),
    [
        ("main", "pipes", {"length": 12500, "diameter": 0.5, "roughness": 5e-5}),
        ("link", "short_pipes", {}),
        ("station", "compressors", {"bypass": 1}),
        ("station", "compressors", {"max_flow": 100, "min_inlet_pressure": 30e5}),
        ("station", "compressors", {"max_outlet_pressure": 70e5}),
        ("reducer", "regulators", {"max_flow": 50, "outlet_pressure": 50e5}),
        ("gate", "valves", {"open": 1}),
        ("reducer", "regulators", {"bypass": 1}),
        ("filter", "resistors", {"drag_factor": 4.5, "diameter": 0.3}),
        ("meter", "resistors", {"pressure_loss": 0.5e5}),
    ],
)
def test_elements(files, name, kind, values):
    element = valley(files).elements[name]
    assert element.kind == kind
    assert {key: element.values[key] for key in values} == approx(values)


def test_assumptions_are_logged_and_head_the_file(files, caplog):
    case = valley(files, out=files / "valley.toml")
    header = (files / "valley.toml").read_text(encoding="utf-8").partition("format =")[0]
    for words in ("valley.scn", "The sources differ", "bypassed", "flowMax", "west is held"):
        assert words in caplog.text and words in header
    assert gasfmu.load(files / "valley.toml").to_dict() == case.to_dict()


def test_each_part_without_a_pressure_gets_a_suggestion(files, edit):
    with pytest.raises(CaseError, match="as in --pressure west=65bar "):
        gasfmu.load(files / "valley.net")
    edit("valley.net", '<shortPipe id="link" from="east" to="a"/>', "")
    with pytest.raises(CaseError, match="--pressure east=65bar --pressure west=65bar"):
        gasfmu.load(files / "valley.net")


def test_a_scenario_that_fixes_a_pressure_is_complete(files, edit):
    flow = '<flow bound="both" unit="1000m_cube_per_hour" value="108"/>'
    edit("valley.scn", flow, flow + '<pressure bound="both" unit="barg" value="59"/>')
    assert gasfmu.steady(files / "valley.net")["west.p"] == approx(60.01325e5)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("valley.net", "<valve ", "<turbine ", 'no model for turbine "gate"'),
        ("valley.net", 'unit="m" value="12500"', 'value="12500"', "<length>: the unit is missing"),
        ("valley.net", 'value="12500"', 'value="NaN"', "<length>: .* number"),
        ("valley.net", 'id="gate"', 'id="link"', "has the same id"),
        ("valley.net", 'to="c"', 'to="z"', 'valve "gate": there is no node "z"'),
        ("valley.net", "</network>", "", "not well-formed"),
        ("valley.net", "<network ", '<!DOCTYPE n [<!ENTITY a "b">]><network ', "DOCTYPE"),
        ("valley.scn", "<bound", '<!DOCTYPE n SYSTEM "valley.net"><bound', "DOCTYPE"),
        ("valley.scn", "</scenario>", '<valve id="gate"/></scenario>', 'valve "gate": this set'),
        ("valley.scn", 'id="east"', 'id="north"', 'node "north": the network has no such node'),
        ("valley.scn", '<flow bound="both"', '<power bound="both"', "fixes no flow"),
    ],
)
def test_refusals(files, edit, name, old, new, message):
    edit(name, old, new)
    with pytest.raises(CaseError, match=message):
        valley(files)


@pytest.mark.parametrize("name", ["11", "24", "40", "134-v2", "582-v2", "4197"])
def test_public_networks_convert_as_the_message_suggests(name):
    file = data(f"data/gaslib/GasLib-{name}.net")
    with pytest.raises(CaseError) as refusal:
        gasfmu.load(file)
    pressure = dict(re.findall(r"--pressure (\S+)=(\S+)", str(refusal.value)))
    case, text = gasfmu.convert(file, pressure=pressure), file.read_text(encoding="utf-8")
    assert len(case.nodes) == len(re.findall(r"<(source|sink|innode)\s", text))
    assert len(case.elements) == text.count(' from="')


def test_a_gauge_pressure_given_to_convert_counts_from_the_air_at_the_node(files):
    case = gasfmu.convert(files / "valley.net", pressure={"Mühle": "50 barg"})
    assert case.nodes["Mühle"].pressure == approx(50e5 + air(120))
