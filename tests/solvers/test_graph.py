import networkx as nx
import pytest
from hypothesis import given

from boundbook.solvers.graph import Graph
from tests.support.graphs import random_graph, small_graphs, to_networkx


def test_edges_become_canonical():
    graph = Graph.from_edges(4, [(3, 1), (1, 3), (2, 2), (1, 0)])
    assert graph.edges.tolist() == [[0, 1], [1, 3]]


@given(small_graphs())
def test_views_agree_with_networkx(graph):
    oracle = to_networkx(graph)
    assert [graph.neighbours(v).tolist() for v in oracle] == [sorted(oracle[v]) for v in oracle]
    assert graph.complement().edges.tolist() == sorted(map(sorted, nx.complement(oracle).edges))
    chosen = list(range(graph.n))[::-2]
    induced = graph.induced(chosen)
    assert induced.m == oracle.subgraph(chosen).size()
    assert all(oracle.has_edge(chosen[u], chosen[v]) for u, v in induced.edges)


def test_a_large_graph_has_the_same_adjacency():
    graph = random_graph(1500, 0.95)
    assert graph.m > 1_000_000
    assert (graph.adjacency.neighbours == graph.matrix().nonzero()[1]).all()


@pytest.mark.parametrize("weights", [[1], [1, -1], [1, 0.5], [2**62, 2**62], [1, 2**64]])
def test_weights_are_whole_and_fit(weights):
    with pytest.raises(ValueError, match="weights"):
        Graph.from_edges(2, [], weights)
