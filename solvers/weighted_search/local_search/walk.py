"""A clique that changes by ADD, SWAP and DROP (Wu, Hao and Glover), for both heuristics.

A move costs the degree of its vertex, in the graph or in its complement, whichever is sparser.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below, new_state
from boundbook.solvers.weighted_search.tally import NO_LIMIT, Tally, floor_of, record, spend

# The cells of a walk. MEMBERS_XOR is the XOR of the clique's vertices.
SIZE, WEIGHT, MEMBERS_XOR, ADDS, SWAPS, STARTS, MOVES, MOVES_ALLOWED = range(8)
NO_VERTEX = -1
Integer = int | np.int64
"""Numba compiles a function anew for each width and each constant, unless it is cast."""
_MEMBER = 1 << 30
"""Added to a member's links, which takes it out of every neighbourhood."""


class Walk(NamedTuple):
    start: Ints
    linked: Vertices
    """Adjacency lists of the graph or, if `complemented`, of its complement."""
    complemented: bool
    weights: Ints
    cells: Ints
    clique: Vertices
    links: Vertices
    """For each vertex, the number of members in its list."""
    links_xor: Vertices
    """The XOR of those members, which identifies the member if there is only one."""
    addable: Vertices
    """PA: the vertices adjacent to every member."""
    swappable: Vertices
    """OM: the vertices adjacent to all members but one, and to one at least."""
    random: Words


def new_walk(graph: Graph, rng: np.random.Generator, iterations: int | None) -> Walk:
    complemented = graph.density > 0.5
    start, linked = _non_neighbours(graph) if complemented else graph.adjacency
    cells = np.zeros(MOVES_ALLOWED + 1, np.int64)
    cells[MOVES_ALLOWED] = NO_LIMIT if iterations is None else min(iterations, NO_LIMIT)
    clique, links, names, addable, swappable = np.zeros((5, graph.n + 1), np.int32)
    return Walk(
        start,
        linked,
        complemented,
        np.array(graph.weights),
        cells,
        clique,
        links,
        names,
        addable,
        swappable,
        new_state(rng),
    )


def _non_neighbours(graph: Graph) -> Adjacency:
    """The complement's lists, in a small part of the time that building that graph would take."""
    start = np.zeros(graph.n + 1, np.int64)
    np.cumsum(graph.n - 1 - graph.degrees, out=start[1:])
    others = np.empty(start[-1] + 1, np.int32)
    _list_absent(*graph.adjacency, np.full(graph.n, -1, np.int32), others)
    return Adjacency(start, others[:-1])


@hot
def _list_absent(start: Ints, neighbours: Vertices, seen_by: Vertices, others: Vertices) -> None:
    size = 0
    for vertex in range(len(seen_by)):
        seen_by[vertex] = vertex
        for neighbour in neighbours[start[vertex] : start[vertex + 1]]:
            seen_by[neighbour] = vertex
        for other in range(len(seen_by)):
            others[size] = other
            size += seen_by[other] != vertex


def is_spent(walk: Walk) -> bool:
    return bool(walk.cells[MOVES] >= walk.cells[MOVES_ALLOWED] or not len(walk.weights))


@inline
def has_moves_left(walk: Walk) -> bool:
    return bool(walk.cells[MOVES] < walk.cells[MOVES_ALLOWED] and len(walk.weights))


@inline
def swap_partner(walk: Walk, vertex: int) -> int:
    """The one member that a vertex of OM is not adjacent to."""
    return int(walk.links_xor[vertex] ^ (0 if walk.complemented else walk.cells[MEMBERS_XOR]))


@inline
def may_drop(walk: Walk) -> bool:
    """The last member stays: without it, every vertex of the graph would be a neighbour."""
    return bool(walk.cells[SIZE] > 1)


