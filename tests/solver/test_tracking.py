"""Tracking in every engine, runtime and network FMU."""

import numpy as np
import pytest
from cases import line, random_stations
from scipy.integrate import cumulative_trapezoid
from solver.backends import BACKENDS, Bench
from solver.blends import CHANGE, check_front, front, stations, stepwise

import gasfmu
from gasfmu.case.case import with_one_gas
from gasfmu.solver import tables as solver_tables

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("fmus"))


def check_books(case, results):
    for gas in case.gases:
        books = results.balance
        size = books[f"entered.{gas}"][-1] + books[f"left.{gas}"][-1]
        assert abs(books[f"residual.{gas}"]).max() <= 1e-9 * size
    shares = [[results[f"{name}.share.{gas}"] for gas in case.gases] for name in case.nodes]
    assert np.min(shares) >= 0
    assert np.sum(shares, 1).max() <= 1 + 1e-12


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_front_in_closed_form(bench, backend):
    case = front().with_({"pipes.p0.segments": 4}) if backend == "fmu-python" else front()
    found = bench.outcome(backend, case).columns
    check_front(*(found[name] for name in ("time", "b.share.green", "b.q", "b.p")))
    assert found["b.q"] * found["b.calorific_value"] == pytest.approx(-2e9, rel=2e-3)


@pytest.mark.parametrize("options", [{"pipes": 500}, {"step": 1800, "output": 60}])
def test_a_front_stays_sharp_through_many_junctions(options):
    found = gasfmu.run(front(**options))
    check_front(*(found[name] for name in ("time", "b.share.green", "b.q", "b.p")))


@pytest.mark.parametrize("fixed", [False, True])
def test_a_step_may_be_longer_than_the_travel_time(fixed):
    case = front(stop="48 h", step="12 h", fixed_step=fixed)
    results = gasfmu.run(case)
    check_books(case, results)
    assert results["b.share.green"][-1] == pytest.approx(0.2)
    # The pipe's 562,000 Nm³ are replaced by a blend, whose hydrogen is what has been stored.
    stored = results.balance["stored.green"][-1] / results["linepack"][-1]
    assert stored == pytest.approx(0.2, rel=3e-3)


@pytest.mark.parametrize("backend", BACKENDS[1:])
def test_all_back_ends_agree_with_stations(bench, backend):
    case = stations(step=120, fixed_step=True)
    expected, found = (bench.outcome(x, case).columns for x in (BACKENDS[0], backend))
    for name in (x for x in expected if x.endswith((".p", ".wobbe", "linepack"))):
        assert found[name] == pytest.approx(expected[name], rel=2e-4), name
    assert found["v.share.bio"][-1] > 0.01 > abs(found["v.share.bio"][0])


def test_the_results_add_up_to_the_books_and_a_load_keeps_its_mass():
    case = stations(step=10)
    results = gasfmu.run(case)
    check_books(case, results)
    fed = cumulative_trapezoid(results["e.q"], results.time)[-1]
    assert results.balance["entered.bio"][-1] == pytest.approx(fed, rel=1e-4)
    # The calorific value over the Wobbe index is the root of the relative density.
    density = 1.29305 * (results["v.calorific_value"] / results["v.wobbe"]) ** 2
    assert (results["v.q"] * density)[results.time > 6000] == pytest.approx(-6, rel=2e-3)


@pytest.mark.parametrize("model", ["real", "phs", "lumped"])
def test_a_steady_mix_stays_steady(model):
    case = stations(model=model, stop="1 h").with_(
        {"nodes.s.feed.green": 0.3, "nodes.e.injection": "60 MW"}
    )
    results = gasfmu.run(case)
    for name in (x for x in results if x != "time"):
        assert results[name] == pytest.approx(results[name][0], rel=1e-6, abs=1e-4), name
    assert results["dead.share.green"][0] == pytest.approx(0.3)


