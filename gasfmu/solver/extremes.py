"""The lowest and highest value of each result column, and when bounds are left."""

import numpy as np

from ..case.case import Case
from ..case.names import result_columns
from ..values.profile import Array
from .memory import EXTREMES, ROW

HELD_WITHIN = 1e-4
"""A curtailment holds its pressure to this share."""


def pressure_bounds(case: Case) -> tuple[Array, Array]:
    """The lower and upper bound of each node, widened by what rounding might add, and by what
    the solver may miss of a curtailment at that very pressure."""
    nodes = case.nodes.values()
    lower = np.array([node.min_pressure or -np.inf for node in nodes]) * (1 - 1e-9)
    upper = np.array([node.max_pressure or np.inf for node in nodes]) * (1 + 1e-9)
    below = np.array([node.curtail_below or -np.inf for node in nodes])
    above = np.array([node.curtail_above or np.inf for node in nodes])
    return (
        np.where(below >= lower, np.minimum(lower, below * (1 - HELD_WITHIN)), lower),
        np.where(above <= upper, np.maximum(upper, above * (1 + HELD_WITHIN)), upper),
    )


def quality_limits(case: Case) -> tuple[Array, Array, Array]:
    """For each limit on a quality or a temperature, node by node: its result column, +1 if it is
    an upper one and else −1, and its value, widened by what rounding might add."""
    limited = [node for node in case.nodes.values() if node.limits]
    names = {row.name: i for i, row in enumerate(result_columns(case) if limited else ())}
    found = [
        (names[f"{node.name}.{x.quality}"], -1 if x.is_lower else 1, x.value)
        for node in limited
        for x in node.limits
    ]
    columns, signs, values = np.reshape(found, (-1, 3)).T.astype(float)
    return columns.astype(int), signs.copy(), values + signs * 1e-9 * (values + 1)


class Extremes:
    """The solver gathers them in `vector`, whose `parts` are those of `memory.EXTREMES`."""

    def __init__(self, case: Case, counts: dict[str, int], vector: Array) -> None:
        self.parts, self.in_row = EXTREMES.views(vector, counts), ROW.places(counts)
        self.limits = quality_limits(case)
        self._vector = vector
        self.clear()

    def clear(self) -> None:
        self._vector[:] = np.nan
        self.parts.lowest[:], self.parts.highest[:] = np.inf, -np.inf
