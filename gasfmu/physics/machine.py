"""The envelope of one turbo or piston compressor, and the power and the fuel of its drive.

All is in SI units, with speeds in revolutions a second. A *flow* is the volume flow at the inlet,
and a *head* the isentropic work for a kilogram. It works on numbers, arrays and symbols.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import pi
from typing import NamedTuple

from .algebra import Expr, clamp, larger, select, smaller
from .gas import MOLAR_GAS_CONSTANT, STANDARD_TEMPERATURE, Gas
from .species import SPECIES

TINY = 1e-30
"""Keeps a divisor or a radicand from zero."""
LEAST_EFFICIENCY = 0.05
"""A map's polynomial counts as at least this, also far outside the envelope."""


class Duty(NamedTuple):
    """What the network asks of one machine."""

    flow: Expr
    head: Expr
    density: Expr
    """At the inlet."""


class OperatingPoint(NamedTuple):
    """Where a machine runs. Its flow includes what is recycled, and its head what is throttled."""

    flow: Expr
    head: Expr
    speed: Expr
    efficiency: Expr
    power: Expr
    """At the shaft."""


@dataclass(frozen=True)
class Machine:
    """A piston machine has a `swept_volume`, and a turbo machine the map.

    Three coefficients are those of 1, x and x². Of nine, number 3i + j multiplies x^i speed^j.
    """

    min_speed: Expr
    max_speed: Expr
    head: Sequence[Expr]
    efficiency: Sequence[Expr]
    """Nine each, with the flow as x."""
    surge: Sequence[Expr]
    choke: Sequence[Expr]
    """The heads on these two lines, with the flow as x."""
    available_power: Sequence[Expr]
    """Nine, with the ambient temperature in °C as x."""
    fuel_power: Sequence[Expr]
    """Three, with the shaft power as x. All are zero for a drive without such a curve."""
    swept_volume: Expr
    """For one revolution."""
    max_torque: Expr
    max_ratio: Expr

    @property
    def is_piston(self) -> Expr:
        return self.swept_volume > 0

    def head_at(self, flow: Expr, speed: Expr) -> Expr:
        return parabola(_at_speed(self.head, speed), flow)

    def speed_at(self, flow: Expr, head: Expr) -> Expr:
        """On the branch of the map on which the head rises with the speed."""
        turbo = _rising_root([parabola(self.head[j::3], flow) for j in range(3)], head)
        return select(self.is_piston, flow / (self.swept_volume + TINY), turbo)

    def efficiency_at(self, flow: Expr, speed: Expr) -> Expr:
        return parabola(_at_speed(self.efficiency, speed), flow)

    def available_at(self, speed: Expr, ambient: Expr) -> Expr:
        """The greatest shaft power of the drive."""
        return parabola(_at_speed(self.available_power, speed), ambient - STANDARD_TEMPERATURE)

    def ends(self, speed: Expr) -> tuple[Expr, Expr]:
        """The flows at which the line of this speed meets the surge line and the choke line."""
        line, swept = _at_speed(self.head, speed), self.swept_volume * speed
        surge, choke = (
            _rising_root([x - y for x, y in zip(bound, line, strict=True)], 0.0)
            for bound in (self.surge, self.choke)
        )
        return select(self.is_piston, swept, surge), select(self.is_piston, swept, choke)

    @cached_property
    def slowest(self) -> tuple[Expr, Expr]:
        return self.ends(self.min_speed)

    @cached_property
    def fastest(self) -> tuple[Expr, Expr]:
        return self.ends(self.max_speed)

    @property
    def greatest_flow(self) -> Expr:
        return self.fastest[1]

    def greatest_head(self, flow: Expr, density: Expr) -> Expr:
        """What the greatest speed gives, or a piston machine's torque.

        It never rises with the flow, since a station cannot hold a point on a hump: the line is
        level at the head of its surge point until it falls below that.
        """
        left, right = self.fastest
        top = self.head_at(left, self.max_speed)
        turbo = smaller(top, self.head_at(clamp(flow, left, right), self.max_speed))
        work = 2 * pi * self.max_torque * self.efficiency[0]
        return select(self.is_piston, work / (self.swept_volume + self._no_piston) / density, turbo)

    @property
    def _no_piston(self) -> Expr:
        return select(self.is_piston, 0.0, 1.0)

    def flow_at_max_speed(self, head: Expr) -> Expr:
        """For a head up to the `greatest_head`."""
        falling = [-x for x in _at_speed(self.head, self.max_speed)]
        turbo = clamp(_rising_root(falling, -head), *self.fastest)
        return select(self.is_piston, self.greatest_flow, turbo)

    def least_flow(self, head: Expr) -> Expr:
        """Below it gas is recycled."""
        corner = self.slowest[0]
        on_line = _rising_root(self.surge, larger(head, parabola(self.surge, corner)))
        return select(self.is_piston, corner, on_line)

    def least_head(self, flow: Expr) -> Expr:
        """That of the least speed or of the choke line. Below it the outlet is throttled."""
        is_slow = flow < self.slowest[1]
        turbo = select(is_slow, self.head_at(flow, self.min_speed), parabola(self.choke, flow))
        return select(self.is_piston, 0.0, turbo)

    def point(self, duty: Duty) -> OperatingPoint:
        """Where it runs to meet the duty, or to come closest. The drive's power is left aside."""
        flow = smaller(duty.flow, self.greatest_flow)
        head = smaller(duty.head, self.greatest_head(flow, duty.density))
        flow = larger(flow, self.least_flow(head))
        return self.extrapolated(Duty(flow, larger(head, self.least_head(flow)), duty.density))

    def extrapolated(self, duty: Duty) -> OperatingPoint:
        """The map's values at the duty itself. They mean little far outside the envelope."""
        speed = self.speed_at(duty.flow, duty.head)
        efficiency = larger(self.efficiency_at(duty.flow, speed), LEAST_EFFICIENCY)
        power = duty.density * duty.flow * duty.head / efficiency
        return OperatingPoint(duty.flow, duty.head, speed, efficiency, power)

    def least_power(self, duty: Duty, point: OperatingPoint) -> Expr:
        """What the duty needs if the machine runs at this `point`. It rises with flow and head.

        That is the point's power, and more for a duty beyond its reach. It is less under the line
        of the least speed, where a drive that lacks power slows down and throttles less.
        """
        slow = self.least_head(smaller(point.flow, self.slowest[1]))
        share = select(duty.head < slow, duty.head / larger(slow, TINY), 1.0)
        share *= select(duty.head > point.head, duty.head / larger(point.head, TINY), 1.0)
        return point.power * share * larger(1.0, duty.flow / point.flow)

    def power_limit(self, speed: Expr, ambient: Expr) -> Expr:
        """The `available_at` this speed. A piston machine gets the least torque that its drive has
        up to that speed, since its head must not rise with its flow."""
        celsius = ambient - STANDARD_TEMPERATURE
        curve = [parabola(self.available_power[j::3], celsius) for j in range(3)]
        squared = select(curve[2] > 0, curve[0] / larger(curve[2], TINY), 0.0)
        dip = clamp(larger(squared, TINY) ** 0.5, self.min_speed, speed)
        own = parabola(curve, speed)
        piston = smaller(own, parabola(curve, dip) / dip * speed)
        return larger(select(self.is_piston, piston, own), 0.0)

    def margins(self, duty: Duty, ambient: Expr) -> dict[str, Expr]:
        """How far the duty is inside each bound, as a share of the machine's size; negative
        outside. Where none is negative, the machine meets it without recycling or throttling.

        A bound that the machine lacks has the margin 1. `max_head` is that of `greatest_head`.
        """
        found = self.extrapolated(duty)
        top, needed = self.greatest_head(0.0, duty.density), self.point(duty)
        limit = self.power_limit(needed.speed, ambient)
        above_choke = duty.head - parabola(self.choke, duty.flow)
        return {
            "surge": select(
                self.is_piston,
                1.0,
                (duty.flow - _rising_root(self.surge, duty.head)) / self.greatest_flow,
            ),
            "choke": select(self.is_piston, 1.0, above_choke / top),
            "min_speed": found.speed / self.min_speed - 1,
            "max_speed": 1 - found.speed / self.max_speed,
            "max_head": (self.greatest_head(duty.flow, duty.density) - duty.head) / top,
            "drive_power": 1 - needed.power / larger(limit, 1.0),
        }


