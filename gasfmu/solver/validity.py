"""Watches whether a run stays in the range where the model holds."""

import math

import numpy as np

from ..network.mesh import Mesh
from ..network.profile import Array
from ..physics.gas import PAPAY_LIMIT
from ..physics.pipe import SPEED_LIMIT
from .failures import clock


class RangeWatch:
    """Has one message for each limit, from the first time it is passed."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.messages: dict[str, str] = {}
        gas = mesh.case.gas
        self._ceiling = math.inf if gas.is_liquid else PAPAY_LIMIT
        self._mass_flux = np.zeros(mesh.m)
        """Per unit of flow; zero for what is no pipe."""
        if mesh.pipes:
            area = math.pi / 4 * mesh.pipes.parameters["diameter"] ** 2
            self._mass_flux[mesh.pipes.rows] = gas.rho_n / area

    def check(self, time: float, x: Array) -> list[str]:
        """The messages that are new."""
        mesh, gas = self.mesh, self.mesh.case.gas
        p, found = x[: mesh.n], {}
        if "pressure" not in self.messages and p[p.argmax()] > self._ceiling:
            found["pressure"] = (
                f'node "{mesh.node_names[p.argmax()]}" is at {p.max() / 1e5:.1f} bar at '
                f"{clock(time)}; the model holds up to {PAPAY_LIMIT / 1e5:g} bar"
            )
        if "speed" not in self.messages and mesh.m:
            flux = np.abs(x[mesh.n :]) * self._mass_flux
            if flux[flux.argmax()] > SPEED_LIMIT * gas.density(float(p[p.argmin()])):
                speed = flux / gas.density(np.minimum(p[mesh.a], p[mesh.b]))
                if speed.max() > SPEED_LIMIT:
                    found["speed"] = (
                        f'the flow in pipe "{mesh.branch_names[speed.argmax()]}" reaches '
                        f"{speed.max():.1f} m/s at {clock(time)}; the model holds up to "
                        f"{SPEED_LIMIT:g} m/s"
                    )
        self.messages |= found
        return [f"{mesh.case.source}: {message}" for message in found.values()]
