"""A branch with two readings, an offtake and a curve, and the closed form of a line with it."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from solver.inputs import C2, GAS, PIPE, RHO_N, outlet_pressure

import gasfmu
from gasfmu.components import variables
from gasfmu.components.base import Balance, Branch
from gasfmu.components.curve import Curve
from gasfmu.components.variables import FLOW, input_, output, parameter
from gasfmu.physics.algebra import clamp, larger, select

HEAD = Curve(
    "head",
    parameter("flow", FLOW, "Flow", 0),
    parameter("lift", "Pa", "Lift at full speed", 0, min=0, difference=True),
)
FUEL = output("fuel", FLOW, "Gas that it burns")
POINTS = [[10.0, 9e5], [25.0, 8e5], [45.0, 5e5], [60.0, 1e5]]
SUPPLY, LOSS, BURN, SPEED = 50e5, 4e3, 0.05, 0.9


@dataclass(frozen=True)
class Booster(Branch):
    """It lifts by its curve times its speed, less a linear loss, and burns gas from its inlet."""

    table = "boosters"
    settings = (
        input_("speed", "1", "Factor on the lift", 1.0),
        parameter("loss", "Pa.s/m3", "Linear loss", LOSS),
        parameter("burn", "1", "Fuel over flow and pressure ratio", BURN),
    )
    extras = variables.GAS
    curves = (HEAD,)
    readings = (output("duty", "W", "Lift times the volume flow at the inlet"), FUEL)
    offtake = FUEL

    def law(self, v, q):
        return Balance(0.0, v.pa - v.pb + v.speed * HEAD(v, q) - v.loss * q)

    def flow(self, v):
        """The law is straight between the curve's points, so its inverse is a curve too."""
        rise, x = v.pb - v.pa, v["head.x[1]"]
        given = v.speed * HEAD(v, x) - v.loss * x
        q = x - larger(rise - given, 0.0) / v.loss
        for i, name in enumerate(HEAD.names("x")[1 : len(POINTS)], 2):
            next_x = select(i <= v["head.points"], v[name], x + 1)
            next_given = v.speed * HEAD(v, next_x) - v.loss * next_x
            q += (next_x - x) * clamp((given - rise) / (given - next_given), 0.0, 1.0)
            x, given = next_x, next_given
        return q + larger(given - rise, 0.0) / v.loss

    def read(self, v, q):
        duty = v.speed * HEAD(v, q) * q * v.gas.rho_n / v.gas.density(v.pa)
        return {"duty": duty, "fuel": v.burn * q * v.pb / v.pa}


@dataclass(frozen=True)
class HeavyBooster(Booster):
    """A booster whose flow has inertia."""

    table = "heavy_boosters"
    extras = (*variables.GAS, parameter("q_start", FLOW, "Initial flow", 0))

    def law(self, v, q):
        return Balance(1e5, super().law(v, q).rate)

    def flow(self, v):
        return v.q

    def start(self, v):
        return {"q": v.q_start}

    def balances(self, v):
        return {"q": self.law(v, v.q)}


def boosted(kind, at_supply=False, demand=30.0, **simulation):
    """The supply `s`, a pipe to `a` unless the booster `x` is at the supply, and the load `b`."""
    nodes = {"s": {"pressure": SUPPLY}, "b": {"demand": demand, "volume": 300.0}}
    booster = {"from": "s" if at_supply else "a", "to": "b", "head": POINTS, "speed": SPEED}
    tables = {kind.table: {"x": booster}}
    if not at_supply:
        nodes["a"], tables["pipes"] = {}, {"p": {"from": "s", "to": "a", **PIPE}}
    simulation = {"stop": 600, "step": 60} | simulation
    return gasfmu.Case(gas=GAS, simulation=simulation, nodes=nodes, **tables)


def settled(at_supply=False, demand=30.0, speed=SPEED):
    """The result columns of `boosted` in its steady state."""
    lift = speed * np.interp(demand, *np.transpose(POINTS))
    rise = lift - LOSS * demand

    def fuel(pa):
        return BURN * demand * (pa + rise) / pa

    def miss(pa):
        return outlet_pressure(SUPPLY, demand + fuel(pa)) - pa

    pa = SUPPLY if at_supply else brentq(miss, SUPPLY / 2, SUPPLY)
    columns = {"b.p": pa + rise, "b.q": -demand, "s.q": demand + fuel(pa), "x.q": demand}
    columns |= {"x.fuel": fuel(pa), "x.duty": lift * demand * RHO_N * C2 / pa}
    return columns | ({} if at_supply else {"a.p": pa, "a.q": 0.0, "p.q": demand + fuel(pa)})