def duty_of(gas: Gas, inlet: Expr, outlet: Expr, standard_flow: Expr) -> Duty:
    """That of one machine between these pressures."""
    exponent, density = 1 - 1 / gas.isentropic_exponent, gas.density(inlet)
    head = gas.c2(inlet) * ((outlet / inlet) ** exponent - 1) / exponent
    return Duty(standard_flow * gas.rho_n / density, head, density)


def ratio_of(gas: Gas, inlet: Expr, head: Expr) -> Expr:
    """The ratio of the pressures that this head gives."""
    exponent = 1 - 1 / gas.isentropic_exponent
    return (1 + head * exponent / gas.c2(inlet)) ** (1 / exponent)


def net_calorific_value(gross: Expr, specific_gas_constant: Expr) -> Expr:
    """Both are for a kilogram. The water that the gas burns to follows from its heat and its molar
    mass, exactly for any mix of methane, hydrogen and nitrogen."""
    methane, hydrogen, nitrogen = (SPECIES[x] for x in ("methane", "hydrogen", "nitrogen"))
    by_heat = 1 / (methane.heat - hydrogen.heat)
    rise = (methane.molar_mass - hydrogen.molar_mass) * by_heat
    molar_mass = 1e3 * MOLAR_GAS_CONSTANT / specific_gas_constant
    heat = 1e-6 * gross * molar_mass

    def of_fuels(heat: Expr) -> tuple[Expr, Expr]:
        """The moles of water and the molar mass of a mix of methane and hydrogen."""
        more = heat - hydrogen.heat
        return 1 + by_heat * more, hydrogen.molar_mass + rise * more

    (water, mass), (no_water, no_mass) = of_fuels(heat), of_fuels(0.0)
    water -= no_water * (molar_mass - mass) / (nitrogen.molar_mass - no_mass)
    return gross - 1e6 * SPECIES["water"].heat * larger(water, 0.0) / molar_mass


def parabola(coefficients: Sequence[Expr], x: Expr) -> Expr:
    return coefficients[0] + (coefficients[1] + coefficients[2] * x) * x


def _at_speed(coefficients: Sequence[Expr], speed: Expr) -> list[Expr]:
    return [parabola(coefficients[i : i + 3], speed) for i in (0, 3, 6)]


def _rising_root(coefficients: Sequence[Expr], value: Expr) -> Expr:
    """Where the parabola rises through `value`. It stays finite where there is no such place."""
    a, b, c = coefficients[0] - value, coefficients[1], coefficients[2]
    root = larger(b * b - 4 * a * c, TINY) ** 0.5
    return select(b > 0, -2 * a, root - b) / select(b > 0, root + b, select(c == 0, 1.0, 2 * c))
