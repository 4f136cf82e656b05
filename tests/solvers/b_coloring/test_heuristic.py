"""The greedy construction, the local search's books, and the heuristic as a whole."""

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.b_coloring import heuristic
from boundbook.solvers.b_coloring.bounds import dense_vertices, m_degree
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.b_coloring.local_search.penalties import NONE, edges_of_arcs, new_penalties
from boundbook.solvers.b_coloring.local_search.search import Walk, construct, repair
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.problems.b_coloring import B_COLORING
from boundbook.solvers.problems.definition import Witness
from tests.support.graphs import from_networkx, random_graph, solve


def test_any_preferred_colours_become_a_b_colouring_which_is_then_left_alone():
    rng = np.random.default_rng(0)
    for seed in range(60):
        graph = random_graph(1 + seed, rng.random(), seed)
        colouring = greedy_b_colouring(graph, rng.integers(NONE, graph.n, graph.n))
        B_COLORING.verify(graph, None, Witness(colouring, colouring.max() + 1))
        assert list(greedy_b_colouring(graph, colouring)) == list(colouring)


def weights_of_faults(graph, state, colour):
    low, high = graph.edges.T
    gaps = [
        state.gap_weight[missing, leader]
        for leader in state.leader
        for missing in set(range(len(state.leader))) - set(colour[graph.neighbours(leader)])
        if missing != colour[leader]
    ]
    return [*state.clash_weight[colour[low] == colour[high]], *gaps]


def test_the_running_costs_equal_a_recount():
    graph, rng, stop = random_graph(25, 0.5), np.random.default_rng(0), np.zeros(1, np.int64)
    k = m_degree(graph) - 1
    candidates = dense_vertices(graph, k)
    weights = np.ones(graph.m, np.int32), np.ones((k, graph.n), np.int32)
    state = new_penalties(graph, edges_of_arcs(graph), *weights)
    construct(state, candidates[:k], np.full(graph.n, NONE), np.arange(graph.n), stop)
    repair(state, Walk(candidates, np.zeros(graph.n, np.int64), new_state(rng)), 3000, stop)

    assert set(state.leader) != set(candidates[:k])
    faults = weights_of_faults(graph, state, state.colour)
    assert state.fault_count[0] == len(faults) > 0
    for vertex in np.flatnonzero(state.leads == NONE):
        for new in range(k):
            moved = np.where(np.arange(graph.n) == vertex, new, state.colour)
            delta = state.cost[new, vertex] - state.cost[state.colour[vertex], vertex]
            assert sum(weights_of_faults(graph, state, moved)) == sum(faults) + delta


def test_it_leaps_over_a_gap_in_the_spectrum():
    """K(n, n) less a perfect matching has b-colourings with 2 and with n colours only."""
    crown = nx.complete_bipartite_graph(8, 8)
    crown.remove_edges_from((v, v + 8) for v in range(8))
    context = solve("b-coloring", "heuristic", from_networkx(crown), starts=50)
    assert [value for report, value in context.history if report == "solution"] == [2, 8]


def test_it_reaches_the_m_degree_of_a_large_sparse_graph():
    graph = random_graph(3000, 0.004)
    context = solve("b-coloring", "heuristic", graph, starts=50)
    assert context.value == context.proved_bound == m_degree(graph)


@pytest.mark.parametrize("density", [0.25, 0.5, 0.75])
def test_it_finds_the_optimum_of_small_graphs(density):
    graph = random_graph(18, density)
    context = solve("b-coloring", "heuristic", graph, starts=40)
    assert context.value == solve("b-coloring", "solve-max", graph).value
    assert context.solved or context.counters["starts"] == 40


def test_it_keeps_to_its_memory_and_goes_on_without_tables(monkeypatch):
    colours = []

    def watched(graph, edge_of_arc, clash_weight, gap_weight):
        colours.append(len(gap_weight))
        return new_penalties(graph, edge_of_arc, clash_weight, gap_weight)

    monkeypatch.setattr(heuristic, "new_penalties", watched)
    monkeypatch.setattr(heuristic, "MAX_TABLE_CELLS", 100 * 20)
    context = solve("b-coloring", "heuristic", random_graph(100, 0.3), starts=40)
    assert max(colours) == 20 == context.value
    assert context.counters["starts"] == 40
