"""The range in which the model holds. c/watch.c warns where a run leaves it."""

import math

import numpy as np

from ..mesh.mesh import Mesh
from ..physics.gas import PAPAY_LIMIT, Gas
from ..physics.storage import Model

DRIFT = 0.05
"""`phs` is far from where it froze once a pressure has changed by this share."""
CHOKING_RATIO = 2.0
"""Near this ratio of pressures, the flow of a gas through an opening reaches the speed of sound."""


def pressure_limit(gas: Gas) -> float:
    """The highest pressure at which its equation of state holds."""
    if gas.is_liquid:
        return math.inf
    is_fitted = gas.compressibility and all(gas.series_terms)
    return float(gas.series_limit if is_fitted else min(gas.series_limit, PAPAY_LIMIT))


class Ranges:
    """The limits that apply to one mesh."""

    def __init__(self, mesh: Mesh) -> None:
        gas = mesh.case.gas
        self.ceiling = min(map(pressure_limit, (gas, *mesh.case.gases.values())))
        self.choking_ratio = math.inf if gas.is_liquid else CHOKING_RATIO
        self.mass_flux = np.zeros(mesh.m)
        """Per unit of flow; zero for what is no pipe."""
        if mesh.pipes:
            area = math.pi / 4 * mesh.pipes.parameters["diameter"] ** 2
            self.mass_flux[mesh.pipes.rows] = gas.rho_n / area
        sloping = (mesh.pipes and np.ptp(mesh.height) > 0) or any(x.has_weight for x in mesh.blocks)
        varies = not gas.compressibility or any(gas.series_terms)
        freezes = mesh.case.simulation.model == Model.phs and (sloping or varies)
        self.drift = DRIFT if freezes and not gas.is_liquid else math.inf
        self.default_cap = np.zeros(mesh.m)
        """The `max_ratio` of each branch that has the default one, and else zero."""
        for block in mesh.blocks:
            if "max_ratio" in block.parameters:
                unset = ["max_ratio" not in x.values for x in mesh.owners[block.rows]]
                self.default_cap[block.rows] = block.parameters["max_ratio"] * unset
