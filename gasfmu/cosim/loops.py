"""Moves the members of a feedback loop until they agree, and remembers how they answer."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..values.profile import Array
from .fixed_point import Iterate, solve_fixed_point
from .guest import Guest
from .order import MemberGroup
from .wiring import Link, Member, inputs_of

Move = Callable[[Member, dict[str, float]], None]
MAX_EXTRAPOLATION = 4.0
"""A trend is followed for at most this many times as long as it was seen."""
MIN_SECANT_STEP = 1e-9
"""Nothing is learnt from a change of less than this share of a value."""


class LinkHistory:
    """What the steps so far have shown of each link."""

    def __init__(self, count: int) -> None:
        self.scales = np.full(count, 1e-12)
        """The largest size that its value has had."""
        self.slopes = np.zeros((count, count))
        """How its value answers to each link into its source, beyond what that FMU's own
        directional derivatives say."""
        self.changes, self.spans = np.zeros(count), np.zeros(count)
        """How far its value moved in the last step, and how long that step was."""

    def export(self) -> dict[str, Any]:
        return {name: values.copy() for name, values in vars(self).items()}

    def load(self, memory: Mapping[str, Any]) -> None:
        """The first snapshots hold the scales alone."""
        for name in vars(self).keys() & {"scales", *memory}:
            values = getattr(self, name)
            values[:] = np.reshape(memory[name], values.shape)


class _LinkValues(NamedTuple):
    """For each real link inside a loop, in one iteration."""

    fed: Array
    """What its target got."""
    given: Array
    """What its source gave."""
    derivatives: Array


class Loop:
    """A group whose torn real links are iterated. Its other torn links keep their last values,
    because a switch need not have a consistent one.

    Each member's slopes are learnt apart, and the loop's follow from them by the chain rule. So an
    iteration teaches something about every member, and exact derivatives of one are of use even
    where the others have none.
    """

    def __init__(self, group: MemberGroup, links: Sequence[Link], history: LinkHistory) -> None:
        self.group, self._links, self._history = group, links, history
        self._inner = inner = [
            x for x in links if x.continuous and {x.source, x.target} <= set(group.members)
        ]
        self._places = np.array([links.index(x) for x in inner], int)
        self._block = np.ix_(self._places, self._places)
        self._is_torn = np.array([x in group.torn for x in inner], bool)
        self.iterated = [x for x in inner if x in group.torn]
        feeds = [[earlier.target is x.source for earlier in inner] for x in inner]
        self._feeds = np.array(feeds, bool).reshape(len(inner), len(inner))

    @property
    def scale(self) -> Array:
        return np.asarray(self._history.scales[self._places[self._is_torn]])

    def run(self, move: Move, span: float = 0.0) -> bool:
        """Move the members through a step of this `span`, and say whether they came to agree."""
        self._move, self._torn = move, {link: link.value() for link in self.group.torn}
        if not self.iterated:
            for member in self.group.members:
                move(member, inputs_of(member, self._links, self._torn))
            return True
        known, torn = self._history, self._places[self._is_torn]
        before = np.array([self._torn[link] for link in self.iterated])
        ahead = np.minimum(span / np.maximum(known.spans[torn], 1e-300), MAX_EXTRAPOLATION)
        guess = before + ahead * known.changes[torn]
        settled = solve_fixed_point(self, np.where(guess * before > 0, guess, before))
        if not (settled and span):  # A steady state answers otherwise than a step.
            known.slopes[self._block], known.changes[torn] = 0.0, 0.0
        else:
            known.changes[torn] = np.array([link.value() for link in self.iterated]) - before
            known.spans[torn] = span
        return settled

    def evaluate(self, x: Array) -> Iterate:
        self._torn.update(zip(self.iterated, x.tolist(), strict=True))
        for member in self.group.members:
            self._move(member, inputs_of(member, self._links, self._torn))
        given = np.array([link.value() for link in self._inner])
        fed = given.copy()
        fed[self._is_torn] = x
        scales = self._history.scales
        scales[self._places] = np.max([scales[self._places], abs(fed), abs(given)], axis=0)
        return Iterate(x, given[self._is_torn] - x, _LinkValues(fed, given, self._derivatives()))

    def _derivatives(self) -> Array:
        inner, found = self._inner, np.zeros(self._feeds.shape)
        for k, link in enumerate(inner):
            if isinstance(link.target, Guest) and link.target.has_derivatives:
                rows = np.flatnonzero(self._feeds[:, k]).tolist()
                slopes = link.target.derivatives([inner[i].output for i in rows], link.input)
                found[rows, k] = np.multiply(slopes, [inner[i].factor for i in rows])
        return found

    def update_slopes(self, earlier: Iterate, later: Iterate) -> None:
        """Broyden's update, for each link on the inputs of its source alone."""
        a, b, known = earlier.details, later.details, self._history
        scales, moved = known.scales[self._places], b.fed - a.fed
        slopes = known.slopes[self._block] + (a.derivatives + b.derivatives) / 2
        weights = self._feeds * (moved / scales**2)
        lengths = weights @ moved
        missed = np.where(lengths > MIN_SECANT_STEP**2, b.given - a.given - slopes @ moved, 0.0)
        known.slopes[self._block] += (
            weights * (missed / np.maximum(lengths, MIN_SECANT_STEP**2))[:, None]
        )

    def jacobian(self, at: Iterate) -> Array:
        slopes, torn = self._history.slopes[self._block] + at.details.derivatives, self._is_torn
        through = slopes[:, torn]
        for _ in self.group.members[1:]:  # Each pass carries a change one member further.
            through = slopes[:, torn] + slopes[:, ~torn] @ through[~torn]
        return np.asarray(through[torn] - np.eye(len(at.x)))
