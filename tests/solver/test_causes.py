"""A failure names the element that really keeps the gas away."""

import pytest
from solver.backends import BACKENDS, Bench
from solver.inputs import GAS, PIPE, later, link

import gasfmu


def town_with(**tables):
    """The town's only other way out is a compressor that feeds a second district."""
    return gasfmu.Case(
        gas=GAS,
        simulation={"stop": "12 h", "step": 600},
        defaults=PIPE,
        nodes={"s": {"pressure": 50e5}, "a": {}, "b": {}, "c": {}, "town": {"demand": 20}}
        | {"far": {"pressure": 60e5}, "out": {}},
        pipes={"ab": link("a", "b"), "main": link("c", "town"), "on": link("out", "far")},
        compressors={"k": link("town", "out", outlet_pressure=59e5, max_ratio=2)},
        **tables,
    )


@pytest.mark.parametrize("backend", [x for x in BACKENDS if x != "fmu-python"])
def test_the_valves_that_shut_are_named_and_not_a_compressor_that_points_away(tmp_path, backend):
    shut = {"open": later(1, 0)}
    case = town_with(valves={"first": link("s", "a", **shut), "second": link("c", "b", **shut)})
    failure = Bench(tmp_path).outcome(backend, case).failure
    assert 'the Valve "first" is shut, and "second" holds gas back too' in failure


def test_a_check_valve_that_has_nothing_to_pass_is_not_blamed():
    valves = {"first": link("s", "a", open=later(1, 0))}
    with pytest.raises(gasfmu.PressureCollapse, match='Valve "first" is shut; let more'):
        gasfmu.run(town_with(valves=valves, check_valves={"back": link("b", "c")}))


def test_an_element_that_points_the_wrong_way_is_named():
    with pytest.raises(gasfmu.PressureCollapse, match="only lets gas away from there"):
        gasfmu.run(
            town_with(
                short_pipes={"x": link("s", "a")},
                regulators={"gate": link("c", "b", outlet_pressure=40e5)},
            )
        )
