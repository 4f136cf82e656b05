"""A large sparse graph in degeneracy order, with each edge kept only at its later end.

This works straight from the sorted edges, where `kernels.degeneracy` first builds both directions
of each. That halves the memory touched. The two also break ties differently, so exchanging one for
the other changes the order of a search.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.pointers import at, prefetch

_AHEAD = 4
"""How far along the queue memory is fetched."""


class Oriented(NamedTuple):
    """The densest core comes first. v's earlier neighbours are `earlier[start[v]:start[v + 1]]`."""

    start: Ints
    earlier: Vertices
    upper_bound: Vertices
    """For each vertex, an upper bound on the cliques in which it is the last."""
    labels: Vertices
    """The graph's own number for each vertex."""


class _Lists(NamedTuple):
    """A vertex's higher neighbours are a run of `edges`, and its lower ones a run of `lower`."""

    edges: Vertices
    higher_start: Ints
    lower_start: Ints
    lower: Vertices
    degree: Vertices
    """Among the vertices not yet peeled. For one that is, the complement of its new number."""


def orient(graph: Graph, stop: Ints) -> Oriented | None:
    """Returns None if it is stopped."""
    n, m = graph.n, graph.m
    higher_start, lower_start, start = np.zeros((3, n + 1), np.int64)
    degree, upper_bound, labels, colours = np.zeros((4, n), np.int32)
    edges = np.ascontiguousarray(graph.edges)
    lists = _Lists(edges, higher_start, lower_start, np.empty(m, np.int32), degree)
    # The peeling writes one cell below those that it has filled.
    oriented = Oriented(start, np.empty(m + 1, np.int32), upper_bound, labels)
    _link(lists, stop)
    _peel(lists, oriented, np.arange(n, dtype=np.int32), stop)
    _finish(oriented, degree, colours, np.full(n + 1, -1, np.int32), stop)
    return None if stop[0] else oriented


@hot
def _link(lists: _Lists, stop: Ints) -> None:
    ends, degree = at(lists.edges, 0), at(lists.degree, 0)
    higher_start, lower_start = at(lists.higher_start, 0), at(lists.lower_start, 0)
    for edge in range(len(lists.edges)):
        if stopped(stop):
            return
        higher_start[ends[2 * edge] + 1] += 1
        degree[ends[2 * edge + 1]] += 1
    for vertex in range(len(lists.degree)):
        higher_start[vertex + 1] += higher_start[vertex]
        lower_start[vertex + 1] = lower_start[vertex] + degree[vertex]
    for edge in range(len(lists.edges)):
        if stopped(stop):
            return
        high = ends[2 * edge + 1]
        degree[high] -= 1
        at(lists.lower, lower_start[high])[degree[high]] = ends[2 * edge]
    for vertex in range(len(lists.degree)):
        degree[vertex] = higher_start[vertex + 1] - higher_start[vertex]
        degree[vertex] += lower_start[vertex + 1] - lower_start[vertex]


@hot
def _peel(lists: _Lists, oriented: Oriented, left: Vertices, stop: Ints) -> None:
    """For each core in turn, remove vertices of no more than its degree. Numbers count down.

    `labels` is the queue: those from `queued` on have a number, and from `peeled` on are gone.
    """
    degree, labels = at(lists.degree, 0), at(oriented.labels, 0)
    queued = peeled = remaining = len(left)
    filled, core = len(oriented.earlier), 0
    oriented.start[peeled] = filled
    while peeled and not stopped(stop):
        before, remaining = remaining, 0
        for vertex in left[:before]:
            if degree[vertex] > core:
                left[remaining] = vertex
                remaining += 1
            elif degree[vertex] >= 0:
                queued -= 1
                labels[queued] = vertex
        while peeled > queued and not stopped(stop):
            peeled -= 1
            if peeled - 2 * _AHEAD >= queued:
                _fetch(lists, labels[peeled - _AHEAD], labels[peeled - 2 * _AHEAD])
            vertex = labels[peeled]
            degree[vertex] = ~peeled
            end, filled = filled, _list_remaining(lists, vertex, at(oriented.earlier, 0), filled)
            oriented.start[peeled] = filled
            for neighbour in oriented.earlier[filled:end]:
                degree[neighbour] -= 1
                if degree[neighbour] == core:
                    queued -= 1
                    labels[queued] = neighbour
        core += 1


@inline
def _fetch(lists: _Lists, soon: int, later: int) -> None:
    prefetch(at(lists.higher_start, later))
    prefetch(at(lists.lower_start, later))
    prefetch(at(lists.edges, 2 * lists.higher_start[soon]))
    prefetch(at(lists.edges, 2 * lists.higher_start[soon] + 16))
    prefetch(at(lists.lower, lists.lower_start[soon]))


@inline
def _list_remaining(lists: _Lists, vertex: int, earlier: Vertices, filled: int) -> int:
    """Write the neighbours that are not yet peeled below `filled`, and return where they start."""
    degree = at(lists.degree, 0)
    for edge in range(lists.higher_start[vertex], lists.higher_start[vertex + 1]):
        neighbour = earlier[filled - 1] = at(lists.edges, 0)[2 * edge + 1]
        filled -= degree[neighbour] >= 0
    for arc in range(lists.lower_start[vertex], lists.lower_start[vertex + 1]):
        neighbour = earlier[filled - 1] = at(lists.lower, 0)[arc]
        filled -= degree[neighbour] >= 0
    return filled


@hot
def _finish(
    oriented: Oriented, numbers: Vertices, colours: Vertices, seen_by: Vertices, stop: Ints
) -> None:
    """Renumber, and colour greedily: a clique has its last vertex and one of each colour before."""
    earlier = at(oriented.earlier, 0)
    for vertex in range(len(colours)):
        if stopped(stop):
            return
        distinct = 0
        for arc in range(oriented.start[vertex], oriented.start[vertex + 1]):
            earlier[arc] = ~at(numbers, 0)[earlier[arc]]
            colour = at(colours, 0)[earlier[arc]]
            distinct += at(seen_by, 0)[colour] != vertex
            at(seen_by, 0)[colour] = vertex
        colour = 0
        while seen_by[colour] == vertex:
            colour += 1
        colours[vertex], oriented.upper_bound[vertex] = colour, distinct + 1
