"""The properties of a homogeneous blend of gases."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from .condensation import MakeUp
from .gas import MOLAR_GAS_CONSTANT, VISCOSITY_TERMS, Gas
from .gerg import gerg_gas
from .species import Composition

HYDROGEN_LIMIT = 0.5
"""Above this mole fraction, Papay's formula with Kay's rule gives too low a Z."""
STEADY_VISCOSITY = {f"viscosity_{i}": 0.0 for i in range(1, VISCOSITY_TERMS + 1)}


class Fluid(NamedTuple):
    """A gas, with its composition where that is known or has been estimated."""

    gas: Gas
    composition: Composition | None = None
    make_up: MakeUp = ()
    """What tells where it condenses. It takes nothing from an estimated composition."""
    # The rest serves the energy equation.
    heat_capacity: float = 0.0
    """In J/(kg K), of the thin gas or the liquid, if the case gives it."""
    has_given_viscosity: bool = False
    is_water: bool = False
    is_preset_water: bool = False
    """It is water with the preset's density and viscosity."""


def mix(parts: Sequence[tuple[Gas, float]]) -> Gas:
    """The blend of gases with mole fractions that add up to one, at the default temperature and
    with Papay's Z."""
    gases = [gas for gas, _ in parts]
    moles = [share for _, share in parts]
    molar_masses = [MOLAR_GAS_CONSTANT / gas.specific_gas_constant for gas in gases]
    masses = [x * mass for x, mass in zip(moles, molar_masses, strict=True)]
    herning_zipperer = [x * math.sqrt(mass) for x, mass in zip(moles, molar_masses, strict=True)]
    heat_capacity = _mean([1 / (gas.isentropic_exponent - 1) for gas in gases], moles)
    density_given = any(gas.standard_density for gas in gases)
    return Gas(
        specific_gas_constant=MOLAR_GAS_CONSTANT / _mean(molar_masses, moles),
        viscosity=_mean([gas.viscosity for gas in gases], herning_zipperer),
        critical_pressure=_mean([gas.critical_pressure for gas in gases], moles),
        critical_temperature=_mean([gas.critical_temperature for gas in gases], moles),
        calorific_value=_mean([gas.calorific_value for gas in gases], masses),
        isentropic_exponent=1 + 1 / heat_capacity,
        standard_density=_mean([gas.rho_n for gas in gases], moles) if density_given else 0.0,
    )


def mixed_composition(parts: Sequence[tuple[Fluid, float]]) -> Composition:
    found: dict[str, float] = {}
    for fluid, share in parts:
        for name, x in (fluid.composition or {}).items():
            found[name] = found.get(name, 0.0) + share * x
    return {name: x for name, x in found.items() if x}


def gerg_mix(parts: Sequence[tuple[Fluid, float]]) -> Fluid:
    """The blend of fluids that follow GERG-2008. What a case has changed in them carries over."""
    temperature, composition = parts[0][0].gas.temperature, mixed_composition(parts)
    gas, given = gerg_gas(composition, temperature), mix([(x.gas, share) for x, share in parts])
    pure = mix([(gerg_gas(x.composition or {}, temperature), share) for x, share in parts])
    gas = replace(
        gas,
        specific_gas_constant=given.specific_gas_constant,
        calorific_value=given.calorific_value,
        isentropic_exponent=given.isentropic_exponent,
        standard_density=gas.standard_density * given.rho_n / pure.rho_n,
    )
    if any(not x.gas.viscosity_1 for x, _ in parts):
        gas = replace(gas, viscosity=given.viscosity, **STEADY_VISCOSITY)
    return Fluid(gas, composition)


def _mean(values: Sequence[float], weights: Sequence[float]) -> float:
    return sum(x * weight for x, weight in zip(values, weights, strict=True)) / sum(weights)
