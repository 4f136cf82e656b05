"""Kernels that cut a large sparse graph into one small matrix for each vertex.

Vertices are numbered densest core first, so each has few earlier neighbours. Every clique lies
among its last vertex and that vertex's earlier neighbours.
"""

from typing import NamedTuple

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.clique.sparse.orientation import Oriented
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import ZERO, bit
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.pointers import at, prefetch
from boundbook.solvers.kernels.sets import low_bits, take_independent_set

# The cells of `Scan.state`: the next vertex, the one to stop at, and the work done.
NEXT, END, WORK = range(3)


class Scan(NamedTuple):
    state: Ints
    marked: Words
    """The neighbourhood at hand. It is small enough for the cache, which `place` is not."""
    place: Vertices
    rows: Words
    labels: Ints
    scratch: Words


@hot
def fill_first(graph: Oriented, rows: Words) -> None:
    """Set the edges among the first vertices in an empty matrix."""
    for vertex in range(len(rows)):
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            _join(at(rows, 0), rows.shape[1], vertex, graph.earlier[arc])


@hot
def next_promising(graph: Oriented, scan: Scan, floor: int, work: int, stop: Ints) -> int:
    """Find the next neighbourhood whose colouring bound exceeds `floor`, within `work`.

    Returns the size of its matrix, or 0. NEXT is left at its vertex.
    """
    state = scan.state
    while state[NEXT] < state[END] and state[WORK] < work and not stopped(stop):
        vertex = state[NEXT]
        state[WORK] += 2
        if graph.upper_bound[vertex] > floor:
            size, edges = _fill(graph, scan, vertex)
            if 2 * edges >= floor * (floor - 1) and _needs_more_colours(scan, size, floor):
                for arc in range(size - 1):
                    scan.labels[arc] = graph.labels[graph.earlier[graph.start[vertex] + arc]]
                scan.labels[size - 1] = graph.labels[vertex]
                return size
        state[NEXT] += 1
    return 0


@inline
def _fill(graph: Oriented, scan: Scan, vertex: int) -> tuple[int, int]:
    """Write the matrix of the earlier neighbours and the vertex. Returns size and inner edges."""
    start, earlier = at(graph.start, 0), at(graph.earlier, 0)
    members, last = at(earlier, start[vertex]), start[vertex + 1] - start[vertex]
    rows, marked, words = at(scan.rows, 0), at(scan.marked, 0), (last + 64) >> 6
    for cell in range((last + 1) * words):
        rows[cell] = ZERO
    edges = arcs = 0
    for index in range(last):
        member = members[index]
        marked[member >> 6] |= bit(member)
        at(scan.place, 0)[member] = index
        arcs += start[member + 1] - start[member]
        prefetch(at(earlier, start[member]))
        _join(rows, words, index, last)
    for index in range(last):
        for arc in range(start[members[index]], start[members[index] + 1]):
            other = earlier[arc]
            if marked[other >> 6] & bit(other):
                _join(rows, words, index, at(scan.place, 0)[other])
                edges += 1
    for index in range(last):
        marked[members[index] >> 6] = ZERO
    scan.state[WORK] += 40 * last + arcs + 3 * edges
    return last + 1, edges


@inline
def _join(rows: Words, words: int, first: int, second: int) -> None:
    rows[first * words + (second >> 6)] |= bit(second)
    rows[second * words + (first >> 6)] |= bit(first)


@inline
def _needs_more_colours(scan: Scan, size: int, colours: int) -> bool:
    words = (size + 63) >> 6
    uncoloured, taken = at(scan.scratch, 0), at(scan.scratch, words)
    for word in range(words):
        uncoloured[word] = low_bits(size - 64 * word)
    for _ in range(colours):
        size -= take_independent_set(at(scan.rows, 0), words, uncoloured, taken)
    return size > 0
