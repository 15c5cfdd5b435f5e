"""The pressure at which a gas begins to condense, by the equation of Peng and Robinson.

Only the warning needs it. The laws know no liquid that forms from a gas.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from .gas import SERIES_LIMIT, Gas
from .species import SPECIES, Composition

_ATTRACTION = 0.457236
"""Peng and Robinson's factor of `a`."""
_COVOLUME = 0.077796
"""Their factor of `b`."""
_CRITICAL_VOLUME = 3.9514
"""In units of `b`. Below the critical temperature, a fluid that takes less room is a liquid."""
_WATER_INTERACTION = 0.5
"""The share by which water and another substance attract each other less than their mean says."""
_LOWEST = 1e3
"""The search begins at this pressure, in Pa."""
_ROUNDS = 25
"""How often the composition of the first drop is improved."""
_ACENTRIC_FACTORS = {
    "methane": 0.011,
    "nitrogen": 0.037,
    "carbon dioxide": 0.224,
    "ethane": 0.099,
    "propane": 0.152,
    "butane": 0.201,
    "isobutane": 0.184,
    "pentane": 0.251,
    "isopentane": 0.227,
    "hexane": 0.300,
    "heptane": 0.349,
    "octane": 0.398,
    "nonane": 0.443,
    "decane": 0.488,
    "hydrogen": -0.219,
    "oxygen": 0.022,
    "carbon monoxide": 0.050,
    "water": 0.344,
    "hydrogen sulfide": 0.101,
    "helium": -0.384,
    "argon": -0.002,
}


class Substance(NamedTuple):
    """What the equation needs to know of it, in SI units."""

    critical_temperature: float
    critical_pressure: float
    acentric_factor: float
    is_water: bool = False


MakeUp = tuple[tuple[Substance, float], ...]
"""Substances with their mole fractions. A liquid has none."""


def make_up_of(composition: Composition) -> MakeUp:
    def substance(name: str) -> Substance:
        known = SPECIES[name]
        critical = known.critical_temperature, 1e5 * known.critical_pressure
        return Substance(*critical, _ACENTRIC_FACTORS[name], name == "water")

    return tuple((substance(name), share) for name, share in composition.items())


def as_one_substance(gas: Gas) -> MakeUp:
    """It has the gas's critical point, and the acentric factor of the species nearest to that."""
    temperature, pressure = float(gas.critical_temperature), float(gas.critical_pressure)

    def distance(known: Substance) -> float:
        return math.hypot(
            math.log(known.critical_temperature / temperature),
            math.log(known.critical_pressure / pressure),
        )

    nearest = min((x for x, _ in make_up_of(dict.fromkeys(SPECIES, 0.0))), key=distance)
    return ((Substance(temperature, pressure, nearest.acentric_factor), 1.0),)


def mixed_make_up(parts: Iterable[tuple[MakeUp, float]]) -> MakeUp:
    found: dict[Substance, float] = {}
    for make_up, share in parts:
        for substance, x in make_up:
            found[substance] = found.get(substance, 0.0) + share * x
    return tuple((substance, x) for substance, x in found.items() if x > 0)


@lru_cache(maxsize=256)
def dew_pressure(make_up: MakeUp, temperature: float) -> float:
    """The lowest pressure at which liquid forms, to three digits; infinite if there is none."""
    if all(temperature >= substance.critical_temperature for substance, _ in make_up):
        return math.inf
    mixture, pressures = _Mixture(make_up, temperature), np.geomspace(_LOWEST, SERIES_LIMIT, 200)
    if not (wet := mixture.condenses(pressures)).any():
        return math.inf
    first = int(wet.argmax())
    pressures = np.linspace(pressures[max(first - 1, 0)], pressures[first], 50)
    return float(f"{pressures[mixture.condenses(pressures).argmax()]:.3g}")


class _Mixture:
    def __init__(self, make_up: MakeUp, temperature: float) -> None:
        critical, pressure, acentric, water = np.array([x for x, _ in make_up], float).T
        self.shares = np.array([share for _, share in make_up])
        reduced = temperature / critical
        slope = 0.37464 + 1.54226 * acentric - 0.26992 * acentric**2
        root = np.sqrt(_ATTRACTION / pressure) * np.abs(1 + slope * (1 - reduced**0.5)) / reduced
        self.a = np.outer(root, root) * (1 - _WATER_INTERACTION * (water[:, None] != water))
        self.b = _COVOLUME / (pressure * reduced)
        """Times the pressure, these two are the equation's dimensionless A and B."""
        self.vapour_pressures = pressure * np.exp(5.373 * (1 + acentric) * (1 - 1 / reduced))
        """Wilson's estimate."""

    def condenses(self, p: Any) -> Any:
        """Whether, at each pressure, it is liquid or a drop would lower its Gibbs energy."""
        gas = np.tile(self.shares, (len(p), 1))
        coefficients, is_liquid = self._phase(gas, p, np.nanmax)
        fugacities, drop = np.log(gas) + coefficients, gas / self.vapour_pressures
        for _ in range(_ROUNDS):
            drop = drop / drop.sum(axis=1, keepdims=True)
            drop = np.exp(fugacities - self._phase(drop, p, np.nanmin)[0])
        return is_liquid | (drop.sum(axis=1) > 1 + 1e-6)

    def _phase(self, x: Any, p: Any, choose: Any) -> tuple[Any, Any]:
        """The logarithms of the fugacity coefficients at the chosen Z, and whether it is liquid."""
        pull, size = x @ self.a, x @ self.b
        mean = (pull * x).sum(axis=1)
        a, b = mean * p, size * p
        companion = np.tile(np.eye(3, k=-1), (len(p), 1, 1))
        companion[:, 0] = np.column_stack([1 - b, (3 * b + 2) * b - a, (a - b - b * b) * b])
        roots = np.linalg.eigvals(companion)
        z = choose(np.where((roots.imag == 0) & (roots.real > b[:, None]), roots.real, np.nan), 1)
        spread = np.log((z + (1 + 2**0.5) * b) / (z + (1 - 2**0.5) * b)) * a / (8**0.5 * b)
        sizes = self.b / size[:, None]
        logarithms = sizes * (z - 1)[:, None] - np.log(z - b)[:, None]
        logarithms -= spread[:, None] * (2 * pull / mean[:, None] - sizes)
        return logarithms, (a / b > _ATTRACTION / _COVOLUME) & (z < _CRITICAL_VOLUME * b)
