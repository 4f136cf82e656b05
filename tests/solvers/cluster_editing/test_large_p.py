"""The closed form and the sure singletons, for every p, against dynamic programming."""

import math

import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sizes import large_p
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from tests.support.brute_force import cliques
from tests.support.editing import editing_optima
from tests.support.graphs import random_graph


def nested_neighbourhoods(n, seed):
    """Nearly a threshold graph, in which many vertices dominate others."""
    rng = np.random.default_rng(seed)
    weights = rng.random(n)
    return Graph.from_matrix((weights[:, None] + weights > 1.1) ^ (rng.random((n, n)) < 0.03))


GRAPHS = [random_graph(8, 0.1 + seed / 24, seed) for seed in range(20)]
GRAPHS += [nested_neighbourhoods(8, seed) for seed in range(20)]


def one_clique(graph, p):
    context = Context(PROBLEMS["cluster-editing"], graph, Clock())
    large_p.try_one_clique(Instance(graph, p), context)
    return context


def test_a_large_clique_is_optimal_and_its_absence_is_a_bound():
    raised = 0
    for graph in GRAPHS:
        largest = max(map(len, cliques(graph)))
        for p in range(2, graph.n):
            context, optimum = one_clique(graph, p), editing_optima(graph)[p]
            closed_form = graph.m - math.comb(graph.n - p + 1, 2)
            assert context.proved_bound <= optimum
            assert (context.value == closed_form) == (largest >= graph.n - p + 1)
            if context.value is not None:
                assert context.solved
                assert len(set(context.solution)) == p
            raised += closed_form < context.proved_bound == optimum
    assert raised > 10


def test_an_unfinished_clique_search_proves_nothing_false(monkeypatch):
    monkeypatch.setattr(large_p, "CLIQUE_WORK", 0)
    for graph in GRAPHS:
        for p in range(2, graph.n):
            assert one_clique(graph, p).proved_bound <= editing_optima(graph)[p]


@pytest.mark.parametrize("excess", [0, 3], ids=["optimal", "poor"])
def test_the_sure_singletons_leave_the_optimum_as_it_is(excess):
    removed = 0
    for graph in GRAPHS:
        for p in range(2, graph.n):
            optimum = editing_optima(graph)[p]
            alone = large_p.sure_singletons(Instance(graph, p), optimum + excess, Clock().stop)
            if alone.any():
                rest = graph.induced(np.flatnonzero(~alone))
                assert editing_optima(rest)[p - alone.sum()] + graph.m - rest.m == optimum
            removed += alone.sum()
    assert removed > 100
