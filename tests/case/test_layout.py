"""The positions of nodes on the map."""

import math
from itertools import combinations

import pytest

from gasfmu.case.case import Case
from gasfmu.case.layout import positions


def network(edges, supplies=(0,), places=None):
    nodes = {str(i): {} for i in sorted({*supplies, *(i for edge in edges for i in edge)})}
    for i in supplies:
        nodes[str(i)]["pressure"] = 50e5
    for i, (x, y) in (places or {}).items():
        nodes[str(i)] |= {"x": x, "y": y}
    return Case(
        defaults={"diameter": 0.5, "roughness": 1e-5, "length": 1e4},
        nodes=nodes,
        pipes={f"p{k}": {"from": str(a), "to": str(b)} for k, (a, b) in enumerate(edges)},
    )


def test_a_grid_unfolds_the_same_way_every_time():
    edges = [(i, i + 1) for i in range(144) if (i + 1) % 12] + [(i, i + 12) for i in range(132)]
    points = positions(network(edges))
    assert points == positions(network(edges))
    assert min(math.dist(*pair) for pair in combinations(points.values(), 2)) > 0.6
    assert max(math.dist(points[str(a)], points[str(b)]) for a, b in edges) < 1.6


def test_twins_and_separate_parts_do_not_overlap():
    edges = [(0, 1), (0, 1), (0, 2), (0, 3), (0, 4), (5, 6), (8, 9), (9, 10)]
    points = positions(network(edges, supplies=(0, 5, 7, 8)))
    assert min(math.dist(*pair) for pair in combinations(points.values(), 2)) > 0.6


def test_given_positions_are_kept_and_the_rest_fit_between():
    points = positions(network([(0, 1), (1, 2)], places={0: (0.0, 100.0), 2: (0.0, 500.0)}))
    assert (points["0"], points["2"]) == ((0, 100), (0, 500))
    assert points["1"] == pytest.approx((0, 300), abs=40)
