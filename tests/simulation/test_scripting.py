"""The Simulation object and its snapshots."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from cases import deviation, line, reference

import gasfmu


def test_steps_add_up_to_the_benchmark():
    with gasfmu.Simulation("triangle", engine="network") as sim:
        assert [sim.step(), sim.step()] == [60, 120]
        assert sim.run("4 h")
        assert (sim.time, sim["n3.demand"], sim["n3.q"]) == (14400, 50, -50)
        sim.run()
    assert deviation(sim.results(), reference("phs")) < 0.001
    with pytest.raises(gasfmu.SimulationError, match="closed"):
        sim.step()


@pytest.mark.parametrize("engine", ["fmu", "network"])
def test_values_and_events_act_like_profiles(engine):
    with gasfmu.Simulation(line(), engine=engine, stop=1800) as sim:
        sim.at("10.5 min", {"a.pressure": "52 bar"})
        sim.at(900, lambda sim: sim.__setitem__("b.demand", 20))
        sim.run(300)
        sim["b.demand"] = "144000 Nm3/h"
        sim.run()
    demand = gasfmu.Profile([0, 300, 900], [30, 40, 20], interpolation="step")
    supply = gasfmu.Profile([0, 630], [50e5, 52e5], interpolation="step")
    expected = gasfmu.run(line(supply, demand), engine=engine, stop=1800)
    assert sim.results()["b.p"] == pytest.approx(expected["b.p"], rel=1e-12)


def test_it_runs_until_a_condition():
    with gasfmu.Simulation("triangle", engine="network") as sim:
        assert sim.run(lambda sim: sim["n3.p"] < 48.4e5)
        expected = reference("phs")
        crossing = np.interp(-48.4e5, -expected["n3.p"][:25], expected["time"][:25])
        assert 0 <= sim.time - crossing < 70
        assert not sim.run(lambda sim: sim["n3.p"] < 1e5)
        assert sim.time == 86400


def test_a_controller_has_its_own_period():
    calls = []

    def integral(sim):
        calls.append(sim.time)
        sim["b.injection"] = sim["b.injection"] + 2e-5 * (49.5e5 - sim["b.p"])

    with gasfmu.Simulation(line(), engine="network", step=600, stop="20 h") as sim:
        sim.every("250 s", integral)
        sim.run()
    assert calls == [250 * i for i in range(288)]
    assert sim.results()["b.p"][-1] == pytest.approx(49.5e5, abs=10)


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda sim: sim["n2.pp"], 'did you mean "n2.p"'),
        (lambda sim: sim.at(60, {"n2.p": 3}), '"n2.p" cannot be set'),
        (lambda sim: sim.at(60, {"n1.pressure": "-3 bar"}), "too small"),
        (lambda sim: sim.every(0, print), "too small"),
        (lambda sim: sim.every(60, 3), "a controller is a function"),
        (lambda sim: sim.at(60, "n2.demand"), "expected a table"),
        (lambda sim: (sim.run(120), sim.run(60)), "60 s is past"),
    ],
)
def test_a_wrong_call_is_explained(act, message):
    with gasfmu.Simulation("triangle", engine="network") as sim:
        with pytest.raises(gasfmu.CaseError, match=message):
            act(sim)
        assert sim.step() > 0


def region_with_plants(burner):
    plant = {"p_derate": "70 bar", "p_trip": "40 bar", "p_restart": "45 bar", "ramp_rate": 2e4}
    return gasfmu.load("region").with_(
        defaults={"segment_length": 25e3},
        simulation={"stop": "10 h", "step": "20 min", "model": "real"},
        fmus={
            "plant": {"component": "GasPlant", "parameters": plant},
            "x": {"path": burner, "parameters": {"gain": 0.01}, "step": "10 min"},
        },
        connections=[
            {"from": "east.p", "to": "plant.p"},
            {"from": "plant.fuel", "to": "east.demand"},
            {"from": "east.p", "to": "x.p"},
            {"from": "x.fuel", "to": "east.demand"},
        ],
    )


RESUME = """
import json, sys, gasfmu
with gasfmu.Simulation(gasfmu.Snapshot.load(sys.argv[1])) as sim:
    sim.run()
