"""The FMU of a grid, driven through FMPy and compared with pandapower run directly."""

import json
import math
import sys
import zipfile

import fmpy
import pytest
from cases import line
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu

import gasfmu
from gasfmu import BuildError, CaseError
from gasfmu.exports.grid import wrap_grid

pandapower = pytest.importorskip("pandapower")
networks = pytest.importorskip("pandapower.networks")


def windy_grid():
    net = networks.case14()
    pandapower.create_sgen(net, 8, p_mw=30, q_mvar=4, scaling=0.5, name="north wind")
    return net


def variables(path, causality):
    listed = fmpy.read_model_description(path).modelVariables
    return {v.name: v for v in listed if v.causality == causality}


class Host:
    def __init__(self, path, folder, **start):
        description = fmpy.read_model_description(path)
        self.references = {v.name: v.valueReference for v in description.modelVariables}
        self.log = []
        self.fmu = fmpy.instantiate_fmu(
            fmpy.extract(path, folder),
            description,
            debug_logging=True,
            logger=lambda *message: self.log.append(message[-1].decode()),
        )
        self.fmu.setupExperiment(startTime=0.0)
        self.fmu.enterInitializationMode()
        for name, value in start.items():
            self[name] = value
        self.fmu.exitInitializationMode()

    def __getitem__(self, name):
        return self.fmu.getReal([self.references[name]])[0]

    def __setitem__(self, name, value):
        self.fmu.setReal([self.references[name]], [value])

    def agrees_with(self, net):
        pandapower.runpp(net, numba=False, lightsim2grid=False)
        slack = net.res_ext_grid.p_mw.sum() + net.res_gen.p_mw[net.gen.slack].sum()
        expected = {"slack.p": 1e6 * slack}
        expected |= {f"bus.{i}.v": x for i, x in net.res_bus.vm_pu.items()}
        for table in ("line", "trafo", "trafo3w"):
            loadings = net[f"res_{table}"].loading_percent
            expected |= {f"{table}.{i}.loading": x / 100 for i, x in loadings.items()}
        return {name: self[name] for name in expected} == pytest.approx(expected, rel=1e-7)


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    return wrap_grid(windy_grid(), tmp_path_factory.mktemp("grid") / "grid.fmu")


def test_it_validates_and_starts_at_the_power_that_flows(grid):
    assert validate_fmu(str(grid)) == []
    wind = variables(grid, "input")["sgen.north_wind.p"]
    assert (wind.unit, float(wind.start)) == ("W", 15e6)


def test_it_solves_what_pandapower_solves(grid, tmp_path):
    host, net = Host(grid, tmp_path), windy_grid()
    assert host.agrees_with(net)
    host["load.2.p"], host["load.2.q"], host["gen.0.p"] = 60e6, 9e6, 70e6
    host["sgen.north_wind.p"] = 5e6
    host.fmu.doStep(0.0, 60.0)
    net.load.loc[2, ["p_mw", "q_mvar"]] = 60.0, 9.0
    net.gen.loc[0, "p_mw"], net.sgen.loc[0, "p_mw"] = 70.0, 10.0
    assert host.agrees_with(net)


def tangled_grid():
    """It has transformers of three windings, open switches, wards and an impedance."""
    net = networks.example_multivoltage()
    for table in ("bus", "line", "trafo", "trafo3w", "load"):
        net[table]["name"] = None
    return net


def limited_grid():
    net = networks.case14()
    pandapower.set_user_pf_options(net, enforce_q_lims=True)
    return net


def soft_grid():
    net = networks.case14()
    net.load[net.load.filter(like="const_z").columns] = 50.0
    return net


@pytest.mark.parametrize(
    ("make", "fast"), [(tangled_grid, True), (limited_grid, False), (soft_grid, False)]
)
def test_the_fast_solver_is_used_only_where_it_gives_the_same(make, fast, tmp_path):
    net = make()
    path = wrap_grid(net, tmp_path / "grid.fmu")
    with zipfile.ZipFile(path) as archive:
        (name,) = (x for x in archive.namelist() if x.endswith("grid.json"))
        assert bool(json.loads(archive.read(name))["fast"]) == fast
    host, bus = Host(path, tmp_path / "fmu"), int(net.load.bus[1])
    host[f"bus.{bus}.added_reactive_load"], host[f"bus.{bus}.added_feed"] = 30e6, 5e6
    host.fmu.doStep(0.0, 60.0)
    pandapower.create_sgen(net, bus, 5.0, -30.0)
    assert host.agrees_with(net)


def test_instances_are_independent_and_a_serialised_state_returns(grid, tmp_path):
    first, second = Host(grid, tmp_path / "a", **{"gen.0.p": 90e6}), Host(grid, tmp_path / "b")
    before = first["slack.p"]
    saved = first.fmu.serializeFMUstate(first.fmu.getFMUstate())
    first["gen.0.p"] = 0.0
    first.fmu.doStep(0.0, 60.0)
    assert second.agrees_with(windy_grid())
    second.fmu.setFMUstate(second.fmu.deSerializeFMUstate(saved))
    second.fmu.doStep(0.0, 60.0)
    assert second["slack.p"] == before != first["slack.p"]


