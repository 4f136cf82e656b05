"""A graph's edge weights: their canonical form, their limits, and their place in its identity."""

import numpy as np
import pytest

from boundbook.catalog.storage.codec import pack_graph, unpack_graph
from boundbook.catalog.storage.keys import graph_hash
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph

PAIRS = [(3, 1), (0, 1), (2, 2), (1, 3), (0, 2), (2, 3), (0, 3)]
WEIGHTED = Graph.from_weighted_pairs(4, PAIRS, [5, -2, 9, 5, 0, FORCED, FORBIDDEN])


def test_the_edges_are_the_pairs_above_zero():
    assert WEIGHTED.edge_weights.pairs.tolist() == [[0, 1], [0, 3], [1, 3], [2, 3]]
    assert WEIGHTED.edges.tolist() == [[1, 3], [2, 3]]
    assert WEIGHTED.edge_weights.positive_weight == 5


def test_a_subgraph_keeps_its_weights():
    order = [3, 0, 1]
    expected = WEIGHTED.weight_matrix()[np.ix_(order, order)]
    assert (WEIGHTED.induced(order).weight_matrix() == expected).all()


def test_without_edge_weights_a_pair_weighs_one_or_minus_one():
    matrix = Graph.from_edges(3, [(0, 1)]).weight_matrix()
    assert matrix.tolist() == [[0, 1, -1], [1, 0, -1], [-1, -1, 0]]


def test_weights_are_part_of_the_identity_and_are_stored():
    graphs = [
        WEIGHTED,
        Graph.from_edges(2, []),
        Graph.from_weighted_pairs(2, [], []),
        Graph.from_weighted_pairs(2, [(0, 1)], [-1]),
        Graph.from_edges(2, [(0, 1)]),
        Graph.from_weighted_pairs(2, [(0, 1)], [1]),
    ]
    hashes = [graph_hash(graph) for graph in graphs]
    assert len(set(hashes)) == len(graphs)
    assert [graph_hash(unpack_graph(pack_graph(graph))) for graph in graphs] == hashes


@pytest.mark.parametrize(
    ("pairs", "values", "cause"),
    [
        ([(0, 1), (1, 0)], [1, 2], "two different weights"),
        ([(0, 1)], [0.5], "must be integers"),
        ([(0, 1)], [2**63], "must be integers"),
        ([(0, 3)], [1], "outside"),
        ([(0, 1)], [1, 2], "2 edge weights for 1 pairs"),
        ([(0, 1), (1, 2), (0, 2)], [2**62, -(2**62), 2**62], "add up to more"),
    ],
)
def test_bad_weights_are_refused(pairs, values, cause):
    with pytest.raises(ValueError, match=cause):
        Graph.from_weighted_pairs(3, pairs, values)
