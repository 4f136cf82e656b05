"""Pereira's primal heuristic: the greedy of Algorithm 2, and the tabu search of Algorithms 3, 4."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints, Vertices, Words
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.independent_set.arcs import arcs
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import adjacency_bits, contains
from boundbook.solvers.kernels.heap import Heap, pop, push
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below, new_state

MEMBERS, CANDIDATES, BEST = range(3)
"""The cells of `Swaps.sizes`."""
MATRIX_VERTICES = 8192
NONE = -1
_COUNT = 2**32 - 1


class TabuPlan(NamedTuple):
    iterations: int
    tenure: int
    tenure_spread: int


class Swaps(NamedTuple):
    """An independent set, with the vertices that could enter it for one that leaves."""

    rows: Words
    """The adjacency matrix, or no rows if the graph is too large for one."""
    blockers: Ints
    """Low half: a vertex's neighbours in the set, or 2 for a member. High half: their sum."""
    members: Vertices
    place: Vertices
    candidates: Vertices
    """Every vertex with at most one blocker, and some that had."""
    listed: Bools
    tabu_until: Ints
    replacement: Vertices
    """For a member, the first of the vertices that would replace it; then `next_replacement`."""
    next_replacement: Vertices
    eligible: Bools
    best: Vertices
    sizes: Ints
    random: Words


def new_swaps(graph: Graph, rng: np.random.Generator) -> Swaps:
    blockers, tabu_until = np.zeros((2, graph.n), np.int64)
    members, place, candidates, replacement, following, best = np.full((6, graph.n), NONE, np.int32)
    rows = adjacency_bits(graph) if graph.n <= MATRIX_VERTICES else np.zeros((0, 0), np.uint64)
    listed, eligible = np.zeros((2, graph.n), np.bool_)
    return Swaps(
        *(rows, blockers, members, place, candidates, listed, tabu_until, replacement, following),
        *(eligible, best, np.zeros(3, np.int64), new_state(rng)),
    )


def best_set(swaps: Swaps) -> Vertices:
    return swaps.best[: swaps.sizes[BEST]]


@hot
def construct(graph: Adjacency, swaps: Swaps, heap: Heap, costs: Floats, support: Bools) -> None:
    """Start anew: take vertices by cost over degree, first in the support and then outside it."""
    n = len(costs)
    for vertex in range(n):
        swaps.blockers[vertex] = swaps.tabu_until[vertex] = 0
        swaps.candidates[vertex], swaps.listed[vertex] = vertex, True
    swaps.sizes[MEMBERS], swaps.sizes[CANDIDATES] = 0, n
    for outside in range(2):
        for vertex in range(n):
            swaps.eligible[vertex] = swaps.blockers[vertex] == 0 and (outside or support[vertex])
        heap.size[0] = 0
        for vertex in range(n):
            if swaps.eligible[vertex]:
                degree = 0
                for neighbour in graph.neighbours[arcs(graph, vertex)]:
                    degree += swaps.eligible[np.uint32(neighbour)]
                push(heap, costs[vertex] / degree if degree else np.inf, vertex)
        while heap.size[0]:
            vertex = pop(heap)
            if swaps.blockers[vertex] == 0:
                _enter(graph, swaps, vertex)
    _keep_if_best(swaps)


@hot
def tabu_search(graph: Adjacency, swaps: Swaps, plan: TabuPlan, stop: Ints) -> None:
    """Swap a member for as many vertices as possible. The vertex that leaves becomes tabu."""
    record = 0
    for iteration in range(plan.iterations):
        if stopped(stop):
            return
        record = max(record, swaps.sizes[MEMBERS])
        entering, leaving = _best_swap(graph, swaps, iteration, swaps.sizes[MEMBERS] == record)
        if leaving != NONE:
            _leave(graph, swaps, leaving)
            swaps.tabu_until[leaving] = iteration + _tenure(swaps, plan)
        while entering != NONE:
            _enter(graph, swaps, entering)
            swaps.tabu_until[entering] = iteration + _tenure(swaps, plan)
            entering = swaps.next_replacement[entering]
        _keep_if_best(swaps)


@inline
def _tenure(swaps: Swaps, plan: TabuPlan) -> int:
    return plan.tenure + below(swaps.random, plan.tenure_spread + 1)


