"""Elements that are open or shut."""

from dataclasses import dataclass

from ..physics.algebra import Expr, select
from .base import Values
from .device import RESISTANCE, UNLIMITED, Device, is_on, switch


@dataclass(frozen=True)
class ShortPipe(Device):
    """A connection with no length: pressures in, flow out.

        q = (pa − d − pb) / resistance

    d is the weight of the gas between its two heights.
    Like all elements without inertia, it needs a master that iterates, or model exchange.
    """

    table = "short_pipes"
    is_two_way = True
    settings = (RESISTANCE,)
    linear = ohmic = True

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        return v.inlet - v.pb, -UNLIMITED, UNLIMITED


@dataclass(frozen=True)
class Valve(Device):
    """A valve that is open or shut: pressures in, flow out.

        q = (pa − d − pb) / resistance   while open, and 0 while shut

    d is the weight of the gas between its two heights.
    """

    table = "valves"
    is_two_way = True
    settings = (switch("open", "The valve is open", True), RESISTANCE)
    linear = True

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        most = select(is_on(v.open), UNLIMITED, 0.0)
        return v.inlet - v.pb, -most, most


@dataclass(frozen=True)
class CheckValve(Device):
    """A valve that lets gas pass from a to b only: pressures in, flow out.

        q = max(pa − d − pb, 0) / resistance

    d is the weight of the gas between its two heights.
    """

    table = "check_valves"
    settings = (RESISTANCE,)

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        return v.inlet - v.pb, 0.0, UNLIMITED
