"""The degeneracy order and core numbers, in linear time.

Batagelj and Zaversnik, "An O(m) Algorithm for Cores Decomposition of Networks".
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot


class Cores(NamedTuple):
    """In `order`, a vertex v has at most `core[v]` later neighbours, and `core` never falls."""

    order: Vertices
    core: Vertices

    @property
    def degeneracy(self) -> int:
        return int(self.core.max(initial=0))


def cores(graph: Graph, stop: Ints | None = None) -> Cores:
    """Once `stop` is raised, this returns early with a result that must not be used."""
    stop = np.zeros(1, np.int64) if stop is None else stop
    degree = graph.degrees.astype(np.int32)
    order = np.argsort(degree, kind="stable").astype(np.int32)
    position = np.empty(graph.n, np.int32)
    position[order] = np.arange(graph.n)
    first_of_degree = np.searchsorted(degree[order], np.arange(degree.max(initial=0) + 1))
    _peel(*graph.adjacency, degree, order, position, first_of_degree, stop)
    return Cores(order, degree)


@hot
def _peel(
    start: Ints,
    neighbours: Vertices,
    degree: Vertices,
    order: Vertices,
    position: Vertices,
    first_of_degree: Ints,
    stop: Ints,
) -> None:
    for index in range(len(order)):
        if stopped(stop):
            return
        vertex = order[index]
        for arc in range(start[vertex], start[vertex + 1]):
            neighbour = neighbours[arc]
            if degree[neighbour] > degree[vertex]:
                front = first_of_degree[degree[neighbour]]
                displaced = order[front]
                order[position[neighbour]], order[front] = displaced, neighbour
                position[displaced], position[neighbour] = position[neighbour], front
                first_of_degree[degree[neighbour]] += 1
                degree[neighbour] -= 1
