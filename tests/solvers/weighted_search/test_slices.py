"""A search may be paused, and split, at any node."""

import pytest

from boundbook.solvers.weighted_search import tally
from tests.support.graphs import random_graph, solve
from tests.support.weighted import maximal_cliques


@pytest.mark.parametrize("solver", ["auto", "bron-kerbosch", "ostergard"])
@pytest.mark.parametrize("threads", [1, 4])
@pytest.mark.parametrize(("n", "density"), [(24, 0.75), (60, 0.4)])
def test_the_shortest_slices_change_no_answer(monkeypatch, solver, threads, n, density):
    monkeypatch.setattr(tally, "SLICE", 1)
    graph = random_graph(n, density, seed=threads, max_weight=30)
    weights = sorted(maximal_cliques(graph).values())
    threshold = weights[len(weights) // 2]
    heavy = [weight for weight in weights if weight >= threshold]
    listed = solve("heavy-cliques", solver, graph, {"threshold": threshold}, threads=threads)
    assert (listed.proved_bound, listed.counters["total_weight"]) == (len(heavy), sum(heavy))
    assert solve("weighted-clique", solver, graph, threads=threads).proved_bound == weights[-1]
