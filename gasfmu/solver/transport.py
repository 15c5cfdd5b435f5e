"""Carries tracers through a network on given flows. c/transport.c is its twin.

Gas mixes fully at the junctions, passes devices at once, and moves through pipes as plugs. All the
junctions are solved for together, so the amounts may be those of any length of time. Nothing here
knows what a tracer is.
"""

from typing import Any, NamedTuple

import numpy as np

from ..mesh.mesh import Mesh
from ..values.profile import Array
from .plugs import TINY, Plugs

FAINT = 1e-12
"""This share of the flows keeps a junction's values defined where gas stands or only circles."""


class Passage(NamedTuple):
    """The amounts of one stretch of time."""

    passed: Array
    """Through each branch."""
    inflow: Array
    """Into each junction from outside, less what is drawn there."""
    fed: Array
    """Into each junction from outside."""
    feed: Array
    """The tracers of that, by tracer and junction."""


class Contents(NamedTuple):
    stored: Array
    """The amount at each node, with that in the half segments beside it."""
    values: Array
    """By tracer and junction."""
    plugs: Plugs


class Transport:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.junctions = mesh, mesh.counts["junctions"]
        self.firsts = np.array([*mesh.first_branch.values(), mesh.m], int)
        self.a, self.b = mesh.a[self.firsts[:-1]], mesh.b[self.firsts[1:] - 1]
        """The ends of each element. The pipes come first."""
        self.pipes = mesh.counts["pipes"]
        self.segments = int(self.firsts[self.pipes])
        self.half = np.zeros(mesh.m)
        """Half the volume of each branch."""
        if mesh.pipes:
            sizes = mesh.pipes.parameters
            self.half[: self.segments] = np.pi / 8 * sizes["diameter"] ** 2 * sizes["length"]
        self.room = mesh.volume + mesh.at_nodes(self.half)
        """The volume that belongs to each node."""
        self._ends = np.column_stack((mesh.a, mesh.b))[: self.segments].ravel()
        """The node to which each half segment belongs."""
        self._pipe_of_half = np.repeat(
            np.arange(self.pipes), 2 * np.diff(self.firsts)[: self.pipes]
        )

    def own(self, stored: Array) -> Array:
        """What each junction holds in its own volume."""
        return np.asarray((stored * self.mesh.volume / self.room)[: self.junctions])

    def totals(self, contents: Contents) -> Array:
        """Each tracer times the amount, over the whole network."""
        stored, values, plugs = contents
        return np.asarray(values @ self.own(stored) + (plugs.values * plugs.amounts).sum((1, 2)))

    def carried(self, contents: Contents, passage: Passage) -> Contents:
        """The contents after the `passage`. Each pipe then has two plugs too many."""
        mesh, pipes, (stored, values, plugs) = self.mesh, self.pipes, contents
        gains = -mesh.outflow(passage.passed).astype(float)
        gains[: self.junctions] += passage.inflow
        packing = gains / self.room
        first, last = self.firsts[:-1], self.firsts[1:] - 1
        at_a = passage.passed[first] + self.half[first] * packing[self.a]
        at_b = self.half[last] * packing[self.b] - passage.passed[last]

        weights = self.own(stored).clip(0) + passage.fed
        sums = (weights - passage.fed) * values + passage.fed * passage.feed
        through = [np.maximum(at_b, 0), np.maximum(at_a, 0)]
        leaving = plugs.leaving(at_a[:pipes], at_b[:pipes])
        for end, gas, passing in zip((self.a, self.b), leaving, through, strict=True):
            np.add.at(weights, end[:pipes], gas.amount)
            np.add.at(sums.T, end[:pipes], gas.tracers.T)
            passing[:pipes] = gas.through
        faint = FAINT * (weights + self._gathered(*through) + FAINT)
        values = self._mixed(weights + faint, sums + faint * values, *through)
        ends = values[:, self.a[:pipes]], values[:, self.b[:pipes]]
        return Contents(stored + gains, values, plugs.moved(at_a[:pipes], at_b[:pipes], *ends))

    def steady(self, passage: Passage) -> Array:
        """The values of the junctions and then of the pipes if the `passage` goes on for ever. A
        part without flow has those of its neighbours, as it would under the smallest load."""
        flow = passage.passed[self.firsts[:-1]]
        faint = FAINT * (1 + np.abs(flow).max(initial=0))
        fed = passage.fed.copy()
        fed[self.mesh.supplies] += 1e3 * faint
        to_a, to_b = np.maximum(-flow, 0) + faint, np.maximum(flow, 0) + faint
        values = self._mixed(fed + FAINT * faint, fed * passage.feed, to_a, to_b)
        return np.hstack((values, values[:, np.where(flow < 0, self.b, self.a)[: self.pipes]]))

    def _gathered(self, to_a: Array, to_b: Array) -> Array:
        return np.bincount(self.a, to_a, self.junctions) + np.bincount(self.b, to_b, self.junctions)

    def _mixed(self, weights: Array, sums: Array, to_a: Array, to_b: Array) -> Array:
        """Each junction's value is the mean of known gas, with its `weights` and `sums`, and of
        what the elements bring it from their other ends."""
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        own, total = np.arange(self.junctions), weights + self._gathered(to_a, to_b)
        rows, columns = np.r_[own, self.a, self.b], np.r_[own, self.b, self.a]
        matrix: Any = csc_array((np.r_[total, -to_a, -to_b] / total[rows], (rows, columns)))
        return np.asarray(splu(matrix, diag_pivot_thresh=0).solve((sums / total).T).T)

    def filled(self, stored: Array, values: Array, count: int) -> Contents:
        """With `values` for each junction and then each pipe, whose gas is in the first of `count`
        plugs."""
        amounts = np.zeros((self.pipes, count))
        amounts[:, 0] = np.bincount(self._pipe_of_half, self._halves(stored), self.pipes)
        plugs = Plugs(amounts, values[:, self.junctions :, None].repeat(count, 2))
        return Contents(stored, values[:, : self.junctions], plugs)

    def _halves(self, stored: Array) -> Array:
        """The amount in each half segment."""
        packed = np.maximum(stored, FAINT) / self.room
        return np.asarray(packed[self._ends] * self.half[: self.segments].repeat(2))

    def local(self, stored: Array, contents: Contents, upstream: Array) -> tuple[Array, Array]:
        """The mean values at all nodes and in all branches, with the gas spread as `stored` says.
        A device has those of its `upstream` node."""
        mesh, halves, pipe = self.mesh, self._halves(stored), self._pipe_of_half
        means = contents.plugs.means(halves / np.bincount(pipe, halves, self.pipes)[pipe])
        nodes = np.zeros((len(means), mesh.n))
        nodes[:, : self.junctions] = contents.values * mesh.volume[: self.junctions]
        volumes = self.half[: self.segments].repeat(2)
        nodes += [np.bincount(self._ends, x * volumes, mesh.n) for x in means]
        pairs = (means * halves).reshape(len(means), -1, 2).sum(2)
        in_pipes = pairs / (halves[::2] + halves[1::2] + TINY)
        in_devices = contents.values[:, upstream[self.segments :]]
        return nodes / self.room, np.hstack((in_pipes, in_devices))
