"""A compressor station of alike machines, whose envelope acts."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from ..physics.algebra import Expr, clamp, larger, select, smaller
from ..physics.machine import TINY, Duty, Machine, OperatingPoint, duty_of, parabola, ratio_of
from .base import WORK, Balance, Formulas, Values
from .compressor import PER_WATT, POWER
from .device import AT_A_LIMIT, NEARLY, UNLIMITED, DeviceMode, bounded, is_on, uses_up
from .driven_compressor import FUEL, FUEL_POWER, DrivenCompressor
from .variables import FLOW, input_, output, parameter

LEAST_LIFT = 1e-3
"""The machines come to a standstill as the lift falls from this share of the inlet to nothing."""
FLOW_WORK = 1.0
"""In J/m³: makes the reserve of power fall with the flow even while gas is recycled."""
PER_FLOW = 1e5
"""In Pa per m³/s: how a reserve of flow weighs against the drive in Newton's method."""
HALVINGS = 5
"""A lone FMU halves the range this often to find the flow that its power affords."""
NO_LIMIT = 1e12
"""A power, a torque or a ratio that no machine reaches."""

MACHINE_KEYS = (
    input_("units", "1", "Alike machines that run in parallel", 1, min=1, max=100, whole=True),
    input_("ambient_temperature", "K", "Temperature of the drive's air", 288.15, min=200, max=340),
)
SPEED = output("speed", "1/s", "Revolutions a second")
HEAD = output("head", "J/kg", "Isentropic head of the machines, before any throttling")
EFFICIENCY = output("efficiency", "1", "Isentropic efficiency of the machines")
RECYCLE = output("recycle", FLOW, "Standard volume flow that is led back to the inlet")

DEFAULT_MACHINE = Machine(
    min_speed=60.0,
    max_speed=120.0,
    head=(0, 0, 5.0, 0, 0, 0, -1000.0, 0, 0),
    efficiency=(0.8, *[0.0] * 8),
    surge=(0, 0, 7000.0),
    choke=(0, 0, 1000.0),
    available_power=(NO_LIMIT, *[0.0] * 8),
    fuel_power=(0.0, 0.0, 0.0),
    swept_volume=0.0,
    max_torque=NO_LIMIT,
    max_ratio=NO_LIMIT,
)
"""A made-up machine that follows the fan laws. A real one takes from it what it does not have."""
_MEANINGS = {
    "min_speed": ("1/s", "Least speed"),
    "max_speed": ("1/s", "Greatest speed"),
    "head": ("", "Head: entry 3i + j + 1 multiplies flow^i speed^j, in SI units"),
    "efficiency": ("", "Efficiency: entry 3i + j + 1 multiplies flow^i speed^j, in SI units"),
    "surge": ("", "Head on the surge line: entry i + 1 multiplies flow^i, in SI units"),
    "choke": ("", "Head on the choke line: entry i + 1 multiplies flow^i, in SI units"),
    "available_power": ("", "Drive's power in W: entry 3i + j + 1 multiplies degC^i speed^j"),
    "fuel_power": ("", "Fuel in W: entry i + 1 multiplies power^i; all 0 takes drive_efficiency"),
    "swept_volume": ("m3", "Volume of one revolution of a piston machine; 0 for a turbo machine"),
    "max_torque": ("N.m", "Greatest torque of a piston machine"),
    "max_ratio": ("1", "Greatest pb/pa of a piston machine"),
}


def _names(field: str) -> list[str]:
    own = getattr(DEFAULT_MACHINE, field)
    if isinstance(own, tuple):
        return [f"machine.{field}[{i + 1}]" for i in range(len(own))]
    return [f"machine.{field}"]


def machine_parameters(machine: Machine) -> dict[str, float]:
    """The values of the component's parameters `machine.*`."""
    found: dict[str, float] = {}
    for field in _MEANINGS:
        names, own = _names(field), getattr(machine, field)
        found |= dict(zip(names, map(float, own if len(names) > 1 else [own]), strict=True))
    return found


def machine_of(values: Mapping[str, Any]) -> Machine:
    """The machine in the `values` of an element, or among the variables of the component."""
    found: dict[str, Any] = {
        x.name: tuple(values[name] for name in _names(x.name)) for x in fields(Machine)
    }
    return Machine(**{name: x if len(x) > 1 else x[0] for name, x in found.items()})