@pytest.mark.parametrize("backend", ["network-native", "export-native"])
def test_two_gases_whose_weight_would_each_reverse_a_pipe_hold_it_at_rest(bench, backend):
    """Methane's column of 200 m weighs 0.78 bar and hydrogen's 0.08; the supplies differ by 0.4."""
    case = front(stop=1200).with_(
        {"nodes.a.feed": None, "nodes.b": None, "pipes.p0.segments": 2},
        nodes={"b": {"pressure": "49.6 bar", "height": 200, "feed": "green"}},
    )
    found = bench.outcome(backend, case.with_({"nodes.a.pressure": "50 bar"}))
    assert abs(found.columns["p0.q"]).max() < 1e-2
    assert not found.warnings


def test_a_trial_run_finds_the_mix_that_too_few_rounds_leave_open(monkeypatch):
    settled = gasfmu.steady(stations())
    monkeypatch.setattr(solver_tables, "MIXING_ROUNDS", 1)
    tried = gasfmu.steady(stations())
    for column in (name for name in settled if ".share." in name):
        assert tried[column] == pytest.approx(settled[column], abs=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_random_networks_keep_each_gas(seed):
    tables = random_stations(seed)
    tables["nodes"]["n0"]["feed"] = {"a": stepwise((0, 0.1), (500, 0.6)), "b": [[0, 0.4], [900, 0]]}
    tables["nodes"]["n3"] |= {"injection": "5 MW", "feed": "a"}
    tables["simulation"]["fixed_step"] = seed > 0
    case = gasfmu.Case(gases={"a": "hydrogen", "b": {"composition": {"N2": 1}}}, **tables)
    try:
        results = gasfmu.run(case)
    except gasfmu.PressureCollapse as error:  # A valve may cut a load off.
        results = error.results
    check_books(case, results)


def test_a_flow_that_reverses_brings_back_what_it_took():
    there_and_back = stepwise((0, 30), (3000, -30))
    case = line(demand=there_and_back, length=20e3, segments=4).with_(
        {"nodes.a.feed.twin": stepwise((0, 0), (1000, 1), (2000, 0))}, gases={"twin": "methane"}
    )
    results = gasfmu.run(case, stop=7000, step=20)
    time, share = results.time, results["a.share.twin"]
    assert results["b.share.twin"].max() == 0
    returned = time[(time > 3000) & (share > 0.5)]
    # Each end of the slug leaves once all that has entered behind it has left.
    entered, back = cumulative_trapezoid(results["a.q"], time, initial=0), time > 3200
    expected = np.interp(-np.interp([2000, 1000], time, entered), -entered[back], time[back])
    assert returned[[0, -1]] == pytest.approx(expected, abs=25)


def test_a_vessel_is_rinsed_exponentially():
    case = gasfmu.Case(
        gas={"compressibility": 1},
        gases={"twin": {"compressibility": 1}},
        nodes={
            "a": {"pressure": "10.1325 bar", "feed": "twin"},
            "b": {"demand": 1, "volume": 1000, "initial_pressure": "10.1325 bar"},
        },
        valves={"v": {"from": "a", "to": "b"}},
    )
    results = gasfmu.run(case, stop="6 h", step="1 h")
    expected = 1 - np.exp(-results.time / (1e4 * 273.15 / 288.15))
    assert results["b.share.twin"] == pytest.approx(expected, abs=3e-3)


@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_the_mix_acts_as_the_same_blend_would_as_one_gas(engine):
    tracked = stations(stop=60).with_(
        {"nodes.s.feed.green": 0.4, "nodes.e.injection": None}, gas={"preset": "methane"}
    )
    blended = with_one_gas(tracked).with_({"gas.hydrogen_share": 0.4})
    found, expected = gasfmu.run(tracked, engine=engine), gasfmu.run(blended)
    for name in ("town.p", "e.p", "town.q", "boost.power", "linepack"):
        assert found[name] == pytest.approx(expected[name], rel=1e-3), name
    drops = [x["j.p"] - x["f.p"] for x in (found, expected)]
    assert drops[0] == pytest.approx(drops[1], rel=2e-3)


@pytest.mark.parametrize("runtime", ["python", "native"])
def test_a_network_fmu_starts_with_the_mix_of_its_inputs(bench, runtime):
    case = front(stop=CHANGE)
    found = bench.outcome(f"export-{runtime}", case, {"a.feed.green": 0.2}).columns
    assert found["b.share.green"] == pytest.approx(0.2)
    assert found["b.p"] == pytest.approx(55.578e5, rel=1e-4)
