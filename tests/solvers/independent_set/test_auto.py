import weakref

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clique.search import CliqueSearch
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.maxsat import core_guided
from boundbook.solvers.independent_set.per_component import portfolio
from tests.support.graphs import from_networkx, random_graph, solve
from tests.support.independent_sets import (
    cycle,
    disjoint_union,
    independence_number,
    planted,
    shuffled,
)

PETERSEN = from_networkx(nx.petersen_graph())


def subdivided(graph):
    """Two new vertices on every edge, which raise α by one for each and which folding undoes."""
    inner = graph.n + np.arange(2 * graph.m).reshape(-1, 2)
    ends = np.column_stack([graph.edges.ravel(), inner.ravel()])
    return Graph.from_edges(graph.n + 2 * graph.m, np.concatenate([inner, ends]))


@pytest.mark.parametrize("reductions", [True, False])
@pytest.mark.parametrize(("n", "density"), [(45, 0.1), (60, 0.2), (110, 0.5), (200, 0.9)])
def test_agrees_with_igraph(n, density, reductions):
    graph = random_graph(n, density)
    context = solve("independent-set", "auto", graph, reductions=reductions)
    assert context.value == context.proved_bound == independence_number(graph)


def mixture():
    """Components that the reductions shrink, remove or leave alone, with their total α."""
    cores = [random_graph(30, 0.3, seed) for seed in range(4)] + [PETERSEN] * 3
    pieces = [*map(subdivided, cores[::2]), *cores[1::2], cycle(11)]
    optimum = sum(map(independence_number, cores)) + sum(core.m for core in cores[::2]) + 5
    return shuffled(disjoint_union(pieces)), optimum


@pytest.mark.parametrize("threads", [1, 2])
def test_components_are_solved_apart_and_lifted_together(threads):
    graph, optimum = mixture()
    context = solve("independent-set", "auto", graph, threads=threads)
    assert context.value == context.proved_bound == optimum
    assert context.counters["components"] == 6


def test_bounds_hold_wherever_a_run_over_components_is_stopped():
    graph, optimum = mixture()
    for reports in range(1, len(solve("independent-set", "auto", graph).history)):
        context = solve("independent-set", "auto", graph, reports=reports)
        assert context.value <= optimum <= context.proved_bound


def test_improvements_that_are_held_back_on_a_large_graph_are_reported_in_the_end():
    graph = disjoint_union([cycle(40_000), *[PETERSEN] * 21])
    context = solve("independent-set", "auto", graph)
    assert context.value == context.proved_bound == 20_000 + 21 * 4


@pytest.mark.slow
def test_a_sparse_graph_too_large_to_complement_goes_to_the_mip(monkeypatch):
    graph = from_networkx(nx.random_regular_graph(4, 90, seed=0))
    by_tree = solve("independent-set", "auto", graph)
    monkeypatch.setattr(portfolio, "MAX_SPARSE_COMPLEMENT", 0)
    monkeypatch.setattr(portfolio, "FIRST_NODE_LIMIT", 1)
    monkeypatch.setattr(portfolio, "OPENING", 0)
    monkeypatch.setattr(core_guided, "MAX_SIZE", 0)
    by_mip = solve("independent-set", "auto", graph)
    assert by_mip.value == by_mip.proved_bound == by_tree.value == by_tree.proved_bound
    assert "nodes" in by_mip.counters
    assert "clique_nodes" not in by_mip.counters


def test_components_wait_for_room_for_their_matrices(monkeypatch):
    """With room for one, one at a time has a search tree, which goes when it is solved."""
    complements, held = weakref.WeakSet(), []

    def watched(complement, context):
        complements.add(complement)
        held.append(len(complements))
        return CliqueSearch(complement, context)

    pieces = [random_graph(100, 0.5, seed) for seed in range(4)]
    graph, optimum = disjoint_union(pieces), sum(map(independence_number, pieces))
    solve("independent-set", "auto", pieces[0])  # compiling leaves cycles of its own
    monkeypatch.setattr(portfolio, "CliqueSearch", watched)
    monkeypatch.setattr(portfolio, "FIRST_ROUND", 1e4)
    for room, expected in ((2**31, [1, 2, 3, 4]), (150_000, [1, 1, 1, 1])):
        monkeypatch.setattr(portfolio, "MAX_RESERVED_BYTES", room)
        held.clear()
        context = solve("independent-set", "auto", graph)
        assert context.value == context.proved_bound == optimum
        assert held == expected


def test_a_component_beyond_the_memory_budget_gets_no_matrix(monkeypatch):
    graph = from_networkx(nx.random_regular_graph(3, 70, seed=0))
    optimum = solve("independent-set", "auto", graph).value
    monkeypatch.setattr(portfolio, "MAX_RESERVED_BYTES", 0)
    context = solve("independent-set", "auto", graph)
    assert context.value == context.proved_bound == optimum
    assert not {"clique_nodes", "iterations", "sat_conflicts"} & set(context.counters)


def test_a_hidden_solution_that_meets_the_clique_bound_is_a_proof():
    context = solve("independent-set", "auto", planted(35, 17, 0.12), limit=60)
    assert context.value == context.proved_bound == 35
