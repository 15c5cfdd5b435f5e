"""Steps the plants and the network together inside a Python FMU. It is the twin of c/plants.c."""

import math
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

import numpy as np

from ...errors import SimulationError
from ...solver.run import NetworkRun
from ...solver.scheme import MINIMUM_STEP, SLACK
from ...solver.times import next_multiple
from ...values.profile import Array
from .. import plants as loop
from .slave import ModelError

Feed = Callable[[Array, Array, float, float], None]
"""Has the network go from some fed values to others, between two times."""


class _TooLong(Exception):
    """The network cannot follow in one inner step."""


class Meetings:
    """`memory` holds all that they remember, and is replaced rather than changed."""

    def __init__(self, plants: loop.Plants, data: Any, feed: Feed, warnings: list[str]) -> None:
        self._plants, self._data, self._feed, self._warnings = plants, data, feed, warnings
        self._ends = [row[0] for row in data["spans"]]
        self._readings = np.array(plants.readings, int).reshape(-1, 2)
        self.reset([])

    def reset(self, inputs: list[float]) -> None:
        torn = self._data["torn"]
        self.memory: dict[str, Any] = {
            "board": self._data["board"],
            "torn": torn,
            "scales": [max(abs(x), loop.LEAST_SCALE) for x in torn[: self._plants.iterated]],
            "inputs": inputs,
            "was_unsettled": False,
        }

    def _call(self, number: int, *arguments: Any) -> Array:
        return np.asarray(self._plants.functions[number](*arguments).full().ravel())

    def _span(self, time: float) -> Any:
        return self._data["spans"][bisect_right(self._ends, time)]

    @staticmethod
    def _given(span: Any, time: float, shifts: Array) -> Array:
        values, slopes = np.reshape(span[3:], (2, len(shifts)))
        return np.asarray(values + (time - span[2]) * slopes + shifts)

    def start(self, time: float, shifts: Array, launch: Callable[[], NetworkRun]) -> None:
        given = self._given(self._span(time), time, shifts)

        def move(board: Array) -> NetworkRun:
            self._feed(board, board, time, time)
            return launch()

        # The switches that the first meeting has found count from the start.
        for _ in range(1 + (self._plants.torn > self._plants.iterated)):
            self._meet(lambda x: self._call(0, x, given), move, time, loop.START_TOLERANCE)

    def step(self, run: NetworkRun, until: float, shifts: Array, inputs: list[float]) -> None:
        jumps, self.memory = inputs != self.memory["inputs"], self.memory | {"inputs": inputs}
        slack = SLACK * run.settings.step
        while (time := run.time) < until:
            span, board = self._span(time + slack), np.array(self.memory["board"])
            end = min(span[0], next_multiple(time, run.settings.step))
            end = until if end >= until - slack else end
            marked, told = run.mark(), len(self._warnings)
            self._feed(board, board, time, time)
            reach = min(end, time + MINIMUM_STEP) if jumps or span[1] >= time - slack else end
            reach = run.step_end(end) if run.settings.fixed_step else _inner_end(run, reach)
            reach, jumps = end if reach >= end - slack else reach, False
            del self._warnings[told:]
            while not self._exchange(run, marked, span, shifts, time, reach):
                reach = (time + reach) / 2

    def _exchange(
        self, run: NetworkRun, marked: Any, span: Any, shifts: Array, begin: float, end: float
    ) -> bool:
        before, told = np.array(self.memory["board"]), len(self._warnings)
        given = [self._given(span, time, shifts) for time in (begin, end)]

        def move(board: Array) -> NetworkRun:
            del self._warnings[told:]
            self._feed(before, board, begin, end)
            run.rewind(marked)
            if not run.settings.fixed_step and end - begin > MINIMUM_STEP:
                run.step(end, inner=True)
                if run.time < end:
                    del self._warnings[told:]
                    raise _TooLong
            run.advance(end)
            return run

        try:
            self._meet(lambda x: self._call(1, before, x, *given, end - begin), move, end)
        except _TooLong:
            return False
        return True

    def _meet(
        self,
        plants: Callable[[Array], Array],
        move: Callable[[Array], NetworkRun],
        time: float,
        tolerance: float = loop.LOOP_TOLERANCE,
    ) -> None:
        count, fed = self._plants.iterated, len(self._plants.fed)
        torn, scales = np.array(self.memory["torn"]), np.array(self.memory["scales"])
        found: dict[str, Any] = {}

        def residual(x: Array) -> Array:
            """The network moves again only if it is fed other values."""
            board = found["board"] = plants(np.r_[x, torn[count:]])
            if not np.array_equal(board[:fed], found.pop("fed", None)):
                found["readings"] = move(board).problem.vector[self._readings].mean(1)
            found["fed"], found["torn"] = board[:fed], self._call(2, board, found["readings"])
            scales[:] = np.max([scales, abs(x), abs(found["torn"][:count])], axis=0)
            return np.asarray(found["torn"][:count] - x)

        try:
            is_settled = _settle(residual, torn[:count], scales, tolerance)
        except SimulationError:
            self._check_ranges(found["board"], time)
            raise
        self._check_ranges(found["board"], time)
        if not (is_settled or self.memory["was_unsettled"]):
            self._warnings.append(loop.UNSETTLED % time)
            self.memory = self.memory | {"was_unsettled": True}
        kept = {"board": found["board"], "torn": found["torn"], "scales": scales}
        self.memory = self.memory | {key: x.tolist() for key, x in kept.items()}

    def _check_ranges(self, board: Array, time: float) -> None:
        number, value = board[len(self._plants.fed) :][:2]
        if number:
            fault = self._plants.faults[int(number) - 1]
            raise ModelError(f"a connection sets {fault}: it is {value:g} at {time:g} s")


