"""On random feasible networks no default run fails, and each meets its target or says so."""

import pytest
from solver.networks import bound_in, finer, gauge_error, random_network, target_error

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def native(case):
    return gasfmu.run(case, engine="network", runtime="native")


@pytest.mark.parametrize("seed", range(12))
def test_a_default_run_meets_its_target_or_gives_a_bound_that_holds(seed):
    case = random_network(seed)
    found, expected = native(case), native(finer(case))
    error, share = target_error(case, found, expected)
    assert error <= bound if (bound := bound_in(found.warnings)) else share <= 1
    error, node, time = gauge_error(case, found, expected)
    assert error <= 0.02, f"{node} at {time} s"


@pytest.mark.parametrize("seed", [4, 5])
def test_the_engines_agree(seed):
    case = random_network(seed)
    found = gasfmu.run(case, engine="fmu", runtime="native")
    error, node, time = gauge_error(case, found, native(case))
    assert error <= 0.002, f"{node} at {time} s"
