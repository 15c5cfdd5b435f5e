"""How a fluid's enthalpy, room and viscosity change with its temperature, as one table.

Each of the three is  T/T0 · Σ factor[k][j] x^k θ^j,  with x = p/100 bar and θ = T0/T − 1. An
ideal gas needs only the first two powers of θ, and the departure of a real one is close to a
polynomial in them. For a mix of tracked gases, the tables of some *terms* are added up, with
weights as in `blending`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from .algebra import Expr, smaller
from .gas import SERIES_UNIT

PRESSURE_POWERS = 7
"""The powers of x go from 0 to one less than this."""
ROOM_POWERS = 6
"""The room has only this many of them, as only its ratio to that at T0 is used."""
VISCOSITY_POWERS = 3
"""The same for the viscosity."""
THETA_POWERS = 6
"""The powers of θ go from 0 to one less than this."""
STEEL = 3.67e6
"""The heat capacity of a pipe's wall, in J/(m³ K)."""


class Property(IntEnum):
    enthalpy = 0
    """In J per standard m³. That of the thin gas at T0 is zero."""
    room = 1
    """The volume of a standard m³. For a gas it is multiplied by the pressure."""
    viscosity = 2


@dataclass(frozen=True)
class HeatTable:
    """In its methods, `shares` has an entry for each named gas: a number, an array or a symbol."""

    temperature: float
    """T0, at which the fluid has the density and the viscosity of its `Gas`."""
    terms: tuple[tuple[int, int, int], ...]
    """Each has the weight share[first] · share[second]^order, where share[0] is the own gas's."""
    factors: tuple[float, ...]
    """By term, `Property`, power of x and power of θ."""
    limit: float
    """Above this pressure all three stay as they are there."""
    coldest: tuple[float, float, float]
    """It holds down to min(a + b p, c), for these a, b and c."""
    hottest: float

    @cached_property
    def table(self) -> Any:
        shape = len(self.terms), len(Property), PRESSURE_POWERS, THETA_POWERS
        return np.reshape(self.factors, shape)

    def value(
        self, which: Property, p: Expr, temperature: Expr, shares: Sequence[Expr] = ()
    ) -> Expr:
        every = [1 - sum(shares), *shares]
        x, theta = smaller(p, self.limit) * (1 / SERIES_UNIT), self.temperature / temperature - 1
        total = 0.0
        for (first, second, order), table in zip(self.terms, self.table[:, which], strict=True):
            if max(first, second) < len(every):
                own = _polynomial([_polynomial(row.tolist(), theta) for row in table], x)
                total = total + every[first] * every[second] ** order * own
        return total * temperature / self.temperature

    def ratio(
        self, which: Property, p: Expr, temperature: Expr, shares: Sequence[Expr] = ()
    ) -> Expr:
        """The room or the viscosity over that at T0 and the same pressure."""
        return self.value(which, p, temperature, shares) / self.value(
            which, p, self.temperature, shares
        )


def _polynomial(factors: Sequence[Expr], x: Expr) -> Expr:
    total = factors[-1]
    for factor in reversed(factors[:-1]):
        total = total * x + factor
    return total
