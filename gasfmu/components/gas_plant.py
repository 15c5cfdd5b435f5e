"""The gas-fired power plant."""

from dataclasses import dataclass
from typing import ClassVar

import casadi as ca

from ..physics.algebra import Expr, clamp, larger, select, smaller
from .base import Balance, Formulas, Values
from .coupler import CALORIFIC_VALUE, NODE_PRESSURE, Coupler, combustible, energy_density, share
from .variables import FLOW, GAS, Variable, input_, output, parameter


@dataclass(frozen=True)
class GasPlant(Coupler):
    """A gas-fired power plant: pressure and set-point in, power and fuel out.

        d load/dt = (min(power_set, available) − load) / response_time,   within ±ramp_rate
        power = min(load, available),   fuel_power = heat_rate(power / rating) power

    The available power falls in a straight line from the rating at p_derate to nothing at p_trip,
    and the load follows it down whatever the ramp limit. At p_trip the plant trips. It stays off
    until the pressure reaches p_restart, and then ramps up from zero.

    The heat rate is gross fuel power over electrical power. It is linear between its three
    points, and constant below the lowest.
    """

    memory = ("load", "tripped")
    latches: ClassVar[dict[str, str]] = {"tripped": "margin"}

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            NODE_PRESSURE,
            input_("power_set", "W", "Set-point of the electrical power"),
            *[CALORIFIC_VALUE] * self.mixed,
            output("power", "W", "Electrical power delivered"),
            output("fuel", FLOW, "Standard volume flow of gas burnt"),
            output("fuel_power", "W", "Gross calorific power of the fuel"),
            output("available", "W", "Most power that the pressure allows"),
            output("tripped", "", "Off for lack of pressure", kind="boolean"),
            parameter("rating", "W", "Electrical power at full load", 100e6, min=1),
            parameter("min_load", "1", "Share of the rating at heat_rate_min", 0.25, min=0),
            parameter("heat_rate_min", "1", "Heat rate at min_load and below", 2.5, min=1),
            parameter("heat_rate_half", "1", "Heat rate at half load", 2.2, min=1),
            parameter("heat_rate_full", "1", "Heat rate at full load", 2.0, min=1),
            parameter("ramp_rate", "W/s", "Fastest change of the load", 1e5, min=1e-6),
            parameter("response_time", "s", "Lag within the ramp limit", 1, min=1e-3),
            parameter("p_derate", "Pa", "Pressure below which it derates", 35e5, min=0),
            parameter("p_trip", "Pa", "Pressure at which it trips", 25e5, min=0),
            parameter("p_restart", "Pa", "Pressure at which it restarts", 30e5, min=0),
            parameter("load_start", "W", "Initial load; negative starts from the inputs", -1),
            parameter("tripped_start", "", "It starts tripped", 0, kind="boolean"),
            *GAS,
            Variable("local", "load", "W", "Power that the ramp has reached"),
            Variable("local", "margin", "Pa", "Pressure above p_trip or, if tripped, p_restart"),
        )

    def conditions(self, v: Values) -> Formulas:
        return combustible(v) | {
            "min_load must be below 0.5": v.min_load < 0.5,
            "p_derate must be above p_trip": v.p_derate > v.p_trip,
            "p_restart must be above p_trip": v.p_restart > v.p_trip,
        }

    def _available(self, v: Values, tripped: Expr) -> Expr:
        return select(tripped, 0.0, v.rating * share(v.p, v.p_trip, v.p_derate))

    def _heat_rate(self, v: Values, part: Expr) -> Expr:
        lower = (v.heat_rate_half - v.heat_rate_min) * share(part, v.min_load, 0.5)
        upper = (v.heat_rate_full - v.heat_rate_half) * share(part, 0.5, 1.0)
        return v.heat_rate_min + lower + upper

    def start(self, v: Values) -> Formulas:
        steady = v.load_start < 0
        tripped = select(v.tripped_start, 1.0, select(steady, v.p <= v.p_trip, 0.0))
        target = clamp(v.power_set, 0.0, self._available(v, tripped))
        return {"load": select(steady, target, v.load_start), "tripped": tripped}

    def balances(self, v: Values) -> dict[str, Balance]:
        available, band = self._available(v, v.tripped), v.ramp_rate * v.response_time
        gap = clamp(clamp(v.power_set, 0.0, available) - v.load, -band, band)
        return {"load": Balance(v.response_time, smaller(gap, available - v.load))}

    def solution(self, v: Values, tau: Expr) -> Formulas:
        """A ramp, then an exponential approach. Load above what is available goes at once."""
        available, band = self._available(v, v.tripped), v.ramp_rate * v.response_time
        target = clamp(v.power_set, 0.0, available)
        gap = target - smaller(v.load, available)
        ramping = smaller(larger(ca.fabs(gap) - band, 0.0) / v.ramp_rate, tau)
        left = gap - ca.sign(gap) * v.ramp_rate * ramping
        return {"load": target - left * ca.exp((ramping - tau) / v.response_time)}

    def outputs(self, v: Values) -> Formulas:
        available = self._available(v, v.tripped)
        power = clamp(v.load, 0.0, available)
        fuel_power = self._heat_rate(v, power / v.rating) * power
        return {
            "power": power,
            "fuel": fuel_power / energy_density(v),
            "fuel_power": fuel_power,
            "available": available,
            "margin": v.p - select(v.tripped, v.p_restart, v.p_trip),
        }
