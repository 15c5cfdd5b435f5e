"""A hole through which gas escapes: a leak, a vent or a rupture."""

import math
from dataclasses import dataclass

import casadi as ca

from ..physics.algebra import Expr, larger, select
from ..physics.gas import STANDARD_PRESSURE
from .base import Balance, Values
from .device import MARGIN, UNLIMITED, DeviceMode, bounded, is_on, switch
from .tap import Tap
from .variables import GAS, LOWEST_PRESSURE, parameter

CREEPING_PRESSURE = 1e-4
"""In Pa: below this difference the flow is linear in it, which keeps its slope finite."""


@dataclass(frozen=True)
class Leak(Tap):
    """A hole to the open air: pressure in, flow out.

        ρn q = discharge_coefficient A sqrt(2κ/(κ − 1) ρ pa (r^(2/κ) − r^((κ + 1)/κ)))
        r = max(ambient_pressure/pa, (2/(κ + 1))^(κ/(κ − 1)))

    The flow chokes where the second value is the greater one. ρ is the density at pa. A liquid
    has sqrt(2 ρ (pa − ambient_pressure)) in place of the root. No air ever enters.
    """

    table = "leaks"
    settings = (
        switch("open", "The hole is open", True),
        parameter("diameter", "m", "Diameter of the hole", 0.05, min=1e-5, required=True),
        parameter("discharge_coefficient", "1", "Flow over that of a nozzle", 1, min=0.01, max=1),
        parameter(
            "ambient_pressure", "Pa", "Pressure outside", STANDARD_PRESSURE, min=LOWEST_PRESSURE
        ),
    )
    extras = GAS

    def _choking_pressure(self, v: Values) -> Expr:
        kappa = v.gas.isentropic_exponent
        return v.ambient_pressure * ((kappa + 1) / 2) ** (kappa / (kappa - 1))

    def _useful_drop(self, v: Values) -> Expr:
        """The square of the mass flux over 2ρ. Near the ambient pressure it is the difference."""
        kappa = v.gas.isentropic_exponent
        ratio = v.ambient_pressure / select(self._chokes(v), self._choking_pressure(v), v.pa)
        expanding = v.pa * kappa / (kappa - 1) * (ratio ** (2 / kappa) - ratio ** (1 + 1 / kappa))
        is_plain = select(v.gas.is_liquid, True, v.pa < v.ambient_pressure)
        return select(is_plain, v.pa - v.ambient_pressure, expanding)

    def _chokes(self, v: Values) -> Expr:
        return select(v.gas.is_liquid, False, v.pa > self._choking_pressure(v))

    def _conductance(self, v: Values) -> Expr:
        """The flow over the root of the useful drop."""
        area = v.discharge_coefficient * math.pi / 4 * v.diameter**2
        return area / v.gas.rho_n * ca.sqrt(2 * v.gas.density(v.pa))

    def _root(self, v: Values) -> Expr:
        return ca.sqrt(larger(self._useful_drop(v), CREEPING_PRESSURE))

    def flow(self, v: Values) -> Expr:
        free = self._conductance(v) * larger(self._useful_drop(v), 0.0) / self._root(v)
        return select(is_on(v.open), free, 0.0)

    def law(self, v: Values, q: Expr) -> Balance:
        """It is linear in a flow that is too low, and quadratic in one that is too high. So
        Newton's method neither overshoots from rest, nor below the ambient pressure."""
        root = q / self._conductance(v)
        excess = self._useful_drop(v) - root * larger(self._root(v), root)
        return Balance(0.0, bounded(excess, q, 0.0, select(is_on(v.open), UNLIMITED, 0.0)))

    def mode(self, v: Values, q: Expr) -> Expr:
        passing = select(self._chokes(v), DeviceMode.choked, DeviceMode.open)
        return select(is_on(v.open), passing, DeviceMode.shut)

    def kinks(self, v: Values) -> list[Expr]:
        return [v.pa * (1 + side * MARGIN) - v.ambient_pressure for side in (1, -1)]
