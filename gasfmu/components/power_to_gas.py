"""The power-to-gas plant."""

from dataclasses import dataclass

from ..physics.algebra import Expr, clamp, select, smaller
from .base import Formulas, Values
from .coupler import CALORIFIC_VALUE, NODE_PRESSURE, Coupler, combustible, energy_density, share
from .variables import FLOW, GAS, Variable, input_, output, parameter

_BLENDING = (
    CALORIFIC_VALUE,
    input_("share", "1", "Mole fraction of its gas where that is limited"),
    parameter(
        "share_curtail", "1", "Share at which curtailing begins; negative: 0.9 share_max", -1
    ),
    parameter("share_max", "1", "Share at which it stops; 1 sets no limit", 1, min=0, max=1),
)


@dataclass(frozen=True)
class PowerToGas(Coupler):
    """A power-to-gas plant: pressure and set-point in, power drawn and injection out.

        power = min(power_set, available),   injection = efficiency power / (ρn calorific_value)

    The available power falls in a straight line from the rating at p_curtail to nothing at p_max.
    It injects the gas that `gas.*` describes. Where gases are tracked, it has an input for the
    calorific value of what it feeds, and is also curtailed from share_curtail to share_max.
    """

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            NODE_PRESSURE,
            input_("power_set", "W", "Set-point of the electrical power"),
            output("power", "W", "Electrical power drawn"),
            output("injection", FLOW, "Standard volume flow of gas injected"),
            output("available", "W", "Most power that the network allows"),
            parameter("rating", "W", "Electrical power at full load", 20e6, min=0),
            parameter("efficiency", "1", "Gross gas power over electrical", 0.7, min=0, max=1),
            parameter("p_curtail", "Pa", "Pressure above which it is curtailed", 70e5, min=0),
            parameter("p_max", "Pa", "Pressure at which it stops", 75e5, min=0),
            *_BLENDING * self.mixed,
            *GAS,
        )

    def conditions(self, v: Values) -> Formulas:
        rules = combustible(v) | {"p_max must be above p_curtail": v.p_max > v.p_curtail}
        if self.mixed:
            rules["share_max must be above share_curtail"] = v.share_max > self._onset(v)
        return rules

    def _onset(self, v: Values) -> Expr:
        return select(v.share_curtail < 0, 0.9 * v.share_max, v.share_curtail)

    def outputs(self, v: Values) -> Formulas:
        part = share(v.p, v.p_max, v.p_curtail)
        if self.mixed:
            allowed = select(v.share_max < 1, share(v.share, v.share_max, self._onset(v)), 1.0)
            part = smaller(part, allowed)
        available = v.rating * part
        power = clamp(v.power_set, 0.0, available)
        injection = v.efficiency * power / energy_density(v)
        return {"power": power, "injection": injection, "available": available}
