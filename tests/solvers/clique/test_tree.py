"""The tree alone. In `auto`, tabu search finds the optimum first and so hides a wrong pruning."""

import numpy as np
import pytest

from boundbook.solvers.clique.exact.tree import NEVER, Tree
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.bits import adjacency_bits
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.problems import PROBLEMS
from tests.support.cliques import clique_number, joined, planted_partition
from tests.support.graphs import random_graph

PLENTY = 10**15


def start(graph, sort_from):
    matrix = Matrix(adjacency_bits(graph), np.arange(graph.n)).by_degeneracy()
    return Tree(matrix.rows, matrix.labels, sort_from), Context(PROBLEMS["clique"], graph, Clock())


def assert_finds_just(graph, optimum):
    """Told to beat the optimum less one, the tree has only the best cliques to find."""
    for sort_from in (0, NEVER):
        tree, context = start(graph, sort_from)
        tree.advance(optimum - 1, PLENTY, context)
        assert tree.finished
        assert context.value == optimum
        assert graph.induced(context.solution).m == optimum * (optimum - 1) // 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "density", "count"),
    [(20, 0.6, 300), (40, 0.85, 100), (64, 0.7, 40), (100, 0.6, 20), (200, 0.4, 8), (700, 0.15, 3)],
)
def test_no_optimum_is_pruned(n, density, count):
    """One word, two and many, with and without renumbering, against igraph."""
    for seed in range(count):
        graph = random_graph(n, density, seed)
        assert_finds_just(graph, clique_number(graph))


@pytest.mark.parametrize("pieces", [5, 12, 25, 40])
def test_no_optimum_is_pruned_among_many_classes(pieces):
    """Joins need more than 64 classes and many conflicts that share their classes."""
    for seed in range(10):
        graphs = [random_graph(8, 0.65, 100 * seed + piece) for piece in range(pieces)]
        assert_finds_just(joined(graphs, seed), sum(map(clique_number, graphs)))


def test_no_optimum_is_pruned_with_one_class_too_many():
    """Here the smallest class is the one that is branched on."""
    for seed in range(30):
        assert_finds_just(planted_partition(14, 7, 0.7, seed), 14)


def test_pausing_and_splitting_lose_no_node():
    """Cut up after every few nodes, the pieces add up to the very same tree."""
    graph = random_graph(150, 0.7)
    whole, context = start(graph, 1)
    whole.advance(0, PLENTY, context)
    _, expected = start(graph, 1)[0].advance(0, PLENTY, context)
    trees, nodes, splits = [start(graph, 1)[0]], 0, 0
    while trees:
        nodes += trees[-1].advance(0, 5_000, context)[1]
        if trees[-1].finished:
            trees.pop()
        elif other := trees[-1].split():
            trees.append(other)
            splits += 1
    assert splits > 50
    assert nodes == expected


def test_dives_estimate_the_work():
    """Knuth's estimator is unbiased, though the dives are not uniform."""
    graph = random_graph(150, 0.7)
    tree, context = start(graph, 1)
    tree.advance(0, PLENTY, context)
    work, _ = start(graph, 1)[0].advance(0, PLENTY, context)
    sampler, _ = start(graph, 1)
    sampler.dive_only(new_state(context.rng))
    sampler.advance(0, 50 * work, context)
    assert sampler.estimate == pytest.approx(work, rel=0.15)
