"""The network engine against the benchmark's reference solutions. `-s` shows the figures."""

import numpy as np
import pytest
from cases import HEIGHTS, deviation, reference, triangle

import gasfmu


@pytest.mark.parametrize("height", HEIGHTS)
@pytest.mark.parametrize(
    ("model", "segments", "kind", "bound"),
    [("phs", 1, "phs", 0.001), ("lumped", 1, "lumped", 0.001), ("real", 20, "pde", 0.002)],
)
def test_a_day_at_60_s_matches_the_reference(model, segments, kind, bound, height):
    results = gasfmu.run(triangle(height, model=model), engine="network", segments=segments)
    found = deviation(results, reference(kind, height))
    print(f"{model} at {height} m: {found:.6f} %")
    assert found < bound


def orders(runs):
    """The orders that runs show, each twice as fine as the one before it."""
    changes = np.abs(np.diff([run["n3.p"] for run in runs], axis=0)).max(axis=1)
    return np.log2(changes[:-1] / changes[1:])


@pytest.mark.parametrize("model", ["phs", "lumped", "real"])
def test_order_two_in_time(model):
    case = triangle(500, model=model, stop="2 h", output="20 min", fixed_step=True)
    found = orders([gasfmu.run(case, engine="network", step=h) for h in (120, 60, 30, 15)])
    print(f"order in time, {model}: {found}")
    assert found == pytest.approx(2, abs=0.15)


def test_order_two_in_segments():
    case = triangle(500, model="real", stop="6 h", step="5 min", fixed_step=True)
    found = orders([gasfmu.run(case, engine="network", segments=n) for n in (4, 8, 16, 32)])
    print(f"order in segments: {found}")
    assert found == pytest.approx(2, abs=0.15)
