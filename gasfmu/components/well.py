"""The well and the surface plant of a storage."""

from dataclasses import dataclass, replace

import casadi as ca

from ..physics.algebra import Expr, larger, select, smaller
from ..physics.gas import STANDARD_PRESSURE
from .base import Values
from .curtailment import CURTAIL_ABOVE, CURTAIL_BELOW
from .curve import Curve
from .device import NEARLY, NO_CEILING, RESISTANCE, TRICKLE, UNLIMITED, Device, DeviceMode
from .variables import FLOW, LOWEST_PRESSURE, input_, parameter

_PRESSURE = parameter("pressure", "Pa", "Pressure in the storage", 0, min=0)
_GREATEST_FLOW = parameter("flow", FLOW, "Greatest flow", UNLIMITED, min=0)
MAX_WITHDRAWAL = Curve("max_withdrawal", _PRESSURE, _GREATEST_FLOW)
MAX_INJECTION = Curve("max_injection", _PRESSURE, _GREATEST_FLOW)


@dataclass(frozen=True)
class Well(Device):
    """Joins a storage at a to the network at b, and holds a flow: pressures in, flow out.

        q = flow_rate,   −max_injection(pa) ≤ q ≤ max_withdrawal(pa)

    The storage is a Node with a volume. Withdrawal ends at its min_pressure and injection at its
    max_pressure, and neither takes the network beyond curtail_below and curtail_above. Without a
    curve for withdrawal it has no compressor for that, so gas leaves only while pa is above pb.
    """

    table = "storages"
    is_two_way = True
    settings = (
        input_("flow_rate", FLOW, "Set-point of the flow into the network", key="flow"),
        parameter("min_pressure", "Pa", "Least pressure at a", STANDARD_PRESSURE, min=0),
        parameter("max_pressure", "Pa", "Greatest pressure at a", NO_CEILING, min=LOWEST_PRESSURE),
        replace(CURTAIL_BELOW, description="Least pressure at b that it injects from"),
        replace(CURTAIL_ABOVE, description="Greatest pressure at b that it withdraws into"),
        RESISTANCE,
    )
    curves = (MAX_WITHDRAWAL, MAX_INJECTION)

    def _slacks(self, v: Values) -> tuple[Expr, Expr]:
        """How far the storage and the network are from the pressures that end the flow."""
        flows_freely = v[MAX_WITHDRAWAL.names("y")[0]] >= UNLIMITED
        stock = smaller(v.pa - v.min_pressure, select(flows_freely, v.inlet - v.pb, NO_CEILING))
        return (
            select(v.flow_rate < 0, v.max_pressure - v.pa, stock),
            select(v.flow_rate < 0, v.pb - v.curtail_below, v.curtail_above - v.pb),
        )

    def _curve(self, v: Values) -> Expr:
        return select(v.flow_rate < 0, MAX_INJECTION(v, v.pa), MAX_WITHDRAWAL(v, v.pa))

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        slack, curve, injects = smaller(*self._slacks(v)), self._curve(v), v.flow_rate < 0
        return (
            select(injects, -slack, slack),
            select(injects, larger(v.flow_rate, -curve), 0.0),
            select(injects, 0.0, smaller(v.flow_rate, curve)),
        )

    def mode(self, v: Values, q: Expr) -> Expr:
        own, network = self._slacks(v)
        flow, injects = ca.fabs(q) + TRICKLE, v.flow_rate < 0
        by_stock = select(injects, DeviceMode.full, DeviceMode.empty)
        by_curve = select(injects, DeviceMode.max_injection, DeviceMode.max_withdrawal)
        mode = select(network < own, DeviceMode.curtailed, by_stock)
        mode = select(flow >= NEARLY * self._curve(v), by_curve, mode)
        mode = select(flow >= NEARLY * ca.fabs(v.flow_rate), DeviceMode.flow, mode)
        return select(v.flow_rate == 0, DeviceMode.shut, mode)

    def idle_pressures(self, v: Values) -> tuple[Expr, Expr]:
        """It holds a flow, and so gives no part a pressure."""
        return 0.0, 0.0
