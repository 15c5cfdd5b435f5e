"""What has to hold on any network, in both engines."""

import math

import numpy as np
import pytest
from cases import PAPAY, pressure_columns, random_stations, random_tables
from hypothesis import given, reject
from hypothesis import strategies as st

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
seeds = st.integers(0, 10_000)
models = st.sampled_from(["phs", "lumped", "real"])


def papay_density(p):
    reduced, t = p / 46.5e5, 288.15 / 190.55
    z = 1 - 3.52 * reduced * math.exp(-2.26 * t) + 0.274 * reduced**2 * math.exp(-1.878 * t)
    return p / (z * 518.28 * 288.15)


def stored_gas(case, results, model):
    """The linepack from the reported pressures alone."""
    total = 0
    for pipe in case.elements.values():
        half = pipe.values["length"] * math.pi / 8 * pipe.values["diameter"] ** 2 / 0.71788373226781
        pa, pb = results[f"{pipe.a}.p"], results[f"{pipe.b}.p"]
        if model == "real":
            total += half * (papay_density(pa) + papay_density(pb))
        else:
            mean = 2 / 3 * (pa[0] + pb[0] - pa[0] * pb[0] / (pa[0] + pb[0]))
            total += half * papay_density(mean) / mean * (pa + pb)
    return total


@pytest.mark.parametrize("engine", ["fmu", "network"])
@pytest.mark.parametrize("model", ["phs", "real"])
@given(seed=seeds)
def test_mass_balances(engine, model, seed):
    case = gasfmu.Case(gas=PAPAY, **random_tables(seed))
    results = gasfmu.run(case, engine=engine, model=model, segments=1)
    balance, stored = results.balance, stored_gas(case, results, model)
    limit = 1e-9 * max(balance["entered"][-1], balance["left"][-1])
    assert np.abs(balance["entered"] - balance["left"] - (stored - stored[0])).max() < limit
    assert np.abs(balance["residual"]).max() < limit


@pytest.mark.parametrize("engine", ["fmu", "network"])
def test_what_leaves_is_the_integral_of_the_loads(engine):
    results = gasfmu.run("triangle", engine=engine, step="50 min")
    trapezoids = 3600 * (4 * 70 + 8 * 60 + 8 * 60 + 4 * 70)
    assert results.balance["left"][-1] == pytest.approx(trapezoids, rel=1e-12)


@given(seed=seeds, model=models)
def test_renaming_nodes_and_reversing_pipes_changes_nothing(seed, model):
    tables = random_tables(seed)
    original = gasfmu.run(gasfmu.Case(**tables), model=model)
    nodes = {f"x {name}": node for name, node in reversed(tables["nodes"].items())}
    pipes, signs = {}, {}
    for i, (name, pipe) in enumerate(tables["pipes"].items()):
        signs[name] = -1 if i % 2 else 1
        a, b = (f"x {pipe['from']}", f"x {pipe['to']}")[:: signs[name]]
        pipes[name] = pipe | {"from": a, "to": b}
    changed = gasfmu.run(gasfmu.Case(**tables | {"nodes": nodes, "pipes": pipes}), model=model)
    for name in tables["nodes"]:
        assert changed[f"x {name}.p"] == pytest.approx(original[f"{name}.p"], rel=1e-9)
    for name, sign in signs.items():
        assert sign * changed[f"{name}.q"] == pytest.approx(original[f"{name}.q"], abs=1e-4)


@given(seed=seeds, model=models)
def test_the_engines_agree(seed, model):
    case = gasfmu.Case(**random_tables(seed))
    fmu, network = (gasfmu.run(case, engine=name, model=model) for name in ("fmu", "network"))
    assert list(fmu) == list(network)
    for column in [*pressure_columns(case), "linepack"]:
        assert fmu[column] == pytest.approx(network[column], rel=1e-7)
    for column in (name for name in fmu if name.endswith(".q")):
        assert fmu[column] == pytest.approx(network[column], rel=1e-4, abs=1e-3)


@given(seed=seeds, runtime=st.sampled_from(["python", "native"]))
def test_the_engines_agree_with_stations(seed, runtime):
    case = gasfmu.Case(**random_stations(seed, 8))
    try:
        network = gasfmu.run(case, engine="network")
    except gasfmu.PressureCollapse:
        reject()  # Something on the only way to a load is shut.
    fmu = gasfmu.run(case, engine="fmu", runtime=runtime)
    for column in pressure_columns(case):
        assert fmu[column] == pytest.approx(network[column], rel=5e-5)
    for balance in (fmu.balance, network.balance):
        assert np.abs(balance["residual"]).max() < 1e-9 * balance["left"][-1]
