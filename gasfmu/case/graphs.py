"""Connected parts and shortest ways. SciPy has both, but takes longer to import than a small
network takes to run, so it serves large ones alone."""

import heapq
import math
from collections.abc import Iterable

import numpy as np

from ..values.profile import Array

LARGE = 1500
"""From this many nodes on, SciPy saves more time than it costs."""


def components(size: int, a: Array, b: Array) -> tuple[int, Array]:
    """How many parts the edges from `a` to `b` leave, and the number of each node's part. Parts
    are numbered by their first nodes."""
    root = np.arange(size)
    while (apart := root[a] != root[b]).any():
        a, b = a[apart], b[apart]
        np.minimum.at(root, np.maximum(root[a], root[b]), np.minimum(root[a], root[b]))
        while ((above := root[root]) != root).any():
            root = above
    firsts, labels = np.unique(root, return_inverse=True)
    return len(firsts), labels


class Graph:
    """Edges with a length, each listed once in either direction and sorted by its `tail`."""

    def __init__(self, size: int, a: Array, b: Array, lengths: Array) -> None:
        order = np.lexsort((np.r_[b, a], np.r_[a, b]))
        self.size = size
        self.tail, self.head = np.r_[a, b][order], np.r_[b, a][order]
        self.length = np.r_[lengths, lengths][order]
        self.first = np.searchsorted(self.tail, np.arange(size + 1))
        """Where the edges of each node begin."""

    @classmethod
    def of(cls, size: int, lengths: dict[tuple[int, int], float]) -> "Graph":
        a, b = np.array(list(lengths), int).reshape(-1, 2).T
        return cls(size, a, b, np.array(list(lengths.values())))

    def components(self) -> Array:
        return components(self.size, self.tail, self.head)[1]

    def part(self, nodes: Array) -> "Graph":
        """That of the sorted `nodes` of one connected part."""
        edges = np.concatenate([np.arange(*self.first[i : i + 2]) for i in nodes.tolist()])
        edges = edges[self.tail[edges] < self.head[edges]]
        a, b = (np.searchsorted(nodes, ends[edges]) for ends in (self.tail, self.head))
        return Graph(len(nodes), a, b, self.length[edges])

    def distances(self, sources: Iterable[int]) -> Array:
        """From each node to the nearest of the `sources`, by Dijkstra's method."""
        if self.size >= LARGE:
            from scipy.sparse import csgraph, csr_array

            matrix = csr_array(
                (self.length, self.head.astype(np.intc), self.first.astype(np.intc)),
                (self.size,) * 2,
            )
            return np.asarray(csgraph.dijkstra(matrix, indices=list(sources), min_only=True))
        first, head, length = self.first.tolist(), self.head.tolist(), self.length.tolist()
        found, ahead = [math.inf] * self.size, [(0.0, int(source)) for source in sources]
        while ahead:
            distance, node = heapq.heappop(ahead)
            if distance < found[node]:
                found[node] = distance
                for edge in range(first[node], first[node + 1]):
                    heapq.heappush(ahead, (distance + length[edge], head[edge]))
        return np.array(found)
