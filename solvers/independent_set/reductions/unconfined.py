"""Removes unconfined vertices (Xiao and Nagamochi), which some largest independent set avoids.

Suppose that every largest set holds the vertices S. Take a u with exactly one neighbour in S. It
could replace that neighbour, unless the set has another neighbour of u, outside N[S]. If u has no
neighbour there, the supposition is false. If it has just one, every largest set holds that too.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.independent_set.arcs import arcs
from boundbook.solvers.independent_set.reductions.step import Step
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

ARCS_PER_NEIGHBOUR = 32
"""The test of a vertex gives up after it has read this many arcs for each of its own."""
NO_WAY_OUT, SEVERAL = -1, -2
MEMBER = 2


class _Scratch(NamedTuple):
    alive: Bools
    hits: Vertices
    """A vertex's neighbours in S. A member of S has `MEMBER`, so 0 means outside N[S]."""
    closed: Vertices
    """The vertices of N[S]."""


def remove_unconfined(graph: Graph, stop: Ints) -> tuple[Graph, Step]:
    scratch = _Scratch(np.ones(graph.n, np.bool_), *np.zeros((2, graph.n), np.int32))
    _remove(graph.adjacency, scratch, stop)
    step = Step(
        np.zeros(graph.n, np.bool_), np.flatnonzero(scratch.alive), np.empty((0, 3), np.int32)
    )
    return graph if scratch.alive.all() else graph.induced(step.kept), step


@hot
def _remove(graph: Adjacency, scratch: _Scratch, stop: Ints) -> None:
    for vertex in range(len(scratch.alive)):
        if stopped(stop):
            return
        budget = ARCS_PER_NEIGHBOUR * _degree(graph, vertex)
        size, forced = 0, vertex
        while forced >= 0 and _degree(graph, forced) < budget:
            budget -= _degree(graph, forced) + size
            size = _join(graph, scratch, forced, size)
            forced = SEVERAL
            for other in scratch.closed[:size]:
                if scratch.hits[other] == 1 and budget > 0 and forced != NO_WAY_OUT:
                    way_out, read = _way_out(graph, scratch, int(other))
                    budget -= read
                    forced = forced if way_out == SEVERAL else way_out
        scratch.alive[vertex] = forced != NO_WAY_OUT
        for other in scratch.closed[:size]:
            scratch.hits[other] = 0


@inline
def _degree(graph: Adjacency, vertex: int) -> int:
    return int(graph.start[vertex + 1] - graph.start[vertex])


@inline
def _join(graph: Adjacency, scratch: _Scratch, vertex: int, size: int) -> int:
    """Add a vertex from outside N[S] to S, and give the new size of N[S]."""
    scratch.closed[size], scratch.hits[vertex] = vertex, MEMBER
    size += 1
    for neighbour in graph.neighbours[arcs(graph, vertex)]:
        if scratch.alive[neighbour]:
            if scratch.hits[neighbour] == 0:
                scratch.closed[size] = neighbour
                size += 1
            scratch.hits[neighbour] += 1
    return size


@inline
def _way_out(graph: Adjacency, scratch: _Scratch, vertex: int) -> tuple[int, int]:
    """The vertex's only neighbour outside N[S], `NO_WAY_OUT` or `SEVERAL`; and the arcs read."""
    found, read = NO_WAY_OUT, 0
    for neighbour in graph.neighbours[arcs(graph, vertex)]:
        read += 1
        if scratch.alive[neighbour] and scratch.hits[neighbour] == 0:
            if found != NO_WAY_OUT:
                return SEVERAL, read
            found = int(neighbour)
    return found, read
