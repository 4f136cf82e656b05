"""`certify` proves what brute force and `auto` find, and the checker confirms every bound."""

import gzip

import numpy as np
import pytest

from boundbook.solvers.cluster_editing.certificate import pieces, tree
from boundbook.solvers.context import Refused
from boundbook.solvers.graph import Graph
from tests.support.brute_force import optima
from tests.support.certificates import certified
from tests.support.graphs import random_graph, random_weighted_graph, solve

PLAIN, WEIGHTED = "cluster-editing", "weighted-cluster-editing"


def assert_certifies_every_optimum(problem, graph):
    for params, optimum in optima(problem, graph):
        if optimum is not None:
            context = certified(problem, graph, params)
            assert context.value == context.proved_bound == optimum


@pytest.mark.parametrize("n", range(7))
def test_certifies_the_optimum_for_every_p(n):
    assert_certifies_every_optimum(PLAIN, random_graph(n, 0.6, seed=n))


@pytest.mark.parametrize("problem", [WEIGHTED, "clique-partitioning"])
@pytest.mark.parametrize("kind", ["small", "zeros", "infinite"])
def test_certifies_the_weighted_optimum_for_every_p(problem, kind):
    assert_certifies_every_optimum(problem, random_weighted_graph(6, kind, seed=len(problem)))


def test_the_weighted_problem_on_a_plain_graph_is_cluster_editing():
    graph = random_graph(12, 0.5)
    assert certified(WEIGHTED, graph).proved_bound == certified(PLAIN, graph).proved_bound


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "graph", "params"),
    [
        (PLAIN, random_graph(26, 0.45, seed=1), {}),
        (PLAIN, random_graph(30, 0.5, seed=2), {"p": 3}),
        (WEIGHTED, random_weighted_graph(24, "small", seed=3), {}),
        (WEIGHTED, random_weighted_graph(30, "small", seed=4), {"p": 3}),
    ],
)
def test_a_tree_with_every_kind_of_step_is_confirmed(monkeypatch, problem, graph, params):
    """An impatient search from a poor solution branches, forces, and lowers its ceiling."""
    for name, value in {"ROOT_PATIENCE": 2, "NODE_PATIENCE": 2, "WORTH_FORCING": 0.01}.items():
        monkeypatch.setattr(tree, name, value)
    monkeypatch.setattr(tree, "PROGRESS", 100)
    context = certified(problem, graph, params, start=np.arange(graph.n) % params.get("p", 1))
    assert context.proved_bound == solve(problem, "auto", graph, params, limit=60).value
    assert context.solved
    assert context.counters["nodes"] > 1


def test_a_tree_that_is_given_up_leaves_the_bound_of_its_root(monkeypatch):
    graph = random_graph(40, 0.4)
    monkeypatch.setattr(tree, "MAX_TEXT_BYTES", 0)
    context = certified(PLAIN, graph)
    assert 0.9 * context.value < context.proved_bound < context.value


@pytest.mark.parametrize("limit", [0, 0.003, 0.03])
@pytest.mark.parametrize("params", [{}, {"p": 3}, {"p": 25}])
def test_the_deadline_leaves_a_certificate(params, limit):
    context = certified(PLAIN, random_graph(50, 0.4), params, limit=limit)
    assert 0 <= context.proved_bound <= context.value


def paths(*lengths):
    starts = np.cumsum([0, *lengths])
    edges = [(v, v + 1) for v in range(starts[-1]) if v + 1 not in starts]
    return Graph.from_edges(int(starts[-1]), edges)


def test_components_add_up_even_if_the_first_solution_spans_them():
    graph = paths(5, 1, 2, 3, 7)
    context = certified(PLAIN, graph, start=np.zeros(graph.n, int))
    assert context.value == context.proved_bound == 2 + 1 + 3
    parts = gzip.decompress(context.certificates[-1]).splitlines()[1]
    assert parts == b"2 2 2 2 2 0 0 0 1 1 1 3 3 3 3 3 3 3"


def test_a_component_that_is_too_large_is_left_out(monkeypatch):
    monkeypatch.setattr(pieces, "MAX_VERTICES", 5)
    assert certified(PLAIN, paths(5, 7)).proved_bound == 2


def test_large_weights_are_certified_and_huge_ones_refused():
    pairs, values = random_weighted_graph(6).edge_weights
    large = Graph.from_weighted_pairs(6, pairs, values * 2**40 + np.arange(len(values)))
    assert_certifies_every_optimum(WEIGHTED, large)
    with pytest.raises(Refused, match="total weight"):
        certified(WEIGHTED, random_weighted_graph(6, "huge"))
