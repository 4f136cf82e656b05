"""From any assignment of colours to a b-colouring, in memory linear in the graph.

A colour without a b-vertex can be dissolved, because each of its vertices misses some other colour.
"""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.kernels.jit import inline, kernel

NONE = -1


def greedy_b_colouring(graph: Graph, preferred: Ints | None = None) -> Ints:
    """A b-colouring with the colours 0, 1, 2, …, which keeps preferred colours where it can."""
    colour = np.full(graph.n, NONE) if preferred is None else preferred.astype(np.int64)
    palette = max(graph.degrees.max(initial=0), colour.max(initial=0)) + 1
    _make_proper(graph.adjacency, colour, np.argsort(-graph.degrees, kind="stable"), palette)
    alive = np.bincount(colour) > 0
    _dissolve(graph.adjacency, colour, alive)
    return (np.cumsum(alive) - 1)[colour]


@kernel
def _make_proper(adjacency: Adjacency, colour: Ints, order: Ints, palette: int) -> None:
    seen_by = np.full(palette, NONE)
    for vertex in order:
        _look_around(adjacency, colour, vertex, seen_by, vertex)
        if colour[vertex] == NONE or seen_by[colour[vertex]] == vertex:
            colour[vertex] = 0
            while seen_by[colour[vertex]] == vertex:
                colour[vertex] += 1


@kernel
def _dissolve(adjacency: Adjacency, colour: Ints, alive: Bools) -> None:
    """One pass is enough: a b-vertex stays one when another colour is dissolved."""
    first, following = np.full(len(alive), NONE), np.full(len(colour), NONE)
    for vertex in range(len(colour)):
        following[vertex], first[colour[vertex]] = first[colour[vertex]], vertex
    seen_by, refuge = np.full(len(alive), NONE), np.full(len(colour), NONE)
    visit = 0
    for doomed in range(len(alive)):
        vertex = first[doomed]
        while vertex != NONE:
            visit += 1
            _look_around(adjacency, colour, vertex, seen_by, visit)
            seen_by[doomed] = visit
            refuge[vertex] = _first_unseen(alive, seen_by, visit)
            if refuge[vertex] == NONE:
                break
            vertex = following[vertex]
        if vertex != NONE:
            continue
        alive[doomed] = False
        while first[doomed] != NONE:
            vertex = first[doomed]
            first[doomed] = following[vertex]
            colour[vertex] = refuge[vertex]
            following[vertex], first[colour[vertex]] = first[colour[vertex]], vertex


@inline
def _look_around(adjacency: Adjacency, colour: Ints, vertex: int, seen_by: Ints, mark: int) -> None:
    for arc in range(adjacency.start[vertex], adjacency.start[vertex + 1]):
        if colour[adjacency.neighbours[arc]] != NONE:
            seen_by[colour[adjacency.neighbours[arc]]] = mark


@inline
def _first_unseen(alive: Bools, seen_by: Ints, mark: int) -> int:
    for colour in range(len(alive)):
        if alive[colour] and seen_by[colour] != mark:
            return colour
    return NONE
