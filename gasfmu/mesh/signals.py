"""Every boundary value and set-point of a case as one vector that changes with time."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..values.profile import Array, Profile


class Span(NamedTuple):
    """The signals between two breakpoints, where all are linear."""

    begin: float
    end: float
    origin: float
    values: Array
    slopes: Array

    def at(self, time: float) -> Array:
        return self.values + (time - self.origin) * self.slopes


class Group(NamedTuple):
    """Profiles on the same times, one column each."""

    times: list[float]
    table: Array
    slots: Array
    stepwise: bool


class Signals:
    def __init__(self, entries: Sequence[float | Profile]) -> None:
        self.constants = np.array([0.0 if isinstance(x, Profile) else x for x in entries], float)
        alike: dict[tuple[bytes, str], dict[int, Profile]] = defaultdict(dict)
        for slot, entry in enumerate(entries):
            if isinstance(entry, Profile):
                alike[entry.times.tobytes(), entry.interpolation][slot] = entry
        self.groups = [
            Group(
                np.frombuffer(times).tolist(),
                np.column_stack([profile.values for profile in profiles.values()]),
                np.array(list(profiles)),
                interpolation == "step",
            )
            for (times, interpolation), profiles in alike.items()
        ]
        self.held: dict[int, float] = {}
        self._ramps: dict[int, tuple[float, float]] = {}
        self._shift: tuple[Any, Any, Any, Any] | None = None
        self._span: Span | None = None
        self.changes = 0
        """How often the `steering` has changed."""

    def with_points(self, slots: Sequence[int], values: Array) -> "Signals":
        """A copy in which the profiles at these slots have the columns of `values`."""
        other, own = Signals(self.constants.tolist()), dict(zip(slots, values.T, strict=True))
        for group in self.groups:
            columns = [own.get(slot, x) for slot, x in zip(group.slots, group.table.T, strict=True)]
            other.groups.append(group._replace(table=np.column_stack(columns)))
        return other

    def hold(self, slot: int, value: float, slope: float = 0.0, time: float = 0.0) -> None:
        """From now on, put `value` in place of the case's. With a `slope`, it is that at `time`."""
        if self.held.get(slot) != value or slope or slot in self._ramps:
            self.held[slot], self._ramps[slot] = value, (slope, time)
            if not slope:
                del self._ramps[slot]
            self._span, self.changes = None, self.changes + 1

    def held_at(self, slot: int, time: float) -> float | None:
        slope, when = self._ramps.get(slot, (0.0, 0.0))
        return self.held[slot] + (time - when) * slope if slot in self.held else None

    def holds(self) -> Any:
        """All that is held, for `hold_only`."""
        return dict(self.held), dict(self._ramps)

    def hold_only(self, holds: Any) -> None:
        self.held, self._ramps = map(dict, holds)
        self._span, self.changes = None, self.changes + 1

    def shift(self, slots: Array, amounts: Array, slopes: Any = 0.0, time: float = 0.0) -> None:
        """From now on, add to these signals what is `amounts` at `time`, in place of any earlier
        shift."""
        new: tuple[Any, Any, Any, Any] = slots, amounts, slopes, time
        if self._shift is None or not all(map(np.array_equal, self._shift, new)):
            self._shift, self._span, self.changes = new, None, self.changes + 1

    def shift_at(self, time: float) -> Array:
        """What the shift and the slopes of held values add to each signal."""
        added = np.zeros(len(self.constants))
        if self._shift:
            slots, amounts, rates, when = self._shift
            added[slots] = amounts + (time - when) * rates
        for slot, (slope, when) in self._ramps.items():
            added[slot] += (time - when) * slope
        return added

    def steering(self) -> tuple[Array, Array, Array, float]:
        """For each signal, its held value or NaN, its shift and that shift's slope; and the time at
        which the shifts hold."""
        held, slopes = np.full(len(self.constants), np.nan), np.zeros(len(self.constants))
        held[list(self.held)] = list(self.held.values())
        time = 0.0
        if self._shift:
            slots, _, rates, time = self._shift
            slopes[slots] = rates
        for slot, (slope, _) in self._ramps.items():
            slopes[slot] += slope
        return held, self.shift_at(time), slopes, time

    def span(self, time: float) -> Span:
        """The span that holds `time`; at a breakpoint, the one that begins there."""
        if self._span and self._span.begin <= time < self._span.end:
            return self._span
        values, slopes = self.constants.copy(), np.zeros(len(self.constants))
        ahead = [bisect_right(group.times, time) for group in self.groups]
        pairs = list(zip(self.groups, ahead, strict=True))
        begin = max((g.times[i - 1] for g, i in pairs if i), default=-math.inf)
        end = min((g.times[i] for g, i in pairs if i < len(g.times)), default=math.inf)
        origin = begin if math.isfinite(begin) else 0.0
        for (times, table, slots, stepwise), i in pairs:
            if stepwise or i in (0, len(times)):
                values[slots] = table[max(i - 1, 0)]
            else:
                slopes[slots] = slope = (table[i] - table[i - 1]) / (times[i] - times[i - 1])
                values[slots] = table[i - 1] + (origin - times[i - 1]) * slope
        for slot, value in self.held.items():
            slopes[slot], when = self._ramps.get(slot, (0.0, 0.0))
            values[slot] = value + (origin - when) * slopes[slot]
        if self._shift:
            slots, amounts, rates, when = self._shift
            values[slots] += amounts + (origin - when) * rates
            slopes[slots] += rates
        self._span = Span(begin, end, origin, values, slopes)
        return self._span

    def at(self, time: float) -> Array:
        return self.span(time).at(time)
