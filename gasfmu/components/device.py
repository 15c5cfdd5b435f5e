"""What valves, regulators and compressors share: a flow without inertia or storage."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from ..physics.algebra import Expr, clamp, select
from .base import Balance, Branch, Formulas, Values
from .pipe import HEIGHTS
from .variables import GAS, MIX, VARIANT, Variable, input_, output, parameter

UNLIMITED = 1e9
"""A flow that no network reaches."""
NO_CEILING = 1e10
"""A pressure that no network reaches."""
AT_LOW, AT_HIGH = 1e6, 1e2
"""In Pa per m³/s: how the distance to each bound weighs against the drive. They only steer Newton's
method, which should be slow to shut a device and quick to meet a limit that moves with pressure."""
TRICKLE = 1e-5
"""A flow of at most this many m³/s counts as none. It is well above the noise of rounding."""
NEARLY = 1 - 1e-4
"""A limit counts as reached at this share of it, since a solver meets it only to a tolerance."""
AT_A_LIMIT = 1e-6
"""A pressure counts as at its limit within this share of itself."""
MARGIN = 1e-7
"""This share of a pressure is a little more than a solver's difference quotients reach."""


class DeviceMode(IntEnum):
    """What sets a device's flow at the moment. A flow bends or jumps where the mode changes.

    In the modes from `shut` on, a limit holds the flow back, except in those from `surge` to
    `choke`.
    """

    open = 0
    holding = 1
    """It holds its outlet pressure or its ratio."""
    throttling = 2
    shut = 3
    flow = 4
    max_ratio = 5
    max_power = 6
    choked = 7
    max_flow = 8
    min_inlet_pressure = 9
    max_outlet_pressure = 10
    max_withdrawal = 11
    max_injection = 12
    empty = 13
    full = 14
    """A storage is at its lowest or its highest pressure."""
    curtailed = 15
    """The pressure in the network holds a load, a feed or a storage back."""
    max_speed = 16
    drive_power = 17
    max_torque = 18
    surge = 19
    min_speed = 20
    choke = 21
    """In these three a machine recycles or throttles, and so stays inside its envelope."""


MODE = output(
    "coupling.mode",
    "1",
    "What sets the flow: " + ", ".join(f"{mode.value} = {mode.name}" for mode in DeviceMode),
)
RESISTANCE = parameter(
    "resistance", "Pa.s/m3", "Loss when fully open, which shares out flow in loops", 0.01, min=1e-4
)


def switch(name: str, description: str, default: bool) -> Variable:
    return input_(name, "", description, float(default), kind="boolean")


def is_on(signal: Expr) -> Expr:
    return signal > 0.5


def bounded(excess: Expr, q: Expr, low: Expr, high: Expr) -> Expr:
    """Zero where `excess` is, or where it presses the flow against a bound."""
    return clamp(excess, AT_LOW * (low - q), AT_HIGH * (high - q))


def uses_up(slack: Expr, v: Values, q: Expr) -> Expr:
    """Whether the flow `q` takes all of this pressure, which is then what limits it."""
    return slack <= v.resistance * q + AT_A_LIMIT * v.pa


BYPASS = switch("bypass", "Gas passes freely both ways", False)
COLUMN = (
    *HEIGHTS,
    VARIANT,
    *(
        parameter(f"p{x}_start", "Pa", f"Pressure that phs freezes at {x}; 0 takes p{x}", 0, min=0)
        for x in "ab"
    ),
    *(Variable("frozen", f"p{x}_frozen", "Pa", f"Pressure that phs froze at {x}") for x in "ab"),
)
"""What the weight of a device's gas depends on, besides the gas."""


@dataclass(frozen=True)
class Device(Branch):
    """q = drive / resistance, between a lowest and a highest flow.

    It works at the height of `b`. So its equations take `v.inlet`, the pressure that the gas from
    `a` has at that height, in place of `v.pa`.
    """

    has_modes = True

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (*super().variables, MODE, *COLUMN, *GAS * (not self.needs_gas))

    @property
    def needs_gas(self) -> bool:
        """Whether its flow depends on the gas even while it is level."""
        return GAS[0] in self.extras

    @property
    def mix_inputs(self) -> tuple[Variable, ...]:
        return (MIX if self.needs_gas else MIX[:3]) * self.mixed

    @cached_property
    def has_inertia(self) -> bool:
        return False

    def start(self, v: Values) -> Formulas:
        return {
            f"{p}_frozen": select(v[f"{p}_start"] > 0, v[f"{p}_start"], v[p]) for p in ("pa", "pb")
        }

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        """The driving pressure, the lowest flow and the highest flow."""
        raise NotImplementedError

    def holds(self, v: Values) -> Expr:
        """The outlet pressure that it tries to hold, or 0."""
        return 0.0

    def mode(self, v: Values, q: Expr) -> Expr:
        _, low, high = self.limits(v)
        shut = select(low < 0, False, select(high > 0, q <= TRICKLE, True))
        return select(shut, DeviceMode.shut, self.passing_mode(v, q))

    def passing_mode(self, v: Values, q: Expr) -> Expr:
        """Its mode while it is not shut."""
        return DeviceMode.open

    def capped(self, v: Values, q: Expr) -> Expr:
        """Whether its `max_ratio` keeps it from its set-point."""
        return False

    def idle_pressures(self, v: Values) -> tuple[Expr, Expr]:
        """The pressure that it keeps up at `a` and at `b` when next to nothing is drawn there,
        or 0 at an end that it lets no gas reach."""
        drive, low, high = self.limits(v)
        return select(low < 0, v.pa - drive, 0.0), select(high > 0, v.pb + drive, 0.0)

    def bends(self, v: Values) -> list[Expr]:
        """Pressures that are zero where the flow meets a limit or another set-point."""
        drive, low, high = self.limits(v)
        return [drive - v.resistance * low, v.resistance * high - drive]

    def kinks(self, v: Values) -> list[Expr]:
        """One on each side of each bend, so that a solver's last restart is on the new side."""
        return [bend + side * MARGIN * v.pa for bend in self.bends(v) for side in (1, -1)]

    def flow(self, v: Values) -> Expr:
        drive, low, high = self.limits(v)
        return clamp(drive / v.resistance, low, high)

    def law(self, v: Values, q: Expr) -> Balance:
        """Zero where `q` is the flow. On this form Newton's method is an active-set method."""
        drive, low, high = self.limits(v)
        return Balance(0.0, bounded(drive - v.resistance * q, q, low, high))

    def common_outputs(self, v: Values) -> Formulas:
        return super().common_outputs(v) | {MODE.name: self.mode(v, self.known_flow(v))}
