"""The steady start with mixed gases is found, lies between the feeds, and stays."""

import numpy as np
import pytest
from solver.backends import BACKENDS, Bench

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("mixes"))


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_line_that_could_not_carry_the_supplys_gas_carries_the_mix(bench, backend):
    """The expected values are from an integration along the pipes with pyaga8."""
    case = gasfmu.Case(
        gases={"h2": "hydrogen"},
        simulation={"stop": 60},
        defaults={"diameter": 0.5, "friction_factor": 0.01},
        nodes={
            "hub": {"pressure": 70e5, "feed": "h2"},
            "field": {"injection": "40 kg/s"},
            "mix": {},
            "town": {"demand": "41 kg/s"},
        },
        pipes={
            "a": {"from": "hub", "to": "mix", "length": 10e3},
            "b": {"from": "field", "to": "mix", "length": 10e3},
            "c": {"from": "mix", "to": "town", "length": 100e3},
        },
    )
    columns = bench.outcome(backend, case).columns
    assert columns["town.p"] == pytest.approx(59.05e5, abs=0.01e5)
    assert columns["town.share.h2"] == pytest.approx(0.1659, abs=1e-4)


def test_an_overload_is_still_named_with_mixed_gases():
    case = gasfmu.Case(
        gases={"h2": "hydrogen"},
        nodes={"hub": {"pressure": 70e5, "feed": "h2"}, "town": {"demand": "41 kg/s"}},
        pipes={"c": {"from": "hub", "to": "town", "length": 1e5, "diameter": 0.5, "roughness": 0}},
    )
    with pytest.raises(gasfmu.PressureCollapse, match=r'no steady state.*"town"'):
        gasfmu.steady(case)


def test_gas_that_only_circles_has_the_share_that_is_fed():
    case = gasfmu.Case(
        gases={"h": "hydrogen"},
        defaults={"diameter": 0.3, "roughness": 1e-4, "length": 10e3},
        nodes={"s": {"pressure": 60e5, "feed": {"h": 0.05}}, "a": {}, "b": {}, "c": {}},
        pipes={x + y: {"from": x, "to": y} for x, y in ("sa", "ab", "ca")},
        compressors={"k": {"from": "b", "to": "c", "ratio": 1.1}},
    )
    results = gasfmu.steady(case)
    assert results["k.q"][0] > 10
    assert [results[f"{x}.share.h"][0] for x in "abc"] == pytest.approx([0.05] * 3, abs=1e-12)


def hilly_mesh(seed):
    """Three by three nodes on hills, with methane from one corner and hydrogen from the other."""
    rng, places = np.random.default_rng(seed), [(i, j) for i in range(3) for j in range(3)]
    nodes = {
        f"n{i}{j}": {"height": rng.uniform(0, 200), "demand": rng.uniform(0.2, 0.5)}
        for i, j in places
    }
    nodes["n00"] = {"pressure": 16e5}
    nodes["n22"] |= {"injection": rng.uniform(0.5, 2), "feed": "h"}
    ends = [(f"n{i}{j}", f"n{a}{b}") for i, j in places for a, b in ((i + 1, j), (i, j + 1))]
    return gasfmu.Case(
        gases={"h": "hydrogen"},
        simulation={"stop": "24 h", "step": "30 min"},
        defaults={"diameter": 0.25, "roughness": 5e-5},
        nodes=nodes,
        pipes={
            a + b: {"from": a, "to": b, "length": rng.uniform(1500, 3600)}
            for a, b in ends
            if b in nodes
        },
    )


def test_a_hilly_mesh_starts_where_it_stays_or_says_that_it_never_rests():
    restless = 0
    for seed in range(20):
        results = gasfmu.run(hilly_mesh(seed))
        drift = max(np.ptp(results[name]) for name in results if ".share." in name)
        is_warned = any("does not settle" in text for text in results.warnings)
        assert is_warned == (drift > 0.02), seed
        restless += is_warned
    assert restless <= 2
