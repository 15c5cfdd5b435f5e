"""Turns the fluid stored in a pandapipes file into a [gas] table."""

from bisect import bisect
from typing import Any

import numpy as np

from ...physics.fluids import PRESETS
from ...physics.gas import MOLAR_GAS_CONSTANT, SERIES_UNIT, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from .pandapipes_json import Unreadable, finite, members, unwrap

_AT_ONE_BAR = 0.982, 0.995
"""A density at 1 bar is this share of an ideal gas's at 1.01325 bar, with a Z near 1."""
_WATER_DENSITY = 930.0, 1005.0
"""In kg/m³: a liquid in this range, and no thicker than cold water, is taken for water."""
_WATER_VISCOSITY = 2e-3
"""In Pa s: a little more than that of water at 0 °C."""
_LEAST_HEAT_CAPACITY = 100.0
"""In J/(kg K): a smaller one was stored in kJ/(kg K), as in the files from STANET."""


def gas_table(
    stored: Any, temperature: float, pressure: float, notes: list[str], thermal: bool = False
) -> dict[str, Any]:
    """The fluid at `temperature`, for pressures up to `pressure`, both in SI units."""
    fluid = members(stored, "the fluid")
    properties = members(fluid.get("all_properties"), "the fluid's list of properties")

    def value(key: str, argument: float) -> float:
        found = _evaluate(key, members(properties.get(key), f"the fluid's {key}"), argument)
        if found <= 0:
            raise Unreadable(f"the fluid's {key} is {found:g}; it must be positive")
        return found

    table: dict[str, Any] = {
        "temperature": f"{temperature:.8g} K",
        "viscosity": f"{value('viscosity', temperature):.8g} Pa*s",
    }
    if thermal:
        capacity = value("heat_capacity", temperature)
        if capacity < _LEAST_HEAT_CAPACITY:
            notes.append(f"The stored heat capacity, {capacity:g}, is taken to be in kJ/(kg K).")
            capacity *= 1e3
        table["heat_capacity"] = f"{capacity:.8g} J/(kg*K)"
        notes.append(
            f"The fluid's properties are those at {temperature:.5g} K, the junctions' mean."
        )
    if not fluid.get("is_gas", fluid.get("fluid_type") == "gas"):
        notes.append("The liquid has the stored density and viscosity, and water's bulk modulus.")
        density = value("density", temperature)
        table["standard_density"] = f"{density:.8g} kg/m3"
        is_thin = value("viscosity", temperature) < _WATER_VISCOSITY
        if thermal and not (is_thin and _WATER_DENSITY[0] < density < _WATER_DENSITY[1]):
            notes.append(
                "It is no water, so its density and viscosity stay the same when it warms."
            )
            return table | {"bulk_modulus": f"{PRESETS['water'].bulk_modulus:.8g} Pa"}
        if thermal:
            notes.append("Its density and viscosity change with the temperature as water's do.")
        return {"preset": "water", **table}

    # pandapipes scales the standard density by the ideal-gas law, whatever the molar mass is.
    density = value("density", STANDARD_TEMPERATURE)
    constant = STANDARD_PRESSURE / (density * STANDARD_TEMPERATURE)
    if "molar_mass" in properties:
        ideal = MOLAR_GAS_CONSTANT / (1e-3 * value("molar_mass", temperature))
        if _AT_ONE_BAR[0] < ideal / constant < _AT_ONE_BAR[1]:
            density *= STANDARD_PRESSURE / 1e5
            notes.append(
                "By its molar mass, the gas's stored density is that at 1 bar. The standard "
                f"density is {density:.4g} kg/m³; the pressures stay those of pandapipes."
            )
    table["standard_density"] = f"{density:.8g} kg/m3"
    table["specific_gas_constant"] = f"{constant:.8g} J/(kg*K)"
    if "hhv" in properties:
        table["calorific_value"] = f"{value('hhv', temperature):.8g} kWh/kg"
        borrowed = "isentropic exponent"
    else:
        borrowed = "calorific value and isentropic exponent"
    notes.append(
        "The gas has the stored density and viscosity, the gas constant that follows from that "
        f"density, and methane's {borrowed}."
    )
    pressures = np.linspace(0, max(pressure, 2 * STANDARD_PRESSURE), 20)
    stored = np.array([value("compressibility", p / 1e5) for p in pressures])
    for degree in range(5):
        terms = np.polynomial.polynomial.polyfit(pressures / SERIES_UNIT, stored, degree)
        fitted = np.polynomial.polynomial.polyval(pressures / SERIES_UNIT, terms)
        if (error := np.abs(fitted / stored - 1).max()) < 1e-4:
            break
    else:
        notes.append(f"Z follows the stored values within {100 * error:.2g} % only.")
    names = ["compressibility", *(f"z_{i}" for i in range(1, len(terms)))]
    return table | {name: float(f"{x:.8g}") for name, x in zip(names, terms, strict=True)}


def _evaluate(key: str, law: dict[str, Any], at: float) -> float:
    place = f"the fluid's {key}"

    def numbers(name: str) -> list[float]:
        found = unwrap(law[name])
        return [finite(x, place) for x in (found if isinstance(found, list) else [found])]

    if "value" in law:
        return finite(law["value"], place)
    if {"slope", "offset"} <= law.keys():
        return finite(law["offset"], place) + finite(law["slope"], place) * at
    if {"x", "y"} <= law.keys():
        xs, ys = numbers("x"), numbers("y")
        if len(xs) == len(set(xs)) == len(ys) > 1:
            points = sorted(zip(xs, ys, strict=True))
            right = min(max(bisect(sorted(xs), at), 1), len(xs) - 1)
            (x0, y0), (x1, y1) = points[right - 1 : right + 1]
            return y0 + (y1 - y0) * (at - x0) / (x1 - x0)
    raise Unreadable(f"{place} is no constant, line or table of points; store it as one of those")
