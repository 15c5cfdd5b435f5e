"""The range in which the model holds. c/watch.c warns where a run leaves it."""

import math

import numpy as np

from ..case.case import Case
from ..mesh.mesh import Mesh
from ..physics.condensation import dew_pressure, mixed_make_up
from ..physics.gas import PAPAY_LIMIT, STANDARD_TEMPERATURE, Gas
from ..physics.storage import Model
from ..values.profile import Profile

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


def series_ceiling(case: Case) -> float:
    """The highest pressure at which the equations of state of all its gases hold."""
    return min(map(pressure_limit, (case.gas, *case.gases.values())))


def first_to_condense(case: Case) -> tuple[float, str]:
    """The lowest dew pressure of the case's own gas and of what it feeds, and that gas in words.

    A feed counts with its highest shares. A gas that no node feeds counts pure, as a script may.
    """
    own, *others = case.make_ups
    make_ups, feeds = dict(zip(case.gases, others, strict=True)), {own: "the gas"}
    nodes = [*case.nodes.values(), *(x.cavern for x in case.storages.values())]
    for node in (x for x in nodes if x.feed):
        most = {k: x.values.max() if isinstance(x, Profile) else x for k, x in node.feed.items()}
        total = max(sum(most.values()), 1.0)
        parts = [(make_ups[name], x / total) for name, x in most.items()]
        fed = mixed_make_up([(own, 1 - sum(most.values()) / total), *parts])
        feeds.setdefault(fed, f'the gas that is fed at node "{node.name}"')
    for name in sorted(make_ups.keys() - {k for node in nodes for k in node.feed}):
        feeds.setdefault(make_ups[name], f'the gas "{name}"')
    return min((dew_pressure(x, case.gas.temperature), words) for x, words in feeds.items())


def condensing_text(case: Case) -> str:
    """What the warning of a high pressure adds for a gas that can condense. It has no braces."""
    dew, gas = first_to_condense(case)
    if dew == math.inf:
        return ""
    gas = gas.replace("{", "(").replace("}", ")")
    return (
        f". At {case.gas.temperature - STANDARD_TEMPERATURE:.4g} °C, {gas} condenses from about "
        f"{dew / 1e5:.3g} bar on, and the model knows no liquid in a gas; lower the pressure, or "
        "check the temperature and the composition"
    )


class Ranges:
    """The limits that apply to one mesh."""

    def __init__(self, mesh: Mesh) -> None:
        gas = mesh.case.gas
        self.ceiling = min(series_ceiling(mesh.case), first_to_condense(mesh.case)[0])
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
