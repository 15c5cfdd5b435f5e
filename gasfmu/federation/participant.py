"""A simulation that another framework steps, feeds with boundary values and may ask to repeat."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..case.case import Case
from ..components.variables import FLOW
from ..cosim.cosimulation import CoSimulation
from ..cosim.ports import scale_of
from ..engines.launch import resolved_for
from ..errors import CaseError, SimulationError, warn
from ..simulation.driver import Driver
from ..simulation.results import Results
from ..solver.times import next_multiple
from ..values import units
from ..values.fields import suggest

AGREED = 1e-6
"""A value that changes by less than this share does not make a step be repeated."""
MOST_REPEATS = 50
SAME_TIME = 1e-6
"""A framework may move an event by a tick of its clock. Up to this share of a step, that is the
same time."""


class Reading(NamedTuple):
    """A value as a partner gives it. One without a unit is SI."""

    value: float
    unit: str = ""


class Participant:
    """A value that arrives holds from its time on, in place of the case's. If the step to that time
    is repeated, the value is its end instead, and is reached in a straight line.

    A row is recorded only once the next step begins, since until then its own may be repeated.
    """

    def __init__(self, case: Case, out: Path | None, format: str = "csv") -> None:
        self.case, self._out, self._format = case, out, format
        self._system = system = CoSimulation(case, "network", "native", started=False)
        self._owners = {name: (x.name, key) for name, (x, key) in system.settable().items()}
        self.inputs = {name: system.unit(name) for name in self._owners}
        self.outputs = {name: system.unit(name) for name in system.columns[1:]}
        """The SI unit of each value that a partner may set, and of each result column."""
        self.can_repeat = all(guest.can_roll_back for guest in system.guests)
        self._starts: dict[str, Reading] = {}
        self._driver: Driver | None = None
        self._held: dict[str, float | str] = {}
        self._waiting: dict[str, float | str] = {}
        self._ends: dict[str, float | str] = {}
        self._checkpoint: Any = None
        self._repeats = 0
        self._said: set[str] = set()

    def check(self, names: Iterable[str], known: Mapping[str, str], what: str) -> None:
        for name in names:
            if name not in known:
                raise CaseError(
                    f'{self.case.source}: "{name}" cannot be {what}; {suggest(name, known)}'
                )

    @property
    def time(self) -> float:
        return self._system.time if self._driver else 0.0

    @property
    def started(self) -> bool:
        return self._system.started

    @property
    def ended(self) -> bool:
        """Whether an attached FMU has ended the simulation."""
        return bool(self._system.ending)

    def read(self, column: str) -> float:
        return self._system.read(column)

    def start(self, readings: Mapping[str, Reading]) -> bool:
        """Work out the start anew with these values too. Says whether that was needed."""
        new = any(not _agree(x, self._starts.get(name)) for name, x in readings.items())
        if self._system.started and not (new and self._may_repeat()):
            return False
        self._starts |= readings
        system = CoSimulation(resolved_for(self._started_case(), "network"), "network", "native")
        self._system.close()
        self._system = system
        return True

    def _started_case(self) -> Case:
        changes = {self._path(k): self._written(k, x) for k, x in self._starts.items()}
        return self.case.with_(changes) if changes else self.case

    def _path(self, name: str) -> str:
        fmu, key = self._owners[name]
        if fmu:
            guest = next(x for x in self._system.guests if x.name == fmu)
            return f"fmus.{fmu}.{'inputs' if key in guest.inputs else 'parameters'}.{key}"
        element = self.case.elements.get(name.rpartition(".")[0])
        return f"{element.kind if element else 'nodes'}.{name}"

    def _written(self, name: str, reading: Reading) -> float | str:
        """The value as a case would have it. A volume flow counts as one at standard conditions,
        as that of an attached FMU does."""
        (value, unit), wanted = reading, self.inputs[name]
        where = f'{self.case.source}: at {self.time:g} s, "{name}" gets'
        if not math.isfinite(value):
            raise SimulationError(f"{where} something that is no finite number")
        given = scale_of(unit or wanted)
        if not wanted or (given.unit == "1" == wanted and given.factor == 1):
            return value
        if not (given.unit == wanted or (wanted == FLOW and given.unit in ("W", "kg/s"))):
            raise CaseError(
                f'{where} a value in "{unit}", but it takes a unit such as '
                f"{units.example_unit(wanted)}; change the unit that the partner declares"
            )
        if units.is_gauge(unit):  # It counts from the air at its own height.
            return f"{value!r} {unit}"
        value = value * given.factor + given.offset
        return value if wanted == "1" else f"{value!r} {units.file_unit(given.unit)}"

    def launch(self) -> None:
        """The start stands."""
        self._held = {name: self._written(name, x) for name, x in self._starts.items()}
        self._driver = Driver(self._started_case(), self._out, format=self._format)
        self._system.close()
        self._system, self._repeats = self._driver.system, 0

    def next_time(self) -> float:
        """That of the next step or row."""
        settings, now = self.case.simulation, self.time + SAME_TIME * self.case.simulation.step
        time = min(next_multiple(now, x) for x in (settings.step, settings.output) if x)
        return min(time, settings.stop) if now < settings.stop else time

    def hold(self, readings: Mapping[str, Reading]) -> None:
        """These values apply from the present time on."""
        self._waiting |= {name: self._written(name, x) for name, x in readings.items()}

    def advance(self, until: float) -> None:
        """Let the present state stand, and go on to `until`."""
        while self.time < until - SAME_TIME * self.case.simulation.step and not self.ended:
            assert self._driver
            self._driver.record_if_due()
            self._held |= self._waiting
            self._waiting, self._ends, self._repeats = {}, {}, 0
            self._checkpoint = self._system.checkpoint() if self.can_repeat else None
            self._step(min(self.next_time(), until))

    def repeat(self) -> bool:
        """Take the last step again, towards the values that have arrived at its end. Says whether
        it has: it does not if they are those that it ended with."""
        ends, checked = self._held | self._ends, self._system.checked
        new = any(
            name not in ends or not _close(checked(name, x), checked(name, ends[name]))
            for name, x in self._waiting.items()
        )
        if not (new and self.time and self._may_repeat()):
            return False
        if not self.can_repeat:
            self._say("an attached FMU cannot roll back, so no step is repeated")
            return False
        until, self._ends = self.time, dict(self._waiting)
        self._system.restore(self._checkpoint)
        self._step(until)
        return True

    def _may_repeat(self) -> bool:
        self._repeats += 1
        if self._repeats > MOST_REPEATS:
            self._say(
                f"the partners' values do not settle in {MOST_REPEATS} rounds, so the last are "
                "taken; shorten the step"
            )
        return self._repeats <= MOST_REPEATS

    def _step(self, until: float) -> None:
        assert self._driver
        with self._driver.stepping():
            try:
                for name, value in self._held.items():
                    self._system.write(name, value)
                for name, value in self._ends.items():
                    self._system.ramp(name, value, until)
            except CaseError as problem:
                raise SimulationError(f"{problem} (from a partner, at {self.time:g} s)") from None
            while self.time < until and not self.ended:
                self._system.step(until)

    def _say(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self.warn(f"at {self.time:g} s, {text}")

    def warn(self, text: str) -> None:
        """In the terminal and, once the start stands, in the results."""
        if self._driver:
            self._driver.notes.append(text)
        warn(f"{self.case.source}: {text}")

    def close(self, error: BaseException | None = None) -> Results | None:
        """Write the report, also after an `error`, which then gets the rows so far."""
        if not (driver := self._driver):
            self._system.close()
            return None
        if not isinstance(error, SimulationError | CaseError):
            driver.__exit__(None, error, None)
        elif driver.is_open:
            driver.record_if_due()
            driver.fail(error)
        return driver.results()


def _close(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=AGREED, abs_tol=1e-12)


def _agree(one: Reading, other: Reading | None) -> bool:
    return other is not None and one.unit == other.unit and _close(one.value, other.value)
