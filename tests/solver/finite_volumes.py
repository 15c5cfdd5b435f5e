"""One level pipe by explicit finite volumes. It shares no code with gasfmu.

    ∂ρ/∂t + ∂m/∂x = 0        ∂m/∂t + ∂p/∂x = −λ m |m| / (2 D ρ)        p = Z(p) Rs T ρ

Densities ρ sit on nodes, and mass fluxes m between them and half a step later. The step is just
below the time that sound takes through a cell, so waves are barely damped or smeared.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


@dataclass(frozen=True)
class Gas:
    """Methane at 15 °C unless told otherwise. Z is Papay's unless it is given."""

    rs: float = 518.28
    critical_pressure: float = 46.5e5
    critical_temperature: float = 190.55
    temperature: float = 288.15
    viscosity: float = 1e-5
    z: float | None = None

    def papay(self, temperature):
        """z0, z1 and z2 of Z = z0 − z1 p + z2 p²."""
        if self.z:
            return self.z, 0.0, 0.0
        reduced, pc = temperature / self.critical_temperature, self.critical_pressure
        return 1, 3.52 * math.exp(-2.26 * reduced) / pc, 0.274 * math.exp(-1.878 * reduced) / pc**2

    def density(self, p, temperature=None):
        temperature = temperature or self.temperature
        z0, z1, z2 = self.papay(temperature)
        return p / ((z0 - z1 * p + z2 * p * p) * self.rs * temperature)

    def pressure(self, density):
        z0, z1, z2 = self.papay(self.temperature)
        b = z1 + 1 / (density * (self.rs * self.temperature))
        return 2 * z0 / (b + np.sqrt(b * b - 4 * z0 * z2))

    @property
    def standard_density(self):
        return self.density(101325, 273.15)


METHANE = Gas()
NATURAL_GAS = Gas(447.80, 45.9293e5, 188.5498)


@dataclass(frozen=True)
class Pipe:
    """Friction is Hofer's, blended into the laminar law, unless a factor is given."""

    length: float
    diameter: float
    roughness: float = 0.0
    friction_factor: float | None = None

    def drag(self, flux, viscosity):
        """λ |m| / (2 D), which is finite at standstill."""
        reynolds = np.abs(flux) * (self.diameter / viscosity)
        if self.friction_factor is not None:
            product = np.maximum(64, self.friction_factor * reynolds)
        else:
            re = np.maximum(reynolds, 2000)
            inner = 4.518 / re * np.log10(re / 7) + self.roughness / (3.71 * self.diameter)
            share = np.minimum((re - 2000) / 300, 1)
            product = 64 + share * share * (3 - 2 * share) * (re / (2 * np.log10(inner)) ** 2 - 64)
        return product * (viscosity / (2 * self.diameter**2))


class Solution(NamedTuple):
    """The pressures at both ends after each step. Before the first time they are steady."""

    time: np.ndarray
    inlet: np.ndarray
    outlet: np.ndarray


def solve(gas, pipe, pressure, times, loads, stop, non_return=False, cells=100):
    """Start steady at `times[0]`, with `pressure` at the inlet and a load at the outlet.

    `loads` are in kg/s, and linear between `times`; a time that is given twice makes a jump. With
    `non_return` the inlet is a regulator, which lets no gas back.
    """
    dx, area = pipe.length / cells, math.pi / 4 * pipe.diameter**2
    dt = 0.98 * dx / math.sqrt((gas.z or 1) * gas.rs * gas.temperature)
    time = times[0] + dt * np.arange(math.ceil((stop - times[0]) / dt) + 3)
    drawn = np.interp(time[:-1] + dt / 2, times, loads) / area

    flux, p = np.full(cells, loads[0] / area), np.full(cells + 1, float(pressure))
    for _ in range(200):
        rho = gas.density(p)
        loss = pipe.drag(flux, gas.viscosity) * flux * dx / ((rho[1:] + rho[:-1]) / 2)
        p[1:] = pressure - np.cumsum(loss)

    held, ends = rho[0], [(p[0], p[-1])]
    for load in drawn:
        rate = pipe.drag(flux, gas.viscosity) * (2 * dt) / (rho[1:] + rho[:-1])
        flux = (flux - dt / dx * (p[1:] - p[:-1])) / (1 + rate)
        rho[1:-1] += dt / dx * (flux[:-1] - flux[1:])
        rho[-1] += 2 * dt / dx * (flux[-1] - load)
        rho[0] = max(held, rho[0] - 2 * dt / dx * flux[0]) if non_return else held
        p = gas.pressure(rho)
        ends.append((p[0], p[-1]))
    return Solution(time, *(_without_ripple(end) for end in np.transpose(ends)))


def _without_ripple(values):
    """A jump leaves a ripple from one step to the next, which a mean over five steps removes."""
    inner = np.convolve(values, np.array([1, 4, 6, 4, 1]) / 16, "valid")
    return np.concatenate([values[:2], inner, values[-2:]])
