"""The gas at one place of a network in which several gases are tracked."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import NamedTuple, Self

from .algebra import Expr
from .gas import Gas


class Mix(NamedTuple):
    """Ratios to the network's own gas, at the same pressure."""

    swell: Expr = 1.0
    swell_slope: Expr = 0.0
    """A standard volume takes `swell + swell_slope · p` times the room."""
    density: Expr = 1.0
    """At standard conditions."""
    viscosity: Expr = 1.0
    exponent: Expr = 1.0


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

    def swell(self, p: Expr) -> tuple[Expr, Expr]:
        return self.mix.swell + self.mix.swell_slope * p, self.mix.swell_slope

    def z(self, p: Expr) -> Expr:
        return self.own.z(p) * self.swell(p)[0]

    def z_with_slope(self, p: Expr) -> tuple[Expr, Expr]:
        (z, slope), (swell, rise) = self.own.z_with_slope(p), self.swell(p)
        return z * swell, slope * swell + z * rise
