"""Fits the `HeatTable` of a case's fluids.

A gas with a composition follows GERG-2008. One with Papay's formula or a given Z has the enthalpy
that this Z implies, and a constant heat capacity while it is thin.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from .gas import MOLAR_GAS_CONSTANT, SERIES_UNIT, STANDARD_TEMPERATURE
from .gerg import sample, sample_pressures
from .heat import PRESSURE_POWERS, ROOM_POWERS, THETA_POWERS, VISCOSITY_POWERS, HeatTable, Property
from .mixing import Fluid, mixed_composition

GAS_RANGE = 200.0, 450.0
"""In K: the temperatures that are fitted, and more where that of the case is near an end."""
LIQUID_RANGE = 273.15, 403.15
"""The same for a liquid."""
USUAL_RANGE = 245.0, 345.0
"""Between these temperatures the fit is held several times as tightly."""
LEAST_Z = 0.55
"""A denser gas is close to condensing, and no polynomial follows it."""
WATER_TEMPERATURE = 288.15
"""In K: where the preset of water has its density and its viscosity."""
WATER_HEAT_CAPACITY = 4188.0
"""In J/(kg K). The true one is within 0.7 % of it from 0 to 100 °C."""
VISCOSITY_EXPONENT = 0.8
"""The viscosity of a gas of no known composition rises with this power of the temperature."""
_TRIED_SHARES = np.array([0.08, 0.25, 0.5, 0.75, 0.92])
_ORDERS = np.arange(1, 4)


def heat_table(fluids: Sequence[Fluid]) -> HeatTable:
    """The network's own fluid comes first. Raises ValueError."""
    keys = (x._replace(composition=None, make_up=()) for x in fluids)
    return _heat_table(tuple(keys), tuple(tuple((x.composition or {}).items()) for x in fluids))


@cache
def _heat_table(keys: tuple[Fluid, ...], compositions: tuple[Any, ...]) -> HeatTable:
    fluids = [x._replace(composition=dict(y)) for x, y in zip(keys, compositions, strict=True)]
    grid = _Grid(fluids)
    pure = [grid.properties(fluid) for fluid in fluids]
    terms, values = [(i, 0, 0) for i in range(len(fluids))], list(pure)
    for i, j in combinations(range(len(fluids)), 2):
        if _follows_gerg(fluids[i]) and _follows_gerg(fluids[j]):
            terms += [(i, j, order) for order in _ORDERS.tolist()]
            values += list(grid.excess((fluids[i], fluids[j]), (pure[i], pure[j])))
    factors = np.array([grid.fitted(x) for x in values])
    return HeatTable(
        grid.reference,
        tuple(terms),
        tuple(factors.ravel().tolist()),
        grid.limit,
        grid.coldest(np.isfinite(np.sum(pure, axis=(0, 1)))),
        float(grid.temperatures[-1]),
    )


def _follows_gerg(fluid: Fluid) -> bool:
    return bool(fluid.composition and fluid.gas.has_series)


