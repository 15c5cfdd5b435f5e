"""Finds the cheapest schedule, on a quick sketch of the case that true runs keep correcting.

The *sketch* has long segments and fixed steps, so it is fast, and smooth in the controls. After
each descent on it, the case is run as it is. The difference between the two runs is taken off the
sketch's limits, and the next round starts from there. Only true runs decide what is feasible.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ...case.case import Case
from ...errors import SimulationError
from ...mesh.mesh import Mesh
from ...mesh.resolution import resolved
from ...solver.run import multiples
from ...values.profile import Array, Profile
from .descent import Descent
from .knots import Knots
from .limits import station_limits
from .problem import Attempt, Problem

MARGIN = 2e-3
"""The schedule aims this far inside each limit, in per cent: a millibar at 50 bar."""
ROUNDING = 1e-7
SETTLED = 1e-4
"""The rounds end when one saves less than this share of the cost."""
WINDOWS_PER_KNOT, MOST_WINDOWS = 12, 150
ROUNDS, REPAIRS = 20, 6
_SWITCHING = ("running", "bypass", "max_power")


class _Runs(NamedTuple):
    true: Attempt
    sketch: Attempt


class Planner:
    """`mesh` is that of a run of `case`. `tell` gets the number and the cost of each iterate, and
    `pause` may raise to interrupt the work.

    `best` is the cheapest feasible true run so far or, while there is none, the one that exceeds
    its limits least.
    """

    def __init__(
        self,
        case: Case,
        mesh: Mesh,
        runtime: str,
        tell: Callable[[int, float], object],
        pause: Callable[[], object],
    ) -> None:
        self.knots = knots = Knots(mesh)
        profiles, settings = knots.profiles(knots.choice(knots.given)), case.simulation
        interval = min(case.objective.interval, settings.stop)
        shortest = max(settings.step, settings.stop / MOST_WINDOWS)
        step = interval / min(max(math.floor(interval / shortest + 1e-9), 3), WINDOWS_PER_KNOT)
        windows = multiples(settings.stop, step)
        self._problem = partial(Problem, runtime=runtime, knots=knots, windows=windows, pause=pause)
        self.truth = self._problem(mesh.case.with_(profiles))
        fixed = {"step": step, "fixed_step": True, "output": None, "tolerance": None}
        self._outline = resolved(case.with_(profiles, simulation=fixed), refine=False)
        self._tell, self.iterations = tell, 0
        self._tolerance = ROUNDING
        self.best: Attempt | None = None
        self._latest: Array | None = None
        self._failure: SimulationError | None = None

    def plan(self, iterations: int) -> bool:
        """Looks for a feasible schedule, and then spends these iterations on its cost. Says whether
        that has converged. Raises SimulationError if no run succeeds."""
        for sketch in self._sketches():
            self._descent, reached = Descent(sketch, self._note), list[float]()
            for start in self._starts():
                runs = self._make_feasible(start)
                if runs and self._holds(runs.true):
                    return self._descend(runs, self.iterations + iterations)
                if runs:
                    reached.append(self._rank(runs.true)[0])
                if len(reached) > 1 and sorted(reached)[1] < 1.02 * min(reached):
                    break  # Two starts agree on what cannot be helped.
        if not self.best:
            assert self._failure
            raise self._failure
        return False

    @property
    def is_feasible(self) -> bool:
        """Whether the `best` is, from its start on."""
        return bool(self.best and self.best.excess.max() <= self._tolerance)

    @property
    def acceptable(self) -> float:
        """The excess that a run of the `best` may show, once its values are rounded for a file."""
        return 2 * MARGIN if self.is_feasible else ROUNDING

    def salvage(self) -> None:
        """After an interrupt, makes the latest iterate feasible, in case it is the best."""
        if self._latest is not None:
            self._repair(self._correct(self._latest))

    def _note(self, iterate: Attempt) -> None:
        self._latest, self.iterations = iterate.choice, self.iterations + 1
        self._tell(self.iterations, iterate.cost)

    def _holds(self, true: Attempt) -> bool:
        return bool(true.excess[1:].max() <= self._tolerance)

    def _rank(self, true: Attempt) -> tuple[float, float]:
        beyond = true.excess[1:]
        return float(np.square(beyond[beyond > self._tolerance]).sum()), true.cost

    def _sketches(self) -> Iterator[Problem]:
        """A station at its limit no longer follows its set-point, which a solver cannot foresee.
        So the first sketch has stations without limits, and makes the schedule hold those."""
        case = self._outline
        owners = dict.fromkeys(x.owner for x in self.knots.controls if x.table == "compressors")
        steady = [
            x
            for x in (case.elements[name] for name in owners)
            if not any(isinstance(x.values.get(key), Profile) for key in _SWITCHING)
        ]
        with suppress(SimulationError):
            plain = self._problem(case)
            if limits := station_limits(steady, plain.pressure):
                free = case.with_({f"compressors.{x.owner}.{x.key}": None for x in limits})
                with suppress(SimulationError):
                    if (lifted := self._problem(free, further=limits)).starts_like(plain):
                        yield lifted
            yield plain
        if not self.best or (not self._holds(self.best) and self._latest is None):
            yield self.truth  # Perhaps long segments or steps have made the sketch fail.

    def _starts(self) -> Iterator[Array]:
        """The case's own set-points may lead nowhere, or let the pressure collapse."""
        given = self.knots.choice(self.knots.given)
        yield given
        yield from (np.full(len(given), share) for share in (0.5, 1.0, 0.0))

    def _correct(self, choice: Array) -> _Runs | None:
        """Runs both, and makes the sketch's limits make up for the difference."""
        try:
            true = self.truth.attempt(choice)
        except SimulationError as error:
            self._failure = self._failure or error
            return None
        if not self.best or self._rank(true) < self._rank(self.best):
            self.best = true
        if not (sketch := self._descent.attempt(choice)):
            return None
        excess = sketch.excess.copy()
        excess[:, : true.excess.shape[1]] = true.excess
        # What already lies within the margin may stay: perhaps no control can move it.
        stays = (excess > -MARGIN) & (excess <= self._tolerance)
        self._descent.allowed = sketch.excess + np.where(stays, ROUNDING / 10, -MARGIN - excess)
        return _Runs(true, sketch)

    def _repair(self, runs: _Runs | None) -> _Runs | None:
        """A feasible choice nearby, or the last one on the way to it."""
        for _ in range(REPAIRS):
            if not runs or self._holds(runs.true):
                break
            before, runs = runs, self._correct(self._descent.nearest(runs.sketch).choice)
            if not runs or self._rank(runs.true)[0] > 0.9 * self._rank(before.true)[0]:
                return self._correct(before.true.choice)
        return runs

    def _make_feasible(self, choice: Array) -> _Runs | None:
        runs = self._correct(choice)
        if runs and not np.array_equal(moved := self.truth.in_effect(runs.true), choice):
            runs = self._correct(moved) or self._correct(choice)
        for _ in range(2):
            if not (runs := self._repair(runs)) or self._holds(runs.true):
                return runs
            runs = self._correct(self._descent.least_violation(runs.sketch).choice)
        if (runs := self._repair(runs)) and ROUNDING < runs.true.excess[1:].max() <= MARGIN:
            self._tolerance = MARGIN  # The limit is just what the controls can reach.
            return self._correct(runs.true.choice)
        return runs

    def _descend(self, runs: _Runs, last: int) -> bool:
        for _ in range(ROUNDS):
            end, at_rest = self._descent.cheapest(runs.sketch, last - self.iterations)
            least = SETTLED * abs(runs.true.cost)
            # Where the sketch has led too far, a part of the way may still be right.
            for share in (1.0, 0.5, 0.2):
                choice = share * end.choice + (1 - share) * runs.true.choice
                if (found := self._repair(self._correct(choice))) and self._holds(found.true):
                    break
            else:
                return at_rest and runs.sketch.cost - end.cost <= 10 * least
            if runs.true.cost - found.true.cost <= least or self.iterations >= last:
                return at_rest and runs.true.cost - found.true.cost <= least
            runs = found
        return False
