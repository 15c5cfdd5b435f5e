"""The power-to-gas plant."""

from dataclasses import dataclass

from ..physics.algebra import clamp
from .base import Formulas, Values
from .coupler import NODE_PRESSURE, Coupler, combustible, energy_density, share
from .variables import FLOW, GAS, Variable, input_, output, parameter


@dataclass(frozen=True)
class PowerToGas(Coupler):
    """A power-to-gas plant: pressure and set-point in, power drawn and injection out.

        power = min(power_set, available),   injection = efficiency power / (ρn calorific_value)

    The available power falls in a straight line from the rating at p_curtail to nothing at p_max.
    It injects the energy equivalent of the network's gas; composition is not tracked.
    """

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            NODE_PRESSURE,
            input_("power_set", "W", "Set-point of the electrical power"),
            output("power", "W", "Electrical power drawn"),
            output("injection", FLOW, "Standard volume flow of gas injected"),
            output("available", "W", "Most power that the pressure allows"),
            parameter("rating", "W", "Electrical power at full load", 20e6, min=0),
            parameter("efficiency", "1", "Gross gas power over electrical", 0.7, min=0, max=1),
            parameter("p_curtail", "Pa", "Pressure above which it is curtailed", 70e5, min=0),
            parameter("p_max", "Pa", "Pressure at which it stops", 75e5, min=0),
            *GAS,
        )

    def conditions(self, v: Values) -> Formulas:
        return combustible(v) | {"p_max must be above p_curtail": v.p_max > v.p_curtail}

    def outputs(self, v: Values) -> Formulas:
        available = v.rating * share(v.p, v.p_max, v.p_curtail)
        power = clamp(v.power_set, 0.0, available)
        injection = v.efficiency * power / energy_density(v)
        return {"power": power, "injection": injection, "available": available}
