"""The gas in the pipes as rows of plugs, which move without mixing. c/plugs.c is its twin.

A plug is an amount of gas with one value of each *tracer*: anything that mixes by amount, such as a
gas's share or an enthalpy. Every pipe has the same number of plugs, some of which may be empty.
"""

from typing import NamedTuple, Self

import numpy as np

from ..values.profile import Array

TINY = 1e-300
"""Added to an amount that may be zero, before dividing by it."""


class Leaving(NamedTuple):
    """What leaves each pipe at one end."""

    amount: Array
    """Of the gas that it held."""
    tracers: Array
    """For each tracer, its value times that amount."""
    through: Array
    """What enters at the other end and gets all the way."""


class Plugs(NamedTuple):
    amounts: Array
    """By pipe and plug, from a to b."""
    values: Array
    """By tracer, pipe and plug."""

    def leaving(self, at_a: Array, at_b: Array) -> tuple[Leaving, Leaving]:
        """At a and at b, if these amounts enter there. What leaves is negative."""
        found = []
        for wanted, other, way in ((-at_a, at_b, 1), (-at_b, at_a, -1)):
            taken = _taken(self.amounts, wanted, way)
            amount = taken.sum(1)
            through = np.clip(wanted - amount, 0, np.maximum(other, 0))
            found.append(Leaving(amount, (taken * self.values).sum(2), through))
        return found[0], found[1]

    def moved(self, at_a: Array, at_b: Array, values_a: Array, values_b: Array) -> Self:
        """The plugs after that, with a new one at each end for what has entered."""
        amounts = np.column_stack((np.maximum(at_a, 0), self.amounts, np.maximum(at_b, 0)))
        amounts -= _taken(amounts, -at_a, 1)
        amounts -= _taken(amounts, -at_b, -1)
        values = np.concatenate((values_a[..., None], self.values, values_b[..., None]), 2)
        return type(self)(amounts, values)

    def merged(self, scales: Array) -> Self:
        """One plug fewer in each pipe: the two neighbours become one whose mixing changes least.
        Each tracer counts by its scale."""
        left, right = self.amounts[:, :-1], self.amounts[:, 1:]
        jumps = np.diff(self.values, axis=2)
        costs = left * right / (left + right + TINY) * ((jumps.T / scales).T ** 2).sum(0)
        pipes, first = np.arange(len(costs)), costs.argmin(1)
        before = np.arange(costs.shape[1]) <= first[:, None]
        amounts = np.where(before, left, right)
        values = np.where(before, self.values[..., :-1], self.values[..., 1:])
        added = right[pipes, first]
        amounts[pipes, first] += added
        values[:, pipes, first] += jumps[:, pipes, first] * added / (amounts[pipes, first] + TINY)
        return type(self)(amounts, values)

    def means(self, parts: Array) -> Array:
        """The tracers' means over stretches of the pipes. `parts` has each stretch's part of its
        pipe's gas, from a to b and pipe after pipe."""
        portions = self.amounts / (self.amounts.sum(1, keepdims=True) + TINY)
        places, edges = np.r_[0, portions.cumsum()], np.r_[0, parts.cumsum()]
        sums = (np.r_[0, (portions * values).cumsum()] for values in self.values)
        return np.asarray(np.diff([np.interp(edges, places, x) for x in sums]) / parts)


def _taken(amounts: Array, wanted: Array, way: int) -> Array:
    """How much of each plug goes to make up `wanted`, from a if `way` is 1, and else from b."""
    before = amounts[:, ::way].cumsum(1)[:, ::way] - amounts
    return np.asarray(np.clip(wanted[:, None] - before, 0, amounts) * (wanted[:, None] > 0))
