"""What a simulation has to do at set times."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..solver.times import next_multiple


@dataclass(eq=False)
class Entry:
    time: float
    action: Any
    """A function, or values by name."""
    period: float | None = None


@dataclass(eq=False)
class Agenda:
    slack: float
    """Times closer than this are the same."""
    entries: list[Entry] = field(default_factory=list)

    def next_time(self) -> float:
        return min((entry.time for entry in self.entries), default=math.inf)

    def due(self, now: float) -> Iterator[Any]:
        """The actions whose time has come: events before controllers, each kind in the order
        given. An action may add further ones."""
        while ready := [entry for entry in self.entries if entry.time <= now + self.slack]:
            entry = min(ready, key=lambda entry: entry.period is not None)
            if entry.period:
                entry.time = next_multiple(now + self.slack, entry.period)
            else:
                self.entries.remove(entry)
            yield entry.action
