"""A gas from its composition: GERG-2008 through pyaga8, and the calorific value of ISO 6976.

The laws cannot call a library, since they also run in FMUs and in Modelica. So Z and the viscosity
are sampled here, once, and the `Gas` gets a power series for each.
"""

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .gas import (
    MOLAR_GAS_CONSTANT,
    SERIES_LIMIT,
    SERIES_TERMS,
    SERIES_UNIT,
    STANDARD_PRESSURE,
    STANDARD_TEMPERATURE,
    VISCOSITY_TERMS,
    Gas,
)
from .species import SPECIES, Composition, mean_of

MOST_ERROR = 9e-4
"""The series of Z keeps within this share of GERG-2008."""
LIMITS = (SERIES_LIMIT, 150e5, 120e5, 100e5, 80e5, 60e5, 40e5, 25e5, 16e5, 10e5, 5e5, 2e5, 1.2e5)
"""The series holds up to the first of these pressures at which it can. Near where a gas condenses,
no series follows it."""
_PYAGA8_NAMES = {"butane": "n_butane", "pentane": "n_pentane"}
_MAKE_UPS = (
    ("methane", "ethane", "nitrogen"),
    ("methane", "nitrogen", "carbon dioxide"),
    ("methane", "hydrogen", "nitrogen"),
    ("methane", "propane", "nitrogen"),
    ("methane", "hydrogen", "ethane"),
    ("hydrogen", "butane", "carbon dioxide"),
)
"""What a gas of a known molar mass and calorific value is taken to be, the likeliest first."""


class Sample(NamedTuple):
    """Each has an entry for each pressure, which is NaN where there is no gas."""

    z: Any
    viscosity: Any
    exponent: Any
    """cp/cv"""
    enthalpy: Any
    """In J/mol."""


def sample_pressures(limit: float) -> Any:
    """Chebyshev's points, at which a fit keeps its largest error small."""
    return limit * (1 - np.cos(np.pi * np.arange(1, 33) / 32)) / 2


def sample(composition: Composition, temperature: float, pressures: Any) -> Sample:
    """Raises ValueError without pyaga8."""
    try:
        import pyaga8
    except ImportError:
        raise ValueError(
            'GERG-2008 needs the package pyaga8; install it, or give equation_of_state = "papay"'
        ) from None
    fractions, state = pyaga8.Composition(), pyaga8.Gerg2008()
    for name, share in composition.items():
        setattr(fractions, _PYAGA8_NAMES.get(name, name.replace(" ", "_")), share)
    state.set_composition(fractions)
    state.temperature = temperature
    found = np.full((4, len(pressures)), np.nan)
    for i, p in enumerate(pressures):
        state.pressure, state.d = p / 1e3, 0.0
        try:
            state.calc_density(0)
        except (RuntimeError, ValueError):
            break
        state.calc_properties()
        found[:, i] = state.z, state.d, state.cp / state.cv, state.h
    return Sample(found[0], _viscosity(composition, temperature, found[1]), *found[2:])


def _viscosity(composition: Composition, temperature: float, density: Any) -> Any:
    """Herning and Zipperer's mean for the thin gas, and what Dean and Stiel add for a `density`
    in mol/l."""
    parts = [(SPECIES[name], x) for name, x in composition.items()]
    weights = [x * math.sqrt(species.molar_mass) for species, x in parts]
    thin = [x.viscosity * (temperature / 288.15) ** x.viscosity_exponent for x, _ in parts]
    reduced = density * sum(x / species.critical_density for species, x in parts)
    scale = (
        math.sqrt(mean_of(composition, "molar_mass"))
        * (mean_of(composition, "critical_pressure") / 1.01325) ** (2 / 3)
        / mean_of(composition, "critical_temperature") ** (1 / 6)
    )
    dense = 0.108 * scale * (np.exp(1.439 * reduced) - np.exp(-1.111 * reduced**1.858))
    return 1e-6 * (np.average(thin, weights=weights) + dense)


def fit_series(pressures: Any, values: Any, powers: Any) -> Any:
    """The factors of these `powers` of p/100 bar whose sum comes closest to the `values`."""
    top = pressures[-1]
    factors = np.linalg.lstsq((pressures[:, None] / top) ** powers, values, rcond=None)[0]
    return (factors.T * (SERIES_UNIT / top) ** powers).T


def gerg_gas(composition: Composition, temperature: float) -> Gas:
    """Raises ValueError if it is no gas at that temperature."""
    return _gerg_gas(tuple(composition.items()), temperature)


@cache
def _gerg_gas(items: tuple[tuple[str, float], ...], temperature: float) -> Gas:
    composition, powers = dict(items), np.arange(1, SERIES_TERMS + 1)
    standard = sample(composition, STANDARD_TEMPERATURE, [STANDARD_PRESSURE]).z[0]
    for limit in LIMITS:
        pressures = sample_pressures(limit)
        z, viscosity, exponent, _ = sample(composition, temperature, pressures)
        if not (np.isfinite(z).all() and z.min() > 0.4 and standard > 0.9):
            continue
        terms = fit_series(pressures, z - 1, powers)
        fitted = 1 + (pressures[:, None] / SERIES_UNIT) ** powers @ terms
        if np.abs(fitted / z - 1).max() <= MOST_ERROR:
            break
    else:
        raise ValueError(
            f"it is a liquid at {temperature:g} K; check its composition and the temperature"
        )
    thin = float(viscosity[0])
    thickening = fit_series(pressures, viscosity / thin - 1, powers[:VISCOSITY_TERMS])
    molar_mass = 1e-3 * mean_of(composition, "molar_mass")
    constant = MOLAR_GAS_CONSTANT / molar_mass
    return Gas(
        specific_gas_constant=constant,
        viscosity=thin,
        critical_pressure=1e5 * mean_of(composition, "critical_pressure"),
        critical_temperature=mean_of(composition, "critical_temperature"),
        calorific_value=1e3 * mean_of(composition, "heat") / molar_mass,
        isentropic_exponent=float(exponent[0]),
        temperature=temperature,
        standard_density=STANDARD_PRESSURE / (float(standard) * constant * STANDARD_TEMPERATURE),
        compressibility=1.0,
        series_limit=limit,
        **{f"z_{i}": x for i, x in enumerate(terms.tolist(), 1)},
        **{f"viscosity_{i}": x for i, x in enumerate(thickening.tolist(), 1)},
    )


def equivalent_composition(gas: Gas) -> Composition:
    """Three substances with the molar mass and the calorific value of `gas`. Raises ValueError."""
    molar_mass = 1e3 * MOLAR_GAS_CONSTANT / gas.specific_gas_constant
    wanted = 1.0, molar_mass, 1e-6 * gas.calorific_value * molar_mass
    for names in _MAKE_UPS:
        table = [(1.0, SPECIES[name].molar_mass, SPECIES[name].heat) for name in names]
        shares = np.linalg.solve(np.transpose(table), wanted)
        if shares.min() > -2e-3:  # Rounded data may lie just outside.
            shares = shares.clip(0) / shares.clip(0).sum()
            return {name: x for name, x in zip(names, shares.tolist(), strict=True) if x}
    raise ValueError(
        f"no usual gas has {molar_mass:.4g} g/mol and {gas.calorific_value / 1e6:.4g} MJ/kg; "
        'check both, or give a composition or equation_of_state = "papay"'
    )
