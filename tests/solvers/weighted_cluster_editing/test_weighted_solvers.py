import threading
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.annealing.search import Annealing
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.tree_search import portfolio
from boundbook.solvers.cluster_editing.without_p import solve as without_p
from boundbook.solvers.components import component_labels, components
from boundbook.solvers.context import Context
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.weighted_cluster_editing import auto, colouring, regions
from tests.support.brute_force import weighted_editing_costs
from tests.support.graphs import random_graph, random_weighted_graph, solve

EDITING = "weighted-cluster-editing"


def from_weights(matrix):
    pairs = np.column_stack(np.triu_indices(len(matrix), 1))
    return Graph.from_weighted_pairs(len(matrix), pairs, matrix[tuple(pairs.T)])


def blocks(count, between):
    """Shuffled blocks of six vertices with one weight between them, and the optimum."""
    parts = [random_weighted_graph(6, "small", seed) for seed in range(count)]
    matrix = np.full((6 * count, 6 * count), between)
    for index, part in enumerate(parts):
        matrix[6 * index : 6 * index + 6, 6 * index : 6 * index + 6] = part.weight_matrix()
    order = np.random.default_rng(0).permutation(len(matrix))
    optimum = sum(min(weighted_editing_costs(part).values()) for part in parts)
    return from_weights(matrix[np.ix_(order, order)]), optimum


@pytest.mark.parametrize("between", [0, -3, FORBIDDEN])
def test_components_keep_their_weights_and_add_up(between):
    graph, optimum = blocks(5, between)
    for vertices, piece in components(graph, component_labels(graph)):
        assert (piece.weight_matrix() == graph.weight_matrix()[np.ix_(vertices, vertices)]).all()
        assert (piece.matrix() == (piece.weight_matrix() > 0)).all()
    context = solve(EDITING, "auto", graph)
    assert context.value == context.proved_bound == optimum
    assert context.counters["components"] >= 5


def test_weights_of_one_and_minus_one_are_cluster_editing():
    graph = random_graph(18, 0.4)
    weighted = from_weights(graph.weight_matrix())
    for params in ({}, {"p": 3}):
        edits = solve("cluster-editing", "auto", graph, params).value
        assert solve(EDITING, "auto", weighted, params).value == edits
        assert solve("clique-partitioning", "auto", weighted, params).value == graph.m - edits


def test_plain_cluster_editing_ignores_edge_weights():
    graph = random_weighted_graph(9, "infinite", 3)
    plain = solve("cluster-editing", "auto", graph.without_edge_weights())
    assert solve("cluster-editing", "auto", graph).value == plain.value


def test_forced_pairs_that_hold_a_forbidden_one_have_no_solution():
    graph = Graph.from_weighted_pairs(4, [(0, 1), (1, 2), (0, 2)], [FORCED, FORCED, FORBIDDEN])
    assert solve(EDITING, "annealing", graph).infeasible


@pytest.mark.parametrize("greedy", [True, False])
def test_forbidden_pairs_need_as_many_clusters_as_colours(greedy, monkeypatch):
    """The Grötzsch graph has no triangle, and needs four."""
    if not greedy:
        monkeypatch.setattr(colouring, "_greedy_colours", lambda graph: np.arange(graph.n))
    edges = list(nx.mycielski_graph(4).edges)
    graph = Graph.from_weighted_pairs(12, edges, [FORBIDDEN] * len(edges))
    assert solve(EDITING, "auto", graph, {"p": 3}).infeasible
    assert solve(EDITING, "auto", graph, {"p": 4}).value == 0


def test_regions_solve_a_component_beyond_the_limit(monkeypatch):
    """Cliques in a ring, tied by light pairs. Each tie costs 1, and each clique's flaw 2."""
    monkeypatch.setattr(auto, "MAX_VERTICES", 50)
    monkeypatch.setattr(without_p, "MAX_VERTICES", 50)
    monkeypatch.setattr(regions, "FIRST_SIZE", 20)
    monkeypatch.setattr(regions, "WORK_PER_PAIR", 1e-3)
    matrix = np.kron(np.eye(20, dtype=int), np.full((5, 5), 5)) - 1
    for first in range(0, 100, 5):
        matrix[first, first + 1] = -2
        matrix[tuple(sorted((first + 2, (first + 8) % 100)))] = 1
    context = solve(EDITING, "auto", from_weights(matrix), limit=60)
    assert context.value == context.proved_bound == 60
    assert context.counters["star_nodes"] == 0
    assert len([report for report, _ in context.history if report == "bound"]) > 5


def test_with_p_annealing_goes_on_where_no_search_fits(monkeypatch):
    monkeypatch.setattr(auto, "MAX_SEMIDEFINITE_VERTICES", 0)
    graph = random_weighted_graph(8, "small")
    context = solve(EDITING, "auto", graph, {"p": 3}, limit=0.1)
    assert context.expired
    assert context.proved_bound <= weighted_editing_costs(graph)[3] <= context.value


@pytest.mark.parametrize("params", [{}, {"p": 4}])
def test_a_second_thread_anneals_and_ends_with_the_run(params, monkeypatch):
    graph, threads, run = random_weighted_graph(22, "small", 1), set(), Annealing.run
    optimum = solve(EDITING, "auto", graph, params).value
    monkeypatch.setattr(
        Annealing, "run", lambda *a: threads.add(threading.current_thread()) or run(*a)
    )
    context = solve(EDITING, "auto", graph, params, threads=2)
    assert context.value == context.proved_bound == optimum
    others = threads - {threading.current_thread()}
    assert others
    assert not any(thread.is_alive() for thread in others)


def test_the_search_with_the_smallest_gap_gets_most_of_the_work(monkeypatch):
    graph = random_weighted_graph(9, "small")
    context = Context(PROBLEMS[EDITING], graph, Clock())
    context.offer(np.arange(9), 1_000)
    shared, work = portfolio.Portfolio(Instance(graph, None, True), context), [0.0, 0.0]
    monkeypatch.setattr(portfolio, "ANNEALING_SHARES", (0, 0))
    for index, bound in enumerate((100, 900)):

        def bounds(index=index, bound=bound):
            while True:
                work[index] += 0.1
                yield bound

        tree = SimpleNamespace(solve=bounds)
        shared.searches.append(portfolio.Search(str(index), tree, lambda index=index: work[index]))
    shared.run(lambda: sum(work) > 100)
    assert work[1] / work[0] == pytest.approx(portfolio.LEAD, rel=0.2)


@pytest.mark.parametrize("p", [None, 5])
def test_a_huge_negative_weight_is_as_good_as_an_infinite_one(p):
    rng, pairs = np.random.default_rng(25), np.argwhere(np.triu(np.ones((25, 25)), 1))
    small, is_hard = rng.integers(-5, 8, len(pairs)), rng.random(len(pairs)) < 0.2
    finite, infinite = (
        solve(
            "weighted-cluster-editing",
            "auto",
            Graph.from_weighted_pairs(25, pairs, np.where(is_hard, weight, small)),
            {"p": p},
            limit=60,
        )
        for weight in (-(10**15), FORBIDDEN)
    )
    assert finite.value == finite.proved_bound == infinite.value
