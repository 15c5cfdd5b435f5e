"""The gas network and its attached FMUs, started and stepped as one."""

import warnings
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import Any

import numpy as np

from ..components.variables import FLOW
from ..errors import CaseError, RangeWarning, SimulationError
from ..network.case import Case
from ..network.fields import Reader, suggest
from ..network.gases import basis_of
from ..network.heights import pressure_height
from ..network.profile import Array, Profile
from ..solver.findings import clock
from ..solver.integrator import CALM_STEP
from ..solver.run import SLACK, next_multiple
from .fixed_point import settle
from .gas import GasNetwork, StepTooLong
from .given import read_value
from .guest import EarlyEnd, Guest
from .launch import is_explicit
from .wiring import Link, Member, Party, full_name, schedule, wire


class CoSimulation:
    """Starts as the case says, or goes on from the `memory` of an `export`."""

    def __init__(
        self,
        case: Case,
        engine: str,
        runtime: str,
        steady: bool = False,
        memory: Mapping[str, Any] | None = None,
    ) -> None:
        self.case = case
        self.gas = GasNetwork(case, engine, runtime, steady)
        self.guests: list[Guest] = []
        self._unsettled: list[str] = []
        self.ending = ""
        """Why the run goes no further, if an FMU has ended it."""
        with ExitStack() as stack:
            stack.callback(self.gas.close)
            for attachment in case.fmus.values():
                self.guests.append(Guest(case, attachment, runtime))
                stack.callback(self.guests[-1].close)
            members: list[Member] = [self.gas, *self.guests]
            self._links = wire(case, members)
            self._parties = schedule(members, self._links, rolling=True)
            self._scales = np.full(len(self._links), 1e-12)
            self._slopes = -np.eye(len(self._links))
            """What has been learnt of the loops: see `settle`."""
            if memory is not None:
                self._load(memory)
            else:
                self._start(schedule(members, self._links, rolling=False))
            self.close = stack.pop_all().close
        self.units = {
            full_name(guest, name): port.scale.unit
            for guest in self.guests
            for name, port in guest.outputs.items()
        }
        self.columns = [*self.gas.columns.names, *self.units]
        self.ranges: dict[str, tuple[float, float]] = {}
        """The lowest and the highest value so far of each output of an attached FMU."""
        self._note_ranges()
        self._fixed = case.simulation.fixed_step or is_explicit(case, engine)
        self._revocable = all(x.can_roll_back and not x.own_step for x in self.guests)
        self._beat = self._shortest_exchange()

    def _shortest_exchange(self) -> float:
        """An FMU with a step of its own gives new values only that often. If no other FMU follows
        the network, the members meet no more often, so that those values ramp over that time."""
        sources = {x.source for x in self._links if isinstance(x.source, Guest)}
        targets = {x.target for x in self._links if isinstance(x.target, Guest)}
        if any(not guest.own_step for guest in targets):
            return 0.0
        return min((guest.own_step for guest in sources if guest.own_step), default=0.0)

    def _note_ranges(self) -> None:
        values = (value for guest in self.guests for value in guest.values.values())
        for name, value in zip(self.units, values, strict=True):
            low, high = self.ranges.get(name, (value, value))
            self.ranges[name] = min(low, value), max(high, value)

    @property
    def time(self) -> float:
        return self.gas.integrator.time

    @property
    def takes_rows(self) -> bool:
        """Whether the network can go on by itself from row to row."""
        integrator = self.gas.integrator
        return integrator.takes_rows and not (self._links or self.guests or integrator.observers)

    @property
    def warnings(self) -> list[str]:
        return [
            *self.gas.integrator.messages.values(),
            *self._unsettled,
            *filter(None, [self.ending]),
        ]

    def row(self) -> Array:
        if not self.guests:
            return self.gas.row()
        return np.concatenate([self.gas.row(), *(list(x.values.values()) for x in self.guests)])

    def _start(self, parties: list[Party]) -> None:
        """A loop is initialised again and again, so even members without rollback take part."""
        for party in parties:
            for member in dict.fromkeys(link.source for link in party.torn):
                if isinstance(member, Guest):
                    earlier = [x for x in self._links if x.source not in party.members]
                    member.start(_inputs(member, earlier, {}))
                else:
                    member.guess()
            self._run(party, lambda member, inputs: member.start(inputs), "at the start")
        self._slopes = -np.eye(len(self._links))  # A steady state answers otherwise than a step.
        self.gas.launch()

    def step(self, until: float) -> None:
        """Take one step, to `until` at most. After an error the members' times may differ."""
        if not self._links and not self.guests:
            self.gas.step(until)
            self.gas.commit()
            return
        time, step = self.time, self.case.simulation.step
        end = min([next_multiple(time, step), *(x.next_stop(time, step) for x in self.guests)])
        end = until if end >= until - SLACK * step else end
        while self.time < end and not self.ending:
            self._exchange(self._next_exchange(end))
            self.gas.commit()
            self._note_ranges()

    def _next_exchange(self, end: float) -> float:
        """The members meet after each inner step of the network, and so at each profile point."""
        slack = SLACK * self.case.simulation.step
        time = self.gas.integrator.next_stop(end)[1] if self._fixed else self.gas.inner_end(end)
        if self._beat:
            time = next_multiple(max(time - 1e-6 * self._beat, self.time), self._beat)
        return end if time >= end - slack else time

    def _exchange(self, until: float) -> None:
        """Move all members to `until`. If the FMUs' new values are more than the network can
        follow in one inner step, and they can go back, all go only half as far. If an FMU ends
        the simulation on the way, the others go to that time."""
        while True:
            moved: list[Member] = []
            shorter = (self.time + until) / 2
            self.gas.in_one_step = revocable = (
                self._revocable
                and not (self._fixed or self.ending)
                and until - self.time > CALM_STEP
            )
            try:
                for party in self._parties:
                    self._advance(party, until, moved, revocable)
                return
            except StepTooLong:
                until = shorter
            except EarlyEnd as end:
                self.ending, until = str(end), end.time
            for member in moved:
                member.rewind()
            if until <= self.time:
                return

    def _advance(self, party: Party, until: float, moved: list[Member], revocable: bool) -> None:
        def advance(member: Member, inputs: dict[str, float]) -> None:
            if member in moved:
                member.rewind()
            elif party.torn or revocable or member is self.gas:
                member.mark()
                moved.append(member)
            member.advance(until, inputs)

        self._run(party, advance, f"at {clock(until)}")

    def _run(
        self, party: Party, move: Callable[[Member, dict[str, float]], None], when: str
    ) -> None:
        """Move the members of a party, until the real signals that run against their order agree.
        Other signals that do are not iterated, because a switch need not have a consistent value.
        """
        torn = {link: link.value() for link in party.torn}
        iterated = [link for link in torn if link.continuous]

        def loop(values: Array) -> Array:
            torn.update(zip(iterated, values.tolist(), strict=True))
            for member in party.members:
                move(member, _inputs(member, self._links, torn))
            return np.array([link.value() for link in iterated])

        places = [self._links.index(link) for link in iterated]
        scales, slopes = self._scales[places], self._slopes[np.ix_(places, places)]
        try:
            settled = settle(loop, np.array([torn[link] for link in iterated]), scales, slopes)
        except SimulationError:
            self._check_range(when)  # That is the likelier cause.
            raise
        self._check_range(when)
        self._scales[places], self._slopes[np.ix_(places, places)] = scales, slopes
        if not settled and not self._unsettled:
            names = ", ".join(f'"{full_name(x.source, x.output)}"' for x in iterated)
            self._unsettled.append(
                f"the loop through {names} does not settle {when}, so the closest values are "
                "taken; shorten the step, or smooth what jumps in it"
            )
            warnings.warn(f"{self.case.source}: {self._unsettled[0]}", RangeWarning, stacklevel=2)

    def _check_range(self, when: str) -> None:
        for link in self._links:
            if link.input in link.target.beyond:
                raise SimulationError(
                    f'{self.case.source}: {when}, "{full_name(link.source, link.output)}" sets '
                    f'"{full_name(link.target, link.input)}" to {link.target.beyond[link.input]}'
                ) from None

    def _find(self, name: str, settable: bool) -> tuple[Member, str]:
        if name in self.gas.mesh.slots or (not settable and name in self.gas.outputs):
            return self.gas, name
        offers = [(guest, guest.settable if settable else guest.ports) for guest in self.guests]
        for guest, variables in reversed(offers):
            prefix = full_name(guest, "")
            if name.startswith(prefix) and (variable := name.removeprefix(prefix)) in variables:
                return guest, variable
        known = [*self.gas.mesh.slots, *(() if settable else self.gas.outputs)]
        known += [full_name(guest, variable) for guest, names in offers for variable in names]
        what = "set" if settable else "read"
        raise CaseError(f'{self.case.source}: "{name}" cannot be {what}; {suggest(name, known)}')

    def read(self, name: str) -> float:
        member, variable = self._find(name, settable=False)
        return member.read(variable)

    def checked(self, name: str, written: Any) -> float:
        """The SI value with which an input can be set. Raises CaseError."""
        member, variable = self._find(name, settable=True)
        height = member.height if isinstance(member, Guest) else pressure_height(self.case, name)
        reader = Reader(self.case.source, self.case.gas).at(height or 0.0)
        places = member.settable if isinstance(member, Guest) else member.mesh.slots
        row = places[variable].variable
        adds = not member.name and row.name in ("demand", "injection")
        if not adds and any(x.target is member and x.input == variable for x in self._links):
            raise reader.error(name, "a connection sets it already")
        if isinstance(member, Guest):
            try:
                value = read_value(reader, written, member.settable[variable], own_unit=False)
            except (ValueError, OverflowError) as problem:
                raise reader.error(f"value.{name}", problem) from None
        else:
            value = reader.values("value", {name: written}, {name: row})[name]
        if isinstance(value, Profile):
            raise reader.error(name, "a script sets one value; a profile belongs in the case")
        return value if isinstance(value, int) else float(value)

    def storable(self, name: str, written: Any) -> float | str:
        """The `checked` value. Where gases are tracked it keeps its unit, which may be a power."""
        value = self.checked(name, written)
        return written if self.case.gases and isinstance(written, str) else value

    def write(self, name: str, written: Any) -> None:
        value, (member, variable) = self.checked(name, written), self._find(name, settable=True)
        if isinstance(member, Guest):
            member.given[variable] = value
        else:
            is_flow = member.mesh.slots[name].variable.unit == FLOW
            member.hold(name, value, basis_of(written if is_flow and self.case.gases else None))

    def export(self) -> dict[str, Any]:
        return {
            "gas": self.gas.export(),
            "fmus": {guest.name: guest.export() for guest in self.guests},
            "scales": self._scales.copy(),
            "slopes": self._slopes.tolist(),
            "unsettled": list(self._unsettled),
        }

    def _load(self, memory: Mapping[str, Any]) -> None:
        try:
            for guest in self.guests:
                guest.load(memory["fmus"][guest.name])
            self.gas.load(memory["gas"])
            self._scales[:], self._unsettled = memory["scales"], list(memory["unsettled"])
            if memory.get("slopes"):
                self._slopes[:] = memory["slopes"]
            self.row()
        except (LookupError, TypeError, ValueError, AttributeError) as problem:
            raise CaseError(
                f"{self.case.source}: the snapshot's state does not fit its case: {problem!r}"
            ) from None


def _inputs(member: Member, links: list[Link], torn: Mapping[Link, float]) -> dict[str, float]:
    inputs: dict[str, float] = {}
    for link in links:
        if link.target is member:
            value = torn[link] if link in torn else link.value()
            inputs[link.input] = inputs.get(link.input, 0.0) + value
    return inputs