@inline
def _best_swap(graph: Adjacency, swaps: Swaps, iteration: int, at_record: bool) -> tuple[int, int]:
    """The first of the vertices to enter, and the one to leave. Either may be `NONE`.

    Of equal swaps, that of the member whose tenure ends first wins. At the search's record, a
    vertex without blockers enters even if it is tabu.
    """
    for index in range(swaps.sizes[MEMBERS]):
        swaps.replacement[swaps.members[index]] = NONE
    free = leaving = NONE
    most = (0, 1)  # above every merit of size 0
    ties = kept = 0
    for index in range(swaps.sizes[CANDIDATES]):
        vertex = swaps.candidates[index]
        blockers = swaps.blockers[vertex] & _COUNT
        swaps.candidates[kept], swaps.listed[vertex] = vertex, blockers < 2
        kept += blockers < 2
        tabu = swaps.tabu_until[vertex] > iteration
        if blockers == 0 and (at_record or not tabu):
            free = vertex
        if blockers != 1 or tabu:
            continue
        member = swaps.blockers[vertex] >> 32
        size = _expand(graph, swaps, member, vertex)
        merit = (size, -swaps.tabu_until[member])
        if merit > most:
            most, ties = merit, 0
        if merit == most:
            ties += 1
            if below(swaps.random, ties) == 0:
                leaving = member
    swaps.sizes[CANDIDATES] = kept
    if free != NONE:
        swaps.next_replacement[free] = NONE
        return free, NONE
    if leaving != NONE:
        return swaps.replacement[leaving], leaving
    if swaps.sizes[MEMBERS]:
        leaving = swaps.members[below(swaps.random, swaps.sizes[MEMBERS])]
    return NONE, leaving


@inline
def _expand(graph: Adjacency, swaps: Swaps, member: int, vertex: int) -> int:
    """Add a vertex to a member's replacements and count them, or give 0 if it does not fit."""
    size = 1
    other = swaps.replacement[member]
    while other != NONE:
        if _adjacent(graph, swaps.rows, vertex, other):
            return 0
        size += 1
        other = swaps.next_replacement[other]
    swaps.next_replacement[vertex], swaps.replacement[member] = swaps.replacement[member], vertex
    return size


@inline
def _adjacent(graph: Adjacency, rows: Words, vertex: int, other: int) -> bool:
    """Test adjacency by the matrix or by binary search. The vertex must have a neighbour."""
    if len(rows):
        return contains(rows[other], vertex)
    low = graph.start[vertex]
    span = graph.start[vertex + 1] - low
    while span > 1:
        half = span >> 1
        low += half * (graph.neighbours[np.uint64(low + half)] <= other)
        span -= half
    return bool(graph.neighbours[low] == other)


@inline
def _enter(graph: Adjacency, swaps: Swaps, vertex: int) -> None:
    swaps.place[vertex] = swaps.sizes[MEMBERS]
    swaps.members[swaps.sizes[MEMBERS]] = vertex
    swaps.sizes[MEMBERS] += 1
    swaps.blockers[vertex] = 2
    for neighbour in graph.neighbours[arcs(graph, vertex)]:
        swaps.blockers[np.uint32(neighbour)] += (vertex << 32) + 1


@inline
def _leave(graph: Adjacency, swaps: Swaps, vertex: int) -> None:
    swaps.sizes[MEMBERS] -= 1
    last = swaps.members[swaps.sizes[MEMBERS]]
    swaps.members[swaps.place[vertex]], swaps.place[last] = last, swaps.place[vertex]
    swaps.blockers[vertex] = 0
    _list(swaps, vertex)
    for neighbour in graph.neighbours[arcs(graph, vertex)]:
        blockers = swaps.blockers[np.uint32(neighbour)] - (vertex << 32) - 1
        swaps.blockers[np.uint32(neighbour)] = blockers
        if blockers & _COUNT == 1:
            _list(swaps, neighbour)


@inline
def _list(swaps: Swaps, vertex: int) -> None:
    if not swaps.listed[vertex]:
        swaps.listed[vertex] = True
        swaps.candidates[swaps.sizes[CANDIDATES]] = vertex
        swaps.sizes[CANDIDATES] += 1


@inline
def _keep_if_best(swaps: Swaps) -> None:
    if swaps.sizes[MEMBERS] > swaps.sizes[BEST]:
        swaps.sizes[BEST] = swaps.sizes[MEMBERS]
        for index in range(swaps.sizes[MEMBERS]):
            swaps.best[index] = swaps.members[index]
