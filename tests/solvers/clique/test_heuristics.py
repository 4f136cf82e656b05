"""`tabu` and `annealing`."""

import numpy as np
import pytest

from boundbook.solvers.graph import Graph
from tests.support.cliques import clique_number, sparse_with_pockets
from tests.support.graphs import random_graph, solve


@pytest.mark.parametrize("name", ["tabu", "annealing"])
def test_reaches_the_optimum_and_ignores_weights(name):
    """The target counts vertices."""
    graph = random_graph(90, 0.5, max_weight=1000)
    optimum = clique_number(graph)
    assert solve("clique", name, graph, target=optimum, iterations=10**7).value == optimum


@pytest.mark.slow
@pytest.mark.parametrize(("n", "density"), [(1023, 0.1), (1025, 0.1), (2100, 0.07)])
def test_tabu_around_block_boundaries(n, density):
    """Counts are kept 1,024 vertices at a time."""
    graph = random_graph(n, density)
    optimum = clique_number(graph)
    assert solve("clique", "tabu", graph, target=optimum, iterations=10**7).value == optimum


def test_tabu_finds_a_clique_hidden_among_low_degrees():
    """Following the degrees would lead away from it."""
    rng = np.random.default_rng(0)
    matrix = rng.random((200, 200)) < 0.6
    matrix[:18] &= rng.random((18, 200)) < 0.8
    matrix[:18, :18] = True
    graph = Graph.from_matrix(matrix).induced(rng.permutation(200))
    assert solve("clique", "tabu", graph, target=18, iterations=10**7).value == 18


def test_tabu_counts_past_255():
    """All edges but a perfect matching: the clique has half the vertices."""
    graph = Graph.from_edges(600, np.arange(600).reshape(-1, 2)).complement()
    assert solve("clique", "tabu", graph, iterations=5000).value == 300


def test_tabu_leaves_the_core_of_a_sparse_graph():
    """The largest clique lies in the periphery."""
    graph = sparse_with_pockets(1)
    optimum = clique_number(graph)
    assert solve("clique", "tabu", graph, target=optimum, iterations=10**7).value == optimum


@pytest.mark.parametrize("threads", [1, 4])
@pytest.mark.parametrize("iterations", [1, 123_457])
def test_tabu_makes_just_the_moves_it_is_given(iterations, threads):
    """Threads share the iterations."""
    context = solve("clique", "tabu", random_graph(70, 0.5), iterations=iterations, threads=threads)
    assert context.counters["moves"] == iterations