class _Grid:
    """Arrays on it have a row for each temperature and a column for each pressure."""

    def __init__(self, fluids: Sequence[Fluid]) -> None:
        own = fluids[0]
        self.reference = WATER_TEMPERATURE if own.is_preset_water else own.gas.temperature
        self.limit = min(x.gas.series_limit for x in fluids)
        low, high = LIQUID_RANGE if own.gas.is_liquid else GAS_RANGE
        if not own.gas.is_liquid:
            low, high = min(low, self.reference - 30), max(high, self.reference + 60)
        self.temperatures = 1 / np.linspace(1 / low, 1 / high, 36)
        self.pressures = sample_pressures(self.limit)[1::2]

    def properties(self, fluid: Fluid) -> Any:
        """An array for each `Property`. It is NaN where the fluid is no gas."""
        if _follows_gerg(fluid):
            found = self._of_composition(fluid.composition)
            moles = fluid.gas.rho_n * fluid.gas.specific_gas_constant / MOLAR_GAS_CONSTANT
            found[[Property.enthalpy, Property.room]] *= moles
            if fluid.heat_capacity:
                thin = [self._thin_enthalpy(fluid.composition, self.reference + x) for x in (-1, 1)]
                missing = fluid.heat_capacity * fluid.gas.rho_n - moles * (thin[1] - thin[0]) / 2
                found[Property.enthalpy] += missing * (self.temperatures[:, None] - self.reference)
        else:
            found = self._of_liquid(fluid) if fluid.gas.is_liquid else self._of_formula(fluid)
        if fluid.has_given_viscosity and not fluid.gas.is_liquid:
            found[Property.viscosity] = fluid.gas.viscosity + 0 * found[Property.room]
        return found

    def _thin_enthalpy(self, composition: Any, temperature: float) -> float:
        return float(sample(composition, temperature, [1.0]).enthalpy[0])

    def _of_composition(self, composition: Any) -> Any:
        """For one mole."""
        zero, rows = self._thin_enthalpy(composition, self.reference), []
        for temperature in self.temperatures.tolist():
            own = sample(composition, temperature, self.pressures)
            row = own.enthalpy - zero, own.z * MOLAR_GAS_CONSTANT * temperature, own.viscosity
            rows.append(np.where(np.logical_and.accumulate(own.z > LEAST_Z), row, np.nan))
        return np.transpose(rows, (1, 0, 2))

    def _of_formula(self, fluid: Fluid) -> Any:
        """h = cp (T − T0) − R T² ∫ ∂Z/∂T dp/p, in which only Papay's terms depend on T."""
        gas, p, rows = fluid.gas, self.pressures, []
        kappa, constant = gas.isentropic_exponent, gas.specific_gas_constant
        capacity = fluid.heat_capacity or gas.z_coefficients[0] * constant * kappa / (kappa - 1)
        for temperature in self.temperatures.tolist():
            colder, own, warmer = (
                replace(gas, temperature=temperature + x) for x in (-0.1, 0, 0.1)
            )
            _, first, second = np.subtract(warmer.z_coefficients, colder.z_coefficients) / 0.2
            departure = constant * temperature**2 * (first * p - second * p**2 / 2)
            enthalpy, z = capacity * (temperature - self.reference) + departure, own.z(p)
            viscosity = gas.viscosity * (temperature / self.reference) ** VISCOSITY_EXPONENT + 0 * p
            row = gas.rho_n * enthalpy, gas.rho_n * constant * temperature * z, viscosity
            rows.append(
                np.where(np.logical_and.accumulate(z > min(LEAST_Z, 0.8 * z[0])), row, np.nan)
            )
        return np.transpose(rows, (1, 0, 2))

    def _of_liquid(self, fluid: Fluid) -> Any:
        """h = c (T − T0) + p (v − T dv/dT). Only water changes its density and viscosity."""
        temperature, ones = self.temperatures[:, None], np.ones((1, len(self.pressures)))
        room, expansion, viscosity = np.ones_like(temperature), 0.0, np.ones_like(temperature)
        if fluid.is_water:
            room, colder, warmer = (
                _water_density(self.reference) / _water_density(temperature + x)
                for x in (0, -0.1, 0.1)
            )
            expansion, viscosity = (warmer - colder) / 0.2, 10 ** (247.8 / (temperature - 140))
        elif not fluid.heat_capacity:
            raise ValueError(
                'a liquid needs its heat_capacity for the energy equation, such as "4180 J/(kg K)"'
            )
        capacity = (fluid.heat_capacity or WATER_HEAT_CAPACITY) * fluid.gas.rho_n
        enthalpy = capacity * (temperature - self.reference)
        enthalpy = enthalpy + self.pressures * (room - temperature * expansion)
        return np.array([enthalpy, room * ones, viscosity * ones])

    def excess(self, pair: tuple[Fluid, Fluid], pure: tuple[Any, Any]) -> Any:
        """What the mixes of two gases have beyond the mean of both, for each of the orders."""
        moles = [x.gas.rho_n * x.gas.specific_gas_constant / MOLAR_GAS_CONSTANT for x in pair]
        alone, found = [self._of_composition(x.composition) for x in pair], []
        for share in _TRIED_SHARES.tolist():
            total = (1 - share) * moles[0] + share * moles[1]
            x = share * moles[1] / total
            mixed = self._of_composition(mixed_composition([(pair[0], 1 - x), (pair[1], x)]))
            excess = total * (mixed - (1 - x) * alone[0] - x * alone[1])
            excess[Property.viscosity] = 0.0
            found.append(excess + 0 * pure[0] + 0 * pure[1])
        basis = (1 - _TRIED_SHARES[:, None]) * _TRIED_SHARES[:, None] ** _ORDERS
        return np.tensordot(np.linalg.pinv(basis), found, 1)

    def fitted(self, properties: Any) -> Any:
        """The factors for each `Property`, by powers of x and of θ."""
        temperature, p = np.meshgrid(self.temperatures, self.pressures, indexing="ij")
        is_known = np.isfinite(properties).all(0)
        temperature, x = temperature[is_known], p[is_known] / self.limit
        powers = np.arange(PRESSURE_POWERS)[:, None], np.arange(THETA_POWERS)
        basis = (
            x[:, None, None] ** powers[0]
            * (self.reference / temperature - 1)[:, None, None] ** powers[1]
        )
        weights = np.where((USUAL_RANGE[0] < temperature) & (temperature < USUAL_RANGE[1]), 5, 1)
        weights = weights * np.where(x < 0.4, 2, 1)  # Most networks are far below the limit.
        basis *= (weights * temperature / self.reference)[:, None, None]
        factors = np.zeros((len(Property), PRESSURE_POWERS, THETA_POWERS))
        for which, count in enumerate((PRESSURE_POWERS, ROOM_POWERS, VISCOSITY_POWERS)):
            rows, values = (
                basis[:, :count].reshape(len(x), -1),
                properties[which][is_known] * weights,
            )
            factors[which, :count] = np.linalg.lstsq(rows, values, rcond=None)[0].reshape(count, -1)
        return factors * (SERIES_UNIT / self.limit) ** powers[0]

    def coldest(self, is_known: Any) -> tuple[float, float, float]:
        """The line in the pressure, and its cap, above which all points are known."""
        first_known = len(is_known) - np.logical_and.accumulate(is_known[::-1]).sum(0)
        if first_known.max() == len(is_known):
            raise ValueError("the gas is too dense for the energy equation; check its composition")
        lowest = self.temperatures[first_known]
        slope = ((lowest - lowest[0]) / self.pressures).max()
        return float(lowest[0]), float(slope), float(lowest.max())


def _water_density(temperature: Any) -> Any:
    """Kell's formula of 1975, in kg/m³."""
    t = temperature - STANDARD_TEMPERATURE
    factors = -2.8054253e-10, 1.0556302e-7, -4.6170461e-5, -7.9870401e-3, 16.945176, 999.83952
    return np.polyval(factors, t) / (1 + 1.687985e-2 * t)
