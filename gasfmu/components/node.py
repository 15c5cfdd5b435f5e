"""The capacitor at a junction."""

from dataclasses import dataclass

import casadi as ca

from ..physics.algebra import Expr, select
from ..physics.storage import Storage
from .base import Balance, Component, Formulas, Port, Values
from .variables import (
    FLOW,
    GAS,
    LOWEST_PRESSURE,
    MIX,
    PRESSURE,
    TAU,
    THETA,
    VARIANT,
    Variable,
    carry,
    input_,
    output,
    parameter,
    query,
)

TANGENT = ("coupling.level", "coupling.slope", "coupling.capacity")


def flow_inputs(count: int) -> list[Variable]:
    return [
        input_(f"q{i}", FLOW, f"Standard volume flow in through port {i}")
        for i in range(1, count + 1)
    ]


@dataclass(frozen=True)
class Node(Component):
    """A junction that stores gas: flows in, pressure out.

        (C(volume) + c1 + c2 + ...) d level/dt = injection + q1 + q2 + ...

    The level is the pressure, or p/Z(p) in the real-gas variant. Each pipe end has its own
    pair of inputs, so a master needs neither sums nor sign changes. Leave spare ports open.
    """

    size: int = 8

    @property
    def _numbers(self) -> range:
        return range(1, self.size + 1)

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            output("p", "Pa", "Absolute pressure", min=LOWEST_PRESSURE),
            output("linepack", "m3", "Stored gas as standard volume", min=0),
            input_("injection", FLOW, "Standard volume flow in from outside; a load is negative"),
            *flow_inputs(self.size),
            *(input_(f"c{i}", "m3/Pa", f"Capacity at port {i}", min=0) for i in self._numbers),
            parameter("volume", "m3", "Volume besides that of the pipes", 1, min=0),
            parameter("p_start", "Pa", "Initial pressure", PRESSURE, min=LOWEST_PRESSURE),
            VARIANT,
            *GAS,
            *self.mix_inputs,
            Variable("local", "level", "Pa", "Pressure, or p/Z(p) in the real-gas variant"),
            parameter("coupling.level_start", "Pa", "Level to resume at; 0 takes p_start's", 0),
            THETA,
            input_("coupling.p_guess", "Pa", "Pressure to linearise at", PRESSURE),
            query("coupling.level", "Pa", "Level at that pressure"),
            query("coupling.slope", "1", "Slope of the level at that pressure"),
            query("coupling.capacity", "m3/Pa", "Capacity of the own volume at that pressure"),
            TAU,
            carry("Pa"),
        )

    @property
    def ports(self) -> dict[str, Port]:
        return {f"port{i}": Port("p", f"q{i}", f"c{i}") for i in self._numbers}

    @property
    def mix_inputs(self) -> tuple[Variable, ...]:
        return MIX[:2] * self.mixed

    def tangent(self, v: Values, p: Expr) -> tuple[Expr, Expr, Expr]:
        """The level at `p`, its slope, and the capacity of the node's own volume."""
        storage = Storage(v.gas, v.variant)
        level = storage.level(p)
        return level, ca.gradient(level, p), storage.capacity(v.volume, p, v.p_start)

    def _capacity(self, v: Values) -> Expr:
        """Where the capacity depends on the pressure, that is the level."""
        own = Storage(v.gas, v.variant).capacity(v.volume, v.level, v.p_start)
        return own + sum(v[f"c{i}"] for i in self._numbers)

    def start(self, v: Values) -> Formulas:
        resumed = v["coupling.level_start"]
        return {"level": select(resumed != 0, resumed, Storage(v.gas, v.variant).level(v.p_start))}

    def balances(self, v: Values) -> dict[str, Balance]:
        inflow = v.injection + sum(v[f"q{i}"] for i in self._numbers)
        return {"level": Balance(self._capacity(v), inflow)}

    def outputs(self, v: Values) -> Formulas:
        storage = Storage(v.gas, v.variant)
        return {
            "p": storage.pressure(v.level),
            "linepack": storage.content(self._capacity(v), v.level),
        }

    def queries(self, v: Values) -> Formulas:
        return dict(zip(TANGENT, self.tangent(v, v["coupling.p_guess"]), strict=True))