def _inner_end(run: NetworkRun, until: float) -> float:
    try:
        run.step(until, inner=True)
    except SimulationError:
        return until  # Other values may get round that.
    return run.time


def _settle(residual: Callable[[Array], Array], x: Array, scales: Array, tolerance: float) -> bool:
    """Broyden's method, within a radius that halves when a trial is no better and doubles when it
    is. The `gains` turn a residual into the move that removes it."""
    best, left, gains = x, x, np.eye(len(x))
    radius = miss = math.inf
    setbacks, failures = 0, list[SimulationError]()

    def length(values: Array) -> float:
        return float(np.linalg.norm(values / scales))

    for _ in range(loop.LOOP_ROUNDS):
        has_best, moved = miss < math.inf, x - best
        try:
            found = residual(x)
        except SimulationError as failure:
            failures.append(failure)
            if len(failures) == loop.LOOP_FAILURES:
                break
            if not has_best:
                x = loop.RETREAT * x
                continue
            is_better = False
        else:
            if (worst := float(np.max(abs(found) / scales, initial=0))) <= tolerance:
                return True
            foreseen, weights = gains @ (left - found), moved / scales**2
            if has_best and abs(weights @ foreseen) > loop.LOOP_TOLERANCE * (weights @ moved):
                gains += np.outer(moved - foreseen, weights @ gains) / (weights @ foreseen)
            if is_better := not has_best or length(found) < length(left):
                best, left, radius, miss, setbacks = x, found, 2 * radius, worst, 0
        if not is_better:
            radius, setbacks = length(moved) / 2, setbacks + 1
            gains = gains if setbacks % loop.PATIENT_ROUNDS else np.eye(len(x))
        moved = gains @ left
        x = best + moved * min(radius / (length(moved) or 1), 1)
    if miss > loop.LOOP_TOLERANCE and len(failures) == loop.LOOP_FAILURES:
        raise failures[-1]
    residual(best)
    return miss <= loop.LOOP_TOLERANCE
