"""What valves, regulators and compressors share: a flow without inertia or storage."""

from dataclasses import dataclass

from ..physics.algebra import Expr, clamp
from .base import Balance, Branch, Formulas, Values
from .variables import Variable, input_, parameter

UNLIMITED = 1e9
"""A flow that no network reaches."""
AT_LOW, AT_HIGH = 1e6, 1e2
"""In Pa per m³/s: how the distance to each bound weighs against the drive. They only steer Newton's
method, which should be slow to shut a device and quick to meet a limit that moves with pressure."""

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


BYPASS = switch("bypass", "Gas passes freely both ways", False)


@dataclass(frozen=True)
class Device(Branch):
    """q = drive / resistance, between a lowest and a highest flow."""

    def limits(self, v: Values) -> tuple[Expr, Expr, Expr]:
        """The driving pressure, the lowest flow and the highest flow."""
        raise NotImplementedError

    def holds(self, v: Values) -> Expr:
        """The outlet pressure that it tries to hold, or 0."""
        return 0.0

    def flow(self, v: Values) -> Expr:
        drive, low, high = self.limits(v)
        return clamp(drive / v.resistance, low, high)

    def law(self, v: Values, q: Expr) -> Balance:
        """Zero where `q` is the flow. On this form Newton's method is an active-set method."""
        drive, low, high = self.limits(v)
        return Balance(0.0, bounded(drive - v.resistance * q, q, low, high))

    def outputs(self, v: Values) -> Formulas:
        q = self.flow(v)
        return {"q": q, "qa": -q, "qb": q}
