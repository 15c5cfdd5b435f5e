"""On random feasible networks no default run fails, and each is near a far finer one."""

import pytest
from solver.networks import finer, gauge_error, random_network

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def native(case):
    return gasfmu.run(case, engine="network", runtime="native")


@pytest.mark.parametrize("seed", range(12))
def test_a_default_run_is_within_two_per_cent_of_a_far_finer_one(seed):
    case = random_network(seed)
    error, node, time = gauge_error(case, native(case), native(finer(case)))
    assert error <= 0.02, f"{node} at {time} s"


@pytest.mark.parametrize("seed", [4, 5])
def test_the_engines_agree(seed):
    case = random_network(seed)
    found = gasfmu.run(case, engine="fmu", runtime="native")
    error, node, time = gauge_error(case, found, native(case))
    assert error <= 0.002, f"{node} at {time} s"
