import pickle
import time

import pytest

import gasfmu
from gasfmu.case.case import Case
from gasfmu.errors import CaseError
from gasfmu.physics.storage import Model


@pytest.fixture
def case():
    return Case(
        name="town",
        defaults={"diameter": "0.6 m", "roughness": "0.012 mm"},
        nodes={"a": {"pressure": "50 bar"}, "b": {"demand": [(0, 10), ("1 h", 20)]}},
        pipes={"line": {"from": "a", "to": "b", "length": 80e3}},
    )


def test_defaults(case):
    assert (case.simulation.stop, case.simulation.step, case.simulation.output) == (86400, 60, None)
    assert case.elements["line"].values["diameter"] == 0.6
    assert case.elements["line"].segments == 4  # 80 km in parts of at most 25 km


def test_a_pipe_overrides_the_rival_default(case):
    own = {"segment_length": "10 km", "friction_factor": 0.02}
    line = case.with_(defaults={"segments": 3}, pipes={"line": own}).elements["line"]
    assert line.segments == 8
    assert "roughness" not in line.values


def test_a_profile_is_held_beyond_its_ends(case):
    assert case.nodes["b"].demand([-1, 1800, 9000]).tolist() == [10, 15, 20]


def test_with_changes_only_the_copy(case):
    changes = {"nodes.a.pressure": "60 bar", "nodes.b.demand": None}
    other = case.with_(changes, simulation={"model": Model.real})
    assert (other.nodes["a"].pressure, other.nodes["b"].demand) == (6e6, 0)
    assert other.simulation.model == Model.real
    assert case.nodes["a"].pressure == 5e6
    with pytest.raises(AttributeError):
        case.name = "city"


def test_pickling(case):
    copy = pickle.loads(pickle.dumps(case))
    assert copy.to_dict() == case.to_dict()
    assert copy.nodes["b"].demand(1800) == 15


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("pipes.line.length", -1, "positive"),
        ("pipes.line.length", float("nan"), "finite"),
        ("pipes.line.length", 10**400, "too large"),
        ("pipes.line.segments", 1.5, "whole number"),
        ("nodes.b.demand", {"points": [(0, 1)], "unit": "kW"}, "drop unit"),
        ("nodes.b.demand", {"times": [0], "values": [1], "unit": 5}, "not a known unit"),
        ("nodes.b.demand", {"file": "loads.csv"}, '"column" is missing'),
        ("simulation.model", "lumpy", 'did you mean "lumped"'),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_values_are_placed(case, path, value, message):
    with pytest.raises(CaseError, match=f"town: {path}: .*{message}"):
        case.with_({path: value})


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("pipes.line.segments", 10**9, "pipes.line.segments: .*at most 200000"),
        ("pipes.line.segment_length", "1 mm", "pipes.line: .*80,000,000 .*200,000"),
        ("simulation.step", 1e-3, "simulation.step: .*10,000,000"),
        ("simulation.output", 1e-3, "simulation.output: .*10,000,000"),
    ],
)
def test_size_limits_refuse_quickly(case, path, value, message):
    begin = time.process_time()
    with pytest.raises(CaseError, match=message):
        case.with_({path: value})
    assert time.process_time() - begin < 1


def test_the_tables_of_a_case_can_be_read_but_not_changed():
    case = gasfmu.load("triangle")
    before, node = case.to_dict(), next(iter(case.nodes))
    assert list(case.tables["nodes"]) == list(case.nodes)
    with pytest.raises(TypeError):
        case.tables["nodes"][node]["height"] = 1.0
    case.tables.copy()["nodes"][node]["height"] = 1.0
    assert case.to_dict() == before
