"""The heuristics that collect heavy cliques."""

import pytest

from boundbook.solvers.problems.definition import rows_of
from tests.support.graphs import random_graph, solve
from tests.support.weighted import case, maximal_cliques

pytestmark = pytest.mark.parametrize("solver", ["tabu", "annealing"])


def collect(solver, graph, threshold, **settings):
    return solve("heavy-cliques", solver, graph, {"threshold": threshold}, **settings)


@pytest.mark.parametrize("density", [0.3, 0.6])
def test_finds_every_heavy_clique_of_a_small_graph_once(solver, density):
    graph = random_graph(18, density, seed=2, max_weight=100)
    cliques = maximal_cliques(graph)
    threshold = sorted(cliques.values())[len(cliques) // 2]
    context = collect(solver, graph, threshold, iterations=100_000)
    exact = collect("auto", graph, threshold)
    assert context.value == sum(weight >= threshold for weight in cliques.values())
    assert context.counters["digest"] == exact.counters["digest"]
    assert context.counters["iterations"] == 100_000
    assert context.proved_bound is None


@pytest.mark.slow
@pytest.mark.parametrize("name", ["two-words", "hubs", "three-words"])
def test_stops_on_the_count_asked_for(solver, name):
    graph, cliques = case(name)
    threshold = sorted(cliques.values())[len(cliques) // 2]
    context = collect(solver, graph, threshold, target_count=40)
    found = {tuple(sorted(row.tolist())) for row in rows_of(context.kept)}
    assert context.value == len(found) == 40
    assert context.counters["total_weight"] == sum(cliques[clique] for clique in found)


def test_stops_on_the_clique_that_reaches_the_weight_asked_for(solver):
    """The target is beyond 64 bits."""
    graph, cliques = case("huge-weights")
    context = collect(solver, graph, 0, target_weight=2**66)
    last = cliques[tuple(sorted(rows_of(context.kept)[-1].tolist()))]
    assert context.counters["total_weight"] - last < 2**66 <= context.counters["total_weight"]


def test_counts_on_beyond_what_it_keeps(solver):
    context = collect(solver, case("two-words")[0], 0, target_count=500, keep=7)
    assert (context.value, len(rows_of(context.kept))) == (500, 7)
