"""Cliques one at a time."""

import collections
import itertools
import tracemalloc

import pytest

from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.iterate import heavy_cliques
from tests.support.weighted import case, moon_moser


@pytest.mark.parametrize("name", ["dense", "hubs", "six-words"])
def test_yields_each_heavy_clique_once_in_ascending_vertices(name):
    graph, cliques = case(name)
    threshold = sorted(cliques.values())[len(cliques) // 4]
    found = [tuple(clique.tolist()) for clique in heavy_cliques(graph, threshold)]
    assert sorted(found) == sorted(c for c, weight in cliques.items() if weight >= threshold)


@pytest.mark.parametrize(("threshold", "count"), [(-(2**70), 2), (1, 2), (2, 0), (2**70, 0)])
def test_any_integer_is_a_threshold(threshold, count):
    assert len(list(heavy_cliques(Graph.from_edges(2, []), threshold))) == count
    assert not list(heavy_cliques(Graph.from_edges(0, []), threshold))


def test_memory_does_not_grow_with_the_count():
    """There are 3^40 cliques, and those that were passed are not held."""
    cliques = heavy_cliques(moon_moser(40))
    next(cliques)
    tracemalloc.start()
    collections.deque(itertools.islice(cliques, 30_000), maxlen=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30_000 * 40 * 8 / 2
