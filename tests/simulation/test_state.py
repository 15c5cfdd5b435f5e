"""The labelled state of a run."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from solver.blends import front, stations
from solver.inputs import later, line, outlet_pressure

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
STORED = Path(__file__).parent / "stored"
SNAPSHOTS = sorted(
    x for x in STORED.rglob("*.json") if x.stem not in ("reached", "format1_defaults")
)


def halved(demand=30.0):
    return line(demand=demand).with_({"pipes.p.segments": 2})


def state_of(case, time=0, **options):
    with gasfmu.Simulation(case, **options) as sim:
        sim.run(time)
        return sim.state


def check_same(found, expected):
    assert (dict(found), found.time) == (dict(expected), expected.time)
    np.testing.assert_array_equal(found.shares, expected.shares)


def test_a_steady_line_has_its_closed_form_under_each_label():
    state = state_of(halved())
    middle = outlet_pressure(50e5, 30, share=0.5)
    end = outlet_pressure(middle, 30, share=0.5)
    expected = {"a.p": 50e5, "b.p": end, "p[1|2].p": middle, "p[1].q": 30, "p[2].q": 30}
    assert isinstance(state, gasfmu.State)
    assert list(state) == list(expected)
    assert dict(state) == pytest.approx(expected, rel=1e-8)
    assert state.vector == pytest.approx(list(expected.values()), rel=1e-8)
    assert repr(state) == "<State at 0 s: 3 pressures and 2 flows>"


def test_its_labels_are_those_of_the_analysis():
    assert list(state_of("region", segments=3)) == list(gasfmu.analyze("region", segments=3).state)


def test_an_analysis_starts_from_it():
    case = halved(later(30, 60))
    state = state_of(case, 620)
    analysis = gasfmu.analyze(case, state=state)
    assert dict(analysis.state) == dict(state)
    assert state["p[1].q"] != pytest.approx(state["p[2].q"], rel=0.01)
    assert analysis.pi_equivalents().flow.tolist() == [state["p[1].q"], state["p[2].q"]]


def test_an_analysis_with_other_segments_names_the_label_that_it_lacks():
    with pytest.raises(gasfmu.CaseError, match=r"p\[1\|2\]\.p"):
        gasfmu.analyze(line(), state=state_of(halved()))


@pytest.mark.parametrize("engine", ["network", "fmu"])
@pytest.mark.parametrize("case", [lambda: "region", stations], ids=["plain", "tracked"])
def test_a_snapshot_has_the_state_of_its_simulation(case, engine, tmp_path):
    with gasfmu.Simulation(case(), engine=engine) as sim:
        sim.run(900)
        sim.snapshot().save(tmp_path / "now.json")
        check_same(gasfmu.Snapshot.load(tmp_path / "now.json").state, sim.state)
        assert sim.state.time == 900
        assert all(sim.state[f"{node}.p"] == sim[f"{node}.p"] for node in sim.case.nodes)


@pytest.mark.parametrize("path", SNAPSHOTS, ids=lambda path: path.stem)
def test_a_stored_snapshot_has_the_state_from_which_it_resumes(path):
    snapshot = gasfmu.Snapshot.load(path)
    assert snapshot.state.vector.tolist() == json.loads(path.read_bytes())["state"]["gas"]["x"]
    with gasfmu.Simulation(snapshot) as sim:
        check_same(snapshot.state, sim.state)


def test_it_never_changes():
    with gasfmu.Simulation(halved(later(30, 60))) as sim:
        state = sim.state
        before = dict(state)
        sim.run()
        assert sim.state["b.p"] < before["b.p"]
    assert dict(state.with_({"b.p": 40e5})) == before | {"b.p": 40e5}
    with pytest.raises(TypeError):
        state["b.p"] = 40e5
    for array in (state.vector, state.shares):
        with pytest.raises(ValueError, match="read-only"):
            array[:] = 0
    for name in ("time", "vector", "shares"):
        with pytest.raises(AttributeError):
            setattr(state, name, 1.0)
    assert (dict(state), state.time) == (before, 0)


def test_a_bad_label_gets_a_suggestion():
    state = state_of(halved())
    assert "b.pp" not in state
    assert state.get("b.pp") is None
    with pytest.raises(KeyError, match=r'no state "b.pp".*"b.p"'):
        state["b.pp"]
    with pytest.raises(gasfmu.CaseError, match=r'"b.pp".*"b.p"'):
        state.with_({"b.pp": 40e5})


@pytest.mark.parametrize(("label", "value"), [("b.p", 0), ("p[1].q", math.nan), ("b.p", "40 bar")])
def test_a_bad_value_is_refused(label, value):
    with pytest.raises(gasfmu.CaseError, match="give a finite flow or a pressure above 0"):
        state_of(halved()).with_({label: value})


def test_its_shares_are_those_at_the_nodes_and_the_mean_of_each_pipe():
    """The blend has filled about half of the pipe, which holds all gas there is."""
    with gasfmu.Simulation(front()) as sim:
        sim.run("2 h")
        mean = sim.results().balance["entered.green"][-1] / sim["linepack"]
        assert 0.08 < mean < 0.12
        assert sim.state.shares == pytest.approx(np.array([[0.2, 0, mean]]), abs=1e-3)
    assert state_of(halved()).shares.size == 0
