"""The code that a Python FMU compiles for itself as it runs."""

import json
import math
import sys
from types import SimpleNamespace

import casadi as ca
import pytest

from gasfmu.components.printing import python_listing
from gasfmu.components.symbolic import column, function
from gasfmu.fmi.python.component import Functions
from gasfmu.fmi.python.slave import FmuModel, Slave

LARGEST = sys.float_info.max
TRIAL = {"coupling.tau": 20, "coupling.carry": 0.5}


@pytest.mark.parametrize("k", [(0, 0, 1), (1, 1, 0), (1, 0, 2.5), (0, -3, 0), (1, 2, -1)])
@pytest.mark.parametrize("x", [-2.0, 0.0, 0.7])
def test_known_constants_change_no_result(k, x):
    v, c = ca.SX.sym("v"), ca.SX.sym("k", 3)
    chosen = ca.if_else(c[0], ca.log(1 + v * v) * c[1], ca.sign(v) - c[2])
    results = [
        chosen,
        ca.if_else(v > 0, ca.sqrt(v) + c[1], ca.fmax(v, c[2]) * chosen),
        ca.if_else(c[1] != 0, v / c[1] + 1 / c[1], -math.inf),
        ca.logic_or(ca.logic_and(v < 0, c[0]), c[2] == 1),
    ]
    graph = function("outputs", {"v": v, "k": c}, column(results))
    equations = SimpleNamespace(LISTINGS={"outputs": python_listing(graph)}, TARGETS={})
    for known in ([], [(i, value) for i, value in enumerate(k) if value in (0, 1)]):
        found = Functions(equations, known).outputs([x], k)
        assert found == pytest.approx(graph(x, k).elements(), rel=1e-14)


@pytest.mark.parametrize("variant", [1, 2, 3])
@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Pipe", {"friction": 1, "height_b": 50}),
        ("Pipe", {"friction": 2, "gas.z_1": 0.01, "gas.viscosity_1": 0.1}),
        ("Pipe", {"friction": 3, "coupling.q_guess": 1e6}),
        ("Node", {"volume": 1e4, "injection": -20, "gas.z_2": 0.01}),
        ("Node", {"volume": 0, "c1": 0.01, "q1": 5}),
    ],
)
def test_a_masters_step_agrees_with_the_native_fmu(launch, name, values, variant):
    given = values | TRIAL | {"variant": variant}
    compiled, interpreted = (launch(runtime, name, given) for runtime in ("native2", "python"))
    for _ in range(2):
        compiled.step(60)
        interpreted.step(60)
        assert interpreted.outputs() == pytest.approx(compiled.outputs(), rel=1e-10)


def test_a_state_brings_the_equations_of_its_own_choices(launch):
    first = launch("python", "Pipe", {"variant": 3, "friction": 2, "height_b": 80} | TRIAL)
    second = launch("python", "Pipe", {"friction": 3})
    data = first.state_call("serialize", first.state_call("get"))
    assert len(json.loads(data)) == 5
    second.state_call("set", second.state_call("deserialize", data))
    first.step(60)
    second.step(60)
    assert second.outputs() == first.outputs()


class Doubler(FmuModel):
    variables = (
        ("time", "time", 0.0, -LARGEST, LARGEST),
        ("a", "input", 1.0, -LARGEST, LARGEST),
        ("b", "input", 1.0, -LARGEST, LARGEST),
        ("twice_a", "output", 0.0, -10, LARGEST),
    )

    def refresh(self, v):
        v[3] = 2 * v[1]


@pytest.fixture
def doubler(tmp_path):
    slave = Slave(Doubler(), instance_name="test", resources=str(tmp_path))
    slave.exit_initialization_mode()
    return slave


def test_lists_of_references_may_be_empty_repeat_or_be_wrong(doubler):
    doubler.set_real([], [])
    doubler.set_real([1, 1], [2.0, 3.0])
    doubler.set_real([3, 2], [9.0, 4.0])
    assert doubler.get_real([]) == []
    assert doubler.get_real([3, 2, 3]) == [6.0, 4.0, 6.0]
    assert doubler.get_real([1, 4]) == [0.0, 0.0]
    assert [line.msg for line in doubler.log_queue] == [
        "value reference 3 cannot be set now",
        "a value reference is unknown",
    ]


def test_inputs_whose_sum_overflows_are_accepted(doubler):
    doubler.set_real([1, 2], [LARGEST / 4, LARGEST])
    assert doubler.do_step(0.0, 1.0)


def test_a_failed_step_keeps_the_inputs_and_takes_back_the_rest(doubler):
    doubler.set_real([1], [-6.0])
    assert not doubler.do_step(5.0, 1.0)
    assert "twice_a is -12, but must be at least -10" in doubler.log_queue[0].msg
    assert doubler.get_real([0, 1, 3]) == [0.0, -6.0, 2.0]
