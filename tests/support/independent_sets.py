"""An oracle and graphs for the tests of the independent set solvers."""

import itertools

import igraph
import numpy as np

from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET
from tests.support.graphs import random_graph

RUNNING = np.zeros(1, np.int64)
"""A stop flag that is never raised."""


def independence_number(graph):
    complement = igraph.Graph(graph.n, graph.edges.tolist()).complementer(loops=False)
    return complement.clique_number()


def is_independent(graph, vertices):
    return len(set(vertices)) == len(vertices) and graph.induced(vertices).m == 0


def is_clique(graph, vertices):
    return graph.induced(vertices).m == len(vertices) * (len(vertices) - 1) // 2


def new_context(graph, seed=0):
    return Context(INDEPENDENT_SET, graph, Clock(), seed)


def cycle(n):
    return Graph.from_edges(n, [(v, (v + 1) % n) for v in range(n)])


def disjoint_union(graphs):
    offsets = np.cumsum([0] + [graph.n for graph in graphs])
    edges = [graph.edges + offset for graph, offset in zip(graphs, offsets, strict=False)]
    return Graph.from_edges(int(offsets[-1]), np.concatenate(edges))


def shuffled(graph, seed=0):
    return Graph.from_edges(graph.n, np.random.default_rng(seed).permutation(graph.n)[graph.edges])


def planted(cliques, size, density, seed=0):
    """Disjoint cliques and random edges, none between the cliques' first vertices: α = cliques."""
    edges = [
        (u, v) for u, v in random_graph(cliques * size, density, seed).edges if u % size or v % size
    ]
    for first in range(0, cliques * size, size):
        edges += itertools.combinations(range(first, first + size), 2)
    return shuffled(Graph.from_edges(cliques * size, edges), seed)


def random_clauses(variables, count, seed=0, satisfiable=False):
    """Rows of three literals, numbered 2x and 2x + 1. If `satisfiable`, each has an even one."""
    rng = np.random.default_rng(seed)
    signs = rng.integers(7 if satisfiable else 8, size=(count, 1)) >> np.arange(3) & 1
    return 2 * np.array([rng.choice(variables, 3, replace=False) for _ in range(count)]) + signs


def from_clauses(clauses, with_variables=True):
    """A triangle for each clause, in Garey and Johnson's reduction or else in Karp's."""
    literals = clauses.ravel()
    corners = np.arange(len(literals))
    edges = [np.column_stack([corners, corners - corners % 3 + (corners + 1) % 3])]
    if not with_variables:
        edges.append(np.argwhere(literals[:, None] == literals ^ 1))
        return shuffled(Graph.from_edges(len(literals), np.concatenate(edges)))
    ends = len(literals) + np.arange((literals.max() | 1) + 1)
    edges += [ends.reshape(-1, 2), np.column_stack([corners, ends[literals ^ 1]])]
    return shuffled(Graph.from_edges(ends[-1] + 1, np.concatenate(edges)))
