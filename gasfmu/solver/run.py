"""A network on its way through time, whichever language takes its steps."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from ..errors import RangeWarning
from ..mesh.mesh import Mesh
from ..mesh.signals import Span
from ..values.profile import Array
from ..values.schema import Settings
from .columns import Columns
from .engine import Stage, Step
from .extremes import Extremes
from .findings import Finding, Topic
from .memory import MEMORY, STAGE
from .tracking import Tracker

SLACK = 1e-9
"""Two times that differ by less than this share of a step are the same."""
_LATER_ADDITIONS = (
    *("disturbed", "jolted", "undisturbed", "low", "high"),
    *("said", "said_capped", "said_choking", "reading", "mode"),
)
"""Parts of the memory that a stored snapshot may lack."""


def next_multiple(time: float, interval: float) -> float:
    return (math.floor(time / interval + 1e-7) + 1) * interval


def multiples(stop: float, interval: float) -> Array:
    """0, the multiples of `interval`, and `stop`."""
    return np.r_[np.arange(math.ceil(stop / interval - 1e-7)) * interval, stop]


def result_times(settings: Settings) -> Array:
    """Where a run ends a step for a row of results, unless each step gives one."""
    if settings.tolerance and not settings.output:
        return np.array([settings.stop])
    return multiples(settings.stop, settings.output or settings.step)


class NetworkRun:
    """Starts at the state `origin`, where the model freezes what it freezes.

    A *step* ends on the next multiple of the case's `step` or the next point of a profile. It is
    made of as many *inner steps* as its accuracy needs. With a `tolerance` there are no multiples
    to end on, and each inner step is a step.
    """

    takes_rows = False

    def __init__(self, mesh: Mesh, origin: Array, time: float = 0.0) -> None:
        self.mesh, self.origin, self.settings = mesh, origin, mesh.case.simulation
        self.columns = Columns(mesh)
        self.vector = np.zeros(MEMORY.size(mesh.counts))
        self.memory = memory = MEMORY.views(self.vector, mesh.counts)
        self.extremes = Extremes(mesh.case, mesh.counts, memory.extremes)
        self.messages: dict[str, str] = {}
        """The warnings so far."""
        self.warn: Callable[[str], None] = lambda text: warnings.warn(text, RangeWarning, 2)
        self.observers: list[Callable[[Step], None]] = []
        """Each is told of every inner step."""

        self._now = STAGE.views(memory.stage, mesh.counts)
        memory.time[0] = time
        memory.applied[:] = mesh.signals.at(time)
        self.tracker = Tracker(mesh, memory.tracking) if mesh.case.gases else None
        if self.tracker:
            memory.applied[:] = self.tracker.fill(origin, self.signals, time)
        self._start()
        self.start = self.stage

    def _start(self) -> None:
        """Fill in the memory for the state `origin`."""
        raise NotImplementedError

    def look(self) -> None:
        """Check the present state against the model's range, and note its extremes."""
        raise NotImplementedError

    def _check_start(self) -> None:
        if self.mesh.mix_circles and Topic.circling.name not in self.messages:
            self._say(Finding(Topic.circling, self.time))

    def _export_engine(self) -> dict[str, Any]:
        return {"old": self.memory.old.copy()}

    def _load_engine(self, memory: Mapping[str, Any]) -> None:
        self.memory.old[:] = memory["old"]

    def _observe(self) -> None:
        """Bring the readings and the modes up to date."""
        raise NotImplementedError

    def close(self) -> None:
        """Release what the engine holds."""

    @property
    def time(self) -> float:
        return float(self.memory.time[0])

    @property
    def stage(self) -> Stage:
        return Stage(self._now.x.copy(), self._now.inflow.copy(), float(self._now.linepack[0]))

    @property
    def signals(self) -> Array:
        """The boundary values that last applied."""
        return np.array(self.memory.applied)

    def row(self) -> Array:
        return self.columns.row(self.vector)

    def balance(self) -> dict[str, float]:
        """Standard m³ since the start."""
        books = [self.memory.entered, self.memory.left]
        if self.tracker:
            tracking = self.tracker.memory
            books += [tracking.entered, tracking.left, tracking.gained]
        return self._balance_of(float(self._now.linepack[0]), np.concatenate(books).tolist())

    def _balance_of(self, linepack: Any, books: Any) -> dict[str, Any]:
        """`books` has what has entered and left, and then the same and the gain for the gases."""
        gases, found = self.mesh.case.gases, dict[str, Any]()
        accounts = {"": (books[0], books[1], linepack - self.start.linepack)}
        accounts |= {f".{name}": books[2 + i :: len(gases)] for i, name in enumerate(gases)}
        for end, (entered, left, stored) in accounts.items():
            terms = {"entered": entered, "left": left, "stored": stored}
            terms["residual"] = entered - left - stored
            found |= {name + end: value for name, value in terms.items()}
        return found

    def advance(self, until: float) -> None:
        while self.time < until:
            self.step(until)

    def step(self, until: float, inner: bool = False) -> None:
        """Take one step or one `inner` step, to `until` at most.

        Raises SimulationError, and then stays at the last inner step that worked.
        """
        raise NotImplementedError

    def rows(self, until: float, interval: float) -> Iterator[tuple[Array, dict[str, Array]]]:
        """If it `takes_rows`: go on towards `until` a while, and give the rows at the multiples
        of `interval` and at the case's stop, with their balance. Raises SimulationError after them.
        """
        raise NotImplementedError

    def record(self, stops: Array, columns: Array, most: int, tape: Array | None) -> Array:
        """Take up to `most` inner steps towards the last of the `stops`, and end one at each.

        Returns those result `columns` after each step. Its stages go to the `tape`, which has room
        for two rows of `memory.TAPED` a step. Raises SimulationError.
        """
        raise NotImplementedError

    def next_stop(self, until: float) -> tuple[Span | None, float]:
        """The signals of the next step and where it ends. None if it is too short to take."""
        settings, time = self.settings, self.time
        slack = SLACK * settings.step + 4 * math.ulp(time)
        if until - time <= slack:
            return None, until
        span = self.mesh.signals.span(time + slack)
        end = min(span.end, math.inf if settings.tolerance else next_multiple(time, settings.step))
        return span, until if end >= until - slack else end

    def _say(self, finding: Finding) -> None:
        name = Topic(finding.topic).name
        key = name if finding.topic < Topic.capped else f"{name} {finding.branch}"
        self.messages[key] = finding.text(self.mesh)
        self.warn(f"{self.mesh.case.source}: {self.messages[key]}")

    def mark(self) -> Any:
        """The whole run as it stands, for `rewind`. Later steps leave it alone."""
        return self.vector.copy(), dict(self.messages), self._export_engine(), self._export_scheme()

    def rewind(self, marked: Any) -> None:
        self.vector[:], self.messages = marked[0], dict(marked[1])
        self._load_engine(marked[2])
        self._load_scheme(marked[3])

    def export(self) -> dict[str, Any]:
        """The run by value and by name, which any later release can read. The extremes are left
        out, since a restored run begins its results anew."""
        memory, applied = self.memory, self.signals
        return {
            "time": self.time,
            "origin": self.origin,
            **self.stage._asdict(),
            "span": [self.time, self.time, self.time, applied, np.zeros(len(applied))],
            "start_linepack": self.start.linepack,
            "books": [float(memory.entered[0]), float(memory.left[0])],
            "stepping": [float(memory.proposal[0]), bool(memory.unsettled[0])],
            "warnings": dict(self.messages),
            "scheme": self._export_scheme(),
            "engine": self._export_engine(),
            "control": {name: getattr(memory, name).copy() for name in _LATER_ADDITIONS},
            "tracking": {k: x.copy() for k, x in vars(self.tracker.memory).items()}
            if self.tracker
            else {},
        }

    def load(self, saved: Mapping[str, Any]) -> None:
        """Go on from an `export` of a run with the same `origin`. Its arrays may be lists."""
        memory, now = self.memory, self._now
        memory.time[0], now.linepack[0] = saved["time"], saved["linepack"]
        now.x[:], now.inflow[:] = saved["x"], saved["inflow"]
        begin, end, origin, values, slopes = saved["span"]
        span = Span(begin, end, origin, np.asarray(values), np.asarray(slopes))
        memory.applied[:] = span.at(self.time)
        memory.entered[0], memory.left[0] = saved["books"]
        self.start = self.start._replace(linepack=saved.get("start_linepack", self.start.linepack))
        memory.proposal[0], memory.unsettled[0] = saved["stepping"]
        self.messages = dict(saved["warnings"])
        for name, values in vars(self.tracker.memory).items() if self.tracker else ():
            values[:] = saved["tracking"][name]
        self._load_scheme(saved["scheme"])
        self._load_engine(saved["engine"])
        if "control" in saved:
            for name in _LATER_ADDITIONS:
                getattr(memory, name)[:] = saved["control"][name]
        else:
            memory.said[:] = [Topic(i).name in self.messages for i in range(len(memory.said))]
            self._observe()

    def _export_scheme(self) -> dict[str, Any]:
        return {"trend": self.memory.trend.copy()}

    def _load_scheme(self, saved: Mapping[str, Any]) -> None:
        self.memory.trend[:] = saved["trend"]
