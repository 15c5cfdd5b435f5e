"""What the components between a gas network and an electrical grid share."""

from dataclasses import dataclass
from typing import ClassVar

from ..physics.algebra import Expr, clamp, select
from .base import Component, Formulas, Values
from .variables import CALORIFIC, LOWEST_PRESSURE, PRESSURE, input_

NODE_PRESSURE = input_("p", "Pa", "Absolute pressure of the gas", PRESSURE, min=LOWEST_PRESSURE)
CALORIFIC_VALUE = input_(
    "calorific_value", CALORIFIC, "Of the gas at hand, per standard m3; 0 takes gas.*'s", min=0
)


def share(x: Expr, none_at: Expr, all_at: Expr) -> Expr:
    """A straight line from 0 to 1, held beyond its ends."""
    return clamp((x - none_at) / (all_at - none_at), 0.0, 1.0)


def energy_density(v: Values) -> Expr:
    """The gross calorific value of a standard m³."""
    given = v.get(CALORIFIC_VALUE.name, 0.0)
    return select(given > 0, given, v.gas.calorific_value * v.gas.rho_n)


def combustible(v: Values) -> Formulas:
    return {"gas.calorific_value must be positive": v.gas.calorific_value > 0}


@dataclass(frozen=True)
class Coupler(Component):
    """It starts steady from its inputs."""

    memory: ClassVar[tuple[str, ...]] = ()
    """Its states and latches. Each `x` has a parameter `x_start` that restores it exactly."""
