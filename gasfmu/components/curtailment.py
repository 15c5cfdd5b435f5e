"""What holds back a node's load at a low pressure, and its feed at a high one."""

from dataclasses import dataclass

import casadi as ca

from ..physics.algebra import Expr, clamp, larger, select
from .base import Balance, Formulas, Values
from .device import MARGIN, NO_CEILING, RESISTANCE, DeviceMode
from .tap import DRAWN, Tap
from .variables import FLOW, LOWEST_PRESSURE, input_, output, parameter

CURTAIL_BELOW = parameter("curtail_below", "Pa", "Least pressure that serves the load", 0, min=0)
CURTAIL_ABOVE = parameter(
    "curtail_above", "Pa", "Greatest pressure that takes the feed", NO_CEILING, min=LOWEST_PRESSURE
)
UNSERVED = output("unserved", FLOW, "Part of the load or the feed that is held back", min=0)
STEEP = 1e10
"""In Pa per m³/s: how a flow beyond its bounds weighs against the pressure. It only steers
Newton's method, which should look for the flow between its bounds first."""
NOTICEABLE = 1e-6
"""A load or a feed counts as curtailed once this share of it is held back."""


@dataclass(frozen=True)
class Curtailment(Tap):
    """Takes back what a node's load or feed cannot have: pressure in, flow out.

        served load = (pa − curtail_below) / resistance,   between 0 and the load
        served feed = (curtail_above − pa) / resistance,   between 0 and the feed

    Give it the `demand` and the `injection` that the node gets, and connect `qa` to one of that
    node's flow inputs. A negative injection is a load, and a negative demand is a feed.
    """

    table = "nodes"
    settings = (
        input_("demand", FLOW, "Flow that is to leave the node"),
        input_("injection", FLOW, "Flow that is to enter the node"),
        CURTAIL_BELOW,
        CURTAIL_ABOVE,
        RESISTANCE,
    )
    readings = (DRAWN, UNSERVED)

    def conditions(self, v: Values) -> Formulas:
        return {"curtail_below must lie below curtail_above": v.curtail_below < v.curtail_above}

    def _side(self, v: Values) -> tuple[Expr, Expr, Expr]:
        """For the nearer of the two limits: 1 for the feed or −1 for the load, the flow that is
        wanted, and how far the pressure is inside the limit."""
        is_low = 2 * v.pa < v.curtail_below + v.curtail_above
        load = larger(v.demand, 0.0) + larger(0.0, -v.injection)
        feed = larger(v.injection, 0.0) + larger(0.0, -v.demand)
        slack = select(is_low, v.pa - v.curtail_below, v.curtail_above - v.pa)
        return select(is_low, -1.0, 1.0), select(is_low, load, feed), slack

    def flow(self, v: Values) -> Expr:
        sign, wanted, slack = self._side(v)
        return sign * (wanted - clamp(slack / v.resistance, 0.0, wanted))

    def law(self, v: Values, q: Expr) -> Balance:
        sign, wanted, slack = self._side(v)
        served = wanted - sign * q
        excess = clamp(slack - v.resistance * served, -STEEP * served, STEEP * sign * q)
        return Balance(0.0, -sign * excess)

    def mode(self, v: Values, q: Expr) -> Expr:
        """It counts as shut while it holds nothing back."""
        _, wanted, _ = self._side(v)
        acts = select(wanted > 0, ca.fabs(q) > NOTICEABLE * wanted, False)
        return select(acts, DeviceMode.curtailed, DeviceMode.shut)

    def read(self, v: Values, q: Expr) -> Formulas:
        return super().read(v, q) | {UNSERVED.name: ca.fabs(q)}

    def kinks(self, v: Values) -> list[Expr]:
        _, wanted, slack = self._side(v)
        bends = slack, slack - v.resistance * wanted
        return [bend + side * MARGIN * v.pa for bend in bends for side in (1, -1)]
