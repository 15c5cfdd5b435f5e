"""The momentum balance of one pipe segment:  (ρn L/A) dq/dt = pa − pb − R q − d."""

import math
from dataclasses import dataclass

import casadi as ca

from .algebra import Expr, select
from .friction import poiseuille_number
from .gas import Gas
from .storage import Model, Storage

GRAVITY = 9.80665
SPEED_LIMIT = 15.0
"""Above this flow speed in m/s the neglected convective term starts to matter."""


def mean_pressure(gas: Gas, pa: Expr, pb: Expr) -> Expr:
    """pM = 2/3 (pa + pb − pa pb/(pa + pb)), the mean of the steady profile along the pipe."""
    a, b = pa + gas.offset, pb + gas.offset
    return 2 / 3 * (a + b - a * b / (a + b)) - gas.offset


@dataclass(frozen=True)
class Segment:
    """A length of pipe. `phs` freezes Z, the viscosity and the gravity term at `p_mean_start`."""

    gas: Gas
    model: Expr
    length: Expr
    diameter: Expr
    roughness: Expr
    efficiency: Expr
    friction: Expr
    friction_factor: Expr
    rise: Expr
    p_mean_start: Expr

    @property
    def area(self) -> Expr:
        return math.pi / 4 * self.diameter**2

    @property
    def inductance(self) -> Expr:
        return self.gas.rho_n * self.length / self.area

    def capacity(self, p_mean: Expr) -> Expr:
        """The capacity at each end: that of half the segment's volume."""
        half = self.length * self.area / 2
        return Storage(self.gas, self.model).capacity(half, p_mean, self.p_mean_start)

    def resistance(self, q: Expr, p_mean: Expr) -> Expr:
        """R = λ ρn² c² L |q| / (2 γ² D A² pM), written with λ·Re so that it holds at q = 0."""
        gas, frozen = self.gas, self.gas.viscosity_at(self.p_mean_start)
        viscosity = select(self.model == Model.phs, frozen, gas.viscosity_at(p_mean))
        reynolds = ca.fabs(q) * (gas.rho_n * (self.diameter / self.area) / viscosity)
        number = poiseuille_number(
            reynolds, self.roughness / self.diameter, self.friction, self.friction_factor
        )
        scale = viscosity * (self.inductance / (2 * (self.efficiency * self.diameter) ** 2))
        c2 = Storage(gas, self.model).c2(p_mean, self.p_mean_start)
        return number * (scale * c2 / (p_mean + gas.offset))

    def gravity(self, p_mean: Expr) -> Expr:
        """d = g (hb − ha) pM / c², the weight of the gas column."""
        frozen = self.gas.density(self.p_mean_start)
        density = select(self.model == Model.phs, frozen, self.gas.density(p_mean))
        return GRAVITY * self.rise * density

    def drive(self, pa: Expr, pb: Expr, q: Expr) -> Expr:
        """The pressure left to accelerate the gas."""
        p_mean = mean_pressure(self.gas, pa, pb)
        return pa - pb - self.resistance(q, p_mean) * q - self.gravity(p_mean)
