"""How `auto` combines its methods when p is given."""

import numpy as np
import pytest

from boundbook.solvers.cluster_editing import auto
from boundbook.solvers.cluster_editing.annealing.search import Annealing
from boundbook.solvers.cluster_editing.tree_search import turns
from boundbook.solvers.cluster_editing.tree_search.turns import Search, next_turn
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.tree import Tree
from tests.support.editing import editing_optima
from tests.support.graphs import random_graph, solve

GRAPHS = [random_graph(10, 0.35, seed=3), random_graph(11, 0.6, seed=1), random_graph(11, 0.15)]


def run(graph, p):
    return solve("cluster-editing", "auto", graph, {"p": p})


@pytest.mark.parametrize("annealing", [True, False])
def test_each_search_resumes_where_it_paused(annealing, monkeypatch):
    """Without annealing, no early optimum hides a wrong bound."""
    monkeypatch.setattr(turns, "TURN", 1e-9)
    if not annealing:
        monkeypatch.setattr(Annealing, "run", lambda *_: None)
    finishers, reduced = set(), 0
    for graph in GRAPHS:
        for p in range(1, graph.n + 1):
            context, optimum = run(graph, p), editing_optima(graph)[p]
            assert (context.proved_bound, context.value) == (optimum, optimum)
            assert context.counters.get("fractional_bound", optimum) <= optimum
            finishers.add(context.counters.get("last_method"))
            reduced += context.counters.get("sure_singletons", 0) > 0
    assert finishers == {None, "sdp", "branch-and-price"}
    assert reduced


def test_a_second_thread_changes_no_optimum():
    for graph in GRAPHS:
        for p in range(2, graph.n, 2):
            context = solve("cluster-editing", "auto", graph, {"p": p}, threads=2)
            assert context.proved_bound == context.value == editing_optima(graph)[p]


def test_the_counters_speak_of_the_whole_graph_after_a_reduction():
    """Thirty leaves hang on one vertex, and most of them are sure to stay alone."""
    core = GRAPHS[1]
    edges = [*core.edges.tolist(), *((0, leaf) for leaf in range(core.n, core.n + 30))]
    context = run(Graph.from_edges(core.n + 30, edges), 30 + 4)
    assert context.counters["sure_singletons"] > 10
    assert context.solved
    assert context.value - 1 < context.counters["fractional_bound"] <= context.value


def test_a_graph_too_large_for_the_trees_is_searched_until_the_deadline(monkeypatch):
    monkeypatch.setattr(auto, "MAX_VERTICES_TO_SEARCH", 5)
    context = solve("cluster-editing", "auto", GRAPHS[1], {"p": 6}, limit=0.2)
    assert context.expired
    assert context.proved_bound < editing_optima(GRAPHS[1])[6] <= context.value
    assert "last_method" not in context.counters


@pytest.mark.parametrize("leader", [0, 1])
def test_the_search_with_the_better_bound_gets_most_turns(leader):
    searches = [Search(name, Tree(None, None, None), lambda: 0.0, bound=1.0) for name in "ab"]
    searches[leader].bound = 2.0
    taken = np.zeros(2)
    for _ in range(100):
        search, leading = next_turn(searches)
        assert leading == (search is searches[leader])
        search.charged += turns.TURN / (turns.LEAD if leading else 1)
        taken["ab".index(search.name)] += 1
    assert taken[leader] / taken[1 - leader] == pytest.approx(turns.LEAD, rel=0.1)
