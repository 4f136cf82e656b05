"""Splits a graph into a dense core, with one matrix, and a periphery, with one for each vertex."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.clique.sparse import neighbourhoods
from boundbook.solvers.clique.sparse.orientation import Oriented, orient
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits, words_for

SMALL = 2048
"""A matrix of so many vertices costs too little to be worth avoiding."""
DENSE = 1 / 16
"""At this density the matrix takes half the memory of the edges."""
CORE_PER_DEGREE = 8


class Parts(NamedTuple):
    core: Matrix
    whole: Oriented | None
    """The core's vertices and then the periphery's; None if there is no periphery."""


def an_edge(graph: Graph) -> list[int]:
    """A clique that takes no time to find; a vertex or nothing if there is no edge."""
    return [*map(int, graph.edges[0])] if graph.m else [*range(min(graph.n, 1))]


def split(graph: Graph, stop: Ints) -> Parts | None:
    """Returns None if it is stopped."""
    if graph.n <= SMALL or graph.density >= DENSE:
        return Parts(Matrix(adjacency_bits(graph), np.arange(graph.n)), None)
    whole = orient(graph, stop)
    if whole is None:
        return None
    size = min(graph.n, max(SMALL // 2, CORE_PER_DEGREE * _degeneracy(whole)))
    rows = np.zeros((size, words_for(size)), np.uint64)
    neighbourhoods.fill_first(whole, rows)
    core = Matrix(rows, whole.labels[:size].astype(np.int64))
    return Parts(core, whole if size < graph.n else None)


def new_scan(whole: Oriented) -> neighbourhoods.Scan:
    n, largest = len(whole.labels), _degeneracy(whole) + 1
    return neighbourhoods.Scan(
        state=np.zeros(3, np.int64),
        marked=np.zeros(words_for(n), np.uint64),
        place=np.empty(n, np.int32),
        rows=np.empty(largest * words_for(largest), np.uint64),
        labels=np.empty(largest, np.int64),
        scratch=np.empty(2 * words_for(largest), np.uint64),
    )


def _degeneracy(whole: Oriented) -> int:
    return int(np.diff(whole.start).max())