results = {**sim.results(), **sim.results().balance}
print(json.dumps({name: column.tolist() for name, column in results.items()}))
"""


@pytest.mark.parametrize("engine", ["fmu", "network"])
@pytest.mark.parametrize("runtime", ["python", "native"])
def test_a_snapshot_continues_exactly_in_another_process(burners, tmp_path, engine, runtime):
    case = region_with_plants(burners["rolling"]).with_(simulation={"fixed_step": engine == "fmu"})
    with gasfmu.Simulation(case, engine=engine, runtime=runtime) as sim:
        sim.at("7 h", {"plant.power_set": "90 MW", "works.demand": 10})
        sim.at("8.5 h", {"ash_gate.outlet_pressure": "24 bar"})
        sim.run("8 h")
        sim.snapshot().save(tmp_path / "at8.json")
        sim.run()
    command = [sys.executable, "-c", RESUME, tmp_path / "at8.json"]
    resumed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    expected = {**sim.results(), **sim.results().balance}
    assert resumed == {name: column[24:].tolist() for name, column in expected.items()}


@pytest.mark.parametrize(
    "settings", [{"coupling": "jacobi"}, {"tolerance": 1e-6, "model": "lumped"}]
)
def test_branches_do_not_disturb_each_other(settings):
    with gasfmu.Simulation("triangle", stop="2 h", **settings) as sim:
        sim.run("1 h")
        with sim.branch() as same, sim.branch() as other:
            other["n3.demand"] = 80
            for each in (other, same, sim):
                each.run()
    assert list(same.results()["n3.p"]) == list(sim.results()["n3.p"][6:])
    assert other.results()["n3.p"][-1] < sim.results()["n3.p"][-1] - 1e4


def test_an_fmu_that_cannot_serialise_is_named(burners):
    case = line().with_(fmus={"x": {"path": burners["forward"]}})
    with gasfmu.Simulation(case) as sim, pytest.raises(gasfmu.SimulationError, match='"x" cannot'):
        sim.snapshot()


@pytest.mark.parametrize("engine", ["fmu", "network"])
def test_a_stored_snapshot_of_format_1_still_opens(engine):
    snapshot = gasfmu.Snapshot.load(Path(__file__).parent / f"stored/format1_{engine}.json")
    with gasfmu.Simulation(snapshot) as sim:
        sim.run("8 h")
    assert deviation(sim.results(), reference("phs")) < 0.001


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"kind": "gasfmu snapshot", "for', "cut short"),
        ("[]", "no snapshot"),
        ('{"kind": "gasfmu snapshot", "format": 2}', "reads snapshot format 1, not 2"),
    ],
)
def test_a_bad_snapshot_file_is_named(tmp_path, text, message):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(gasfmu.CaseError, match=rf"bad\.json: .*{message}"):
        gasfmu.Snapshot.load(tmp_path / "bad.json")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda x: x["state"]["gas"].update(time=1.0), "damaged, edited or reordered"),
        (lambda x: (x.pop("checksum"), x["state"].clear()), "does not fit its case"),
        (lambda x: x["case"]["defaults"].update(segment_length=1e4), "does not fit its case"),
        (lambda x: x.update(events=[3]), "events are damaged"),
        (lambda x: x.update(case=None), "no snapshot"),
    ],
)
def test_a_damaged_snapshot_is_refused(tmp_path, damage, message):
    path = tmp_path / "snapshot.json"
    with gasfmu.Simulation(line(), engine="network") as sim:
        sim.snapshot().save(path)
    damage(content := json.loads(path.read_text()))
    path.write_text(json.dumps(content))
    with pytest.raises(gasfmu.CaseError, match=message):
        gasfmu.Simulation(gasfmu.Snapshot.load(path))


@pytest.mark.parametrize("verb", ["step", "run", "close"])
def test_a_controller_cannot_drive_its_own_simulation(verb):
    with gasfmu.Simulation("triangle", engine="network") as sim:
        sim.at(60, getattr(gasfmu.Simulation, verb))
        with pytest.raises(gasfmu.CaseError, match="its own simulation"):
            sim.run(120)
        assert sim.step() == 120


def test_a_snapshot_whose_nodes_were_reordered_is_refused(tmp_path):
    content = json.loads((Path(__file__).parent / "stored/format1_network.json").read_text())
    content["case"]["nodes"] = dict(reversed(content["case"]["nodes"].items()))
    (tmp_path / "sorted.json").write_text(json.dumps(content))
    with pytest.raises(gasfmu.CaseError, match="reordered"):
        gasfmu.Snapshot.load(tmp_path / "sorted.json")