def test_unchanged_inputs_are_not_solved_again(tmp_path, monkeypatch):
    host = Host(wrap_grid(limited_grid(), tmp_path / "grid.fmu"), tmp_path / "fmu")
    monkeypatch.delattr(pandapower, "runpp")
    before = host["slack.p"]
    host.fmu.doStep(0.0, 60.0)
    assert host["slack.p"] == before


def test_no_convergence_discards_the_step_and_leaves_no_trace(grid, tmp_path):
    host, net = Host(grid, tmp_path), windy_grid()
    host["load.2.p"] = 50e9
    with pytest.raises(FMICallException, match="discard"):
        host.fmu.doStep(0.0, 60.0)
    assert "power flow does not converge" in host.log[-1]
    host["load.2.p"], net.load.loc[2, "p_mw"] = 51e6, 51.0
    host.fmu.doStep(0.0, 60.0)
    assert host.agrees_with(net)


@pytest.mark.parametrize(
    ("name", "bus", "peak", "fast"),
    [("case14", 5, 378, True), ("case9", 8, 340, True), ("case9", 8, 340, False)],
)
def test_a_grid_recovers_from_the_edge_of_a_collapse(name, bus, peak, fast, tmp_path):
    net, load = getattr(networks, name)(), f"bus.{bus}.added_load"
    if not fast:  # The limits are never reached, but leave the grid to pandapower.
        net.gen[["min_q_mvar", "max_q_mvar"]] = -1e4, 1e4
        pandapower.set_user_pf_options(net, enforce_q_lims=True)
    host = Host(wrap_grid(net, tmp_path / "grid.fmu", inputs=load), tmp_path / "fmu")
    for step, share in enumerate((0.5, 0.9, 0.99, 1, 0)):
        host[load] = share * peak * 1e6
        host.fmu.doStep(60.0 * step, 60.0)
    assert host.agrees_with(net)


def test_outputs_without_a_solution_are_no_numbers(grid, tmp_path):
    assert math.isnan(Host(grid, tmp_path / "a", **{"load.2.p": 50e9})["bus.4.v"])
    host = Host(grid, tmp_path / "b")
    own, host["load.2.p"] = host["load.2.p"], 50e9
    assert math.isnan(host["slack.p"])
    host["load.2.p"] = own
    assert host.agrees_with(windy_grid())


@pytest.mark.parametrize("verb", [gasfmu.steady, gasfmu.run])
def test_a_case_does_not_start_on_a_grid_without_a_solution(grid, verb):
    case = line().with_(fmus={"grid": {"path": grid, "inputs": {"load.2.p": "50 GW"}}})
    with pytest.raises(gasfmu.SimulationError, match=r'"grid" cannot start.*does not converge'):
        verb(case)


def test_a_slack_generator_is_no_input_and_dead_parts_are_left_out(tmp_path):
    net = networks.case9()
    net.ext_grid["in_service"] = False
    net.gen.loc[0, "slack"] = True
    assert Host(wrap_grid(net, tmp_path / "a.fmu"), tmp_path / "a").agrees_with(net)
    island = pandapower.create_bus(net, 345, name="island")
    pandapower.create_load(net, island, 1.0, name="stranded")
    net.load.loc[0, "in_service"] = False
    path = wrap_grid(net, tmp_path / "b.fmu", inputs="*.p")
    assert list(variables(path, "input")) == ["load.1.p", "load.2.p", "gen.1.p"]
    assert "bus.island.v" not in variables(path, "output")


def test_a_file_and_a_standard_name_give_the_chosen_variables(tmp_path):
    pandapower.to_json(networks.case9(), str(tmp_path / "nine.json"))
    for source in ("case9", tmp_path / "nine.json"):
        path = wrap_grid(source, tmp_path / "g.fmu", inputs="gen.*", outputs=["slack.p", "bus.4.v"])
        assert list(variables(path, "input")) == ["gen.0.p", "gen.1.p"]
        assert list(variables(path, "output")) == ["slack.p", "bus.4.v"]


def test_bad_input_is_named(tmp_path):
    heavy, unfed = networks.case9(), networks.case9()
    heavy.load["scaling"] = 100.0
    unfed.ext_grid["in_service"] = False
    (tmp_path / "other.json").write_text('{"a": 1}')
    for network, options, message in (
        ("case15", {}, "no such file or standard network"),
        (tmp_path / "other.json", {}, "not a network"),
        (14, {}, "a grid is a pandapower network"),
        (heavy, {}, "does not converge"),
        (unfed, {}, "cannot run a power flow"),
        ("case9", {"inputs": "gen.7.p"}, 'no input matches "gen.7.p"'),
        ("case9", {"outputs": []}, "at least one output"),
    ):
        with pytest.raises(CaseError, match=message):
            wrap_grid(network, tmp_path / "grid.fmu", **options)
    assert not (tmp_path / "grid.fmu").exists()


def test_without_pandapower_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandapower", None)
    with pytest.raises(BuildError, match=r"pip install .*\[power\]"):
        wrap_grid("case9", tmp_path / "grid.fmu")
