"""Upper bounds on the number of colours, and the vertices that can be b-vertices."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.sparse import arc_matrix

MAX_TWIN_CHECKS, MAX_SUBSET_CHECKS = 10_000, 512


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


def undominated(graph: Graph, vertices: Ints) -> Ints:
    """Leave out each u for which another vertex v of these has N(u) ⊆ N(v); of twins, keep one.

    If u is a b-vertex, then v sees all other colours too, so it has u's colour and can replace it.
    """
    if len(vertices) <= MAX_TWIN_CHECKS:
        by_neighbours = {graph.neighbours(vertex).tobytes(): vertex for vertex in vertices.tolist()}
        vertices = np.array(sorted(by_neighbours.values()), np.int64)
    if len(vertices) > MAX_SUBSET_CHECKS:
        return vertices
    near = arc_matrix(*graph.adjacency)[vertices]
    is_within = (near @ near.T).toarray() == graph.degrees[vertices, None]
    kept: Ints = vertices[is_within.sum(axis=1) == 1]
    return kept


def by_falling_degree(graph: Graph) -> tuple[Graph, Ints]:
    """The graph renumbered, and the old number of each of its vertices."""
    order = np.argsort(-graph.degrees, kind="stable")
    return graph.induced(order), order
