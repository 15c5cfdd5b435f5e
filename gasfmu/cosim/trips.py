"""The events of attached plants and drives: they are derated, trip, and come back."""

from collections.abc import Mapping, Sequence

from ..solver.events import Event
from .derating import AT_LIMIT, Derating, deratings
from .guest import Guest

_FREE = "at full rating"


class Trips:
    """Looks at the columns of the attached FMUs whenever the members have met."""

    def __init__(self, guests: Sequence[Guest]) -> None:
        self._deratings = list(deratings(guests))
        self._models = {guest.name: guest.own_model for guest in guests}
        self._stops = {
            x.name: x.read("voltage_stop") for x in guests if x.own_model == "CompressorDrive"
        }
        self.states = dict.fromkeys(self._models, _FREE)
        self.events: list[Event] = []

    def look(self, time: float, values: Mapping[str, float]) -> None:
        for x in self._deratings:
            before, now = self.states[x.name], self._state(x, values)
            if before == "tripped" != now:
                self.events.append(Event(time, x.name, "restarted"))
                before = _FREE
            if now != before:
                self.events.append(Event(time, x.name, now))
            self.states[x.name] = now

    def _state(self, x: Derating, values: Mapping[str, float]) -> str:
        """Once it is held back, it counts as that until the cause is gone."""
        if values.get(f"{x.name}.tripped"):
            return "tripped"
        if not {x.cause, x.power, x.limit} <= values.keys():
            return _FREE
        if x.name in self._stops and values[x.cause] <= self._stops[x.name]:
            return "tripped"
        word = "curtailed" if self._models[x.name] == "PowerToGas" else "derated"
        is_held = self.states[x.name] == word or values[x.power] >= AT_LIMIT * values[x.limit]
        return word if is_held and x.side * (values[x.cause] - x.threshold) > 0 else _FREE
