"""Parts and distances against SciPy's."""

import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

from gasfmu.case import graphs


@pytest.mark.parametrize("size", [1, 40, 300, graphs.LARGE])
def test_a_random_graph(size):
    rng = np.random.default_rng(size)
    pairs = {tuple(sorted(x)) for x in rng.integers(size, size=(size, 2)).tolist() if x[0] != x[1]}
    lengths = {pair: rng.uniform(1, 9) for pair in pairs}
    graph = graphs.Graph.of(size, lengths)
    matrix = coo_array((graph.length, (graph.tail, graph.head)), (size, size)).tocsr()
    assert (graph.components() == csgraph.connected_components(matrix)[1]).all()
    expected = csgraph.dijkstra(matrix, indices=[0, size // 2], min_only=True)
    assert graph.distances([0, size // 2]) == pytest.approx(expected)
