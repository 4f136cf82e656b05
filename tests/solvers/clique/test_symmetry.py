"""Orbits, and the tree that takes one branch in each."""

import math

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clique.exact.exact_search import Order
from boundbook.solvers.clique.exact.symmetry import Symmetries
from boundbook.solvers.clique.exact.tree import NEVER
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.scheduler import Scheduler
from tests.support.cliques import clique_number
from tests.support.graphs import from_networkx, random_graph, solve, to_networkx


def symmetric_graph(n, density, period, seed):
    """Random, but kept by a permutation whose cycles have lengths that divide `period`."""
    rng = np.random.default_rng(seed)
    lengths = [length for length in range(1, period + 1) if period % length == 0] + [period] * 2
    ends = np.cumsum(rng.choice(lengths, n))
    cycles = np.split(np.arange(ends[ends <= n][-1]), ends[ends <= n][:-1])
    image = np.concatenate([np.roll(cycle, 1) for cycle in cycles])
    matrix = random_graph(len(image), 1 - (1 - density) ** (1 / period), seed).matrix()
    for _ in range(period):
        matrix = matrix | matrix[np.ix_(image, image)]
    return Graph.from_matrix(matrix).induced(rng.permutation(len(image)))


def with_orbits(graph, sort_from=1):
    context = Context(PROBLEMS["clique"], graph, Clock())
    matrix = Matrix(adjacency_bits(graph), np.arange(graph.n)).by_degeneracy()
    orders, scheduler = [Order("degeneracy", matrix, sort_from)], Scheduler(context)
    symmetries = Symmetries(orders, scheduler, context)
    scheduler.run(lambda: symmetries.turn if symmetries.ready else None, math.inf)
    return orders[0], context


@pytest.mark.parametrize(
    "graph",
    [symmetric_graph(14, 0.5, period, seed) for period in (2, 3, 4) for seed in range(3)]
    # Refinement alone cannot tell the vertices of these apart.
    + [from_networkx(nx.disjoint_union(nx.cycle_graph(6), nx.circulant_graph(6, [2])))]
    + [from_networkx(nx.disjoint_union(nx.cubical_graph(), nx.circulant_graph(8, [1, 4])))],
)
def test_an_orbit_holds_only_vertices_that_an_automorphism_exchanges(graph):
    """Against all the automorphisms, as networkx lists them."""
    orbit_of, same = with_orbits(graph)[0].orbit_of, to_networkx(graph)
    exchanged = {pair for each in nx.vf2pp_all_isomorphisms(same, same) for pair in each.items()}
    found = {tuple(pair) for pair in np.argwhere(orbit_of[:, None] == orbit_of).tolist()}
    assert {(v, v) for v in range(graph.n)} < found <= exchanged


@pytest.mark.parametrize("graph", [random_graph(100, 0.5), from_networkx(nx.frucht_graph())])
def test_a_graph_without_symmetry_gets_no_orbits(graph):
    """Frucht's graph is regular, and yet no automorphism moves a vertex."""
    assert with_orbits(graph)[0].orbit_of is None


@pytest.mark.parametrize(("n", "density", "count"), [(24, 0.6, 120), (50, 0.8, 30), (140, 0.5, 6)])
def test_no_optimum_is_pruned_with_orbits(n, density, count):
    """The tree has only the best cliques to find, and is split as often as it can be."""
    used = 0
    for seed in range(count):
        graph = symmetric_graph(n, density, (2, 3, 4, 6)[seed % 4], seed)
        optimum = clique_number(graph)
        order, context = with_orbits(graph, (0, NEVER)[seed // 4 % 2])
        used += order.orbit_of is not None
        trees = [order.new_tree()]
        while trees:
            trees[-1].advance(optimum - 1, 2_000, context)
            if trees[-1].finished:
                trees.pop()
            elif other := trees[-1].split():
                trees.append(other)
        assert context.value == optimum
        assert graph.induced(context.solution).density == 1
    assert used > 0.8 * count


def test_orbits_shrink_the_tree():
    """With six vertices to most orbits, less than a third of the nodes are left."""
    graph = symmetric_graph(200, 0.6, 6, 0)
    order, context = with_orbits(graph)
    optimum = clique_number(graph)
    nodes = [
        each.new_tree().advance(optimum, 10**15, context)[1]
        for each in (order, order._replace(orbit_of=None))
    ]
    assert 3 * nodes[0] < nodes[1]


@pytest.mark.parametrize("threads", [1, 3])
def test_auto_uses_the_orbits(threads):
    """The Paley graph of order 401 looks the same from every vertex. Its clique number is 9."""
    squares = np.arange(1, 401) ** 2 % 401
    graph = Graph.from_matrix(np.isin((np.arange(401)[:, None] - np.arange(401)) % 401, squares))
    context = solve("clique", "auto", graph, threads=threads)
    assert context.value == context.proved_bound == 9
    assert context.counters["orbits"] < 401
