"""Ranges, enumerations, arrays and start values of an attached FMU, and one that ends the run."""

import re
import subprocess
from pathlib import Path

import fmpy
import pytest
from cases import line

import gasfmu

SOURCE = Path(__file__).with_name("meter.c")
DESCRIPTION = """<?xml version="1.0"?>
<fmiModelDescription fmiVersion="3.0" modelName="Meter" instantiationToken="meter">
<CoSimulation modelIdentifier="Meter" canHandleVariableCommunicationStepSize="true"/>
<TypeDefinitions>
  <Float64Type name="Rise" unit="degC" relativeQuantity="true"/>
  <EnumerationType name="Gear">
    <Item name="low" value="1"/><Item name="high" value="5"/></EnumerationType>
</TypeDefinitions>
<ModelVariables>
  <Float64 name="u" valueReference="1" causality="input" start="0 0" max="1e6">
    <Dimension start="2"/></Float64>
  <Float64 name="y" valueReference="2" causality="output"><Dimension start="2"/></Float64>
  <Float64 name="gain" valueReference="3" causality="parameter" variability="fixed" start="0">
    <Dimension start="2"/><Dimension start="2"/></Float64>
  <Float64 name="end" valueReference="4" causality="parameter" variability="fixed" start="1e9"/>
  <Float64 name="age" valueReference="5" causality="output" initial="exact" start="0"/>
  <Float64 name="rise" valueReference="6" causality="output" declaredType="Rise"/>
  <Float64 name="warmth" valueReference="7" causality="output" declaredType="Rise"
    relativeQuantity="false"/>
  <UInt8 name="level" valueReference="8" causality="input" start="0"/>
  <Enumeration name="gear" valueReference="9" causality="input" declaredType="Gear" start="1"/>
  <Enumeration name="shown" valueReference="10" causality="output" declaredType="Gear"/>
  <UInt64 name="n" valueReference="11" causality="structuralParameter" start="1"/>
  <UInt64 name="counts" valueReference="12" causality="output">
    <Dimension valueReference="11"/></UInt64>
</ModelVariables>
<ModelStructure/>
</fmiModelDescription>"""


@pytest.fixture(scope="module")
def meter(tmp_path_factory):
    """`meter(*connections, **keys)` gives a case with the FMU "x"."""
    folder = tmp_path_factory.mktemp("meter")
    (folder / "modelDescription.xml").write_text(DESCRIPTION)
    (binaries := folder / "binaries" / fmpy.platform_tuple).mkdir(parents=True)
    header = (Path(fmpy.__file__).parent / "c-code/fmi3Functions.h").read_text("utf-8")
    names = re.findall(r"_Export +\w+TYPE +(\w+);", header)
    stubs = (f"int {x}(void) {{ return 3; }}\n" for x in names if f"{x}(" not in SOURCE.read_text())
    (folder / "stubs.c").write_text("".join(stubs))
    library = binaries / f"Meter{fmpy.sharedLibraryExtension}"
    subprocess.run(
        ["cc", "-shared", "-fPIC", SOURCE, folder / "stubs.c", "-o", library], check=True
    )

    def case(*connections, **fmu):
        return line(simulation={"stop": 600, "step": 200}).with_(
            fmus={"x": {"path": folder, **fmu}},
            connections=[dict(zip(("from", "to", "unit"), x, strict=False)) for x in connections],
        )

    return case


def test_an_array_is_not_read_between_a_set_and_a_step(meter):
    """The meter aborts if it is."""
    inputs = {"level": 1, "u[2]": [[0, 0], [600, 6]]}
    results = gasfmu.run(meter(parameters={"gain[2,2]": 1}, inputs=inputs))
    assert results["x.y[2]"] == pytest.approx([0, 2, 4, 6])


@pytest.mark.parametrize(
    ("level", "texts"), [(21, ["too hot at 0 s", "pump2 is dry"]), (22, ["it logs no reason"])]
)
def test_each_warning_is_given_once(meter, level, texts):
    with pytest.warns(gasfmu.RangeWarning) as caught:
        results = gasfmu.run(meter(inputs={"level": level}))
    for given in ([str(x.message) for x in caught], results.warnings):
        assert len(given) == len(texts)
        assert all('"x" warns' in x and text in x for x, text in zip(given, texts, strict=True))
    assert level == 22 or "last: too hot at 400 s" in results.warnings[0]


def test_each_element_of_an_array_is_a_variable(meter):
    wires = ("a.p", "x.u[1]", "bar"), ("x.y[2]", "b.demand", "Nm3/s")
    parameters = {"gain": [[1, 2], [0, 4]], "gain[2, 1]": 0.1}
    results = gasfmu.run(meter(*wires, parameters=parameters, inputs={"u[2]": 3}))
    assert results["x.y[1]"] == pytest.approx(50 + 2 * 3)
    assert results["b.q"] == pytest.approx(-30 - (0.1 * 50 + 4 * 3))


def test_a_structural_parameter_sizes_an_array(meter):
    results = gasfmu.steady(meter(parameters={"n": 3}))
    assert [results[name][0] for name in results if "counts" in name] == [3, 3, 3]


def test_an_enumeration_goes_by_name_in_a_case_and_in_a_script(meter):
    with gasfmu.Simulation(meter(inputs={"gear": [[0, "high"], [200, "low"]]})) as sim:
        sim.at(400, {"x.gear": "High"})
        sim.run()
    assert sim.results()["x.shown"].tolist() == [5, 5, 1, 5]


def test_a_state_takes_a_start_value(meter):
    assert gasfmu.run(meter(parameters={"age": 7}))["x.age"].tolist() == [7, 207, 407, 607]


def test_a_variable_overrides_its_type_on_being_a_difference(meter):
    results = gasfmu.steady(meter())
    assert (results["x.rise"][0], results["x.warmth"][0]) == (0, 273.15)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"level": 300}, r"inputs\.level: it is 300, but it must be at most 255"),
        ({"level": [[0, 1], [60, -1]]}, "at least 0"),
        ({"u[2]": 2e6}, "at most 1000000"),
        ({"gear": 2}, r"one of 1 \(low\), 5 \(high\)"),
        ({"gear": "hihg"}, 'did you mean "high"'),
    ],
)
def test_a_given_value_out_of_range_is_refused(meter, inputs, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        gasfmu.run(meter(inputs=inputs))


def test_a_connected_value_out_of_range_stops_the_run(meter):
    with pytest.raises(gasfmu.SimulationError, match=r'"a\.p" sets "x\.u\[1\]" to 5000000'):
        gasfmu.run(meter(("a.p", "x.u[1]", "Pa")))


@pytest.mark.parametrize("wires", [[], [("b.p", "x.u[1]", "bar")]])
def test_an_fmu_ends_the_run_between_two_rows(meter, wires, tmp_path):
    with gasfmu.Simulation(meter(*wires, parameters={"end": 250}), tmp_path) as sim:
        assert sim.run()
        with pytest.raises(gasfmu.CaseError, match="cannot go on"):
            sim.step()
    assert sim.results().time.tolist() == sim.results()["x.age"].tolist() == [0, 200, 250]
    assert "ends the simulation at" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize("fmu", [{"parameters": {"end": -1}}, {"inputs": {"level": 13}}])
def test_an_fmu_that_has_failed_is_not_terminated(meter, fmu):
    with pytest.raises(gasfmu.SimulationError, match="reports an error"):
        gasfmu.run(meter(**fmu))
