"""The sum of the clique numbers of the parts of a partition."""

import math

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clique.exact import parts_bound
from boundbook.solvers.clique.exact.colouring import Colourings
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.scheduler import Scheduler
from tests.support.brute_force import cliques
from tests.support.cliques import clique_number, joined
from tests.support.graphs import from_networkx, random_graph, solve


def bound_of(graph):
    context = Context(PROBLEMS["clique"], graph, Clock())
    scheduler, matrix = Scheduler(context), Matrix(adjacency_bits(graph), np.arange(graph.n))
    parts = parts_bound.PartsBound(
        matrix, Colourings(matrix, [], scheduler, context), scheduler, context
    )
    scheduler.run(lambda: parts.turn if parts.ready else None, math.inf)
    return parts.upper


def thinned(graph, share, seed):
    return Graph.from_edges(
        graph.n, graph.edges[np.random.default_rng(seed).random(graph.m) >= share]
    )


@pytest.fixture
def few_rounds(monkeypatch):
    monkeypatch.setattr(parts_bound, "ROUNDS", len(parts_bound.RESOLUTIONS))


@pytest.mark.usefixtures("few_rounds")
def test_the_bound_is_never_below_brute_force():
    """On graphs this small it is often exact, so an error of one would show."""
    graphs = [random_graph(1 + seed % 11, 0.6 + seed % 5 / 10, seed) for seed in range(110)]
    slack = [bound_of(graph) - max(map(len, cliques(graph))) for graph in graphs]
    assert min(slack) == 0
    assert slack.count(0) > 55


@pytest.mark.usefixtures("few_rounds")
@pytest.mark.parametrize("size", [9, 30, 70])
def test_the_pieces_of_a_join_are_found(size):
    """Their clique numbers add up to the optimum. The largest take two words."""
    pieces = [random_graph(size, 0.4, seed) for seed in range(4)]
    assert bound_of(joined(pieces, 0)) == sum(map(clique_number, pieces))


@pytest.mark.usefixtures("few_rounds")
def test_a_part_that_is_too_hard_counts_in_full(monkeypatch):
    """The largest clique that an unfinished search has seen is no bound."""
    monkeypatch.setattr(parts_bound, "SHORTEST_TURN", 0)
    monkeypatch.setattr(parts_bound, "WORK_IF_STANDING_OUT", 1)
    monkeypatch.setattr(parts_bound, "WORK_OTHERWISE", 1)
    monkeypatch.setattr(parts_bound, "ROUNDS", 1)
    assert bound_of(joined([random_graph(40, 0.3, seed) for seed in range(3)], 0)) > 40


@pytest.mark.parametrize("threads", [1, 2])
def test_auto_proves_a_noisy_join_of_mycielski_graphs(threads):
    """Each piece needs five colours and has no triangle, which puts the tree far out of reach."""
    graph = thinned(joined([from_networkx(nx.mycielski_graph(5))] * 12, 0), 0.02, 0)
    context = solve("clique", "auto", graph, threads=threads)
    assert context.value == context.proved_bound == context.counters["parts_bound"] == 24
