"""The one graph type: simple, undirected, on the vertices 0..n-1, with integer weights."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.clock import PAUSES
from boundbook.solvers.edge_weights import EdgeWeights

MAX_TOTAL_WEIGHT = 2**63 - 1
_EDGES_WORTH_A_KERNEL = 1_000_000
"""Below this, sorting takes less time than loading Numba would."""


class Adjacency(NamedTuple):
    """The neighbours of v, ascending, are `neighbours[start[v]:start[v + 1]]`."""

    start: Ints
    neighbours: Vertices


@dataclass(frozen=True, eq=False)
class Graph:
    """A graph in canonical form. Build one with `from_edges`, and never write to its arrays.

    `edges` has one row (u, v) per edge, with u < v, sorted by u and then by v. `weights` are
    those of the vertices. If there are `edge_weights`, the edges are the pairs that weigh above 0.
    """

    n: int
    edges: Vertices
    weights: Ints
    edge_weights: EdgeWeights | None = None

    @classmethod
    def from_edges(cls, n: int, edges: ArrayLike, weights: ArrayLike | None = None) -> "Graph":
        """Take pairs in any order; loops and repeats are dropped. Weights default to 1."""
        pairs = np.asarray(edges).reshape(-1, 2)
        if pairs.size and (pairs.min() < 0 or pairs.max() >= n):
            raise ValueError(f"an edge has an end outside the graph's {n} vertices")
        return cls(n, _canonical(pairs), _checked_weights(n, weights))

    @classmethod
    def from_matrix(cls, matrix: Bools, weights: ArrayLike | None = None) -> "Graph":
        """Read the edges off the upper triangle of an adjacency matrix."""
        edges = np.ascontiguousarray(np.argwhere(np.triu(matrix, 1)), dtype=np.int32)
        return cls(len(matrix), edges, _checked_weights(len(matrix), weights))

    @classmethod
    def from_weighted_pairs(
        cls, n: int, pairs: ArrayLike, values: ArrayLike, weights: ArrayLike | None = None
    ) -> "Graph":
        """A graph with edge weights: row i of `pairs` weighs `values[i]`, and other pairs 0."""
        weighted = EdgeWeights.from_pairs(n, pairs, values)
        return cls(n, weighted.pairs[weighted.values > 0], _checked_weights(n, weights), weighted)

    @property
    def m(self) -> int:
        return len(self.edges)

    @property
    def density(self) -> float:
        return 2 * self.m / (self.n * (self.n - 1)) if self.n > 1 else 0.0

    @property
    def positive_weight(self) -> int:
        """The sum of the finite edge weights above 0, where an edge without one weighs 1."""
        return self.m if self.edge_weights is None else self.edge_weights.positive_weight

    @cached_property
    def degrees(self) -> Ints:
        return np.bincount(self.edges.ravel(), minlength=self.n).astype(np.int64, copy=False)

    @cached_property
    def adjacency(self) -> Adjacency:
        start = np.zeros(self.n + 1, np.int64)
        np.cumsum(self.degrees, out=start[1:])
        if self.m >= _EDGES_WORTH_A_KERNEL:
            with PAUSES:  # importing Numba is no part of a solver's time or memory
                from boundbook.solvers.kernels.adjacency import fill_neighbours

            neighbours = np.empty(2 * self.m, np.int32)
            fill_neighbours(self.edges, start.copy(), neighbours)
            return Adjacency(start, neighbours)
        low, high = self.edges.T
        arcs = np.concatenate([_pack(low, high), _pack(high, low)])
        arcs.sort()
        return Adjacency(start, arcs.astype(np.int32))

    def neighbours(self, vertex: int) -> Vertices:
        start, neighbours = self.adjacency
        return neighbours[start[vertex] : start[vertex + 1]]

    def matrix(self) -> Bools:
        """A new n × n adjacency matrix."""
        matrix = np.zeros((self.n, self.n), np.bool_)
        low, high = self.edges.T
        matrix[low, high] = matrix[high, low] = True
        return matrix

    def weight_matrix(self) -> Ints:
        """A new n × n matrix of the pairs' weights, with 0 on its diagonal.

        Without edge weights, an edge weighs 1 and any other pair −1.
        """
        if self.edge_weights is None:
            matrix = np.where(self.matrix(), np.int64(1), np.int64(-1))
            np.fill_diagonal(matrix, 0)
            return matrix
        matrix = np.zeros((self.n, self.n), np.int64)
        low, high = self.edge_weights.pairs.T
        matrix[low, high] = matrix[high, low] = self.edge_weights.values
        return matrix

    def without_edge_weights(self) -> "Graph":
        return self if self.edge_weights is None else Graph(self.n, self.edges, self.weights)

    def complement(self) -> "Graph":
        """The graph of the other pairs, which has no edge weights."""
        return Graph.from_matrix(~self.matrix(), self.weights)

    def induced(self, vertices: ArrayLike) -> "Graph":
        """The subgraph on distinct `vertices`, in which `vertices[i]` becomes vertex i."""
        chosen = np.asarray(vertices, np.int64)
        index = np.full(self.n, -1, np.int32)
        index[chosen] = np.arange(len(chosen))
        pairs = index[self.edges if self.edge_weights is None else self.edge_weights.pairs]
        inside = (pairs[:, 0] >= 0) & (pairs[:, 1] >= 0)
        if self.edge_weights is None:
            return Graph(len(chosen), _canonical(pairs[inside]), self.weights[chosen])
        values = self.edge_weights.values[inside]
        return Graph.from_weighted_pairs(len(chosen), pairs[inside], values, self.weights[chosen])


def _pack(first: Vertices, second: Vertices) -> Ints:
    """Pairs as single integers that sort as the pairs do."""
    packed = first.astype(np.int64)
    packed <<= 32
    packed |= second
    return packed


def _canonical(pairs: Vertices) -> Vertices:
    first, second = pairs.astype(np.int32, copy=False).T
    keys = _pack(np.minimum(first, second), np.maximum(first, second))[first != second]
    keys.sort()
    is_first = np.ones(len(keys), np.bool_)
    is_first[1:] = keys[1:] != keys[:-1]
    keys = keys[is_first]
    edges = np.empty((len(keys), 2), np.int32)
    edges[:, 0] = keys >> 32
    edges[:, 1] = keys.astype(np.int32)
    return edges


def _checked_weights(n: int, weights: ArrayLike | None) -> Ints:
    if weights is None:
        return np.ones(n, np.int64)
    values = np.asarray(weights)
    if values.shape != (n,):
        raise ValueError(f"{values.size} weights for {n} vertices")
    if n and values.dtype.kind not in "iu":
        raise ValueError("vertex weights must be integers of at most 63 bits")
    if n and values.min() < 0:
        raise ValueError("vertex weights must not be negative")
    if n and int(values.max()) * n > MAX_TOTAL_WEIGHT and sum(values.tolist()) > MAX_TOTAL_WEIGHT:
        raise ValueError("the vertex weights add up to more than 2^63 - 1")
    return values.astype(np.int64)
