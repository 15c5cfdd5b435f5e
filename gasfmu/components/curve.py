"""A setting that is a curve through some points, such as a pump's head against its flow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..physics.algebra import Expr, clamp, select
from .variables import Variable, parameter

MOST_POINTS = 16

Points = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Curve:
    """It is straight between its points, and level beyond the first and the last.

    In a case it is a list of [x, y] pairs under the key `name`. In an FMU it is the parameters
    `name.points`, `name.x[i]` and `name.y[i]`. The rows `x` and `y` give those their units, bounds
    and defaults, so a curve that nobody sets is level at the default of `y`.
    """

    name: str
    x: Variable
    y: Variable

    @property
    def variables(self) -> tuple[Variable, ...]:
        count = parameter(
            f"{self.name}.points",
            "",
            f"How many points the curve {self.name} has",
            1,
            min=1,
            max=MOST_POINTS,
            kind="integer",
        )
        rows = (
            replace(row, name=name, description=f"{row.description}, at point {i}")
            for axis, row in (("x", self.x), ("y", self.y))
            for i, name in enumerate(self.names(axis), 1)
        )
        return (count, *rows)

    def names(self, axis: str) -> list[str]:
        """Those of the parameters for the axis "x" or "y"."""
        return [f"{self.name}.{axis}[{i}]" for i in range(1, MOST_POINTS + 1)]

    def parameters(self, points: Points) -> dict[str, float]:
        """The values of its `variables` for these points. Without any, those are the defaults."""
        values = {row.name: row.default for row in self.variables}
        for axis, numbers in zip("xy", zip(*points, strict=True), strict=False):
            values |= dict(zip(self.names(axis), numbers, strict=False))
        return values | {f"{self.name}.points": max(len(points), 1)}

    def conditions(self, v: Mapping[str, Expr]) -> dict[str, Expr]:
        rising = 1.0
        for i, (x, following) in enumerate(pairwise(v[name] for name in self.names("x")), 1):
            rising = select(i < v[f"{self.name}.points"], (following > x) * rising, rising)
        return {f"{self.name}.x must rise from point to point": rising}

    def __call__(self, v: Mapping[str, Expr], at: Expr) -> Expr:
        """Its value at `at`, for the component whose variables are `v`."""
        points = [(v[x], v[y]) for x, y in zip(self.names("x"), self.names("y"), strict=True)]
        value = points[0][1]
        for i, ((x0, y0), (x1, y1)) in enumerate(pairwise(points), 1):
            is_used = i < v[f"{self.name}.points"]
            width = select(is_used, x1 - x0, 1.0)
            value += select(is_used, (y1 - y0) / width, 0.0) * clamp(at - x0, 0.0, width)
        return value