@hot
def move(walk: Walk, entering: Integer, leaving: Integer, tally: Tally) -> None:
    """ADD, DROP, or with both vertices SWAP; then PA and OM are brought up to date."""
    cells = walk.cells
    if leaving != NO_VERTEX:
        index = cells[SIZE] - 1
        while walk.clique[index] != leaving:
            index -= 1
        walk.clique[index] = walk.clique[cells[SIZE] - 1]
        _relink(walk, leaving, -1, tally)
    if entering != NO_VERTEX:
        walk.clique[cells[SIZE]] = entering
        _relink(walk, entering, 1, tally)
    if walk.complemented:
        _list_moves_by_scan(walk, tally)
    else:
        _list_moves_by_neighbours(walk, tally)


@hot
def restart(walk: Walk, first: int, tally: Tally) -> None:
    """Build a maximal clique by adding random vertices to `first`."""
    while walk.cells[SIZE]:
        _relink(walk, np.int64(walk.clique[walk.cells[SIZE] - 1]), -1, tally)
    walk.cells[STARTS] += 1
    while True:
        move(walk, np.int64(first), np.int64(NO_VERTEX), tally)
        if not walk.cells[ADDS]:
            return
        first = walk.addable[below(walk.random, walk.cells[ADDS])]


@inline
def first_vertex(walk: Walk, tally: Tally) -> int:
    """To maximise, a random one. To collect, each in turn, which spreads the cliques out."""
    count = len(walk.weights)
    return below(walk.random, count) if tally.maximising else int(walk.cells[STARTS] % count)


@inline
def qualifies(walk: Walk, tally: Tally) -> bool:
    """Whether the clique passes the floor and, unless we maximise, is maximal."""
    return bool(walk.cells[WEIGHT] > floor_of(tally) and (tally.maximising or not walk.cells[ADDS]))


@inline
def record_clique(walk: Walk, tally: Tally) -> None:
    record(tally, walk.clique, walk.cells[SIZE], walk.cells[WEIGHT])


@inline
def _relink(walk: Walk, vertex: Integer, sign: int, tally: Tally) -> None:
    walk.cells[SIZE] += sign
    walk.cells[WEIGHT] += sign * walk.weights[vertex]
    walk.cells[MEMBERS_XOR] ^= vertex
    walk.links[vertex] += sign * _MEMBER
    others = walk.linked[walk.start[vertex] : walk.start[vertex + 1]]
    for other in others:
        walk.links[np.uint32(other)] += sign
        walk.links_xor[np.uint32(other)] ^= vertex
    spend(tally, 20 + len(others))


@inline
def _list_moves_by_scan(walk: Walk, tally: Tally) -> None:
    adds = swaps = 0
    for vertex in range(len(walk.weights)):
        if walk.links[vertex] <= 1:
            walk.addable[adds] = walk.swappable[swaps] = vertex
            adds += walk.links[vertex] == 0
            swaps += walk.links[vertex] == 1
    walk.cells[ADDS], walk.cells[SWAPS] = adds, swaps if walk.cells[SIZE] > 1 else 0
    spend(tally, len(walk.weights) // 2 + 10 * (adds + swaps))


@inline
def _list_moves_by_neighbours(walk: Walk, tally: Tally) -> None:
    """A vertex of PA or OM is adjacent to the first member, or else to the second."""
    size, first, adds, swaps = walk.cells[SIZE], walk.clique[0], 0, 0
    for member in walk.clique[: min(size, 2)]:
        others = walk.linked[walk.start[member] : walk.start[member + 1]]
        for other in others:
            missing = size - walk.links[np.uint32(other)]
            if missing == 0 and member == first:
                walk.addable[adds] = other
                adds += 1
            elif missing == 1 and (member == first or swap_partner(walk, other) == first):
                walk.swappable[swaps] = other
                swaps += 1
        spend(tally, len(others))
    walk.cells[ADDS], walk.cells[SWAPS] = adds, swaps
    spend(tally, 10 * (adds + swaps))
