"""The energy equation in component FMUs, in SSP archives and in Modelica."""

import math
import shutil
from pathlib import Path

import fmpy
import numpy as np
import pytest
from exports.openmodelica_tools import columns, complaints, omc
from exports.test_omsimulator import simulated
from thermal_cases import REFERENCES, gas_of

import gasfmu
from gasfmu.exports.build import heat_carriers
from gasfmu.fmi.archive import write_archive
from gasfmu.fmi.build import fmu_files
from gasfmu.fmi.flavour import Flavour

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HEATED = Path(__file__).with_name("heated.toml")


def last_row(name, gas, folder, stop, values):
    nodes = {"a": {"pressure": 50e5, "temperature": 288.15}, "b": {}}
    case = gasfmu.Case(gas=gas, nodes=nodes, short_pipes={"way": {"from": "a", "to": "b"}})
    (kind,) = (x for x in heat_carriers(case) if x.name == name)
    path = write_archive(folder / "part.fmu", fmu_files(kind, Flavour()))
    return fmpy.simulate_fmu(path, stop_time=stop, output_interval=stop / 10, start_values=values)[
        -1
    ]


@pytest.mark.parametrize(("q", "inlet", "outlet"), [(0.01, "Ta", "out_b"), (-0.01, "Tb", "out_a")])
def test_water_cools_exponentially_along_a_pipe(tmp_path, q, inlet, outlet):
    values = {"q": q, inlet: 328.15, "length": 1000, "diameter": 0.1, "heat_transfer": 100}
    found = last_row("HeatCells", "water", tmp_path, 5000, values)[outlet]
    assert found == pytest.approx(288.15 + 40 * math.exp(-100 * math.pi * 100 / 41_840), abs=0.1)


def test_a_link_throttles_as_the_reference_does(tmp_path):
    inputs, expected = (REFERENCES["city_gate"][key] for key in ("inputs", "expected"))
    values = {"pa": inputs["p_in"], "pb": inputs["p_out"], "Ta": inputs["t_in"]}
    found = last_row("HeatLink", gas_of(inputs["gas"]), tmp_path, 1, values)
    assert found["out_b"] == pytest.approx(expected["t_out_unheated"], abs=0.5)


@pytest.mark.parametrize("to", ["ssp", "modelica"])
def test_heat_with_tracked_gases_is_refused(tmp_path, to):
    case = gasfmu.load(HEATED).with_(gases={"green": "hydrogen"})
    with pytest.raises(gasfmu.CaseError, match=r"gases\.green: .* energy equation .* --to fmu"):
        gasfmu.export(case, to, tmp_path)


def check_heat(case, found, name_of):
    expected = gasfmu.run(case.with_({"pipes.line.segments": 64}))
    places = [f"{x}.{end}" for x in (*case.nodes, "cavern") for end in "pT"]
    for column in (*places, "vent.T", "gate.heat", "booster.cooling", "booster.power"):
        values, exact = (
            np.interp(expected.time, found["time"], found[name_of(column)]),
            expected[column],
        )
        share = 1e-3 if column.endswith(".p") else 0.03
        within = 0.5 if column.endswith(".T") else share * exact.max()
        assert values == pytest.approx(exact, abs=within), column


@pytest.mark.skipif(not shutil.which("omc"), reason="omc is not on the PATH")
def test_the_modelica_export_agrees_with_a_run(tmp_path):
    path = gasfmu.export(case := gasfmu.load(HEATED), "modelica", tmp_path)
    script = 'simulate(Heated, outputFormat="csv", cflags="-O0");'
    assert not complaints(omc(tmp_path, [tmp_path / "GasPHS/package.mo", path], script))
    check_heat(case, columns(tmp_path / "Heated_res.csv"), str)


@pytest.mark.skipif(not shutil.which("OMSimulator"), reason="OMSimulator is not on the PATH")
def test_the_archive_agrees_with_a_run(tmp_path):
    def name_of(column):
        owner, end = column.replace("cavern", "cavern_node").split(".")
        own = f"{owner}.{end}" if end in ("p", "power") else f"{owner}_heat.{end}"
        return "vent_heat.out_b" if owner == "vent" else own

    case = gasfmu.load(HEATED)
    check_heat(case, simulated(case, tmp_path), name_of)
