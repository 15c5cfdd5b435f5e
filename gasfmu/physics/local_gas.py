"""The gas at one place of a network in which several gases are tracked."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import NamedTuple, Self

from .algebra import Expr
from .gas import Gas


class Mix(NamedTuple):
    """Ratios to the network's own gas, at the same pressure."""

    volume_ratio: Expr = 1.0
    volume_ratio_slope: Expr = 0.0
    """A standard volume takes `volume_ratio + volume_ratio_slope · p` times the room."""
    density: Expr = 1.0
    """At standard conditions."""
    viscosity: Expr = 1.0
    exponent: Expr = 1.0
    heat: Expr = 1.0
    """The gross calorific value of a standard volume."""


@dataclass(frozen=True)
class LocalGas(Gas):
    """It serves every law in place of the network's own gas."""

    own: Gas = field(kw_only=True)
    mix: Mix = field(kw_only=True)

    @classmethod
    def of(cls, gas: Gas, mix: Mix) -> Self:
        values = {x.name: getattr(gas, x.name) for x in fields(Gas)}
        changed = {
            "standard_density": gas.rho_n * mix.density,
            "specific_gas_constant": gas.specific_gas_constant / mix.density,
            "viscosity": gas.viscosity * mix.viscosity,
            "isentropic_exponent": gas.isentropic_exponent * mix.exponent,
        }
        return cls(**values | changed, own=gas, mix=mix)

    @property
    def base(self) -> Gas:
        return self.own

    @cached_property
    def rho_n(self) -> Expr:
        return self.standard_density

    def volume_ratio(self, p: Expr) -> tuple[Expr, Expr]:
        slope = self.mix.volume_ratio_slope
        return self.mix.volume_ratio + slope * p, slope

    def z(self, p: Expr) -> Expr:
        return self.own.z(p) * self.volume_ratio(p)[0]

    def z_with_slope(self, p: Expr) -> tuple[Expr, Expr]:
        (z, slope), (ratio, rise) = self.own.z_with_slope(p), self.volume_ratio(p)
        return z * ratio, slope * ratio + z * rise
