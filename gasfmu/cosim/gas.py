"""The gas network as a member of a co-simulation."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from ..case.case import Case
from ..components.variables import FLOW
from ..engines.launch import check_fits, run_from
from ..errors import RangeWarning, SimulationError
from ..mesh.mesh import Mesh
from ..physics.blending import Basis
from ..solver.columns import Columns
from ..solver.engine import Step
from ..solver.integrator import JUMP
from ..solver.run import SLACK
from ..solver.steady import at_rest, initial_state, starts_steady, steady_state
from ..solver.tracking import Tracker
from ..values.units import file_unit
from .ports import Endpoint, Scale

_LOADS = ("demand", "injection")


class StepTooLong(Exception):
    """The network cannot follow its inputs accurately in one inner step."""


class GasNetwork:
    """A connected flow adds to the case's, and a connected set-point replaces it. Both move
    linearly over a step, from their last value to the new one.

    A value out of range is limited and noted in `beyond`, as it may be a mere trial of a loop.
    """

    name = ""
    can_roll_back = True

    def __init__(self, case: Case, engine: str, runtime: str, steady: bool = False) -> None:
        self.mesh = mesh = Mesh(case)
        check_fits(mesh, engine)
        self._engine = engine, runtime
        self._solve = steady_state if steady else initial_state
        self.columns = Columns(mesh)
        self.outputs = {
            row.name: Endpoint(row, Scale(row.unit), i)
            for i, row in enumerate(self.columns.variables)
        }
        self._last: Mapping[str, float] = {}
        self.beyond: dict[str, str] = {}
        """What is wrong with each of the last inputs that was out of range."""
        self._row: Any = None
        self._steps: list[Step] = []
        self._warnings: list[str] = []
        self._observers: list[Callable[[Step], None]] = []
        self._set_anew = False
        self.in_one_step = False
        """Whether `advance` raises StepTooLong rather than take a second inner step."""

    def observe(self, observer: Callable[[Step], None]) -> None:
        """Tell `observer` of each inner step that stands."""
        self._observers.append(observer)
        self.integrator.observers = [self._steps.append]

    @property
    def inputs(self) -> dict[str, Endpoint]:
        slots = self.mesh.slots.items()
        return {name: Endpoint(row, Scale(row.unit), place) for name, (place, row) in slots}

    def guess(self) -> None:
        """Show the network at rest, for the members that start before it."""
        signals = self.mesh.signals.at(0.0)
        self._begin((at_rest if starts_steady(self.mesh) else initial_state)(self.mesh, signals))

    def start(self, inputs: Mapping[str, float]) -> None:
        """Find the initial state. `launch` then hands it to the engine that was asked for."""
        inputs = self._limited(inputs)
        self._steer(0.0, 0.0, inputs, inputs)
        self._origin = self._solve(self.mesh, self.mesh.signals.at(0.0))
        if self.mesh.case.connections:
            self._begin(self._origin)

    def launch(self) -> None:
        self._begin(self._origin, *self._engine)

    def _begin(self, x: Any, engine: str = "network", runtime: str = "python") -> None:
        self.integrator = run_from(self.mesh, x, engine, runtime)
        self.integrator.warn = self._warnings.append
        self._row = None

    def _limited(self, inputs: Mapping[str, float]) -> dict[str, float]:
        limited, self.beyond = {}, {}
        for name, value in inputs.items():
            row = self.mesh.slots[name].variable
            low = -math.inf if row.min is None else row.min
            limited[name] = bound = min(max(value, low), math.inf if row.max is None else row.max)
            if not math.isclose(value, bound, abs_tol=1e-9):
                unit = "" if row.unit in ("", "1") else f" {file_unit(row.unit)}"
                side = "least" if value < bound else "most"
                self.beyond[name] = f"{value:.9g}{unit}, but it must be at {side} {bound:g}{unit}"
        return limited

    def _steer(
        self, time: float, span: float, before: Mapping[str, float], after: Mapping[str, float]
    ) -> None:
        self._last = after
        if not after:
            return
        places, values, slopes = [], [], []
        for name, value in after.items():
            place, variable = self.mesh.slots[name]
            if place >= self.mesh.in_signals.pressure.start:
                self.mesh.signals.hold(place, 0.0)
            ramps = span and variable.kind == "real"
            places.append(place)
            values.append(before[name] if ramps else value)
            slopes.append((value - before[name]) / span if ramps else 0.0)
        self.mesh.signals.shift(np.array(places), np.array(values), np.array(slopes), time)

    def advance(self, until: float, inputs: Mapping[str, float]) -> None:
        inputs = self._limited(inputs)
        self._steer(self.integrator.time, until - self.integrator.time, self._last, inputs)
        self._row = None
        if self.in_one_step:
            self.integrator.step(until, inner=True)
            if self.integrator.time < until:
                raise StepTooLong
        self.integrator.advance(until)

    def inner_end(self, until: float) -> float:
        """Where its next inner step would end if its inputs stayed as they are."""
        self.mark()
        try:
            self._steer(0.0, 0.0, self._last, self._last)
            self.integrator.step(until, inner=True)
            return self.integrator.time
        except SimulationError:
            return until  # Other inputs may get round that.
        finally:
            self.rewind()

    def step(self, until: float) -> None:
        """One step of its own choice, for a network that nothing is attached to."""
        self._row = None
        self.integrator.step(until)

    def rows(self, until: float, interval: float) -> Iterator[tuple[Any, dict[str, Any]]]:
        """Many steps at once, as in `NetworkRun.rows`."""
        self._row = None
        try:
            yield from self.integrator.rows(until, interval)
        finally:
            self.commit()

    def commit(self) -> None:
        """Pass on what the steps since the last call gave, now that they will stand."""
        for step in self._steps:
            for observer in self._observers:
                observer(step)
        self._steps.clear()
        self._set_anew = False
        while self._warnings:
            warnings.warn(self._warnings.pop(0), RangeWarning, stacklevel=2)

    def row(self) -> Any:
        if self._row is None:
            self._row = self.integrator.row()
        return self._row

    def read(self, name: str) -> float:
        if name in self.outputs:
            return float(self.row()[self.outputs[name].address])
        place, variable = self.mesh.slots[name]
        value, tracker = self.mesh.signals.at(self.integrator.time)[place], self.integrator.tracker
        if tracker and variable.unit == FLOW and variable.name in _LOADS:
            added, node = (
                self.mesh.signals.shift_at(self.integrator.time)[place],
                place % self.mesh.n,
            )
            basis = Basis(int(getattr(tracker.memory, f"{variable.name}_basis")[node]))
            value = added + (value - added) * self.gain(name, basis, value - added)
        return float(value)

    def hold(self, name: str, value: float, basis: Basis = Basis.volume) -> None:
        """From now on, put `value` in place of the case's. A flow keeps its `basis`."""
        place, variable = self.mesh.slots[name]
        self._set_anew |= not math.isclose(value, self._own_value(place), rel_tol=JUMP)
        self.mesh.signals.hold(place, value)
        if (tracker := self.integrator.tracker) and variable.name in _LOADS:
            getattr(tracker.memory, f"{variable.name}_basis")[place % self.mesh.n] = basis

    def ramp(self, name: str, end: float, until: float) -> None:
        """Move a real value from where it is now to `end` at the time `until`."""
        (place, variable), now = self.mesh.slots[name], self.integrator.time
        if variable.kind == "real":
            value = self._own_value(place)
            self.mesh.signals.hold(place, value, (end - value) / (until - now), now)

    def _own_value(self, place: int) -> float:
        """A signal without what connections add to it."""
        signals, now = self.mesh.signals, self.integrator.time
        if (held := signals.held_at(place, now)) is not None:
            return held
        return float(signals.at(now)[place] - signals.shift_at(now)[place])

    def gain(self, name: str, basis: Basis, flow: float = 1.0) -> float:
        """How many standard volumes of the gas at hand carry the mass or the heat of one of the
        network's own, for a `flow` of the load or the column `name`."""
        case, (owner, _, key) = self.mesh.case, name.rpartition(".")
        if not case.gases or basis == Basis.volume:
            return 1.0
        if owner in case.elements:
            owner, key = getattr(case.elements[owner], "a" if flow >= 0 else "b"), ""
        tracker = getattr(self, "integrator", None) and self.integrator.tracker
        time, tracker = (self.integrator.time, tracker) if tracker else (0.0, Tracker(self.mesh))
        enters = key and (flow < 0 if key == "demand" else flow > 0)
        shares = tracker.feed(self.mesh.signals.at(time)) if enters else tracker.contents.values
        return float(
            tracker.blending.gain(shares[:, self.mesh.node_names.index(owner)].tolist(), basis)
        )

    def jumps(self) -> bool:
        """Whether a boundary value or a set-point jumps at the present time."""
        run, signals = self.integrator, self.mesh.signals
        slack = SLACK * run.settings.step
        after = signals.span(run.time + slack).at(run.time)
        # A tracker turns loads into other volumes, so it is the case's own values that count.
        before = signals.span(run.time - slack).at(run.time) if run.tracker else run.signals
        return self._set_anew or not np.allclose(before, after, JUMP, JUMP**2)

    def mark(self, repeats: bool = False) -> None:
        self._marked = self.integrator.mark(), self._last

    def checkpoint(self) -> Any:
        """Like a `mark`, but with the values that are held, and it outlasts further steps."""
        return self.integrator.mark(), self._last, self.mesh.signals.holds()

    def restore(self, checkpoint: Any) -> None:
        self._marked = checkpoint[:2]
        self.rewind()
        self.mesh.signals.hold_only(checkpoint[2])

    def take_back(self) -> None:
        self.rewind()

    def rewind(self) -> None:
        self.integrator.rewind(self._marked[0])
        self._last, self._row = self._marked[1], None
        self._steps.clear()
        self._warnings.clear()

    def export(self) -> dict[str, Any]:
        held = self.mesh.signals.held
        names = {name: held[x.place] for name, x in self.mesh.slots.items() if x.place in held}
        return self.integrator.export() | {"held": names, "last": dict(self._last)}

    def load(self, memory: Mapping[str, Any]) -> None:
        self._origin = np.asarray(memory["origin"])
        self.launch()
        for name, value in memory["held"].items():
            self.mesh.signals.hold(self.mesh.slots[name].place, value)
        self._steer(0.0, 0.0, memory["last"], memory["last"])
        self.integrator.load(memory)

    def close(self) -> None:
        if hasattr(self, "integrator"):
            self.integrator.close()
