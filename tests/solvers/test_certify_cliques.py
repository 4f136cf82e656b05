"""The solvers `certify` for cliques, independent sets and b-colourings, against the checker."""

import gzip
import math

import networkx as nx
import numpy as np
import pytest

from boundbook.catalog.checker import check, clique_tree
from boundbook.solvers import certifying
from boundbook.solvers.b_coloring.bounds import m_degree
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.clique import CLIQUE
from boundbook.solvers.weighted_search.certificate import tree, whole_graph
from tests.support.brute_force import optima
from tests.support.certificates import certified, plain
from tests.support.graphs import from_networkx, random_graph, solve

pytestmark = pytest.mark.slow
SUBSET_PROBLEMS = ["clique", "weighted-clique", "independent-set", "vertex-cover"]


def small_graphs():
    yield from (Graph.from_edges(n, []) for n in (0, 1, 3))
    for seed in range(45):
        density, max_weight = (0.2, 0.5, 0.8)[seed % 3], (3, 200, 2**58)[seed // 15]
        yield random_graph(2 + seed % 13, density, seed, max_weight)


def optimum_of(problem, graph):
    if problem == "vertex-cover":
        return graph.n - optimum_of("independent-set", graph)
    return optima(problem, graph)[0][1]


@pytest.fixture
def without_auto(monkeypatch):
    """The trees then meet cliques that refute their bound, and have to find the optimum."""
    monkeypatch.setattr(certifying, "improve_solution", lambda *_, **__: False)


@pytest.mark.parametrize("problem", SUBSET_PROBLEMS)
def test_the_optimum_is_certified(problem):
    for graph in small_graphs():
        context = certified(problem, graph)
        assert context.value == context.proved_bound == optimum_of(problem, graph)


@pytest.mark.parametrize("problem", SUBSET_PROBLEMS[:3])
def test_the_bound_is_tight_from_a_poor_solution(problem, without_auto):
    for graph in small_graphs():
        assert certified(problem, graph).proved_bound == optimum_of(problem, graph)


@pytest.mark.parametrize("problem", [*SUBSET_PROBLEMS, "b-coloring"])
def test_there_is_a_certificate_without_any_time(problem):
    graph = random_graph(40, 0.5, max_weight=9)
    assert certified(problem, graph, limit=0).certificates


@pytest.mark.parametrize("problem", ["clique", "weighted-clique"])
def test_large_nodes_are_renumbered(problem, without_auto):
    graph = random_graph(220, 0.55, max_weight=50)
    context = certified(problem, graph)
    assert context.value == context.proved_bound == solve(problem, "auto", graph).value
    assert b"\n0 " in gzip.decompress(context.certificates[-1]).split(b"\n", 4)[-1]


@pytest.mark.parametrize("problem", ["clique", "weighted-clique"])
def test_vertices_outside_the_core_are_peeled_off(problem, monkeypatch, without_auto):
    monkeypatch.setattr(whole_graph, "CORE_VERTICES", 3)
    for graph in small_graphs():
        context = certified(problem, graph)
        assert (context.value or 0) == context.proved_bound == optimum_of(problem, graph)


def test_components_that_reductions_leave_are_proved_apart():
    parts = [nx.random_regular_graph(5, n, seed=n) for n in (20, 30, 60)]
    graph = from_networkx(nx.disjoint_union_all([*parts, nx.gnm_random_graph(200, 330, seed=0)]))
    context = certified("independent-set", graph)
    assert context.value == context.proved_bound
    lines = gzip.decompress(context.certificates[-1]).splitlines()
    assert {b"0", b"1", b"2", b"3"} <= {line[:1] for line in lines}


@pytest.mark.parametrize("problem", SUBSET_PROBLEMS[:3])
def test_a_weaker_bound_is_kept_if_the_check_would_take_too_long(problem, monkeypatch):
    monkeypatch.setattr(certifying, "MAX_CHECK_SECONDS", 0.005)
    graph = random_graph(170, 0.5, max_weight=50)
    context = certified(problem, graph)
    assert context.value < context.proved_bound < check(plain(graph), context.certificates[0]).bound


def test_a_b_colouring_gets_at_least_the_bound_from_degrees():
    for seed in range(30):
        graph = random_graph(seed % 8, (0.3, 0.6, 0.9)[seed % 3], seed)
        context = certified("b-coloring", graph)
        assert context.value == optimum_of("b-coloring", graph)
        assert context.value <= context.proved_bound <= m_degree(graph)
    assert certified("b-coloring", from_networkx(nx.complete_bipartite_graph(5, 5))).solved


def test_the_search_keeps_to_the_limits_of_the_checker():
    for name in ("MAX_TREE_VERTICES", "MAX_DEPTH", "MAX_RENUMBERING_DEPTH"):
        assert getattr(tree, name) == getattr(clique_tree, name)


def test_a_share_of_the_time_ends_with_the_whole():
    whole = Clock()
    with certifying.share_of_time(Context(CLIQUE, random_graph(1, 0), whole), 0.5) as share:
        assert share.remaining == math.inf
        whole.expire()
        while not np.any(share.stop):
            pass
        assert share.expired
