"""`auto` against brute force, networkx and igraph."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from boundbook.solvers.clique import auto
from boundbook.solvers.clique.sparse import core_split
from boundbook.solvers.graph import Graph
from tests.support.brute_force import cliques
from tests.support.cliques import clique_number, planted_partition, sparse_with_pockets
from tests.support.graphs import from_networkx, random_graph, small_graphs, solve, to_networkx


@pytest.mark.slow
@given(small_graphs(max_vertices=11))
def test_proves_the_optimum_of_small_graphs(graph):
    """From the empty graph up, both bounds end at brute force's answer."""
    context = solve("clique", "auto", graph)
    assert context.value == context.proved_bound == max(map(len, cliques(graph)))


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129])
@pytest.mark.parametrize("density", [0.1, 0.4, 0.6])
def test_agrees_with_networkx_around_word_boundaries(n, density):
    """No vertex is lost or invented where a bitset gains a word."""
    graph = random_graph(n, density, seed=n)
    context = solve("clique", "auto", graph)
    expected = nx.max_weight_clique(to_networkx(graph), weight=None)[1]
    assert context.value == context.proved_bound == expected


@pytest.mark.slow
def test_the_deadline_leaves_a_clique_and_a_useful_bound():
    """A graph that is far too hard still gets a verified clique and a bound well below n."""
    graph = random_graph(600, 0.9)
    context = solve("clique", "auto", graph, limit=0.5)
    assert 1 < context.value < context.proved_bound < graph.n / 2


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_every_bound_on_the_way_is_valid(threads):
    """A search long enough for descents, sampling and splitting never passes the optimum."""
    graph = random_graph(330, 0.5, seed=3)
    optimum = clique_number(graph)
    context = solve("clique", "auto", graph, threads=threads)
    bounds = [value for report, value in context.history if report == "bound"]
    assert len(bounds) > 3
    assert context.value == min(bounds) == optimum


def test_a_long_search_repeats_itself():
    """Turns are shared by work, so the counters repeat too."""
    first, second = (solve("clique", "auto", random_graph(200, 0.8), seed=5) for _ in range(2))
    assert first.history == second.history
    assert first.counters == second.counters


def test_hidden_independent_sets_give_the_proof():
    """A shuffled graph of 25 independent sets is closed by finding them."""
    context = solve("clique", "auto", planted_partition(25, 12, 0.85))
    assert context.value == context.proved_bound == context.counters["colours"] == 25


def test_a_graph_without_slack_for_colouring():
    """Disjoint pairs out of 14: no bound is tight, and a perfect matching is the answer."""
    pairs = [set(pair) for pair in itertools.combinations(range(14), 2)]
    graph = Graph.from_matrix(np.array([[not a & b for a in pairs] for b in pairs]))
    context = solve("clique", "auto", graph)
    assert context.value == context.proved_bound == 7


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("seed", range(4))
def test_sparse_graphs_are_split(seed, threads):
    """The largest clique is found though it lies outside the densest core."""
    graph = sparse_with_pockets(seed)
    core, whole = core_split.split(graph, np.zeros(1, np.int64))
    assert whole is not None
    optimum = clique_number(graph)
    assert clique_number(graph.induced(core.labels)) < optimum
    context = solve("clique", "auto", graph, threads=threads)
    assert context.value == context.proved_bound == optimum


@pytest.mark.slow
@pytest.mark.parametrize("reports", range(1, 9))
def test_a_sparse_search_can_be_stopped_anywhere(reports):
    """The bound covers the vertices that were not reached."""
    graph = sparse_with_pockets(0)
    context = solve("clique", "auto", graph, reports=reports)
    assert context.value <= clique_number(graph) <= context.proved_bound


def test_a_huge_sparse_graph_gets_no_matrix():
    """A matrix of this graph would take 45 GB."""
    n = 600_000
    path = np.column_stack([np.arange(n - 1), np.arange(1, n)])
    graph = Graph.from_edges(n, np.vstack([path, [(n // 2, n // 2 + 2)]]))
    context = solve("clique", "auto", graph)
    assert context.value == context.proved_bound == 3


def test_a_nearly_complete_graph_goes_to_its_complement(monkeypatch):
    """Odd cycles defeat colouring, but the reductions for independent sets fold them away."""
    monkeypatch.setattr(auto, "ROUND", 1)
    cycles = nx.disjoint_union_all(nx.cycle_graph(length) for length in range(5, 31, 2))
    context = solve("clique", "auto", from_networkx(cycles).complement())
    assert context.counters["complemented"] == 1
    assert context.value == context.proved_bound == sum(range(2, 15))
