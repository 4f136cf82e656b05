"""Adjacency lists of a large graph in one pass."""

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.kernels.jit import hot


@hot
def fill_neighbours(edges: Vertices, next_free: Ints, neighbours: Vertices) -> None:
    """The edges are sorted, so each list comes out ascending."""
    for index in range(len(edges)):
        low, high = edges[index, 0], edges[index, 1]
        neighbours[next_free[low]] = high
        neighbours[next_free[high]] = low
        next_free[low] += 1
        next_free[high] += 1
