"""Upper bounds on the number of colours, and the vertices that can be b-vertices."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph

MAX_TWIN_CHECKS = 10_000


def m_degree(graph: Graph) -> int:
    """The largest k such that k vertices have k - 1 neighbours or more (Irving and Manlove)."""
    return int(np.count_nonzero(np.sort(graph.degrees)[::-1] >= np.arange(graph.n)))


def singles_bound(graph: Graph, proper_colouring: Ints) -> int:
    """The bound (n + c) / 2, where c is the number of colours of a proper colouring.

    The classes of one vertex form a clique, so there are at most c of them. Every other class has
    two vertices or more.
    """
    return (graph.n + int(proper_colouring.max(initial=-1)) + 1) // 2


def dense_vertices(graph: Graph, k: int) -> Ints:
    """Those with enough neighbours to be a b-vertex among k colours."""
    return np.flatnonzero(graph.degrees >= k - 1)


def without_twins(graph: Graph, vertices: Ints) -> Ints:
    """Of vertices with the same neighbours only one can be a b-vertex, and any one will do."""
    if len(vertices) > MAX_TWIN_CHECKS:
        return vertices
    by_neighbours = {graph.neighbours(vertex).tobytes(): vertex for vertex in vertices.tolist()}
    return np.array(sorted(by_neighbours.values()), np.int64)


def by_falling_degree(graph: Graph) -> tuple[Graph, Ints]:
    """The graph renumbered, and the old number of each of its vertices."""
    order = np.argsort(-graph.degrees, kind="stable")
    return graph.induced(order), order
