"""What every component is: a variable table and three sets of equations."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple

import casadi as ca

from ..physics.algebra import Expr, select
from ..physics.column import column_weight
from ..physics.gas import Gas
from ..physics.local_gas import LocalGas, Mix
from ..physics.storage import Model
from .curve import Curve
from .variables import (
    FLOW,
    GAS,
    LOWEST_PRESSURE,
    MIX,
    PRESSURE,
    TAU,
    THETA,
    Variable,
    carry,
    input_,
    output,
    query,
)

Formulas = dict[str, Expr]
_NO_PRESSURE = ca.SX.sym("pb")


class Values(dict[str, Expr]):
    """The variables of one component by name, also as attributes: `v.length`."""

    def __getattr__(self, name: str) -> Expr:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    @cached_property
    def gas(self) -> Gas:
        """The gas at hand, which in a `mixed` component its inputs `mix.*` describe."""
        gas = Gas(**{row.name.removeprefix("gas."): self[row.name] for row in GAS})
        mix = [self[row.name] for row in MIX if row.name in self]
        return LocalGas.of(gas, Mix(*mix)) if mix else gas

    @property
    def pb(self) -> Expr:
        """A branch with one end has none, so its slopes against this are zero."""
        return self.get("pb", _NO_PRESSURE)

    @cached_property
    def inlet(self) -> Expr:
        """Of a `Device`: `pa` less the weight of its gas, which `phs` freezes as a pipe's."""
        frozen = self.variant == Model.phs
        ends = (select(frozen, self[f"{end}_frozen"], self[end]) for end in ("pa", "pb"))
        return self.pa - column_weight(self.gas, self.height_b - self.height_a, *ends)


class Balance(NamedTuple):
    """weight · dx/dt = rate"""

    weight: Expr
    rate: Expr


class Port(NamedTuple):
    """The names of the variables that meet at one connection."""

    pressure: str
    flow: str
    capacity: str | None = None


@dataclass(frozen=True)
class Component:
    """The fields of a subclass are its structural sizes; its docstring is its manual."""

    mixed: bool = field(default=False, kw_only=True)
    """It has further variables, for a network in which gases are tracked."""

    latches: ClassVar[dict[str, str]] = {}
    """Booleans that keep their value, each with its indicator, which `outputs` works out.

    After a step and at an event, a latch becomes true if its indicator is negative and false if it
    is positive. At zero it flips, since a solver misses a crossing that starts there. A change
    must move the indicator further in the direction in which it crossed.
    """

    @property
    def name(self) -> str:
        return type(self).__name__

    @property
    def variables(self) -> tuple[Variable, ...]:
        raise NotImplementedError

    @property
    def ports(self) -> dict[str, Port]:
        return {}

    @property
    def mix_inputs(self) -> tuple[Variable, ...]:
        """The first of `MIX`, as many as it needs."""
        return ()

    def conditions(self, v: Values) -> Formulas:
        """What the parameters have to satisfy beyond their bounds, by the text of the rule."""
        return {}

    def start(self, v: Values) -> Formulas:
        """The frozen values and the initial states, from parameters and inputs."""
        return {}

    def balances(self, v: Values) -> dict[str, Balance]:
        """One balance for each state."""
        return {}

    def solution(self, v: Values, tau: Expr) -> Formulas:
        """Every state after a time `tau` with the inputs held, if there is a closed form.

        Co-simulation then uses it, so that a step is continuous in the inputs.
        """
        return {}

    def outputs(self, v: Values) -> Formulas:
        """Every output that is not itself a state."""
        return {}

    def common_outputs(self, v: Values) -> Formulas:
        """The outputs that a base class adds to those of all its subclasses."""
        return {}

    def probes(self, v: Values, tau: Expr) -> Formulas:
        """What an implicit step of length `tau` tells an iterating master.

        An entry for a state is the first guess of that step.
        """
        return {}

    def queries(self, v: Values) -> Formulas:
        """The outputs that only an iterating master reads."""
        return {}

    def kinks(self, v: Values) -> list[Expr]:
        """Pressures that change their sign where an output's slope jumps by far. In model exchange
        each is an event, after which the host's solver drops the slopes that it had kept."""
        return []

    def next_event(self, v: Values) -> Expr:
        """The next time at which an output jumps or bends."""
        return math.inf


