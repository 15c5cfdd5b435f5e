"""The centrifugal pump."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..physics.algebra import Expr, clamp, larger, select
from ..physics.pipe import GRAVITY
from .base import WORK, Balance, Formulas, Values
from .curve import Curve
from .device import BYPASS, RESISTANCE, UNLIMITED, Device, is_on, switch
from .variables import FLOW, GAS, LOWEST_PRESSURE, output, parameter

HEAD_CURVE = Curve(
    "curve",
    parameter("flow", FLOW, "Volume flow at the inlet", 0, min=0),
    parameter("head", "m", "Head", 50, min=0),
)
SHAFT_POWER = output("power", "W", "Shaft power")
AT_STANDSTILL = 1e11
"""In Pa per m³/s: steeper than any curve, so Newton's method shuts a pump only for backflow."""


@dataclass(frozen=True)
class Pump(Device):
    """A pump whose head falls with its flow along a curve: pressures in, flow out.

        pb − pa = ρ g curve(V) − resistance q,   V = q ρn/ρ,   q ≥ 0
        power = max(pb − pa, 0) V / efficiency

    ρ is the density at the inlet. The curve is straight between its points and level before the
    first. Beyond the last it goes on as between the last two, so a flow that is forced through
    ends up losing pressure. No liquid flows back. Between two heights, pa is less its weight.
    """

    table = "pumps"
    settings = (
        BYPASS,
        switch("running", "Stopped and not bypassed, it lets nothing pass", True),
        parameter("efficiency", "1", "Hydraulic over shaft power", 0.75, min=0.01, max=1),
        RESISTANCE,
    )
    curves = (HEAD_CURVE,)
    extras = GAS
    readings = (SHAFT_POWER, WORK)

    def configure(self, given: Mapping[str, Any]) -> dict[str, float]:
        if "curve" not in given:
            raise ValueError('needs a curve, such as [["0 m3/h", "60 m"], ["400 m3/h", "45 m"]]')
        for number, ((_, head), (_, following)) in enumerate(pairwise(given["curve"]), 2):
            if following > head:
                raise ValueError(
                    f"at point {number} of its curve the head rises with the flow, so one head "
                    "would have two flows; start the curve at its highest point"
                )
        return {}

    def conditions(self, v: Values) -> Formulas:
        falling = 1.0
        for is_used, (_, head), (_, following) in self._stretches(v):
            falling = select(is_used, (following <= head) * falling, falling)
        return super().conditions(v) | {"curve.y must not rise from point to point": falling}

    def _stretches(self, v: Values) -> list[tuple[Expr, tuple[Expr, Expr], tuple[Expr, Expr]]]:
        """For each two points that follow each other: whether the curve has them, and both."""
        xs, ys = ([v[name] for name in HEAD_CURVE.names(axis)] for axis in "xy")
        pairs = pairwise(zip(xs, ys, strict=True))
        return [(i < v["curve.points"], *pair) for i, pair in enumerate(pairs, 1)]

    def _tail(self, v: Values) -> tuple[Expr, Expr, Expr]:
        """The flow and the head at the last point, and how steeply the head falls there."""
        flow, head, fall = v["curve.x[1]"], v["curve.y[1]"], 0.0
        for is_used, (x0, y0), (x1, y1) in self._stretches(v):
            flow, head = select(is_used, x1, flow), select(is_used, y1, head)
            fall = select(is_used, (y0 - y1) / select(is_used, x1 - x0, 1.0), fall)
        return flow, head, fall

    def _inlet_state(self, v: Values) -> tuple[Expr, Expr]:
        """The pressure of a metre of head, and the room that a standard m³ takes."""
        density = v.gas.density(larger(v.pa, LOWEST_PRESSURE))
        return GRAVITY * density, v.gas.rho_n / density

    def _surplus(self, v: Values, head: Expr, volume: Expr) -> Expr:
        """What it gives at this point of its curve, beyond the pressure at b."""
        weight, room = self._inlet_state(v)
        return v.inlet - v.pb + weight * head - v.resistance * volume / room

    def _delivered(self, v: Values) -> Expr:
        """The flow while it runs: the sum of what it gets through of each stretch of the curve."""
        (weight, room), (flow, head, fall) = self._inlet_state(v), self._tail(v)
        loss = v.resistance / room
        volume = clamp(self._surplus(v, v["curve.y[1]"], 0.0) / loss, 0.0, v["curve.x[1]"])
        for is_used, (x0, y0), (x1, y1) in self._stretches(v):
            width = select(is_used, x1 - x0, 1.0)
            slope = loss + weight * select(is_used, (y0 - y1) / width, 0.0)
            volume += select(is_used, clamp(self._surplus(v, y0, x0) / slope, 0.0, width), 0.0)
        return (volume + larger(self._surplus(v, head, flow), 0.0) / (loss + weight * fall)) / room

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        bypassed = is_on(v.bypass)
        return (
            select(bypassed, v.inlet - v.pb, v.resistance * self._delivered(v)),
            select(bypassed, -UNLIMITED, 0.0),
            select(bypassed, UNLIMITED, select(is_on(v.running), UNLIMITED, 0.0)),
        )

    def law(self, v: Values, q: Expr) -> Balance:
        volume, (flow, _, fall) = q * self._inlet_state(v)[1], self._tail(v)
        # At the first point itself the slope is that of the first stretch.
        head = v["curve.y[1]"] - select(volume > flow, fall * (volume - flow), 0.0)
        for is_used, (x0, y0), (x1, y1) in self._stretches(v):
            share = (volume - x0) / select(is_used, x1 - x0, 1.0)
            share = select(volume > x1, 1.0, select(volume < x0, 0.0, share))
            head += select(is_used, (y1 - y0) * share, 0.0)
        surplus, shut = self._surplus(v, head, volume), -AT_STANDSTILL * q
        own = select(is_on(v.running), select(surplus < shut, shut, surplus), shut)
        return Balance(0.0, select(is_on(v.bypass), v.inlet - v.pb - v.resistance * q, own))

    def bends(self, v: Values) -> list[Expr]:
        return [self._surplus(v, v["curve.y[1]"], 0.0)]

    def idle_pressures(self, v: Values) -> tuple[Expr, Expr]:
        lifted = v.pb + self._surplus(v, v["curve.y[1]"], 0.0)
        return (
            select(is_on(v.bypass), v.pb + (v.pa - v.inlet), 0.0),
            select(is_on(v.bypass), v.inlet, select(is_on(v.running), lifted, 0.0)),
        )

    def read(self, v: Values, q: Expr) -> Formulas:
        work = larger(v.pb - v.inlet, 0.0) * self._inlet_state(v)[1] / v.efficiency
        work = select(is_on(v.bypass), 0.0, select(is_on(v.running), work, 0.0))
        return {SHAFT_POWER.name: work * larger(q, 0.0), WORK.name: work}
