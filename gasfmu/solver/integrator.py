"""Takes a network's inner steps in Python, with any engine. c/integrator.c is its twin."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..mesh.mesh import Mesh
from ..mesh.signals import Span
from ..values.profile import Array
from ..values.schema import Settings
from .contradictions import SetPointWatch
from .devices import Devices
from .diagnosis import diagnose
from .engine import Engine, Stage, Step
from .network import NetworkEngine
from .run import NetworkRun
from .steady import starts_unsettled
from .stepping import GAMMA, StepFailure, Stepper
from .tracking import Tracker
from .validity import RangeWatch

OF_PRESSURE, OF_SWING = 1e-5, 2e-3
"""By default an inner step may miss a pressure by this share of it, or by this share of its swing
so far, whichever is more."""
MOST_SWING = 0.15
"""A swing counts only up to this share of the pressure, or a drained node would lose accuracy."""
SHORTEST_STEP = 1e-4
"""A step of this share of the calm step that still fails ends the run."""
FIRST_STEP, CALM_STEP, FLOOR_GROWTH = 1e-3, 1.0, 0.01
"""Accuracy may shorten a step only down to a floor. Just after a disturbance that is the first
step, as a share of the calm one. It then grows to this share of the time since the disturbance,
up to the calm step, in seconds. So each pressure wave is followed for its first few periods, in
which it can trap gas behind a regulator, and a short pipe cannot ring on for ever."""
SHOCK, SHOCK_GROWTH = 0.25, 3.0
"""A wave of this share of the pressure is beyond those that the model describes, and its reflection
could empty a node. While one lasts within a calm step of a disturbance, the steps are damped ones,
each this many times as long as the time since."""
JUMP = 1e-6
"""The relative change of a signal that counts as a jump."""
LONG_AGO = -1e300


def tolerances(settings: Settings) -> tuple[float, float]:
    """The shares of a pressure and of its swing by which an inner step may miss it."""
    if settings.fixed_step:
        return math.inf, 0.0
    shares = (settings.tolerance, 0.0) if settings.tolerance else (OF_PRESSURE, OF_SWING)
    return shares[0] / settings.fineness**2, shares[1] / settings.fineness**2


def calm_step(settings: Settings) -> float:
    return min(CALM_STEP / settings.fineness, settings.step)


class Integrator(NetworkRun):
    def __init__(self, engine: Engine, devices: Devices, origin: Array, time: float = 0.0) -> None:
        self.engine, self._devices = engine, devices
        super().__init__(engine.mesh, origin, time)
        self._range, self._set_points = RangeWatch(devices, self.memory), SetPointWatch(devices)
        self._calm, self._fixed = calm_step(self.settings), self.settings.fixed_step
        self.trial = Trial(self)

    def _start(self) -> None:
        memory, now = self.memory, self._now
        now.x[:], now.inflow[:], now.linepack[0] = self.engine.start(self.origin, self.signals)
        for pressures in (memory.frozen, memory.low, memory.high):
            pressures[:] = now.x[self.mesh.in_state.p]
        self._disturb(self.time)
        memory.proposal[0], memory.unsettled[0] = self.settings.step, starts_unsettled(self.mesh)
        memory.jolted[0] = LONG_AGO
        self._observe()

    def _observe(self) -> None:
        self.memory.reading[:], self.memory.mode[:] = self.engine.observe(self._now.x, self.signals)

    def _export_engine(self) -> dict[str, Any]:
        return self.engine.export()

    def _load_engine(self, memory: Mapping[str, Any]) -> None:
        self.engine.load(dict(memory))

    def close(self) -> None:
        self.engine.close()

    def look(self) -> None:
        self._check_start()
        self._look(self._now.x, flows=True)

    def _look(self, before: Array, flows: bool) -> None:
        for finding in self._range.check(self.time, self._now.x, before, flows):
            self._say(finding)
        self.extremes.note(self.row(), flows)

    def step(self, until: float, inner: bool = False) -> None:
        span, end = self.next_stop(until)
        single = inner or bool(self.settings.tolerance)
        if span is None:
            self.memory.time[0] = until
        elif not self.tracker:
            self._advance(end, span, single)
        else:
            self._advance_in_stages(self.tracker, end, span, single)

    def record(self, stops: Array, columns: Array, most: int, tape: Array | None) -> Array:
        rows, taped, mesh = list[Array](), 0, self.mesh
        while len(rows) < most and self.time < stops[-1]:
            begin, stop = self.time, stops[np.searchsorted(stops, self.time, "right")]
            span, _ = self.next_stop(stop)
            self.step(stop, inner=True)
            if span is None:
                continue
            rows.append(self.row()[columns])
            for h, (x, inflow, _) in self.trial.stages if tape is not None else ():
                last = x is self.trial.latest
                theta = 1.0 if last else GAMMA / (1 - GAMMA)
                time = self.time if last else begin + theta * h
                set_points = span.at(time)[mesh.in_signals.set_points]
                parts = (time, h, theta), x, inflow[: mesh.counts["junctions"]], set_points
                assert tape is not None
                np.concatenate(parts, out=tape[taped])
                taped += 1
        return np.reshape(rows, (-1, len(columns)))

    def _advance_in_stages(self, tracker: Tracker, end: float, span: Span, single: bool) -> None:
        while self.time < end:
            signals, until = tracker.plan(span, end, self.memory, self._now)
            try:
                self._advance(until, signals, single)
            finally:
                tracker.carry(self.time)
                self.extremes.note(self.row(), flows=False)
            if single:
                return

    def _advance(self, end: float, span: Span, single: bool) -> None:
        """Take inner steps to `end`, or a `single` one."""
        self._set_points.check(self.time, span.at(end))
        self._notice_disturbance(span)
        while True:
            try:
                h = self._inner_step(end - self.time, span)
                stage = self.trial.commit(h)
            except StepFailure as failure:
                state = self.time, self._now.x, span.at(self.time)
                raise diagnose(self._devices, failure, *state).error(self.mesh) from None
            last = h == end - self.time
            self._accept(stage, end if last else self.time + h, last)
            if last or single:
                return

    def _notice_disturbance(self, span: Span) -> None:
        """Flows may jump without harm, but a jump of a pressure or a set-point needs damping."""
        memory, time = self.memory, self.time
        jumps = abs(span.at(time) - memory.applied) > JUMP * (abs(memory.applied) + JUMP)
        if jumps.any() or span.begin > memory.disturbed[0]:
            self._disturb(max(time, span.begin))
            if jumps[self.mesh.in_signals.pressure.start :].any():
                memory.unsettled[0] = True

    def _disturb(self, time: float) -> None:
        self.memory.disturbed[0] = time
        self.memory.undisturbed[:] = self._now.x[self.mesh.in_state.q]

    def _inner_step(self, room: float, span: Span) -> float:
        memory, trial, calm = self.memory, self.trial, self._calm
        age, shortest = self.time - memory.disturbed[0], SHORTEST_STEP * calm
        floor = min(max(FLOOR_GROWTH * age, FIRST_STEP * calm), calm)
        damping = 0.0
        if memory.unsettled[0]:
            memory.jolted[0], damping = self.time, room if self._fixed else floor
        elif 0 < age < calm and not self._fixed and self._is_shock():
            damping = max(min(SHOCK_GROWTH * age, calm), floor)
        if damping:
            memory.trend[:] = 0.0
        trial.begin(span)
        h = trial.controlled_step(
            room, shortest if self.settings.tolerance else floor, shortest, damping
        )
        memory.proposal[0] = trial.proposal
        if not damping:
            memory.trend[:] = trial.trend
        return h

    def _is_shock(self) -> bool:
        """A wave that changes the mass flux by Δm has the height c Δm."""
        mesh, x = self.mesh, self._now.x
        flux = abs(x[mesh.in_state.q] - self.memory.undisturbed) * self._range.ranges.mass_flux
        height = math.sqrt(mesh.case.gas.ideal_c2) * flux
        return bool((height > SHOCK * np.minimum(x[mesh.a], x[mesh.b])).any())

    def _accept(self, stage: Stage, time: float, last: bool) -> None:
        memory, now, trial = self.memory, self._now, self.trial
        for duration, (x, inflow, _) in trial.stages:
            if self.tracker:
                self.tracker.note(duration, x[self.mesh.in_state.q], inflow)
            net, gross = inflow.sum(), abs(inflow).sum()
            memory.entered[0] += duration * (gross + net) / 2
            memory.left[0] += duration * (gross - net) / 2
        before = now.x.copy()
        now.x[:], now.inflow[:], now.linepack[0] = stage
        memory.time[0], memory.unsettled[0], memory.applied[:] = time, False, trial.signals
        memory.reading[:], memory.mode[:] = trial.observed
        np.minimum(memory.low, stage.x[self.mesh.in_state.p], out=memory.low)
        np.maximum(memory.high, stage.x[self.mesh.in_state.p], out=memory.high)
        # An ideal device moves a finite amount of gas in no time. That is no flow to report.
        self._look(before, flows=last or time - memory.jolted[0] > 2 * self._calm)
        for observer in self.observers:
            observer(trial.stages)


def python_run(mesh: Mesh, origin: Array, time: float = 0.0) -> Integrator:
    """A run with the network engine in Python."""
    devices = Devices(mesh, origin)
    return Integrator(NetworkEngine(devices, mesh.case.simulation.model), devices, origin, time)


class Trial(Stepper):
    """The inner step that is being tried. Until it is accepted, it changes the engine alone."""

    def __init__(self, run: Integrator) -> None:
        self.engine, self.memory, self.mesh = run.engine, run.memory, run.mesh
        self._x = run._now.x
        self._tolerances = tolerances(run.settings)
        self._observes = len(run._devices.rows) or run.mesh.counts["readings"]
        self.observed = self.memory.reading, self.memory.mode

    def begin(self, span: Span) -> None:
        self.span, self.time = span, float(self.memory.time[0])
        self.proposal = float(self.memory.proposal[0])
        self.engine.mark()
        self._reset()

    def restart(self) -> None:
        self.engine.rewind()
        self._reset()

    def _reset(self) -> None:
        self.stages: Step = []
        self.latest, self._at, self.trend = self._x, 0.0, self.memory.trend
        self._switched = False

    def commit(self, h: float) -> Stage:
        return self.engine.commit(h, self.stages[-1][1])

    def switched(self) -> bool:
        return self._switched

    def solve(self, h: float, theta: float, at: float) -> float:
        mesh, memory, latest, pressures = self.mesh, self.memory, self.latest, self.mesh.in_state.p
        self.signals = signals = self.span.at(self.time + at)
        guess = latest + (at - self._at) * self.trend
        np.maximum(guess[pressures], 0.5 * latest[pressures], out=guess[pressures])
        guess[mesh.supplies] = signals[mesh.in_signals.pressure][mesh.supplies]
        stage = self.engine.solve(h, theta, signals, guess)
        self.stages.append((h, stage))
        self.latest, self._at, self.trend = stage.x, at, (stage.x - latest) / (at - self._at)
        if self._observes:
            self.observed = self.engine.observe(stage.x, signals)
            self._switched |= bool((self.observed[1] != memory.mode).any())
        if theta < 1:
            return 0.0
        p, (of_pressure, of_swing) = stage.x[pressures], self._tolerances
        swing = np.maximum(memory.high, p) - np.minimum(memory.low, p)
        allowed = np.maximum(of_pressure * p, of_swing * np.minimum(swing, MOST_SWING * p))
        return float((abs(p - guess[pressures]) / allowed).max())
