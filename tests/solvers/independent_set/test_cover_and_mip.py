import itertools

import numpy as np
import pytest

from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.cover import clique_cover
from tests.support.graphs import random_graph, solve
from tests.support.independent_sets import RUNNING, cycle, independence_number, is_clique


def cliques_of(graph, stop=RUNNING):
    return [np.flatnonzero(row).tolist() for row in clique_cover(graph, stop).toarray()]


@pytest.mark.parametrize("density", [0.02, 0.2, 0.5, 0.9, 1.0])
def test_the_cover_is_cliques_that_hold_every_edge(density):
    """Its rows are a formulation: no more and no less than the graph's edges."""
    graph = random_graph(90, density)
    pairs = {pair for clique in cliques_of(graph) for pair in itertools.combinations(clique, 2)}
    assert pairs == set(map(tuple, graph.edges.tolist()))


def test_the_cover_follows_algorithm_1():
    """Vertex 2 joins the clique of 0 and 1; vertex 3 copies the part of it that it sees."""
    graph = Graph.from_edges(5, [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    assert cliques_of(graph) == [[0, 1, 2], [1, 2, 3]]


def test_a_stopped_cover_is_still_cliques():
    graph = random_graph(30, 0.5)
    assert all(is_clique(graph, clique) for clique in cliques_of(graph, np.ones(1, np.int64)))


@pytest.mark.parametrize(
    ("graph", "formulation", "bound"),
    [
        (cycle(7), "edges", 3.5),
        (cycle(7), "clique-cover", 3.5),
        (random_graph(9, 1.0), "edges", 4.5),
        (random_graph(9, 1.0), "clique-cover", 1),
        (Graph.from_edges(4, [(0, 1)]), "edges", 3),
        (Graph.from_edges(4, []), "clique-cover", 4),
    ],
)
def test_relaxation_bounds(graph, formulation, bound):
    """The LP alone keeps its fractional value, and rounds it down for the bound."""
    context = solve("independent-set", "mip", graph, formulation=formulation, lp_only=True)
    assert context.counters["fractional_bound"] == pytest.approx(bound)
    assert context.proved_bound == int(bound)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("mip", {}),
        ("mip", {"formulation": "edges"}),
        ("relax-and-cut-mip", {"iterations": 700}),
        ("relax-and-cut-mip", {"iterations": 700, "odd_holes": True}),
        ("relax-and-cut-mip", {"iterations": 3, "tabu_iterations": 0}),
    ],
)
def test_highs_proves_what_the_relaxation_cannot(name, settings):
    graph = random_graph(42, 0.3, seed=3)
    context = solve("independent-set", name, graph, **settings)
    assert context.value == context.proved_bound == independence_number(graph)
