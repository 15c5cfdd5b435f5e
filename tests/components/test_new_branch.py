"""A branch that is added by the recipe of the architecture page works in every engine."""

from dataclasses import dataclass

import pytest
from solver.backends import ENGINES, run_engine
from solver.inputs import GAS

import gasfmu
from gasfmu.case import case
from gasfmu.components import BRANCHES
from gasfmu.components.base import Balance, Branch
from gasfmu.components.variables import input_, parameter
from gasfmu.values import schema

TRIMS = [f"trim{i}" for i in range(16)]


@dataclass(frozen=True)
class Bottle(Branch):
    """A linear loss with a fixed capacity at each end, and with many set-points that lift."""

    table = "bottles"
    settings = (
        parameter("size", "m3/Pa", "Capacity at each end", 0.1),
        *(input_(name, "Pa", "A lift", difference=True) for name in TRIMS),
    )

    def _drive(self, v):
        return v.pa - v.pb + sum(v[name] for name in TRIMS)

    def law(self, v, q):
        return Balance(0.0, self._drive(v) - 1e4 * q)

    def capacity(self, v):
        return v.size

    def outputs(self, v):
        q = self._drive(v) / 1e4
        return {"q": q, "qa": -q, "qb": q}


@pytest.mark.parametrize("backend", ENGINES)
def test_its_capacity_and_all_its_set_points_count(backend, monkeypatch):
    monkeypatch.setattr(case, "BRANCHES", (*BRANCHES, Bottle()))
    monkeypatch.setattr(schema, "TABLES", (*schema.TABLES, "bottles"))
    monkeypatch.setitem(schema.ELEMENTS, "bottles", {x.name: x for x in Bottle.settings})
    lifts = {name: 100.0 * i for i, name in enumerate(TRIMS)}
    network = gasfmu.Case(
        gas=GAS,
        simulation={"stop": 120},
        nodes={"a": {"pressure": 50e5}, "b": {"demand": 10}},
        bottles={"x": {"from": "a", "to": "b", **lifts}},
    )
    columns, outlet = run_engine(backend, network).columns, 49e5 + sum(lifts.values())
    assert columns["b.p"] == pytest.approx(outlet)
    assert columns["linepack"] == pytest.approx(0.1 * (50e5 + outlet))
