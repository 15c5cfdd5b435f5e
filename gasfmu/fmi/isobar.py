"""A `HeatTable` at one pressure, in symbols, with the slopes that a balance of energy needs."""

from typing import NamedTuple

from ..physics.algebra import Expr, clamp, select, smaller
from ..physics.gas import SERIES_UNIT, Gas
from ..physics.heat import HeatTable, Property

NEWTON_STEPS = 3
"""They find a temperature to a millikelvin from 100 K away."""


class Sloped(NamedTuple):
    value: Expr
    slope: Expr


def _polynomial(factors: list[Expr], x: Expr) -> Sloped:
    value, slope = factors[-1], 0.0
    for factor in reversed(factors[:-1]):
        value, slope = value * x + factor, slope * x + value
    return Sloped(value, slope)


class Isobar:
    """Amounts are standard m³. Beyond the table the enthalpy goes on as a straight line, and all
    else stays as it is."""

    def __init__(self, table: HeatTable, gas: Gas, p: Expr) -> None:
        self._table, self._gas, self._p = table, gas, p
        x, per_pascal = smaller(p, table.limit) / SERIES_UNIT, select(p > table.limit, 0.0, 1.0)
        series = [[_polynomial(row.tolist(), x) for row in own.T] for own in table.table[0]]
        self._values = [[term.value for term in own] for own in series]
        self._rises = [[term.slope * per_pascal / SERIES_UNIT for term in own] for own in series]

    def _within(self, temperature: Expr) -> Expr:
        level, slope, cap = self._table.coldest
        return clamp(temperature, smaller(level + slope * self._p, cap), self._table.hottest)

    def _at(self, series: list[Expr], temperature: Expr) -> Sloped:
        """With its slope against the temperature."""
        ratio = self._table.temperature / self._within(temperature)
        value, rise = _polynomial(series, ratio - 1)
        return Sloped(value / ratio, (value - ratio * rise) / self._table.temperature)

    def enthalpy(self, temperature: Expr) -> Sloped:
        """With the heat capacity."""
        value, slope = self._at(self._values[Property.enthalpy], temperature)
        return Sloped(value + slope * (temperature - self._within(temperature)), slope)

    def temperature(self, enthalpy: Expr, guess: Expr) -> Expr:
        for _ in range(NEWTON_STEPS):
            value, slope = self.enthalpy(guess)
            guess = guess + (enthalpy - value) / slope
        return guess

    def packing(self, temperature: Expr) -> Expr:
        """The amount in one m³."""
        room = self._at(self._values[Property.room], temperature).value
        return (1.0 if self._gas.is_liquid else self._p) / room

    def compression(self, temperature: Expr) -> Expr:
        """The heat, in J, that a pascal more sets free in one m³."""
        rise = self._at(self._rises[Property.enthalpy], temperature).value
        return 1 - self.packing(temperature) * rise

    def capacity(self, temperature: Expr) -> Expr:
        """The heat capacity of one m³."""
        return self.packing(temperature) * self.enthalpy(temperature).slope

    def viscosity(self, temperature: Expr) -> Expr:
        """Over that at the table's own temperature."""
        series = self._values[Property.viscosity]
        return self._at(series, temperature).value / series[0]

    def swell(self, temperature: Expr) -> Sloped:
        """The room over that at the table's own temperature, and its slope against the pressure."""
        series, rises = self._values[Property.room], self._rises[Property.room]
        ratio = self._at(series, temperature).value / series[0]
        return Sloped(ratio, (self._at(rises, temperature).value - ratio * rises[0]) / series[0])

    def stiffening(self, temperature: Expr, wall: Expr) -> Expr:
        """The slope of the `swell` while no heat leaves. `wall` is a heat capacity for each m³."""
        series = self._values[Property.room]
        warming = self.compression(temperature) / (self.capacity(temperature) + wall)
        by_temperature = self._at(series, temperature).slope / series[0]
        return self.swell(temperature).slope + by_temperature * warming

    def isentrope(self, temperature: Expr) -> tuple[Expr, Expr]:
        """−d ln p/d ln v and d ln T/d ln p of a gas."""
        room = self._at(self._values[Property.room], temperature)
        rise = self._p * self.compression(temperature) / self.capacity(temperature)
        by_pressure = self._at(self._rises[Property.room], temperature).value
        exponent = 1 / (1 - (self._p * by_pressure + room.slope * rise) / room.value)
        return exponent, rise / self._within(temperature)
