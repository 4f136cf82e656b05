"""The formula that asks for a vertex in each clique of a partition, and no two adjacent.

Every vertex has a literal, which says that it may be chosen. Only the edges between cliques need
clauses, because any one of a clique's true vertices will do. Vertices share variables wherever that
loses no solution, so a graph that was built from a formula gives about that formula back.
"""

import itertools
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.graph import Graph
from boundbook.solvers.sat import Clauses


class Formula(NamedTuple):
    """Variables count from 1, and a negative literal is a negated variable."""

    graph: Graph
    part: Ints
    variables: int
    literal: Ints
    """By vertex."""
    conflicts: Ints
    """Clauses of two literals, which must hold."""
    wishes: Ints
    """The cliques' clauses, one after another."""
    wish_sizes: Ints

    def wish_clauses(self) -> Clauses:
        literals, ends = self.wishes.tolist(), np.cumsum(self.wish_sizes).tolist()
        return [literals[begin:end] for begin, end in itertools.pairwise([0, *ends])]

    def independent_set(self, is_true: Bools) -> Ints:
        """A true vertex of each clique that has one, less an end of each edge among them.

        `is_true` is indexed by variable.
        """
        allowed = np.flatnonzero(is_true[np.abs(self.literal)] == (self.literal > 0))
        chosen = np.zeros(self.graph.n, np.bool_)
        chosen[allowed[np.unique(self.part[allowed], return_index=True)[1]]] = True
        low, high = self.graph.edges.T
        chosen[low[chosen[low] & chosen[high]]] = False
        return np.flatnonzero(chosen)


def maxsat_formula(graph: Graph, part: Ints) -> Formula:
    """The most wishes that can hold together with the conflicts are α."""
    return _formula(graph, part, pairs=np.empty((0, 2), np.int64))


def transversal_formula(graph: Graph, part: Ints) -> Formula:
    """All its clauses can hold exactly if an independent set meets every clique.

    Such a set has exactly one vertex of a clique of two, which needs one variable and no clause.
    """
    order = np.argsort(part, kind="stable")
    return _formula(graph, part, pairs=order[np.bincount(part)[part[order]] == 2].reshape(-1, 2))


def _formula(graph: Graph, part: Ints, pairs: Ints) -> Formula:
    is_paired = np.zeros(graph.n, np.bool_)
    is_paired[pairs] = True
    between = graph.edges[part[graph.edges[:, 0]] != part[graph.edges[:, 1]]]
    twin, links = _merge_twins(Graph(graph.n, between, graph.weights), is_paired)
    literal = np.arange(1, graph.n + 1)
    literal[pairs[:, 1]] = -literal[pairs[:, 0]]
    # A vertex with one link may be chosen whenever the other end may not.
    is_leaf = (links.degrees == 1) & ~is_paired
    low, high = links.edges.T
    follows_low = is_leaf[high]
    follows_high = is_leaf[low] & ~follows_low
    literal[high[follows_low]] = -literal[low[follows_low]]
    literal[low[follows_high]] = -literal[high[follows_high]]
    used, variable = np.unique(np.abs(literal[twin]), return_inverse=True)
    literal = np.sign(literal[twin]) * (variable + 1)
    order = np.argsort(part, kind="stable")
    wishing = order[~is_paired[order]]
    sizes = np.bincount(part[wishing])
    conflicts = -literal[links.edges[~follows_low & ~follows_high]]
    return Formula(graph, part, len(used), literal, conflicts, literal[wishing], sizes[sizes > 0])


def _merge_twins(graph: Graph, stays_apart: Bools) -> tuple[Ints, Graph]:
    """The first vertex with the same neighbours as each vertex, and the edges among those."""
    code = _codes(graph.n)
    start, neighbours = graph.adjacency
    sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(code[0, neighbours])])
    key = np.where(stays_apart, code[1], np.diff(sums[start]))
    _, first, group = np.unique(key, return_index=True, return_inverse=True)
    twin = first[group]
    merged = Graph.from_edges(graph.n, twin[graph.edges])
    # Equal sums only suggest twins. They are twins if each merged edge stands for all its pairs.
    size = np.bincount(twin, minlength=graph.n)
    is_exact = (
        size[merged.edges].prod(axis=1).sum() == graph.m
        and (twin[graph.edges[:, 0]] != twin[graph.edges[:, 1]]).all()
        and (size[twin[stays_apart]] == 1).all()
    )
    return (twin, merged) if is_exact else (np.arange(graph.n), graph)


def _codes(n: int) -> Words:
    return np.random.default_rng(0).integers(2**64, size=(2, n), dtype=np.uint64)
