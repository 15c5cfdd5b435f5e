"""The master against solutions of the paper's benchmark that were computed apart."""

import numpy as np
import pytest
from cases import HEIGHTS, deviation, reference, triangle, with_stubs

import gasfmu


@pytest.mark.parametrize("height", HEIGHTS)
@pytest.mark.parametrize("model", ["phs", "lumped"])
def test_benchmark(model, height):
    results = gasfmu.run(triangle(height, model=model))
    assert len(results.time) == 145
    assert deviation(results, reference(model, height)) < 0.005
    detailed = reference("pde", height)
    bound = 0.13 if height == 0 else {"lumped": 0.39, "phs": 0.81}[model]
    assert deviation(results, detailed) < bound
    if height == 0:
        assert deviation(results, detailed, ("p12.q", "p13.q")) < 1.05


@pytest.mark.parametrize(
    ("step", "stop", "bound"),
    [(1, 1800, 0.01), (60, 86400, 0.01), (900, 86400, 0.3), (3600, 86400, 0.3)],
)
def test_two_metre_pipes_do_not_limit_the_step(step, stop, bound):
    case = with_stubs(triangle(step=step, stop=stop, output=max(600, 2 * step)), 2.0)
    results = gasfmu.run(case)
    assert deviation(results, reference("phs")) < bound
    assert np.abs(results["s2.p"] - results["n3.p"]).max() < 20


@pytest.mark.parametrize("step", [1, 60, 900, 3600])
def test_a_load_step_leaves_no_ringing(step):
    """The stubs store next to nothing, so their flow has to be the load again within steps."""
    load = gasfmu.Profile([0, 2 * step], [40, 55], interpolation="step")
    case = triangle(step=step, output=step, stop=30 * step, fixed_step=True).with_(
        nodes={"n2": {"demand": 20}, "n3": {"demand": load}}
    )
    results = gasfmu.run(with_stubs(case, 2.0))
    drop = (results["n3.p"] - results["s2.p"])[7:]
    assert np.abs(results["stub2.q"][7:] - 55).max() < 1e-3
    assert drop.min() > 0
    assert np.abs(np.diff(drop, 2)).max() < 1e-3 * drop.mean()


@pytest.mark.parametrize(("coupling", "bound"), [("jacobi", 0.02), ("gauss_seidel", 0.01)])
def test_explicit_coupling_follows_the_benchmark(coupling, bound):
    results = gasfmu.run(triangle(coupling=coupling, stop="6 h"))
    assert deviation(results, reference("phs")) < bound
    assert abs(results.balance["residual"][-1]) < 1e-9 * results.balance["entered"][-1]


@pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
@pytest.mark.parametrize("coupling", ["jacobi", "gauss_seidel"])
@pytest.mark.parametrize(("step", "stub"), [(3600, None), (60, 500.0), (60, 2.0)])
def test_explicit_coupling_says_when_it_diverges(coupling, step, stub):
    case = triangle(coupling=coupling, step=step, output=step)
    with pytest.raises(gasfmu.SimulationError, match=f"{coupling} coupling diverges") as caught:
        gasfmu.run(with_stubs(case, stub) if stub else case)
    assert caught.value.results["n3.p"].min() > 0
