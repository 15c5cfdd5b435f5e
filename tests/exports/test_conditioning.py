"""The resistances that devices get for other tools' solvers."""

import math
from itertools import pairwise

import pytest
from cases import line

import gasfmu
from gasfmu.exports.conditioning import conditioned

IDEAL = {"compressibility": 1.0, "temperature": 273.15}


def chain(count, **settings):
    """A pipe, then short pipes in series, then a pipe to the load."""
    names = ["b", *(f"n{i}" for i in range(count))]
    return line(demand=0, gas=IDEAL, length=1e3).with_(
        nodes={name: {} for name in names} | {"end": {"demand": 150}},
        pipes={"last": {"from": names[-1], "to": "end", "length": 1e3}},
        short_pipes={f"to {b}": {"from": a, "to": b, **settings} for a, b in pairwise(names)},
    )


def test_a_device_loses_a_fixed_share_at_the_highest_speed():
    most = 15 * math.pi * 0.3**2 * 50e5 / 101325
    found = conditioned(chain(1)).elements["to n0"].values["resistance"]
    assert found * most == pytest.approx(2e-4 * 50e5, rel=0.02)


def test_many_in_series_share_that_loss():
    exact, softer = (gasfmu.steady(x)["end.p"][0] for x in (chain(30), conditioned(chain(30))))
    assert 1 - softer / exact == pytest.approx(2e-4, rel=0.05)


def test_a_resistance_that_the_case_names_stays():
    assert conditioned(chain(1, resistance=0.5)).elements["to n0"].values["resistance"] == 0.5


def test_a_drag_is_straight_as_far_as_a_difference_quotient_reaches():
    case = line(demand=0, gas=IDEAL).with_(
        nodes={"c": {"volume": 100}},
        resistors={"well": {"from": "b", "to": "c", "drag_factor": 400, "diameter": 0.1}},
    )
    resistance = conditioned(case).elements["well"].values["resistance"]
    drag = 400 * case.gas.rho_n * 101325 / 50e5 / 2 / (math.pi * 0.05**2) ** 2
    assert resistance**2 / (4 * drag) == pytest.approx(2e-8 * 50e5, rel=0.1)
