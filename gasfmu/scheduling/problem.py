"""A schedule as a vector, with its cost, its limits and their derivatives from runs of the case."""

import copy
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..network.case import Case
from ..network.mesh import Mesh
from ..network.optimize_table import MEGAWATT_HOUR
from ..network.profile import Array, Profile
from ..sensitivity.course import Course, Sums
from ..sensitivity.directions import Directions, SignalShape
from ..sensitivity.sampling import integral
from ..solver.run import multiples, result_times
from ..solver.steady import initial_state
from .limits import Limit, linepack_limit, pressure_limits


class Knots:
    """The controls of a case at the knots of its [optimize] table.

    A *choice* has a row for each knot after the start, and a column for each control. Its entries
    go from 0 at the control's `min` to 1 at its `max`.
    """

    def __init__(self, mesh: Mesh) -> None:
        aim = mesh.case._aim
        self.controls, self.times = aim.controls, multiples(mesh.case.simulation.stop, aim.interval)
        places = [mesh.slots[x.name].place for x in self.controls]
        self.given = np.array([mesh.signals.at(time)[places] for time in self.times])
        """The case's own values at all knots."""
        self.low = np.array([x.low for x in self.controls])
        self.span = np.array([x.high for x in self.controls]) - self.low

    def choice(self, values: Array) -> Array:
        """The nearest one to SI values at all knots."""
        shares = (values[1:] - self.low) / np.where(self.span > 0, self.span, np.inf)
        return np.asarray(shares.clip(0, 1))

    def values(self, choice: Array) -> Array:
        return np.vstack((self.given[0], self.low + choice * self.span))

    def profiles(self, choice: Array) -> dict[str, Profile]:
        """By the paths of the controls."""
        pairs = zip(self.controls, self.values(choice).T, strict=True)
        return {control.path: Profile(self.times, values) for control, values in pairs}


class Attempt(NamedTuple):
    """A run with one choice."""

    choice: Array
    course: Course
    cost: float
    excess: Array
    """By how much each limit, in a column, is exceeded at each step. Where it holds, this is
    negative."""


class Problem:
    """`case` has its model and its segments, and a profile on the knots for each control. A schedule
    has to hold the bounds of its nodes, its linepack and the `further` limits."""

    def __init__(
        self,
        case: Case,
        runtime: str,
        knots: Knots,
        further: Sequence[Limit] = (),
        pause: Callable[[], object] = lambda: None,
    ) -> None:
        self.knots, self._runtime, self._pause = knots, runtime, pause
        self.mesh = mesh = Mesh(case)
        self._origin = initial_state(mesh, mesh.signals.at(0.0))
        self._places = [mesh.slots[x.name].place for x in knots.controls]
        self._stops = result_times(case.simulation)
        start = Course(mesh, runtime, np.zeros(1), ["linepack"], self._origin).values[0, 0]
        pressure = float(self._origin[mesh.in_state.p].mean()) + case.gas.offset
        self.limits = [*pressure_limits(case), *further, linepack_limit(start, pressure)]

        self._powers = power_columns(case)
        stations = [case.elements[x.owner] for x in knots.controls if x.table != "nodes"]
        watched = [name for x in stations for name in (f"{x.a}.p", f"{x.b}.p", f"{x.name}.q")]
        limited = [name for limit in self.limits for name in limit.weights]
        self.columns = {x: i for i, x in enumerate(dict.fromkeys(self._powers + limited + watched))}
        # No limit has more than two columns.
        terms = [[*x.weights.items(), ("linepack", 0.0)][:2] for x in self.limits]
        self._limited = np.array([[self.columns[name] for name, _ in own] for own in terms])
        self._weights = np.array([[weight for _, weight in own] for own in terms])
        self._most = np.array([limit.most for limit in self.limits])

        count, later = len(knots.controls), np.arange(len(knots.times)) > 0
        first = np.maximum(np.arange(len(knots.times)) - 1, 0) * count
        shapes = [
            SignalShape(place, Profile(knots.times, span * later), first + i)
            for i, (place, span) in enumerate(zip(self._places, knots.span, strict=True))
        ]
        self._directions = Directions(count * int(later.sum()), shapes)

    def attempt(self, choice: Array) -> Attempt:
        """Raises SimulationError."""
        mesh = copy.copy(self.mesh)
        mesh.signals = mesh.signals.with_points(self._places, self.knots.values(choice))
        course = Course(mesh, self._runtime, self._stops, list(self.columns), self._origin, self._pause)
        excess = (course.values[:, self._limited] * self._weights).sum(2) - self._most
        excess[:-1, -1] = -np.inf
        power = course.values[:, : len(self._powers)].sum(1)
        return Attempt(choice, course, float(cost_weights(mesh.case, course.times) @ power), excess)

    def slopes(self, attempt: Attempt, steps: Array, limits: Array) -> tuple[Array, Array]:
        """The derivatives for the flat choice: of the cost, and of these entries of the excess."""
        course, count = attempt.course, len(self._powers)
        every, powers = np.indices((len(course.times), count)).reshape(2, -1)
        sums = Sums(
            1 + len(steps),
            np.r_[0 * every, np.repeat(1 + np.arange(len(steps)), 2)],
            np.r_[every, np.repeat(steps, 2)],
            np.r_[powers, self._limited[limits].ravel()],
            np.r_[cost_weights(self.mesh.case, course.times)[every], self._weights[limits].ravel()],
        )
        found = course.jacobian(sums, self._directions)
        return found[0], found[1:]


def power_columns(case: Case) -> list[str]:
    return [f"{name}.power" for name, x in case.elements.items() if x.kind == "compressors"]


def cost_weights(case: Case, times: Array) -> Array:
    """What a watt at each of the `times` costs; without a price, in MWh."""
    price = case._aim.price
    return integral(times, 1.0 if price is None else price) / MEGAWATT_HOUR