@dataclass(frozen=True)
class Branch(Component):
    """A component that carries one flow `q` from the pressure `pa` to the pressure `pb`."""

    table: ClassVar[str]
    """Its table in a case file."""
    settings: ClassVar[tuple[Variable, ...]]
    """The parameters and inputs that are keys of that table."""
    extras: ClassVar[tuple[Variable, ...]] = ()
    """Its other variables."""
    curves: ClassVar[tuple[Curve, ...]] = ()
    """The keys of that table that are curves."""
    data: ClassVar[tuple[Variable, ...]] = ()
    """The parameters that a case works out from its other keys. They have no derivatives."""
    readings: ClassVar[tuple[Variable, ...]] = ()
    """The outputs that are result columns besides its flow. `read` gives their values."""
    offtake: ClassVar[Variable | None] = None
    """One of the `readings`: a flow that it draws from the node at `a` and uses up."""
    has_modes: ClassVar[bool] = False
    """It says by `mode` what sets its flow."""
    is_two_way: ClassVar[bool] = False
    """While it is open, gas passes it alike in both directions."""
    is_rare: ClassVar[bool] = False
    """A network has few, so one version of its law serves all cases."""
    linear: ClassVar[bool] = False
    """Under given set-points its flow is linear in the pressures, so Newton's method needs no
    second look at it while it is level."""
    ohmic: ClassVar[bool] = False
    """While it is level its flow is pa − pb over a constant, so one look tells a solver all."""

    @property
    def variables(self) -> tuple[Variable, ...]:
        own = (*self.settings, *(x for curve in self.curves for x in curve.variables))
        own += (*self.data, *self.extras, *self.readings)
        if self.stores_gas and all(row.name != CAPACITY.name for row in own):
            own += (CAPACITY,)
        coupling = (*_BRANCH_COUPLING, *_OFFTAKE_QUERIES * bool(self.offtake))
        return (*_BRANCH_PORTS, *own, *self.mix_inputs, *coupling)

    @property
    def mix_inputs(self) -> tuple[Variable, ...]:
        return MIX if self.mixed and GAS[0] in self.extras else ()

    @property
    def signals(self) -> tuple[Variable, ...]:
        """Its inputs that a solver sets: the set-points, and then the `mix_inputs`."""
        return (*(row for row in self.settings if row.role == "input"), *self.mix_inputs)

    @property
    def ports(self) -> dict[str, Port]:
        capacity = CAPACITY.name if self.stores_gas else None
        return {"port_a": Port("pa", "qa", capacity), "port_b": Port("pb", "qb", capacity)}

    @property
    def stores_gas(self) -> bool:
        """Whether it has a `capacity` of its own."""
        return type(self).capacity is not Branch.capacity

    @cached_property
    def has_inertia(self) -> bool:
        """Whether its flow is a state, which it is if its `law` has a weight."""
        v = Values((row.name, ca.SX.sym(row.name)) for row in self.variables)
        return not ca.SX(self.law(v, v.q).weight).is_zero()

    def configure(self, given: Mapping[str, object]) -> dict[str, float]:
        """Parameters that follow from which keys a case gives. Raises ValueError on a clash."""
        return {}

    def idle_inputs(self, given: Mapping[str, object]) -> set[str]:
        """The inputs that have no effect on an element with these values."""
        return set()

    def conditions(self, v: Values) -> Formulas:
        return {rule: x for curve in self.curves for rule, x in curve.conditions(v).items()}

    def read(self, v: Values, q: Expr) -> Formulas:
        """The value of each of its `readings` at the flow `q`, by name."""
        return {}

    def mode(self, v: Values, q: Expr) -> Expr:
        """The `DeviceMode` in which it passes the flow `q`, if it `has_modes`."""
        raise NotImplementedError

    def drawn(self, v: Values, q: Expr) -> Expr:
        """The value of its `offtake`."""
        return self.read(v, q)[self.offtake.name] if self.offtake else 0.0

    def law(self, v: Values, q: Expr) -> Balance:
        """The equation of the flow. Its rate falls as `q` rises."""
        raise NotImplementedError

    def capacity(self, v: Values) -> Expr:
        """What it adds to the capacity of the node at each end."""
        return 0.0

    def flow(self, v: Values) -> Expr:
        """The flow that it shows. A branch without inertia works that out from the pressures."""
        return v.q

    def known_flow(self, v: Values) -> Expr:
        """An iterating master knows the flow better than the difference of two pressures does."""
        return select(v[THETA.name] + v[TAU.name] > 0, v["coupling.q_guess"], self.flow(v))

    def common_outputs(self, v: Values) -> Formulas:
        q = self.flow(v)
        found = {} if self.has_inertia else {"q": q}
        found |= {"qa": -q - self.drawn(v, q), "qb": q} | self.read(v, self.known_flow(v))
        return found | ({CAPACITY.name: self.capacity(v)} if self.stores_gas else {})

    def offtake_tangent(self, v: Values, guess: Expr) -> list[Expr]:
        """Its offtake at the flow `guess`, and its slopes against `pa`, `pb` and the flow."""
        drawn = ca.SX(self.drawn(v, guess))
        return [drawn, *(ca.gradient(drawn, x) for x in (v.pa, v.pb, guess))]

    def tangent(self, v: Values, guess: Expr, tau: Expr) -> tuple[Expr, Expr, Expr]:
        """One Newton step from `guess` on the implicit step from `v.q`.

        Returns the flow and its slopes against `pa` and `pb`.
        """
        weight, rate = self.law(v, guess)
        residual = weight / tau * (guess - v.q) - rate
        by_q, by_a, by_b = (ca.gradient(residual, x) for x in (guess, v.pa, v.pb))
        gain = -1 / by_q
        return guess + residual * gain, by_a * gain, by_b * gain

    def probes(self, v: Values, tau: Expr) -> Formulas:
        flow, slope_a, slope_b = self.tangent(v, v["coupling.q_guess"], tau)
        probes = {"coupling.q": flow, "coupling.slope_a": slope_a, "coupling.slope_b": slope_b}
        return probes | dict.fromkeys(self.balances(v), flow)

    def queries(self, v: Values) -> Formulas:
        tau, moved = v[TAU.name], Values(v | {"q": v.q + v["coupling.carry"]})
        tangent = self.tangent(moved, v["coupling.q_guess"], select(tau > 0, tau, 1.0))
        found = {name: select(tau > 0, x, 0.0) for name, x in zip(TRIAL, tangent, strict=True)}
        if self.offtake:
            offtake = self.offtake_tangent(v, v["coupling.q_guess"])
            found |= dict(zip(TRIAL_OFFTAKE, offtake, strict=True))
        return found


