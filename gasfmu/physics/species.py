"""The 21 substances of GERG-2008. docs/model.md gives the source of each value."""

from collections.abc import Mapping
from typing import NamedTuple

Composition = Mapping[str, float]
"""Mole fractions by the names of `SPECIES`. They add up to one."""


class Species(NamedTuple):
    spellings: str
    """Its formula and its other names, parted by spaces."""
    molar_mass: float
    """In g/mol."""
    heat: float
    """The gross heat of combustion at 25 °C, in kJ/mol."""
    critical_temperature: float
    critical_pressure: float
    """In bar."""
    critical_density: float
    """In mol/l."""
    viscosity: float
    """Of the thin gas at 15 °C, in µPa·s."""
    viscosity_exponent: float
    """That viscosity rises with this power of the temperature."""


SPECIES = {
    "methane": Species("CH4 C1", 16.04246, 890.58, 190.56, 45.992, 10.139, 10.74, 0.86),
    "nitrogen": Species("N2", 28.0134, 0.0, 126.19, 33.958, 11.184, 17.29, 0.77),
    "carbon dioxide": Species("CO2", 44.0095, 0.0, 304.13, 73.773, 10.625, 14.43, 0.95),
    "ethane": Species("C2H6 C2", 30.06904, 1560.69, 305.32, 48.722, 6.857, 9.04, 0.93),
    "propane": Species("C3H8 C3", 44.09562, 2219.17, 369.89, 42.512, 5.0, 7.89, 0.97),
    "butane": Species(
        "C4H10 nC4H10 nC4 nbutane", 58.1222, 2877.4, 425.13, 37.96, 3.923, 7.18, 0.98
    ),
    "isobutane": Species("iC4H10 iC4 ibutane", 58.1222, 2868.2, 407.81, 36.29, 3.88, 7.28, 0.95),
    "pentane": Species(
        "C5H12 nC5H12 nC5 npentane", 72.14878, 3535.77, 469.7, 33.675, 3.21, 6.55, 1.02
    ),
    "isopentane": Species(
        "iC5H12 iC5 ipentane", 72.14878, 3528.83, 460.35, 33.782, 3.271, 6.73, 1.03
    ),
    "hexane": Species("C6H14 C6 nhexane", 86.17536, 4194.95, 507.82, 30.441, 2.706, 6.07, 1.0),
    "heptane": Species("C7H16 C7 nheptane", 100.20194, 4853.43, 541.23, 27.738, 2.244, 5.68, 0.97),
    "octane": Species("C8H18 C8 noctane", 114.22852, 5511.8, 568.74, 24.836, 2.031, 5.55, 0.97),
    "nonane": Species("C9H20 C9 nnonane", 128.2551, 6171.15, 594.55, 22.819, 1.81, 5.27, 0.97),
    "decane": Species("C10H22 C10 ndecane", 142.28168, 6829.77, 617.7, 21.013, 1.64, 5.1, 0.96),
    "hydrogen": Species("H2", 2.01588, 285.83, 33.145, 12.964, 15.502, 8.69, 0.69),
    "oxygen": Species("O2", 31.9988, 0.0, 154.6, 50.464, 13.342, 19.97, 0.8),
    "carbon monoxide": Species("CO", 28.0101, 282.98, 132.86, 34.982, 10.85, 17.29, 0.77),
    "water": Species("H2O", 18.01528, 44.013, 647.1, 220.64, 17.874, 9.39, 1.02),
    "hydrogen sulfide": Species(
        "H2S hydrogensulphide", 34.08088, 562.01, 373.1, 89.989, 10.188, 11.7, 1.03
    ),
    "helium": Species("He", 4.002602, 0.0, 5.2, 2.283, 17.385, 19.38, 0.69),
    "argon": Species("Ar", 39.948, 0.0, 150.69, 48.63, 13.407, 21.97, 0.83),
}
LIQUIDS = ("pentane", "isopentane", "hexane", "heptane", "octane", "nonane", "decane", "water")
"""These are liquid at 0 °C and 1.01325 bar, so a gas holds only traces of them."""

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", " _-")
_BY_SPELLING = {
    word.translate(_SUBSCRIPTS).lower(): name
    for name, species in SPECIES.items()
    for word in (name, *species.spellings.split())
}


def species_called(word: str) -> str | None:
    """The key in `SPECIES` for a name or a formula, however it is spelled."""
    return _BY_SPELLING.get(word.translate(_SUBSCRIPTS).lower())


def mean_of(composition: Composition, field: str) -> float:
    """The mean of one of the numbers of `Species`, by mole."""
    return float(sum(x * getattr(SPECIES[name], field) for name, x in composition.items()))
