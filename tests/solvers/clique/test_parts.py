"""Matrices, orders and the split of sparse graphs."""

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.clique.sparse.orientation import orient
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits
from tests.support.cliques import sparse_with_pockets
from tests.support.graphs import random_graph, to_networkx


@pytest.mark.parametrize("n", [1, 63, 64, 65, 200])
def test_a_matrix_by_degeneracy(n):
    """It is the same graph, and each vertex has the least degree among those up to it."""
    graph = random_graph(n, 0.4)
    matrix = Matrix(adjacency_bits(graph), np.arange(n)).by_degeneracy()
    ordered = graph.induced(matrix.labels)
    assert np.array_equal(matrix.rows, adjacency_bits(ordered))
    degrees = ordered.matrix().cumsum(axis=1)
    assert all(degrees[v, v] == degrees[: v + 1, v].min() for v in range(n))


@pytest.mark.parametrize(
    "graph", [Graph.from_edges(3, []), random_graph(300, 0.02), sparse_with_pockets(0)]
)
def test_orientation_keeps_each_edge_at_its_later_end(graph):
    """No edge is lost, and no vertex has more earlier neighbours than its core number."""
    start, earlier, _, labels = orient(graph, np.zeros(1, np.int64))
    later, earlier = np.repeat(np.arange(graph.n), np.diff(start)), earlier[start[0] :]
    assert len(later) == graph.m
    assert (earlier < later).all()
    rebuilt = Graph.from_edges(graph.n, labels[np.column_stack([earlier, later])])
    assert np.array_equal(rebuilt.edges, graph.edges)
    core = nx.core_number(to_networkx(graph))
    assert (np.diff(start) <= [core[label] for label in labels]).all()


def test_a_stopped_orientation_gives_nothing():
    """Half an order is of no use."""
    assert orient(random_graph(50, 0.2), np.ones(1, np.int64)) is None
