"""Random networks whose stations switch, against a model that shares no code with gasfmu."""

from functools import cache

import numpy as np
import pytest
from solver.networks import AIR, random_network
from solver.reference_model import GAS, Reference

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
SEEDS = (1, 9, 11, 17, 21, 34, 38)
"""Their runs last only minutes, so both solvers can follow every wave."""
LIMIT = 2e-5


@cache
def softened(seed):
    """Two segments a pipe, no pipe below 100 m, and devices that CVODES does not stall on."""
    case, changes = random_network(seed), {}
    for name, x in case.elements.items():
        if x.kind == "pipes":
            changes[f"pipes.{name}.length"] = max(x.values["length"], 100.0)
        else:
            changes[f"{x.kind}.{name}.resistance"] = 100.0
    return case.with_(changes, gas=GAS, defaults={"segments": 2}, simulation={"model": "real"})


def gauge_errors(seed, changes=None):
    """For each row, the largest difference at a node as a share of its gauge pressure."""
    case = softened(seed)
    found = gasfmu.run(case.with_(changes or {}), step=1e-3, fixed_step=True)
    expected = Reference(case).pressures(found.time)
    return np.max([abs(found[f"{x}.p"] - p) / (p - AIR) for x, p in expected.items()], axis=0)


def test_the_seeds_have_every_kind_of_station():
    elements = [x for seed in SEEDS for x in softened(seed).elements.values()]
    assert {x.kind for x in elements} >= {"valves", "check_valves", "regulators", "compressors"}
    assert {key for x in elements for key in x.values} >= {"drag_factor", "pressure_loss", "ratio"}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_start_and_every_row_agree(seed):
    errors = gauge_errors(seed)
    assert errors[0] < 1e-9
    assert errors.max() < LIMIT


@pytest.mark.parametrize("seed", [11, 38])
def test_three_per_cent_more_roughness_would_be_seen(seed):
    errors = gauge_errors(seed, {"defaults.roughness": 1.03 * 5e-5})
    assert errors[0] > 1e-6
    assert errors.max() > 3 * LIMIT
