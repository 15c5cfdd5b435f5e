"""What the FMU of a network holds beyond its pipes: plants, parameters, snapshots, derivatives."""

from contextlib import contextmanager

import fmpy
import numpy as np
import pytest
from cases import line
from fmpy.validation import validate_fmu
from typer.testing import CliRunner

import gasfmu
from gasfmu.cli import app

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
WIRES = {
    "c.p": "plant.p",
    "plant.fuel": "c.demand",
    "b.p": "p2g.p",
    "p2g.injection": "b.injection",
    "plant.power": "p2g.power_set",
    "k.power": "drive.shaft_power",
    "drive.max_shaft_power": "k.max_power",
    "drive.power": "m.demand",
}
COLUMNS = ("b.p", "c.p", "c.share.hydrogen", "k.power", "plant.power", "plant.fuel", "p2g.power")


def coupled():
    """The voltage dips and derates the station. A town then takes so much that the plant trips."""
    town = gasfmu.Profile([0, 2400, 4200], [5, 22, 2], interpolation="step")
    limits = {"p_derate": "45 bar", "p_trip": "36 bar", "p_restart": "42 bar"}
    return gasfmu.Case(
        gases={"hydrogen": {"preset": "hydrogen"}},
        simulation={"stop": 7200, "step": 60, "start": "2024-01-15T06:00:00"},
        defaults={"diameter": 0.25, "roughness": 2e-5, "segments": 3},
        nodes={
            "a": {"pressure": 40e5},
            "m": {},
            "b": {"feed": "hydrogen"},
            "c": {"demand": town},
        },
        compressors={"k": {"from": "m", "to": "b", "ratio": 1.3}},
        pipes={
            "feeder": {"from": "a", "to": "m", "length": 5e3},
            "line": {"from": "b", "to": "c", "length": 20e3},
        },
        fmus={
            "p2g": {"component": "PowerToGas", "parameters": {"rating": "4 MW"}},
            "plant": {
                "component": "GasPlant",
                "parameters": {"rating": "200 MW", **limits},
                "inputs": {"power_set": [[0, 150e6], [1800, 200e6]]},
            },
            "drive": {
                "component": "CompressorDrive",
                "parameters": {"rating": "1 MW"},
                "inputs": {"voltage": [[600, 1], [900, 0.75], [1500, 1]]},
            },
        },
        connections=[{"from": a, "to": b} for a, b in WIRES.items()],
    )


def assert_alike(found, expected, share):
    """Within this share of each column's swing."""
    for name in COLUMNS:
        values = np.interp(found["time"], expected["time"], expected[name])
        assert found[name] == pytest.approx(values, abs=share * np.ptp(expected[name])), name


@pytest.fixture(scope="module")
def expected():
    return gasfmu.run(coupled())


@pytest.fixture(scope="module")
def fmus(tmp_path_factory):
    return {
        x: gasfmu.export(coupled(), "fmu", tmp_path_factory.mktemp(x), runtime=x)
        for x in ("native", "python")
    }


@pytest.fixture(params=["native", "python"])
def fmu(request, fmus):
    return fmus[request.param]


@contextmanager
def initialising(path, folder):
    description = fmpy.read_model_description(path)
    instance = fmpy.instantiate_fmu(fmpy.extract(path, folder), description)
    instance.setupExperiment()
    instance.enterInitializationMode()
    yield instance, {x.name: x.valueReference for x in description.modelVariables}
    instance.freeInstance()


def test_plants_and_drives_act_as_in_a_run(fmu, expected):
    assert validate_fmu(str(fmu)) == []
    assert "2024-01-15T06:00" in fmpy.read_model_description(fmu).description
    found = fmpy.simulate_fmu(fmu)
    assert found["time"][-1] == 7200
    assert np.ptp(expected["plant.tripped"]) == 1
    assert list(found["plant.tripped"]) == list(expected["plant.tripped"])
    assert_alike(found, expected, 2e-3)


def test_blending_keeps_its_hydrogen(tmp_path):
    path = gasfmu.export("blending", "fmu", tmp_path, runtime="python")
    found, run = fmpy.simulate_fmu(path, stop_time=43200), gasfmu.run("blending", stop=43200)
    assert run["town.share.hydrogen"].max() > 0.03
    assert found["town.share.hydrogen"] == pytest.approx(run["town.share.hydrogen"], abs=3e-4)


def test_parameters_and_the_plants_inputs_act_as_the_case_s_values(fmu):
    values = {"line.roughness": 1e-4, "feeder.efficiency": 0.8, "k.max_ratio": 1.2}
    changed = coupled().with_(
        {
            "pipes.line.roughness": 1e-4,
            "pipes.feeder.efficiency": 0.8,
            "compressors.k.max_ratio": 1.2,
            "fmus.plant.inputs.power_set": [[0, 100e6], [1800, 150e6]],
        }
    )
    log = []
    found = fmpy.simulate_fmu(
        fmu,
        start_values=values | {"plant.power_set": 100e6},
        stop_time=1800,
        debug_logging=True,
        logger=lambda *call: log.append(call[4].decode()),
    )
    assert_alike(found, gasfmu.run(changed, stop=1800), 2e-3)
    assert not [text for text in log if "max_ratio" in text]


