"""What a report needs of a run, gathered row by row in bounded memory."""

from collections.abc import Mapping

import numpy as np

from ..network.case import Case
from ..network.profile import Array
from ..solver.extremes import Extremes

KEPT_ROWS = 300
"""Between this many and twice as many evenly spaced rows are kept."""


class Summary:
    """A thinned copy of the results, with the `extremes` that the run finds at its inner steps."""

    def __init__(self, case: Case, columns: list[str], extremes: Extremes) -> None:
        self.case = case
        self.columns = {name: i for i, name in enumerate(columns)}
        self.facts: dict[str, str] = {}
        """How the run was made, such as its engine."""
        self.units: dict[str, str] = {}
        """The SI unit of each column of an attached FMU; empty where it declares none."""
        self.attached_ranges: Mapping[str, tuple[float, float]] = {}
        """The lowest and the highest value of each of those columns."""
        self.warnings: list[str] = []
        self.failure: str | None = None
        """Why the run ended early."""
        self.verdict = ""
        self.error: float | None = None
        """What a second, finer run says of the error: in words, and in pascals."""
        self.count = 0

        self._found = found = extremes.parts
        self.lowest, self.highest, self.lowest_time, self.highest_time = (
            values[extremes.in_row.p]
            for values in (found.lowest, found.highest, found.lowest_time, found.highest_time)
        )
        """Of the pressure of each node."""
        self._kept: list[tuple[Array, Mapping[str, float]]] = []
        self._last: list[tuple[Array, Mapping[str, float]]] = []
        self._stride = 1

    def add(self, row: Array, balance: Mapping[str, float]) -> None:
        self._last = [(row, balance)]
        if self.count % self._stride == 0:
            self._kept.append(self._last.pop())
            if len(self._kept) > 2 * KEPT_ROWS:
                self._kept = self._kept[::2]
                self._stride *= 2
        self.count += 1

    def range(self, column: str) -> tuple[float, float]:
        """The lowest and the highest value of a result column."""
        if column in self.attached_ranges:
            return self.attached_ranges[column]
        i = self.columns[column]
        return float(self._found.lowest[i]), float(self._found.highest[i])

    @property
    def first_violation(self) -> Array:
        """When each node is first below its lower bound (row 0) and above its upper (row 1)."""
        return np.array([self._found.first_below, self._found.first_above])

    @property
    def last_violation(self) -> Array:
        return np.array([self._found.last_below, self._found.last_above])

    @property
    def violators(self) -> Array:
        """The indices of the nodes that have left a bound."""
        return np.flatnonzero(np.isfinite(self.first_violation).any(0))

    def headline(self) -> str:
        """The range of pressures, for the terminal."""
        if not self.count:
            return ""
        names, low, high = list(self.case.nodes), self.lowest.argmin(), self.highest.argmax()
        when = f" after {self.lowest_time[low] / 3600:.3g} h" if self.count > 1 else ""
        violators = len(self.violators)
        bounds = f"; bounds are violated at {violators:,} of the nodes" if violators else ""
        made = ", ".join(f"{key} {value}" for key, value in self.facts.items())
        return (
            f"{self.case.name}: pressures from {self.lowest[low] / 1e5:.3f} bar "
            f"({names[low]}{when}) to {self.highest[high] / 1e5:.3f} bar ({names[high]}){bounds}"
            f" [{made}]"
        )

    def series(self, column: str) -> Array:
        """The kept values of a result column."""
        i = self.columns[column]
        return np.array([row[i] for row, _ in self._kept + self._last])

    def balance(self) -> dict[str, Array]:
        """The kept values of each column of the balance."""
        rows = [balance for _, balance in self._kept + self._last]
        return {key: np.array([row[key] for row in rows]) for key in (rows[0] if rows else ())}
