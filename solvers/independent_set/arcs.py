"""Where a vertex's neighbours lie, for compiled code."""

from boundbook.solvers.graph import Adjacency
from boundbook.solvers.kernels.jit import inline


@inline
def arcs(graph: Adjacency, vertex: int) -> slice:
    """The part of `graph.neighbours` that belongs to the vertex."""
    return slice(graph.start[vertex], graph.start[vertex + 1])
