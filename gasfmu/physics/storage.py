"""How a volume stores gas in each model variant:  capacity · d level/dt = net inflow."""

from dataclasses import dataclass
from enum import IntEnum

import casadi as ca

from .algebra import Expr, select
from .gas import Gas

NEWTON_STEPS = 5


class Model(IntEnum):
    phs = 1
    lumped = 2
    real = 3


@dataclass(frozen=True)
class Storage:
    """The level is the pressure, except in `real`, where it is p/Z(p).

    Stored gas is then linear in the level, so an integrator that steps the level conserves
    real-gas mass exactly. Where gases are tracked or heat counts, the level is also divided by the
    volume ratio of the local gas, so that the capacity stays that of the network's own.
    """

    gas: Gas
    model: Expr

    def c2(self, p: Expr, p_start: Expr) -> Expr:
        """The square of the speed of sound, which `phs` freezes at the start."""
        return select(self.model == Model.phs, self.gas.c2(p_start), self.gas.c2(p))

    def capacity(self, volume: Expr, p: Expr, p_start: Expr) -> Expr:
        """C = V / (ρn c²), in standard m³ per pascal of level."""
        base = Storage(self.gas.base, self.model)
        c2 = select(self.model == Model.real, base.gas.ideal_c2, base.c2(p, p_start))
        return volume / base.gas.rho_n / c2

    def level(self, p: Expr) -> Expr:
        gas = self.gas
        offset = 0.0 if gas is gas.base else gas.offset  # Only heat lets a liquid swell.
        whole = p + offset
        real, other = whole / gas.z(p), whole / gas.volume_ratio(p)[0]
        return select(self.model == Model.real, real, other) - offset

    def pressure(self, level: Expr) -> Expr:
        """The inverse of `level`: the lower root of level · Z(p) = p."""
        if self.gas is not self.gas.base:
            return self._local_pressure(level)
        p = refined = self._quadratic_root(level)
        # Where Z has a series, a few steps of Newton's method take that to the root.
        for _ in range(NEWTON_STEPS):
            z, slope = self.gas.z_with_slope(refined)
            refined = refined - (refined - level * z) / (1 - level * slope)
        return select(self.model == Model.real, select(self.gas.has_series, refined, p), p)

    def _local_pressure(self, level: Expr) -> Expr:
        p, real, offset = level, self.model == Model.real, self.gas.offset
        for _ in range(NEWTON_STEPS + 1):
            pairs = zip(self.gas.z_with_slope(p), self.gas.volume_ratio(p), strict=True)
            z, slope = (select(real, *pair) for pair in pairs)
            p = p - (p + offset - (level + offset) * z) / (1 - (level + offset) * slope)
        return p

    def _quadratic_root(self, level: Expr) -> Expr:
        real = self.model == Model.real
        z0, z1, z2 = self.gas.z_coefficients
        b = 1 + z1 * level
        root = ca.sqrt(select(real, b * b - 4 * z0 * z2 * level * level, 1.0))
        return select(real, 2 * z0 * level / select(real, b + root, 1.0), level)

    def content(self, capacity: Expr, level: Expr) -> Expr:
        """The stored amount in standard m³."""
        return capacity * (level + self.gas.offset)