TRIAL = ("coupling.trial_q", "coupling.trial_slope_a", "coupling.trial_slope_b")
TRIAL_OFFTAKE = tuple(f"coupling.offtake{end}" for end in ("", "_slope_a", "_slope_b", "_slope_q"))
CAPACITY = output("capacity", "m3/Pa", "Capacity that belongs to the node at each end", min=0)
WORK = output("coupling.work", "J/m3", "Enthalpy that a standard volume gains from a to b")
"""The reading by which a machine heats the gas. Like all of `coupling`, it is no result column."""
_BRANCH_PORTS = (
    input_("pa", "Pa", "Absolute pressure at end a", PRESSURE, min=LOWEST_PRESSURE),
    input_("pb", "Pa", "Absolute pressure at end b", 0.98 * PRESSURE, min=LOWEST_PRESSURE),
    output("q", FLOW, "Standard volume flow from a to b"),
    output("qa", FLOW, "Standard volume flow into the node at end a"),
    output("qb", FLOW, "Standard volume flow into the node at end b"),
)
_BRANCH_COUPLING = (
    THETA,
    input_("coupling.q_guess", FLOW, "Flow at which a theta step is linearised"),
    Variable("probe", "coupling.q", FLOW, "Flow of the linearised step"),
    Variable("probe", "coupling.slope_a", "m3/(s.Pa)", "Slope of that flow against pa"),
    Variable("probe", "coupling.slope_b", "m3/(s.Pa)", "Slope of that flow against pb"),
    TAU,
    carry(FLOW),
    query(TRIAL[0], FLOW, "Flow after a step with this tau, linearised at q_guess"),
    query(TRIAL[1], "m3/(s.Pa)", "Slope of that flow against pa"),
    query(TRIAL[2], "m3/(s.Pa)", "Slope of that flow against pb"),
)
_OFFTAKE_QUERIES = (
    query(TRIAL_OFFTAKE[0], FLOW, "Flow that is drawn at end a, at q_guess"),
    query(TRIAL_OFFTAKE[1], "m3/(s.Pa)", "Slope of that flow against pa"),
    query(TRIAL_OFFTAKE[2], "m3/(s.Pa)", "Slope of that flow against pb"),
    query(TRIAL_OFFTAKE[3], "1", "Slope of that flow against q"),
)
