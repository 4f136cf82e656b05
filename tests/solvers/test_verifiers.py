"""The verifiers accept exactly what brute force accepts."""

import itertools

import numpy as np
import pytest

from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Rejected, Witness
from tests.support import brute_force
from tests.support.graphs import random_graph

GRAPHS = [random_graph(6, density, seed, 9) for seed, density in enumerate((0.2, 0.5, 0.8))]
SUBSETS = [s for size in range(7) for s in itertools.combinations(range(6), size)]
TRIANGLE_WITH_TAIL = Graph.from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])


def accepts(problem, graph, solution, value, kept=None, **params):
    problem = PROBLEMS[problem]
    witness = Witness(np.array(solution, np.int64), value, kept and np.array(kept))
    try:
        problem.verify(graph, problem.parameters(**params), witness)
    except Rejected:
        return False
    return True


@pytest.mark.parametrize("graph", GRAPHS)
def test_subsets(graph):
    cliques, maximal = set(brute_force.cliques(graph)), brute_force.maximal_cliques(graph)
    for subset in SUBSETS:
        weight, is_clique = brute_force.weight(graph, subset), subset in cliques
        assert accepts("clique", graph, subset, len(subset)) == is_clique
        assert accepts("independent-set", graph.complement(), subset, len(subset)) == is_clique
        assert accepts("weighted-clique", graph, subset, weight) == is_clique
        assert not accepts("weighted-clique", graph, subset, weight + 1)
        is_maximal = frozenset(subset) in maximal
        assert accepts("heavy-cliques", graph, subset, 1, threshold=weight) == is_maximal
        assert not accepts("heavy-cliques", graph, subset, 1, threshold=weight + 1)


@pytest.mark.parametrize("graph", GRAPHS)
def test_partitions(graph):
    b_colourings = {colours for colours, _ in brute_force.b_colourings(graph)}
    for parts in brute_force.partitions(graph.n):
        count = len(set(parts))
        assert accepts("b-coloring", graph, parts, count) == (parts in b_colourings)
        edits = int((np.equal.outer(parts, parts) != graph.matrix()).sum() - graph.n) // 2
        assert accepts("cluster-editing", graph, parts, edits, p=count)
        assert not accepts("cluster-editing", graph, parts, edits, p=count + 1)
        assert not accepts("cluster-editing", graph, parts, edits - 1)


@pytest.mark.parametrize(
    "problem", ["clique", "weighted-clique", "independent-set", "heavy-cliques"]
)
@pytest.mark.parametrize("solution", [[-1], [4], [3, 3]])
def test_vertices_must_exist_once(problem, solution):
    assert not accepts(problem, TRIANGLE_WITH_TAIL, solution, len(solution))


@pytest.mark.parametrize(
    ("kept", "count", "stands"),
    [
        ([0, 1, 2, -1, 3, 2, -1], 2, True),
        ([0, 1, 2, -1, 3, 2, -1], 1, False),
        ([0, 1, 2, -1, 2, 1, 0, -1], 2, False),
        ([0, 1, -1], 2, False),
        ([2, 3], 2, False),
    ],
)
def test_kept_cliques(kept, count, stands):
    assert accepts("heavy-cliques", TRIANGLE_WITH_TAIL, [0, 1, 2], count, kept) == stands


@pytest.mark.parametrize(
    ("chosen", "stands"), [([0, 1, 2], True), ([3, 1, 2], False), ([0], False)]
)
def test_kept_b_vertices(chosen, stands):
    colours = [0, 1, 2, 0]
    assert accepts("b-coloring", TRIANGLE_WITH_TAIL, colours, 3, [*colours, *chosen, -1]) == stands