def test_a_host_that_moves_a_connected_set_point_takes_it_over(fmu):
    found = fmpy.simulate_fmu(fmu, start_values={"k.max_power": 2e5}, stop_time=300)
    assert found["k.power"] == pytest.approx(2e5, rel=1e-3)


def test_a_state_takes_the_plants_and_the_parameters_along(fmu, tmp_path):
    with (
        initialising(fmu, tmp_path / "a") as (first, names),
        initialising(fmu, tmp_path / "b") as (second, _),
    ):
        first.setReal([names["line.efficiency"]], [0.8])
        for instance in (first, second):
            instance.exitInitializationMode()
        first.doStep(0, 1000)
        second.setFMUstate(second.deserializeFMUState(first.serializeFMUState(first.getFMUstate())))
        for instance in (first, second):
            instance.doStep(1000, 300)
        references = [names[x] for x in COLUMNS]
        assert second.getReal(references) == pytest.approx(first.getReal(references), rel=1e-9)


def test_derivatives_are_those_of_the_steady_state_and_later_zero(fmus, tmp_path):
    moves = {"line.roughness": 2e-7, "a.pressure": 2e3, "c.injection": 0.01, "plant.power_set": 1e5}
    with initialising(fmus["native"], tmp_path) as (fmu, names):
        outputs, knowns = [names[x] for x in COLUMNS[:-1]], [names[x] for x in moves]
        start, before = np.array(fmu.getReal(knowns)), fmu.getReal(outputs)
        for seed in (*np.diag(list(moves.values())), np.array(list(moves.values()))):
            found = fmu.getDirectionalDerivative(outputs, knowns, list(seed))
            assert fmu.getReal(outputs) == before
            ends = []
            for values in (start + seed, start - seed, start):
                fmu.setReal(knowns, list(values))
                ends.append(np.array(fmu.getReal(outputs)))
            assert abs(found[1]) > 100
            assert np.divide(found, before) == pytest.approx(
                (ends[0] - ends[1]) / 2 / before, rel=1e-3, abs=1e-8
            )
        fmu.exitInitializationMode()
        fmu.doStep(0, 60)
        assert not any(fmu.getDirectionalDerivative(outputs, knowns[1:], [1.0] * 3))


@pytest.mark.parametrize("runtime", ["native", "python"])
def test_it_goes_on_from_a_snapshot_at_any_time_of_the_host(runtime, tmp_path):
    with gasfmu.Simulation(coupled()) as simulation:
        simulation.run(1200)
        simulation["a.pressure"] = 41e5
        simulation.run(2400)
        snapshot = simulation.snapshot()
    with gasfmu.Simulation(snapshot) as simulation:
        simulation.run(7200)
        expected = simulation.results()
    snapshot.save(tmp_path / "state.json")
    path, file = tmp_path / "resumed.fmu", str(tmp_path / "state.json")
    options = ["--to", "fmu", "--out", str(path), "--runtime", runtime]
    assert CliRunner().invoke(app, ["export", file, *options]).exit_code == 0
    found = fmpy.simulate_fmu(path)
    assert (found["time"][0], found["time"][-1]) == (expected.time[0], 7200)
    assert found["a.p"] == pytest.approx(41e5)
    assert_alike(found, expected, 2e-3)
    early = fmpy.simulate_fmu(path, start_time=0, stop_time=600)
    assert early["c.p"] == pytest.approx(found["c.p"][: len(early)], rel=1e-9)


def test_what_a_snapshot_cannot_bring_along_is_named(tmp_path):
    with gasfmu.Simulation(line()) as simulation:
        simulation.at(900, {"b.demand": 10.0})
        snapshot = simulation.snapshot()
    with pytest.warns(gasfmu.RangeWarning, match=r"events, which set b\.demand at 900 s"):
        gasfmu.export(snapshot, "fmu", tmp_path, runtime="python")
    with pytest.raises(gasfmu.CaseError, match="goes on as it was made; drop step"):
        gasfmu.export(snapshot, "fmu", tmp_path, step=10)


def test_other_fmus_are_named_and_the_plants_stay(fmus, tmp_path):
    wire = {"from": "other.drive.power", "to": "b.demand"}
    case = coupled().with_(
        fmus={"other": {"path": str(fmus["native"])}},
        connections=[*coupled().to_dict()["connections"], wire],
    )
    with pytest.warns(gasfmu.RangeWarning, match=r'leaves out the FMUs "other".*to "b\.demand"'):
        path = gasfmu.export(case, "fmu", tmp_path, runtime="python")
    found, alone = (fmpy.simulate_fmu(x, stop_time=120) for x in (path, fmus["python"]))
    assert found["plant.fuel"] == pytest.approx(alone["plant.fuel"], rel=1e-9)
