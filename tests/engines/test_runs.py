"""Starts, breakpoints, overloads and warnings, which both engines treat alike."""

import math
import warnings

import numpy as np
import pytest
from cases import PIPE, line
from engines.spy import spy_on

import gasfmu
from gasfmu.engines.launch import launch

IDEAL = {"compressibility": 1.0, "temperature": 280.0, "specific_gas_constant": 500.0}
RHO_N = 101325 / (500 * 273.15)
FMI_DISCARD = 2


@pytest.fixture(params=["fmu", "network"])
def engine(request):
    return request.param


def vessel(demand, **simulation):
    node = {"volume": 1000.0, "initial_pressure": 50e5, "demand": demand}
    return gasfmu.Case(gas=IDEAL, simulation=simulation, nodes={"tank": node})


def test_a_steady_start_stays_steady(engine):
    case = line(simulation={"stop": 3600}).with_({"nodes.b.height": 800})
    for model in ("phs", "lumped", "real"):
        results = gasfmu.run(case, engine=engine, model=model)
        assert results["b.p"] == pytest.approx(gasfmu.steady(case)["b.p"][0], rel=1e-11)
        assert results["a.q"] == pytest.approx(30, rel=1e-8)


def test_a_given_start_settles_to_the_mean_pressure(engine):
    case = gasfmu.Case(
        gas=IDEAL,
        simulation={"stop": "20 h", "step": 300, "fixed_step": True},
        defaults=PIPE,
        nodes={"a": {"initial_pressure": 60e5}, "b": {"initial_pressure": 58e5}},
        pipes={"p": {"from": "a", "to": "b", "length": 20e3, "initial_flow": 7.0, "segments": 1}},
    )
    results = gasfmu.run(case, engine=engine)
    assert (results["a.p"][0], results["b.p"][0], results["p.q"][0]) == (60e5, 58e5, 7.0)
    assert results["a.p"][-1] == pytest.approx(59e5, rel=1e-7)


def test_a_pulse_shorter_than_the_step_is_not_missed(engine):
    pulse = gasfmu.Profile([0, 1000, 1007], [0, 100, 0], interpolation="step")
    results = gasfmu.run(vessel(pulse, stop=3600, step=3600), engine=engine)
    assert list(results.time) == [0, 3600]
    assert results["tank.p"][1] == pytest.approx(50e5 - 700 * RHO_N * 500 * 280 / 1000, rel=1e-12)


def test_an_overload_names_the_node_and_the_time(engine):
    with pytest.raises(gasfmu.PressureCollapse, match='node "tank" collapses at') as caught:
        gasfmu.run(vessel(10.0), engine=engine)
    empty = 1000 * (50e5 - 1e3) / (RHO_N * 500 * 280) / 10
    assert caught.value.node == "tank"
    assert caught.value.time == pytest.approx(empty, abs=0.01)
    assert caught.value.results.time[-1] == 60 * math.floor(empty / 60)
    assert caught.value.results["tank.p"].min() > 0


@pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
@pytest.mark.parametrize("model", ["phs", "lumped", "real"])
def test_an_overloaded_pipe_collapses_at_its_load(engine, model):
    case = line(demand=gasfmu.Profile([0, 3600], [30, 900]))
    with pytest.raises(gasfmu.PressureCollapse) as caught:
        gasfmu.run(case, engine=engine, model=model)
    assert caught.value.node == "b"
    assert 1000 < caught.value.time < 4000
    assert all(np.isfinite(column).all() for column in caught.value.results.values())


def test_an_overload_at_the_start_has_no_steady_state():
    with pytest.raises(gasfmu.PressureCollapse, match=r'"b" collapses at the start'):
        gasfmu.steady(line(demand=900))


def test_leaving_the_range_warns_once(engine):
    case = line(supply=160e5, demand=900, length=1000, simulation={"stop": 600})
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results = gasfmu.run(case, engine=engine)
    messages = [str(w.message) for w in caught if w.category is gasfmu.RangeWarning]
    assert len(messages) == len(results.warnings) == 2
    assert 'node "a" is at 160.0 bar' in messages[0]
    assert 'pipe "line"' in messages[1]


@pytest.mark.parametrize("runtime", ["python", "native"])
def test_a_step_that_fails_is_shortened_and_leaves_no_trace(runtime, monkeypatch):
    """The branches refuse the second stage of a long step. Only that stage has a carry."""
    case = line(
        demand=gasfmu.Profile([0, 600], [30, 60]), simulation={"step": 600, "fixed_step": True}
    )

    def fussy(fmus, references, count, values):
        given = dict(zip(references[:count], values[:count], strict=True))
        tau, carry = (given.get(fmus.reference(f"coupling.{x}"), 0) for x in ("tau", "carry"))
        return FMI_DISCARD if "pa" in fmus and tau > 50 and carry else None

    spy_on(monkeypatch, "fmi2SetReal", fussy)
    troubled, untroubled = launch(case, "fmu", runtime), launch(case, "network")
    while troubled.time < 600:
        troubled.step(600, inner=True)
        assert troubled.time - untroubled.time < 171
        untroubled.advance(troubled.time)
    assert troubled.state["b.p"] == pytest.approx(untroubled.state["b.p"], rel=1e-9)
    troubled.close()


def test_flow_reverses_through_zero(engine):
    swing = gasfmu.Profile([0, 3600], [20, -20])
    results = gasfmu.run(line(demand=swing), engine=engine, stop="6 h", step=120)
    assert results["line.q"][[0, -1]] == pytest.approx([20, -20], rel=1e-3)
    assert results["b.p"][0] < 50e5 < results["b.p"][-1]


def test_too_many_fmu_instances_are_refused():
    with pytest.raises(gasfmu.CaseError, match=r"60,001 FMU instances.*use the network engine"):
        gasfmu.run(line(segments=30_000), engine="fmu")
