import re

import pytest
from cases import coarse
from pytest import approx
from shared_data import data

import gasfmu
from gasfmu import CaseError


def test_boundaries_follow_the_node_numbers(files):
    case = gasfmu.load(files / "fork.net")
    nodes, density = case.nodes, case.gas.rho_n
    assert nodes["n7"].pressure == 55e5
    assert nodes["n10"].demand * density == approx(12)
    profile = nodes["n9"].demand
    assert (profile.interpolation, profile.times.tolist()) == ("step", [0, 3600])
    assert profile.values * density == approx([4, 6.5])
    assert (case.gas.temperature, case.gas.specific_gas_constant) == approx((281.65, 510))
    assert case.simulation.stop == 7200


def test_edges_and_heights(files):
    case = gasfmu.load(files / "fork.net")
    twin = case.elements["pipe_1_2_2"].values
    assert (twin["length"], twin["diameter"], twin["roughness"]) == approx((20e3, 0.4, 2e-5))
    assert case.elements["compressor_2_3"].values["outlet_pressure"] == 62e5
    assert case.elements["valve_3_4"].values["open"] == 1
    assert [case.nodes[name].height for name in ("n7", "n3", "n10")] == [0, 30.5, 20.5]


def test_heights_that_do_not_add_up_are_reported(files, edit, caplog):
    edit("fork.net", "0.4,30.5", "0.4,20")
    gasfmu.load(files / "fork.net")
    assert "pipe_1_2_2 rises by 30.5 m in place of 20 m" in caplog.text


def test_node_numbers_may_be_written_as_floats(files, edit):
    edit("fork.net", "S,7,1", "S,7.0,1.0e+00")
    assert "short_pipe_7_1" in gasfmu.load(files / "fork.net").elements


def test_a_network_saved_by_a_spreadsheet(files):
    file = files / "fork.net"
    plain = gasfmu.load(file).to_dict()
    text = file.read_text().replace(",", ";").replace(".", ",")
    file.write_text(text, encoding="utf-16", newline="\r\n")
    assert gasfmu.load(file).to_dict() == plain


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("fork.net", "V,3,4", "R,3,4", 'line 7: there is no model for the edge "R,3,4"'),
        ("fork.net", "0.3,0,0.00002", "0.3", "line 8: a pipe needs"),
        ("fork.net", "V,3,4", "V,3,4.5", "line 7: a node is a whole number"),
        ("fork.net", "8000.0", "NaN", "line 6: .* number"),
        ("fork.ini", "6.5;12.0", "6.5", r"line 6: uq has 1 values; .* 2 \(n9, n10\)"),
        ("fork.ini", "0|3600", "0|60|120", "2 times, and ut lists 3"),
        ("fork.ini", "cp = 62.0", "", "cp is missing"),
        ("fork.ini", "Rs =", "Rz =", 'line 2: unknown key "Rz"'),
    ],
)
def test_refusals(files, edit, name, old, new, message):
    edit(name, old, new)
    with pytest.raises(CaseError, match=message):
        gasfmu.load(files / "fork.net")


SCENARIOS = {
    "AzePA19": ("period", "training"),
    "Cha09": ("period", "training", "training2"),
    "DeWS00": ("rand", "training"),
    "GasLib134": ("rand", "training"),
    "LotH67c": ("halfday", "training"),
    "LotH67d": ("day", "training"),
    "MORGEN": ("day", "training"),
    "PamDB16": ("period", "training"),
    "diamond": ("day", "training"),
}


@pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
@pytest.mark.parametrize(
    ("network", "name"), [(network, name) for network in SCENARIOS for name in SCENARIOS[network]]
)
def test_public_scenarios_run_to_their_end(network, name):
    scenario = data(f"data/morgen/{network}/{name}.ini")
    case = gasfmu.convert(data(f"data/morgen/{network}.net"), scenario=scenario)
    results = gasfmu.run(coarse(case))
    assert results.time[-1] == float(re.search(r"tH = (\S+)", scenario.read_text())[1])
    assert all(results[f"{node}.p"].min() > 1e5 for node in case.nodes)
