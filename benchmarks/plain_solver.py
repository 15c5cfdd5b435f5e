"""The yardstick: the `phs` equations and the same time scheme in plain NumPy with `splu`.

It is written as an engineer would write it with care: vectorised, with an analytic Jacobian and
the flows condensed out. It takes the mesh's arrays and its initial state from gasfmu.
"""

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from gasfmu.mesh.mesh import Mesh
from gasfmu.values.profile import Array

GAMMA = 1 - 0.5**0.5


class PlainSolver:
    def __init__(self, mesh: Mesh, x: Array) -> None:
        gas, pipe = mesh.case.gas, mesh.pipes.parameters
        self.mesh, self.a, self.b = mesh, mesh.a, mesh.b
        self.p, self.q = x[: mesh.n], x[mesh.n :]
        length, diameter = pipe["length"], pipe["diameter"]
        area = np.pi / 4 * diameter**2
        mean = self.mean(self.p[self.a], self.p[self.b])
        c2, viscosity = gas.c2(mean), gas.viscosity_at(mean)
        self.inertia = gas.rho_n * length / area
        self.reynolds = gas.rho_n * diameter / (viscosity * area)
        self.rough = pipe["roughness"] / (3.71 * diameter)
        self.scale = viscosity * self.inertia * c2 / (2 * (pipe["efficiency"] * diameter) ** 2)
        self.gravity = 9.80665 * (pipe["height_b"] - pipe["height_a"]) * mean / c2
        half = length * area / (2 * gas.rho_n * c2)
        self.capacity = np.bincount(self.a, half, mesh.n) + np.bincount(self.b, half, mesh.n)

        place = np.full(mesh.n, -1)
        place[mesh.free] = np.arange(len(mesh.free))
        a, b = place[self.a], place[self.b]
        rows, columns = np.r_[place, a, a, b, b], np.r_[place, a, b, a, b]
        self.used = (rows >= 0) & (columns >= 0)
        self.places = (rows[self.used], columns[self.used])

    @staticmethod
    def mean(pa: Array, pb: Array) -> Array:
        return 2 / 3 * (pa + pb - pa * pb / (pa + pb))

    def friction(self, q: Array) -> tuple[Array, Array]:
        """λ·Re, and Re times its slope against Re."""
        re = np.maximum(self.reynolds * np.abs(q), 2000)
        log = np.log10(re / 7)
        inner = 4.518 / re * log + self.rough
        x = -2 * np.log10(inner)
        turbulent = re / x**2
        re_dx = -2 / np.log(10) * 4.518 / re * (1 / np.log(10) - log) / inner
        share = np.minimum((re - 2000) / 300, 1)
        blend = share**2 * (3 - 2 * share)
        slope = blend * turbulent * (1 - 2 * re_dx / x)
        slope += re / 50 * share * (1 - share) * (turbulent - 64)
        return 64 + blend * (turbulent - 64), slope

    def euler(self, tau: float, time: float, old: tuple[Array, Array]) -> None:
        mesh, a, b = self.mesh, self.a, self.b
        injection, held = mesh.boundary(mesh.signals.at(time))
        p, q = self.p.copy(), self.q
        p[mesh.supplies] = held[mesh.supplies]
        for _ in range(40):
            pa, pb = p[a], p[b]
            mean = self.mean(pa, pb)
            number, slope = self.friction(q)
            loss = self.scale * number * q / mean
            by_q = self.inertia / tau + self.scale * (number + slope) / mean
            flow = q - (self.inertia / tau * (q - old[1]) - pa + pb + loss + self.gravity) / by_q
            by_mean = 2 / 3 * loss / mean
            slope_a = (1 + by_mean * (1 - (pb / (pa + pb)) ** 2)) / by_q
            slope_b = (-1 + by_mean * (1 - (pa / (pa + pb)) ** 2)) / by_q
            outflow = np.bincount(a, flow, mesh.n) - np.bincount(b, flow, mesh.n)
            residual = self.capacity / tau * (p - old[0]) - injection + outflow
            terms = np.concatenate((self.capacity / tau, slope_a, slope_b, -slope_a, -slope_b))
            dp = np.zeros(mesh.n)
            dp[mesh.free] = splu(csc_array((terms[self.used], self.places))).solve(
                -residual[mesh.free]
            )
            flow += slope_a * dp[a] + slope_b * dp[b]
            floor = 1e-3 * (1 + np.abs(flow).max())
            small = (np.abs(flow - q) <= 1e-3 * (np.abs(flow) + floor)).all()
            p, q = p + dp, flow
            if small and np.abs(dp / p).max() <= 1e-5:
                self.p, self.q = p, q
                return
        raise RuntimeError("Newton's method does not converge")

    def step(self, time: float, h: float) -> None:
        p, q, stretch = self.p, self.q, (1 - GAMMA) / GAMMA
        self.euler(GAMMA * h, time + GAMMA * h, (p, q))
        self.euler(GAMMA * h, time + h, (p + stretch * (self.p - p), q + stretch * (self.q - q)))
