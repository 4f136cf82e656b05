import numpy as np
import pytest

from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.partition import Partition
from boundbook.solvers.independent_set.local_search import edge_weighting, swaps
from boundbook.solvers.independent_set.local_search.edge_weighting import EdgeWeighting
from boundbook.solvers.independent_set.per_component.primal_dual_heuristics import (
    PrimalDualHeuristics,
)
from boundbook.solvers.transversal import Transversal, fits
from tests.support.graphs import random_graph, solve
from tests.support.independent_sets import (
    cycle,
    disjoint_union,
    independence_number,
    is_clique,
    is_independent,
    new_context,
    planted,
    shuffled,
)


def test_tabu_search_improves_on_the_greedy():
    graph = random_graph(120, 0.4)
    greedy = solve("independent-set", "tabu", graph, starts=5, tabu_iterations=0)
    searched = solve("independent-set", "tabu", graph, starts=5)
    assert greedy.value < searched.value == independence_number(graph)


def test_tabu_searches_alike_without_a_matrix(monkeypatch):
    graph = random_graph(300, 0.1)
    with_matrix = solve("independent-set", "tabu", graph, starts=3)
    monkeypatch.setattr(swaps, "MATRIX_VERTICES", 0)
    without = solve("independent-set", "tabu", graph, starts=3)
    assert without.solution.tolist() == with_matrix.solution.tolist()


@pytest.mark.parametrize("graph", [random_graph(5, 1.0), cycle(9), random_graph(120, 0.4)])
def test_edge_weighting_finds_the_optimum_and_keeps_its_books(graph):
    """After weights have been forgotten many times, every cost is still what it should be."""
    context = new_context(graph)
    search = EdgeWeighting(graph, context)
    search.advance(1e8)
    assert is_independent(graph, context.solution)
    assert context.value == independence_number(graph)
    state = search._state
    inside = state.key[graph.adjacency.neighbours] >= edge_weighting.MEMBER
    costs = np.add.reduceat(state.weight * inside, graph.adjacency.start[:-1])
    assert ((state.key & edge_weighting.COST_MASK) >> edge_weighting.COST_SHIFT == costs).all()
    assert state.weight.mean() <= graph.n / 2 + 2


def test_edge_weighting_reaches_all_of_a_graph_beyond_its_window():
    graph = shuffled(disjoint_union([cycle(6)] * 1500))
    context = new_context(graph)
    context.bound(4500)
    EdgeWeighting(graph, context).advance(2e9)
    assert context.solved
    assert is_independent(graph, context.solution)


@pytest.mark.parametrize(("cliques", "size", "density"), [(25, 12, 0.1), (4, 64, 0.5), (9, 1, 0)])
def test_a_planted_partition_is_found_and_met(cliques, size, density):
    graph = planted(cliques, size, density)
    context = new_context(graph)
    partition = Partition(graph, context)
    partition.advance(1e9)
    assert all(is_clique(graph, np.flatnonzero(partition.part == k)) for k in range(cliques))
    Transversal(graph, partition.part, context).advance(5e9)
    assert context.value == context.proved_bound == cliques
    assert is_independent(graph, context.solution)


@pytest.mark.parametrize(
    ("graph", "part"), [(cycle(5), [0, 0, 1, 1, 2]), (Graph.from_edges(2, [(0, 1)]), [0, 1])]
)
def test_no_transversal_is_offered_where_there_is_none(graph, part):
    context = new_context(graph)
    Transversal(graph, np.array(part), context).advance(1e6)
    assert context.value is None


def test_a_transversal_needs_counters_that_fit_in_bytes():
    assert fits(np.arange(254).repeat(64))
    assert not fits(np.arange(255))
    assert not fits(np.zeros(65, np.int64))


def test_the_heuristics_turn_to_relax_and_cut_where_no_partition_is_tight():
    """Pairs from 12 points, adjacent when they meet: α is 6, and a partition needs 10 cliques."""
    pairs = np.array([1 << a | 1 << b for a in range(12) for b in range(a)])
    graph = shuffled(Graph.from_matrix(pairs[:, None] & pairs > 0))
    context = new_context(graph)
    heuristics = PrimalDualHeuristics(graph, context)
    heuristics.has_memory = True
    for _ in context.repeat(100):
        heuristics.advance(2e7)
    assert context.value == context.proved_bound == 6
