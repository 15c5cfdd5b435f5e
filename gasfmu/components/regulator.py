"""The pressure regulator."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..physics.algebra import Expr, select, smaller
from .base import Values
from .device import BYPASS, RESISTANCE, UNLIMITED, Device, DeviceMode, is_on
from .variables import LOWEST_PRESSURE, PRESSURE, input_

OUTLET_PRESSURE = input_(
    "outlet_pressure", "Pa", "Set-point of the pressure at b", PRESSURE, min=LOWEST_PRESSURE
)


@dataclass(frozen=True)
class Regulator(Device):
    """A regulator that lets gas down to its outlet pressure: pressures in, flow out.

        q = max(min(pa − d, outlet_pressure) − pb, 0) / resistance

    It opens fully when the inlet is too low, and closes against backflow. d is the weight of the
    gas between its two heights.
    """

    table = "regulators"
    settings = (OUTLET_PRESSURE, BYPASS, RESISTANCE)

    def configure(self, given: Mapping[str, object]) -> dict[str, float]:
        if "outlet_pressure" not in given and given.get("bypass") != 1:
            raise ValueError('needs an outlet_pressure, such as "40 bar", or bypass = true')
        return {}

    def holds(self, v: Values) -> Expr:
        return select(is_on(v.bypass), 0.0, v.outlet_pressure)

    def passing_mode(self, v: Values, q: Expr) -> Expr:
        target = self.holds(v)
        return select(
            select(target > 0, v.inlet > target, False), DeviceMode.holding, DeviceMode.open
        )

    def bends(self, v: Values) -> list[Expr]:
        return [*super().bends(v), v.outlet_pressure - v.inlet]

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        bypassed = is_on(v.bypass)
        target = select(bypassed, v.inlet, smaller(v.inlet, v.outlet_pressure))
        return target - v.pb, select(bypassed, -UNLIMITED, 0.0), UNLIMITED
