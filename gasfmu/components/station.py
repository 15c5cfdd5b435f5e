"""The limits that regulators and compressors share."""

from dataclasses import dataclass

from ..physics.algebra import Expr, select
from .base import Values
from .device import NEARLY, NO_CEILING, UNLIMITED, Device, DeviceMode, uses_up
from .variables import FLOW, LOWEST_PRESSURE, PRESSURE, input_

OUTLET_PRESSURE = input_(
    "outlet_pressure", "Pa", "Set-point of the pressure at b", PRESSURE, min=LOWEST_PRESSURE
)
MAX_FLOW = input_("max_flow", FLOW, "Greatest flow", UNLIMITED, min=0)
MIN_INLET_PRESSURE = input_("min_inlet_pressure", "Pa", "Least pressure at a", 0, min=0)
MAX_OUTLET_PRESSURE = input_(
    "max_outlet_pressure", "Pa", "Greatest pressure at b", NO_CEILING, min=LOWEST_PRESSURE
)
LIMITS = (MAX_FLOW, MIN_INLET_PRESSURE, MAX_OUTLET_PRESSURE)


@dataclass(frozen=True)
class Station(Device):
    """A device with a greatest flow and a least inlet pressure. A bypass has neither."""

    def inlet_slack(self, v: Values) -> Expr:
        """How far the inlet is above its least pressure."""
        return select(v.min_inlet_pressure > 0, v.pa - v.min_inlet_pressure, NO_CEILING)

    def limited_mode(self, v: Values, q: Expr, otherwise: Expr) -> Expr:
        """The mode of a limit that acts, or else `otherwise`."""
        mode = select(uses_up(self.inlet_slack(v), v, q), DeviceMode.min_inlet_pressure, otherwise)
        return select(q >= NEARLY * v.max_flow, DeviceMode.max_flow, mode)

    def may_give_way(self, v: Values) -> Expr:
        """Whether a limit is set, so that no outlet pressure contradicts its set-point."""
        return select(v.min_inlet_pressure > 0, True, v.max_flow < UNLIMITED)
