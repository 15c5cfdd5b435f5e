"""The lowest and highest value of each result column, and when pressures leave their bounds."""

import numpy as np

from ..network.case import Case
from ..network.profile import Array
from .memory import EXTREMES, ROW


def pressure_bounds(case: Case) -> tuple[Array, Array]:
    """The lower and upper bound of each junction, widened by what rounding might add."""
    nodes = case.nodes.values()
    return (
        np.array([node.min_pressure or -np.inf for node in nodes]) * (1 - 1e-9),
        np.array([node.max_pressure or np.inf for node in nodes]) * (1 + 1e-9),
    )


class Extremes:
    """Gathers them in `vector`, whose `parts` are those of `memory.EXTREMES`."""

    def __init__(self, case: Case, counts: dict[str, int], vector: Array) -> None:
        self.parts = EXTREMES.views(vector, counts)
        self.in_row = row = ROW.places(counts)
        self._floor, self._ceiling = pressure_bounds(case)
        self._bounded = bool(np.isfinite([self._floor, self._ceiling]).any())
        self._flows = slice(row.inflow.start, row.reading.stop)
        vector[:] = np.nan
        self.parts.lowest[:], self.parts.highest[:] = np.inf, -np.inf

    def note(self, row: Array, flows: bool = True) -> None:
        """Take in one row of results. Its flows and powers count only with `flows`."""
        parts, time = self.parts, row[0]
        if not flows:
            row = row.copy()
            row[self._flows] = np.nan
        parts.lowest_time[row < parts.lowest] = time
        parts.highest_time[row > parts.highest] = time
        np.fmin(parts.lowest, row, out=parts.lowest)
        np.fmax(parts.highest, row, out=parts.highest)
        if self._bounded:
            p = row[self.in_row.p]
            for outside, first, last in (
                (p < self._floor, parts.first_below, parts.last_below),
                (p > self._ceiling, parts.first_above, parts.last_above),
            ):
                if outside.any():
                    first[outside & np.isnan(first)], last[outside] = time, time
