"""A local pressure loss, such as a filter or a meter."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import casadi as ca

from ..physics.algebra import Expr, clamp, larger, select
from .base import Balance, Values
from .device import NEARLY, RESISTANCE, TRICKLE, UNLIMITED, Device, DeviceMode
from .variables import GAS, parameter

SLIP_FLOW = 1e7
"""Newton's method tries standstill before it reverses a flow below about this many m³/s."""


@dataclass(frozen=True)
class Resistor(Device):
    """A local loss by a drag factor or of a fixed size: pressures in, flow out.

        pa − pb = drag_factor ρn² q |q| / (2 A² ρ) + pressure_loss sign(q) + resistance q

    ρ is the density upstream. No gas flows while the difference is below a fixed loss. With a
    drag factor, the flow of a gas chokes at that of a nozzle, at the upstream pressure p:

        ρn |q| ≤ A sqrt(κ ρ p (2/(κ + 1))^((κ + 1)/(κ − 1)) / max(drag_factor, 1))

    Between two heights, pa is less the weight of the gas.
    """

    table = "resistors"
    is_two_way = True
    settings = (
        parameter("drag_factor", "1", "Loss over the dynamic pressure", 0, min=0),
        parameter("diameter", "m", "Diameter to which the drag factor refers", 0.6, min=1e-3),
        parameter("pressure_loss", "Pa", "Fixed loss", 0, min=0, difference=True),
        RESISTANCE,
    )
    extras = GAS

    def configure(self, given: Mapping[str, object]) -> dict[str, float]:
        if "drag_factor" not in given and "pressure_loss" not in given:
            raise ValueError("needs a drag_factor with a diameter, or a pressure_loss")
        if "drag_factor" in given and "diameter" not in given:
            raise ValueError('a drag_factor needs the diameter it refers to, such as "0.6 m"')
        return {}

    def _drag(self, v: Values) -> Expr:
        flux = v.gas.rho_n / (math.pi / 4 * v.diameter**2)
        return v.drag_factor * flux**2 / 2 / v.gas.density(larger(v.inlet, v.pb))

    def _choked_flow(self, v: Values) -> Expr:
        gas, p = v.gas, larger(v.inlet, v.pb)
        kappa = gas.isentropic_exponent
        nozzle = kappa * (2 / (kappa + 1)) ** ((kappa + 1) / (kappa - 1))
        flux = ca.sqrt(nozzle / larger(v.drag_factor, 1.0) * gas.density(p) * p)
        chokes = select(gas.is_liquid, False, v.drag_factor > 0)
        return select(chokes, math.pi / 4 * v.diameter**2 / gas.rho_n * flux, UNLIMITED)

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        """Solves the quadratic for the flow, and gives what is left to drive it."""
        drop = v.inlet - v.pb - clamp(v.inlet - v.pb, -v.pressure_loss, v.pressure_loss)
        root = ca.sqrt(1 + 4 * self._drag(v) * ca.fabs(drop) / v.resistance**2)
        most = self._choked_flow(v)
        return 2 * drop / (1 + root), -most, most

    def bends(self, v: Values) -> list[Expr]:
        return [ca.fabs(v.inlet - v.pb) - v.pressure_loss]

    def law(self, v: Values, q: Expr) -> Balance:
        left = v.inlet - v.pb - (v.resistance + self._drag(v) * ca.fabs(q)) * q
        sticking = -(v.pressure_loss / SLIP_FLOW + v.resistance) * q
        excess = clamp(sticking, left - v.pressure_loss, left + v.pressure_loss)
        # Near the choked flow the two sides of the choice weigh alike, so Newton's method
        # does not jump from one to the other.
        most = self._choked_flow(v)
        weight = v.resistance + 2 * self._drag(v) * most
        return Balance(0.0, clamp(excess, weight * (-most - q), weight * (most - q)))

    def mode(self, v: Values, q: Expr) -> Expr:
        dragging = select(
            ca.fabs(q) >= NEARLY * self._choked_flow(v), DeviceMode.choked, DeviceMode.throttling
        )
        stuck = select(v.pressure_loss > 0, ca.fabs(q) <= TRICKLE, False)
        return select(stuck, DeviceMode.shut, select(v.drag_factor > 0, dragging, DeviceMode.open))

    def idle_pressures(self, v: Values) -> tuple[Expr, Expr]:
        at_a = v.pb + (v.pa - v.inlet)
        return larger(at_a - v.pressure_loss, 0.0), larger(v.inlet - v.pressure_loss, 0.0)
