"""The compressor station."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import ClassVar

from ..physics.algebra import Expr, larger, select, smaller
from .base import WORK, Balance, Formulas, Values
from .device import (
    BYPASS,
    NEARLY,
    RESISTANCE,
    UNLIMITED,
    DeviceMode,
    bounded,
    is_on,
    switch,
    uses_up,
)
from .station import LIMITS, OUTLET_PRESSURE, Station
from .variables import FLOW, GAS, LOWEST_PRESSURE, Variable, choice, input_, output, parameter


class Control(IntEnum):
    ratio = 1
    outlet_pressure = 2
    flow_rate = 3


POWER = output("power", "W", "Shaft power")
IDLE_WORK = 1e-3
"""In J/m³: keeps the flow that a power affords finite at a ratio of one."""
PER_WATT = 1.0
"""In Pa: how a reserve of power weighs against the drive. It only steers Newton's method."""


@dataclass(frozen=True)
class Compressor(Station):
    """A compressor that holds a ratio, an outlet pressure or a flow: pressures in, flow out.

        q = (max(pa, min(target, max_ratio pa)) − pb) / resistance,   0 ≤ q ≤ max_power / w
        w = ρn c²(pa) κ/(κ − 1) ((pb/pa)^((κ − 1)/κ) − 1) / efficiency,   power = w q

    It lets no gas back and never lowers the pressure, except to hold a flow or a limit. The
    tightest of max_ratio, max_power, max_flow, min_inlet_pressure and max_outlet_pressure takes
    precedence over the set-point. The gas leaves cooled to the network's temperature.
    Between two heights, pa is less the weight of the gas.
    """

    table = "compressors"
    settings: ClassVar[tuple[Variable, ...]] = (
        choice("control", "Which set-point applies", Control.ratio),
        input_("ratio", "1", "Set-point of pb/pa", 1.0, min=1),
        OUTLET_PRESSURE,
        input_("flow_rate", FLOW, "Set-point of the flow", min=0, key="flow"),
        BYPASS,
        switch("running", "Stopped and not bypassed, it lets no gas pass", True),
        input_("max_power", "W", "Limit of the shaft power", 1e12, min=0),
        parameter("max_ratio", "1", "Limit of pb/pa", 5, min=1),
        parameter("efficiency", "1", "Isentropic efficiency", 0.8, min=0.01, max=1),
        RESISTANCE,
        *LIMITS,
    )
    extras = GAS
    readings: ClassVar[tuple[Variable, ...]] = (POWER, WORK)

    def configure(self, given: Mapping[str, object]) -> dict[str, float]:
        chosen = [control for control in Control if control.name in given]
        if "control" in given:
            chosen = [control for control in chosen if control == given["control"]]
        if len(chosen) > 1:
            raise ValueError(
                "has contradictory set-points; keep one of ratio, outlet_pressure, flow"
            )
        if not chosen and given.get("bypass") != 1:
            raise ValueError("needs a ratio, an outlet_pressure or a flow, or bypass = true")
        return {"control": chosen[0]} if chosen else {}

    def idle_inputs(self, given: Mapping[str, object]) -> set[str]:
        return {control.name for control in Control if control != given.get("control", 1)}

    def _suction(self, v: Values) -> Expr:
        """The inlet. On the way to a solution, the weight may exceed the whole pressure at a."""
        return select(v.height_a == v.height_b, v.pa, larger(v.inlet, LOWEST_PRESSURE))

    def _work(self, v: Values) -> Expr:
        """The shaft work for a standard m³. For a liquid it is that of a pump."""
        pa = self._suction(v)
        gas, pb = v.gas, larger(v.pb, pa)
        exponent = 1 - 1 / gas.isentropic_exponent
        isentropic = gas.rho_n * gas.c2(pa) * ((pb / pa) ** exponent - 1) / exponent
        return select(gas.is_liquid, pb - pa, isentropic) / v.efficiency

    def holds(self, v: Values) -> Expr:
        idle = select(is_on(v.running), select(is_on(v.bypass), True, self.may_give_way(v)), True)
        held = smaller(v.outlet_pressure, v.max_outlet_pressure)
        return select(idle, 0.0, select(v.control == Control.outlet_pressure, held, 0.0))

    def _aims(self, v: Values) -> tuple[Expr, Expr]:
        """The outlet pressure that its set-point asks for, and the highest that it can give."""
        wanted = select(v.control == Control.ratio, v.ratio * v.inlet, v.outlet_pressure)
        return wanted, select(v.max_power > 0, v.max_ratio, 1.0) * v.inlet

    def _target(self, v: Values) -> Expr:
        """The outlet pressure up to which it delivers."""
        wanted, ceiling = self._aims(v)
        own = select(v.control == Control.flow_rate, ceiling, smaller(wanted, ceiling))
        return smaller(larger(v.inlet, own), v.max_outlet_pressure)

    def _limits_but_power(self, v: Values) -> tuple[Expr, Expr, Expr]:
        bypassed = is_on(v.bypass)
        set_flow = select(v.control == Control.flow_rate, v.flow_rate, UNLIMITED)
        most = select(is_on(v.running), smaller(set_flow, v.max_flow), 0.0)
        return (
            select(bypassed, v.inlet - v.pb, smaller(self._target(v) - v.pb, self.inlet_slack(v))),
            select(bypassed, -UNLIMITED, 0.0),
            select(bypassed, UNLIMITED, most),
        )

    def _draws_power(self, v: Values) -> Expr:
        return select(is_on(v.bypass), False, v.max_power > 0)

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        drive, low, high = self._limits_but_power(v)
        afforded = smaller(high, v.max_power / (self._work(v) + IDLE_WORK))
        return drive, low, select(self._draws_power(v), afforded, high)

    def idle_pressures(self, v: Values) -> tuple[Expr, Expr]:
        passes = select(self.inlet_slack(v) > 0, self.limits(v)[2] > 0, False)
        return (
            select(is_on(v.bypass), v.pb + (v.pa - v.inlet), 0.0),
            select(is_on(v.bypass), v.inlet, select(passes, self._target(v), 0.0)),
        )

    def bends(self, v: Values) -> list[Expr]:
        wanted, ceiling = self._aims(v)
        rivals = self._target(v) - v.pb - self.inlet_slack(v)
        return [*super().bends(v), v.inlet - wanted, ceiling - wanted, rivals]

    def kinks(self, v: Values) -> list[Expr]:
        """At its power limit the slope falls by powers of ten as the lift grows, so two small
        lifts count as well."""
        return [*super().kinks(v), *(v.pb - ratio * v.inlet for ratio in (1.001, 1.01))]

    def law(self, v: Values, q: Expr) -> Balance:
        """The power limit is a product here. On the quotient, Newton's method would cycle."""
        drive, low, high = self._limits_but_power(v)
        excess = drive - v.resistance * q
        reserve = PER_WATT * (v.max_power - (self._work(v) + IDLE_WORK) * q)
        excess = select(self._draws_power(v), smaller(excess, reserve), excess)
        return Balance(0.0, bounded(excess, q, low, high))

    def passing_mode(self, v: Values, q: Expr) -> Expr:
        wanted, ceiling = self._aims(v)
        by_pressure = select(wanted > v.inlet, DeviceMode.holding, DeviceMode.open)
        mode = select(
            v.control == Control.flow_rate,
            select(q >= NEARLY * v.flow_rate, DeviceMode.flow, DeviceMode.max_ratio),
            select(NEARLY * wanted > ceiling, DeviceMode.max_ratio, by_pressure),
        )
        mode = select(self._draws_power(v), self._powered_mode(v, q, mode), DeviceMode.open)
        at_ceiling = uses_up(v.max_outlet_pressure - v.pb, v, q)
        mode = self.limited_mode(v, q, select(at_ceiling, DeviceMode.max_outlet_pressure, mode))
        return select(is_on(v.bypass), DeviceMode.open, mode)

    def _powered_mode(self, v: Values, q: Expr, otherwise: Expr) -> Expr:
        """The mode of a limit of its machinery that acts, or else `otherwise`."""
        exhausted = (self._work(v) + IDLE_WORK) * q >= NEARLY * v.max_power
        return select(exhausted, DeviceMode.max_power, otherwise)

    def capped(self, v: Values, q: Expr) -> Expr:
        short = select(v.control == Control.flow_rate, True, v.pb < self._aims(v)[0])
        at_limit = self.passing_mode(v, q) == DeviceMode.max_ratio
        return select(is_on(v.running), select(at_limit, short, False), False)

    def read(self, v: Values, q: Expr) -> Formulas:
        work = select(is_on(v.bypass), 0.0, self._work(v))
        return {POWER.name: work * larger(q, 0.0), WORK.name: work}