class Running(NamedTuple):
    """How the machines of a station run at some pressures and a flow."""

    duty: Duty
    point: OperatingPoint
    """Both are of one machine."""
    drive_power: Expr
    """What all drives can give."""
    reserve: Expr
    """The power that is left, under that and `max_power`."""
    greatest_flow: Expr
    """Of all machines, as a standard volume."""
    highest_outlet: Expr
    """The pressure that the greatest speed or torque gives at this flow."""


@dataclass(frozen=True)
class MachineCompressor(DrivenCompressor):
    """A Compressor of alike turbo or piston machines: pressures in, flow and fuel out.

        flow = ρn q / (units ρ(pa)),   head = c²(pa) κ/(κ − 1) ((pb/pa)^((κ − 1)/κ) − 1)
        power = ρn (q + recycle) head / efficiency

    The map gives the speed and the efficiency. The greatest speed, a piston machine's torque and
    ratio, and the drive's power limit the lift. Left of the surge line gas is recycled. Beyond the
    choke line and below the least speed the outlet is throttled, but a piston machine recycles.
    Machines that give no lift stand still, and the gas flows past them.
    """

    settings = (*(x for x in DrivenCompressor.settings if x.name != "efficiency"), *MACHINE_KEYS)
    data = tuple(
        parameter(name, *meaning, machine_parameters(DEFAULT_MACHINE)[name])
        for field, meaning in _MEANINGS.items()
        for name in _names(field)
    )
    readings = (POWER, SPEED, HEAD, EFFICIENCY, RECYCLE, FUEL_POWER, FUEL, WORK)

    def conditions(self, v: Values) -> Formulas:
        machine = machine_of(v)
        return {
            "machine.min_speed must be positive": machine.min_speed > 0,
            "machine.max_speed must not lie below it": machine.max_speed >= machine.min_speed,
        }

    def _aims(self, v: Values) -> tuple[Expr, Expr]:
        wanted, ceiling = super()._aims(v)
        return wanted, smaller(ceiling, machine_of(v).max_ratio * v.inlet)

    def _delivered(self, v: Values) -> Expr:
        """Behind a shut check valve, the machines work against their own target."""
        return smaller(v.pb, self._target(v))

    def _running(self, v: Values, q: Expr, outlet: Expr = None) -> Running:
        machine, pa = machine_of(v), self._suction(v)
        outlet = larger(v.pb if outlet is None else outlet, pa)
        duty = duty_of(v.gas, pa, outlet, q / v.units)
        point = machine.point(duty)
        drive_power = v.units * machine.power_limit(point.speed, v.ambient_temperature)
        return Running(
            duty,
            point,
            drive_power,
            smaller(drive_power, v.max_power)
            - v.units * machine.least_power(duty, point)
            - FLOW_WORK * q,
            v.units * machine.greatest_flow * duty.density / v.gas.rho_n,
            pa * ratio_of(v.gas, pa, machine.greatest_head(duty.flow, duty.density)),
        )

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        """Of the envelope they have only the greatest flow."""
        drive, low, high = self._limits_but_power(v)
        lifts = select(self._draws_power(v), v.pb > v.inlet, False)
        return drive, low, select(lifts, smaller(high, self._running(v, 0.0).greatest_flow), high)

    def law(self, v: Values, q: Expr) -> Balance:
        """The tightest bound of the envelope acts, until no lift is left."""
        (drive, low, high), now = self._limits_but_power(v), self._running(v, q)
        loss = v.resistance * q
        bound = smaller(now.highest_outlet - v.pb - loss, PER_FLOW * (now.greatest_flow - q))
        bound, free = smaller(bound, PER_WATT * now.reserve), v.inlet - v.pb - loss
        bound = select(free > larger(bound, -AT_A_LIMIT * v.pa), free, bound)
        excess = select(self._draws_power(v), smaller(drive - loss, bound), drive - loss)
        return Balance(0.0, bounded(excess, q, low, high))

    def flow(self, v: Values) -> Expr:
        (drive, low, high), idle = self._limits_but_power(v), self._running(v, 0.0)
        machine, per_flow = machine_of(v), v.units * idle.duty.density / v.gas.rho_n
        most = smaller(drive, idle.highest_outlet - v.pb) / v.resistance
        most = clamp(smaller(most, per_flow * machine.flow_at_max_speed(idle.duty.head)), 0.0, high)
        afforded = self._afforded(v, idle, smaller(per_flow * idle.point.flow, most), most)
        passed = smaller(drive / v.resistance, larger(afforded, (v.inlet - v.pb) / v.resistance))
        return clamp(select(self._draws_power(v), passed, drive / v.resistance), low, high)

    def _afforded(self, v: Values, idle: Running, least: Expr, most: Expr) -> Expr:
        """The flow up to `most` at which no power is left. Gas is recycled up to `least`."""
        spare, lacking = idle.reserve - FLOW_WORK * least, self._running(v, most).reserve
        left, right = (least, spare), (most, lacking)
        for step in range(HALVINGS + 1):
            q = (left[0] + right[0]) / 2 if step < HALVINGS else _zero_between(left, right)
            new = q, self._running(v, q).reserve
            left, right = _either(new[1] > 0, new, left), _either(new[1] > 0, right, new)
        found = select(spare > 0, _zero_between(left, right), idle.reserve / FLOW_WORK)
        return select(lacking >= 0, most, found)

    def idle_pressures(self, v: Values) -> tuple[Expr, Expr]:
        """Where the power does not reach the target, the outlet keeps what it has got."""
        at_a, at_b = super().idle_pressures(v)
        idle = self._running(v, 0.0, self._target(v))
        reached = select(idle.reserve < 0, larger(v.pb, v.inlet), UNLIMITED)
        lifted = smaller(at_b, smaller(idle.highest_outlet, reached))
        return at_a, select(self._draws_power(v), lifted, at_b)

    def bends(self, v: Values) -> list[Expr]:
        return [*super().bends(v), self._running(v, 0.0).highest_outlet - v.pb]

    def _share(self, v: Values) -> Expr:
        """1 while the machines run, and 0 while they stand still."""
        lift = clamp((self._delivered(v) / self._suction(v) - 1) / LEAST_LIFT, 0.0, 1.0)
        return select(is_on(v.running), select(self._draws_power(v), lift, 0.0), 0.0)

    def _powered_mode(self, v: Values, q: Expr, otherwise: Expr) -> Expr:
        machine, now = machine_of(v), self._running(v, q, self._delivered(v))
        duty, point, piston = now.duty, now.point, machine.is_piston
        at_least = select(piston, DeviceMode.min_speed, DeviceMode.surge)
        mode = select(duty.flow < NEARLY * point.flow, at_least, otherwise)
        floor = select(point.flow < machine.slowest[1], DeviceMode.min_speed, DeviceMode.choke)
        mode = select(duty.head < NEARLY * point.head, floor, mode)
        mode = select(self._share(v) > 0, mode, otherwise)

        by_drive = now.drive_power < v.max_power
        weak = select(by_drive, DeviceMode.drive_power, DeviceMode.max_power)
        bound = select(now.reserve <= (1 - NEARLY) * v.units * point.power, weak, mode)
        at_top = select(piston, DeviceMode.max_torque, DeviceMode.max_speed)
        bound = select(uses_up(now.highest_outlet - v.pb, v, q), at_top, bound)
        full = select(piston, DeviceMode.max_speed, DeviceMode.choked)
        bound = select(q >= NEARLY * now.greatest_flow, full, bound)
        is_asked = self._target(v) > (1 + AT_A_LIMIT) * v.inlet
        is_throttling = v.pb < (1 - AT_A_LIMIT) * v.inlet - v.resistance * q
        return select(is_asked, select(is_throttling, mode, bound), mode)

    def read(self, v: Values, q: Expr) -> Formulas:
        machine, share = machine_of(v), self._share(v)
        now = self._running(v, q, self._delivered(v))
        point, passing = now.point, v.units * now.point.flow * now.duty.density / v.gas.rho_n
        each = smaller(point.power, smaller(now.drive_power, v.max_power) / v.units)
        has_curve = sum(x * x for x in machine.fuel_power) > 0
        burnt = select(has_curve, parabola(machine.fuel_power, each), each / v.drive_efficiency)
        power = share * v.units * each
        return self._burning(v, share * v.units * larger(burnt, 0.0)) | {
            POWER.name: power,
            SPEED.name: share * point.speed,
            HEAD.name: share * point.head * each / larger(point.power, TINY),
            EFFICIENCY.name: select(share > 0, point.efficiency, 0.0),
            RECYCLE.name: share * select(point.flow > now.duty.flow, passing - q, 0.0),
            WORK.name: power / larger(passing, q),
        }


def _zero_between(left: tuple[Expr, Expr], right: tuple[Expr, Expr]) -> Expr:
    """Where the line from a point above zero to one below it crosses."""
    return left[0] + (right[0] - left[0]) * left[1] / larger(left[1] - right[1], TINY)


def _either(condition: Expr, one: tuple[Expr, Expr], other: tuple[Expr, Expr]) -> tuple[Expr, Expr]:
    return select(condition, one[0], other[0]), select(condition, one[1], other[1])
