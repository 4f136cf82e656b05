"""A first independent set, in linear time."""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.kernels.jit import hot


def greedy_set(graph: Graph) -> Ints:
    """Take the vertices by rising degree, each unless a neighbour was taken."""
    free = np.ones(graph.n, np.bool_)
    _take_in_order(graph.adjacency, np.argsort(graph.degrees, kind="stable"), free)
    return np.flatnonzero(free)


@hot
def _take_in_order(graph: Adjacency, order: Ints, free: Bools) -> None:
    for vertex in order:
        if free[vertex]:
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                free[graph.neighbours[arc]] = False
