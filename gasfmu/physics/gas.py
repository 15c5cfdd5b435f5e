"""Properties of an isothermal gas, and its equation of state."""

from dataclasses import dataclass
from functools import cached_property

import casadi as ca

from .algebra import Expr, larger, select, smaller

STANDARD_PRESSURE = 101325.0
STANDARD_TEMPERATURE = 273.15
MOLAR_GAS_CONSTANT = 8.314462618
PAPAY_LIMIT = 150e5
SERIES_TERMS, SERIES_UNIT, SERIES_LIMIT = 8, 100e5, 200e5
"""The terms `z_1`, `z_2`, ... are for powers of p in this unit, and by default hold up to this
pressure."""
VISCOSITY_TERMS = 3
AIR_DENSITY = 1.29305
"""Of dry air at standard conditions, by ISO 6976."""


@dataclass(frozen=True)
class Gas:
    """A fluid at one temperature, in SI units. Zero stands for "not given".

    The density is `ρ = (p + offset) / c²(p)`. A gas has no offset and `c² = Z(p) Rs T`.
    A liquid, marked by its bulk modulus K, has `c² = K/ρn` and the offset `K − pn`.
    Z is Papay's formula or a fixed `compressibility`, plus `z_1 x + z_2 x² + ...` in x = p/100 bar.
    The viscosity rises by the factor `1 + viscosity_1 x + viscosity_2 x² + viscosity_3 x³`.
    """

    specific_gas_constant: Expr
    viscosity: Expr
    critical_pressure: Expr
    critical_temperature: Expr
    calorific_value: Expr
    isentropic_exponent: Expr
    temperature: Expr = 288.15
    standard_density: Expr = 0.0
    compressibility: Expr = 0.0
    bulk_modulus: Expr = 0.0
    z_1: Expr = 0.0
    z_2: Expr = 0.0
    z_3: Expr = 0.0
    z_4: Expr = 0.0
    z_5: Expr = 0.0
    z_6: Expr = 0.0
    z_7: Expr = 0.0
    z_8: Expr = 0.0
    series_limit: Expr = SERIES_LIMIT
    viscosity_1: Expr = 0.0
    viscosity_2: Expr = 0.0
    viscosity_3: Expr = 0.0

    @property
    def base(self) -> "Gas":
        """The gas in whose standard volumes capacities are reckoned. See `LocalGas`."""
        return self

    def volume_ratio(self, p: Expr) -> tuple[Expr, Expr]:
        """How many times the room of the `base` a standard volume takes, and the slope of that."""
        return 1.0, 0.0

    @property
    def relative_density(self) -> Expr:
        return self.rho_n / AIR_DENSITY

    @property
    def wobbe_index(self) -> Expr:
        """Gross, in joules per standard m³."""
        return self.calorific_value * self.rho_n / self.relative_density**0.5

    def viscosity_at(self, p: Expr) -> Expr:
        """Beyond the limit of its series it stays as it is there."""
        terms = self.viscosity_1, self.viscosity_2, self.viscosity_3
        x = smaller(p, self.series_limit) * (1 / SERIES_UNIT)
        rise = ((terms[2] * x + terms[1]) * x + terms[0]) * x
        return self.viscosity * (1 + select(sum(term * term for term in terms) > 0, rise, 0.0))

    @property
    def is_liquid(self) -> Expr:
        return self.bulk_modulus > 0

    @cached_property
    def z_coefficients(self) -> tuple[Expr, Expr, Expr]:
        """(z0, z1, z2) of `Z = z0 − z1 p + z2 p²` at the gas's temperature."""
        return self._papay(self.temperature)

    def _papay(self, temperature: Expr) -> tuple[Expr, Expr, Expr]:
        fixed = select(self.is_liquid, 1.0, self.compressibility)
        reduced = temperature / self.critical_temperature
        return (
            select(fixed > 0, fixed, 1.0),
            select(fixed > 0, 0.0, 3.52 * ca.exp(-2.26 * reduced) / self.critical_pressure),
            select(fixed > 0, 0.0, 0.274 * ca.exp(-1.878 * reduced) / self.critical_pressure**2),
        )

    def z(self, p: Expr) -> Expr:
        """The compressibility factor."""
        return _polynomial(self.z_coefficients, p) + select(
            self.has_series, self._series(p)[0], 0.0
        )

    @cached_property
    def has_series(self) -> Expr:
        return sum(term * term for term in self.series_terms) > 0

    @cached_property
    def series_terms(self) -> list[Expr]:
        return [getattr(self, f"z_{i}") for i in range(1, SERIES_TERMS + 1)]

    def z_with_slope(self, p: Expr) -> tuple[Expr, Expr]:
        _, z1, z2 = self.z_coefficients
        series, slope = self._series(p)
        return _polynomial(self.z_coefficients, p) + series, 2 * z2 * p - z1 + slope

    def _series(self, p: Expr) -> tuple[Expr, Expr]:
        """Its sum and its slope. Beyond its limit a series would swing, so it goes on as a line
        that never falls."""
        x, top, total, slope = p * (1 / SERIES_UNIT), self.series_limit / SERIES_UNIT, 0.0, 0.0
        beyond = larger(x - top, 0.0)
        within = x - beyond
        for term in reversed(self.series_terms):
            total, slope = (total + term) * within, slope * within + total + term
        rise = larger(sum((i + 1) * top**i * z for i, z in enumerate(self.series_terms)), 0.0)
        return total + rise * beyond, select(x > top, rise, slope) * (1 / SERIES_UNIT)

    @cached_property
    def rho_n(self) -> Expr:
        """The density at standard conditions, which turns volume flow into mass flow."""
        z = _polynomial(self._papay(STANDARD_TEMPERATURE), STANDARD_PRESSURE)
        z += self._series(STANDARD_PRESSURE)[0]
        derived = STANDARD_PRESSURE / (z * self.specific_gas_constant * STANDARD_TEMPERATURE)
        return select(self.standard_density > 0, self.standard_density, derived)

    @cached_property
    def offset(self) -> Expr:
        return select(self.is_liquid, self.bulk_modulus - STANDARD_PRESSURE, 0.0)

    @cached_property
    def ideal_c2(self) -> Expr:
        """The square of the speed of sound at Z = 1."""
        gas = self.specific_gas_constant * self.temperature
        return select(self.is_liquid, self.bulk_modulus / self.rho_n, gas)

    def c2(self, p: Expr) -> Expr:
        """The square of the isothermal speed of sound."""
        return self.z(p) * self.ideal_c2

    def density(self, p: Expr) -> Expr:
        return (p + self.offset) / self.c2(p)


def _polynomial(coefficients: tuple[Expr, Expr, Expr], p: Expr) -> Expr:
    z0, z1, z2 = coefficients
    return z0 + (z2 * p - z1) * p
