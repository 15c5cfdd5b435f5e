"""The pressure regulator."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..physics.algebra import Expr, select, smaller
from .base import Values
from .device import BYPASS, NO_CEILING, RESISTANCE, UNLIMITED, DeviceMode, is_on
from .station import MAX_FLOW, MIN_INLET_PRESSURE, OUTLET_PRESSURE, Station


@dataclass(frozen=True)
class Regulator(Station):
    """A regulator that lets gas down to its outlet pressure: pressures in, flow out.

        q = min(min(pa − d, outlet_pressure) − pb, pa − min_inlet_pressure) / resistance
        0 ≤ q ≤ max_flow

    The tightest limit acts. It opens fully when the inlet is too low for its set-point, and closes
    against backflow. d is the weight of the gas between its two heights.
    """

    table = "regulators"
    settings = (OUTLET_PRESSURE, BYPASS, RESISTANCE, MAX_FLOW, MIN_INLET_PRESSURE)

    def configure(self, given: Mapping[str, object]) -> dict[str, float]:
        if "outlet_pressure" in given:
            return {}
        if "max_flow" in given or "min_inlet_pressure" in given:
            return {"outlet_pressure": NO_CEILING}
        if given.get("bypass") != 1:
            raise ValueError(
                'needs an outlet_pressure, such as "40 bar", a max_flow, a min_inlet_pressure, '
                "or bypass = true"
            )
        return {}

    def holds(self, v: Values) -> Expr:
        return select(select(is_on(v.bypass), True, self.may_give_way(v)), 0.0, v.outlet_pressure)

    def passing_mode(self, v: Values, q: Expr) -> Expr:
        own = select(v.inlet > v.outlet_pressure, DeviceMode.holding, DeviceMode.open)
        return select(is_on(v.bypass), DeviceMode.open, self.limited_mode(v, q, own))

    def _target(self, v: Values) -> Expr:
        return smaller(v.inlet, v.outlet_pressure)

    def bends(self, v: Values) -> list[Expr]:
        rivals = self._target(v) - v.pb - self.inlet_slack(v)
        return [*super().bends(v), v.outlet_pressure - v.inlet, rivals]

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        bypassed = is_on(v.bypass)
        drive = smaller(self._target(v) - v.pb, self.inlet_slack(v))
        return (
            select(bypassed, v.inlet - v.pb, drive),
            select(bypassed, -UNLIMITED, 0.0),
            select(bypassed, UNLIMITED, v.max_flow),
        )

    def idle_pressures(self, v: Values) -> tuple[Expr, Expr]:
        passes = select(self.inlet_slack(v) > 0, v.max_flow > 0, False)
        return (
            select(is_on(v.bypass), v.pb + (v.pa - v.inlet), 0.0),
            select(is_on(v.bypass), v.inlet, select(passes, self._target(v), 0.0)),
        )
