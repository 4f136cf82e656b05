"""The combinatorial test: has the graph a b-colouring with these b-vertices, one to a colour?

A backtracking search colours the other vertices. It always takes up the demand that has the fewest
ways left to be met: a b-vertex that must yet see some colour, or a vertex that must get one.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import (
    ONE,
    ZERO,
    add,
    adjacency_bits,
    contains,
    lowest_bit,
    popcount,
    remove,
    size,
)
from boundbook.solvers.kernels.jit import hot, inline

FOUND, IMPOSSIBLE, PAUSED = 0, 1, 2
COLOURS, DEPTH, WORK = 0, 1, 2
_GUESSED, _FORCED, _FORBIDDEN = 0, 1, 2
_NO_DEMAND = 2**62


class Tester(NamedTuple):
    adjacent: Words
    b_vertices: Ints
    colour: Ints
    uncoloured: Words
    allowed: Words
    """By colour: the vertices that may take it, if they are uncoloured."""
    usable: Words
    """By colour: the vertices that can take it now. Worked out anew at each step."""
    blind: Words
    """By colour: the b-vertices of other colours that do not see it yet."""
    saved: Words
    """By vertex: `allowed` and `blind` of its colour before it took that colour."""
    trail: Vertices
    """Rows of a vertex, a colour, and whether that was guessed, forced or forbidden."""
    registers: Ints
    """COLOURS, the DEPTH of the trail, and the WORK done in all tests, in demands examined."""


class Demand(NamedTuple):
    """In how many ways a demand can be met, and one of them."""

    ways: int
    vertex: int
    colour: int


def new_tester(graph: Graph, most_colours: int) -> Tester:
    adjacent = adjacency_bits(graph)
    n, words = adjacent.shape
    return Tester(
        adjacent,
        b_vertices=np.zeros(most_colours, np.int64),
        colour=np.zeros(n, np.int64),
        uncoloured=np.zeros(words, np.uint64),
        allowed=np.zeros((most_colours, words), np.uint64),
        usable=np.zeros((most_colours, words), np.uint64),
        blind=np.zeros((most_colours, words), np.uint64),
        saved=np.zeros((n, 2, words), np.uint64),
        trail=np.empty((n * most_colours, 3), np.int32),
        registers=np.zeros(3, np.int64),
    )


@hot
def start_test(tester: Tester, b_vertices: Ints) -> None:
    """Begin a test, in which `b_vertices[c]` has the colour c."""
    tester.registers[COLOURS], tester.registers[DEPTH] = len(b_vertices), 0
    for vertex in range(len(tester.colour)):
        add(tester.uncoloured, vertex)
    for colour, vertex in enumerate(b_vertices):
        tester.b_vertices[colour], tester.colour[vertex] = vertex, colour
        remove(tester.uncoloured, vertex)
    for colour, vertex in enumerate(b_vertices):
        for word in range(len(tester.uncoloured)):
            tester.allowed[colour, word] = ~tester.adjacent[vertex, word]
            tester.blind[colour, word] = ~tester.adjacent[vertex, word] & ~tester.uncoloured[word]
        tester.blind[colour, -1] &= ~ZERO >> np.uint64(-len(tester.colour) & 63)
        remove(tester.blind[colour], vertex)


@inline
def close_class(tester: Tester, colour: int, last: int) -> None:
    """Before the search: the vertex `last` has the colour, and no further vertex may take it."""
    _assign(tester, last, colour)
    for word in range(len(tester.uncoloured)):
        tester.allowed[colour, word] = ZERO


@hot
def search(tester: Tester, until_work: int, stop: Ints) -> int:
    """FOUND with the colouring in `colour`, IMPOSSIBLE, or PAUSED until the next call."""
    while tester.registers[WORK] < until_work:
        ways, vertex, colour = _tightest_demand(tester, stop)
        if stopped(stop):
            break
        if ways == _NO_DEMAND:
            return FOUND
        if ways > 0:
            _assign(tester, vertex, colour)
            _push(tester, vertex, colour, _FORCED if ways == 1 else _GUESSED)
        elif not _backtrack(tester):
            return IMPOSSIBLE
    return PAUSED


@inline
def _tightest_demand(tester: Tester, stop: Ints) -> Demand:
    if not _narrow(tester, stop):
        return Demand(0, 0, 0)
    best = _vertex_with_one_colour_at_most(tester)
    spare = size(tester.uncoloured)
    for colour in range(tester.registers[COLOURS]):
        if best.ways <= 1 or stopped(stop):
            return best
        tester.registers[WORK] += 1
        for word in range(len(tester.uncoloured)):
            blind = tester.blind[colour, word]
            while blind and best.ways:
                demand = _ways_to_see(tester, 64 * word + lowest_bit(blind), colour)
                if demand.ways < best.ways:
                    best = demand
                blind &= blind - ONE
        spare -= size(tester.blind[colour]) > 0
    if spare < 0:
        return Demand(0, 0, 0)
    return _vertex_with_fewest_colours(tester) if best.ways == _NO_DEMAND else best


@inline
def _narrow(tester: Tester, stop: Ints) -> bool:
    """Fill `usable`, and say whether each b-vertex has a neighbour left for each missing colour.

    If it has none to spare, its neighbours can only take colours that it misses.
    """
    colours, words = tester.registers[COLOURS], len(tester.uncoloured)
    for colour in range(colours):
        for word in range(words):
            tester.usable[colour, word] = tester.allowed[colour, word] & tester.uncoloured[word]
    for b_vertex in tester.b_vertices[:colours]:
        tester.registers[WORK] += 4
        spare = 0
        for word in range(words):
            spare += popcount(tester.adjacent[b_vertex, word] & tester.uncoloured[word])
        for colour in range(colours):
            spare -= contains(tester.blind[colour], b_vertex)
        if spare < 0:
            return False
        if spare == 0 and not stopped(stop):
            for colour in range(colours):
                if not contains(tester.blind[colour], b_vertex):
                    for word in range(words):
                        tester.usable[colour, word] &= ~tester.adjacent[b_vertex, word]
    return True


@inline
def _ways_to_see(tester: Tester, b_vertex: int, colour: int) -> Demand:
    tester.registers[WORK] += 1
    ways, first = 0, 0
    for word in range(len(tester.uncoloured) - 1, -1, -1):
        able = tester.adjacent[b_vertex, word] & tester.usable[colour, word]
        if able:
            ways, first = ways + popcount(able), 64 * word + lowest_bit(able)
    return Demand(ways, first, colour)


@inline
def _vertex_with_one_colour_at_most(tester: Tester) -> Demand:
    tester.registers[WORK] += 1
    for word, uncoloured in enumerate(tester.uncoloured):
        once, twice = ZERO, ZERO
        for colour in range(tester.registers[COLOURS]):
            twice |= once & tester.usable[colour, word]
            once |= tester.usable[colour, word]
        if uncoloured & ~once:
            return Demand(0, 0, 0)
        if uncoloured & ~twice:
            return _ways_to_colour(tester, 64 * word + lowest_bit(uncoloured & ~twice))
    return Demand(_NO_DEMAND, 0, 0)


@inline
def _vertex_with_fewest_colours(tester: Tester) -> Demand:
    best = Demand(_NO_DEMAND, 0, 0)
    for word, uncoloured in enumerate(tester.uncoloured):
        while uncoloured and best.ways > 2:
            demand = _ways_to_colour(tester, 64 * word + lowest_bit(uncoloured))
            if demand.ways < best.ways:
                best = demand
            uncoloured &= uncoloured - ONE
    return best


@inline
def _ways_to_colour(tester: Tester, vertex: int) -> Demand:
    tester.registers[WORK] += 1
    ways, first = 0, 0
    for colour in range(tester.registers[COLOURS] - 1, -1, -1):
        if contains(tester.usable[colour], vertex):
            ways, first = ways + 1, colour
    return Demand(ways, vertex, first)


@inline
def _assign(tester: Tester, vertex: int, colour: int) -> None:
    tester.colour[vertex] = colour
    remove(tester.uncoloured, vertex)
    for word in range(len(tester.uncoloured)):
        tester.saved[vertex, 0, word] = tester.allowed[colour, word]
        tester.saved[vertex, 1, word] = tester.blind[colour, word]
        tester.allowed[colour, word] &= ~tester.adjacent[vertex, word]
        tester.blind[colour, word] &= ~tester.adjacent[vertex, word]


@inline
def _push(tester: Tester, vertex: int, colour: int, kind: int) -> None:
    row = tester.trail[tester.registers[DEPTH]]
    row[0], row[1], row[2] = vertex, colour, kind
    tester.registers[DEPTH] += 1


@inline
def _backtrack(tester: Tester) -> bool:
    """Take back all up to the last guess and forbid that, or say that there is none."""
    while tester.registers[DEPTH]:
        tester.registers[DEPTH] -= 1
        row = tester.trail[tester.registers[DEPTH]]
        vertex, colour, kind = row[0], row[1], row[2]
        if kind == _FORBIDDEN:
            add(tester.allowed[colour], vertex)
            continue
        add(tester.uncoloured, vertex)
        for word in range(len(tester.uncoloured)):
            tester.allowed[colour, word] = tester.saved[vertex, 0, word]
            tester.blind[colour, word] = tester.saved[vertex, 1, word]
        if kind == _GUESSED:
            remove(tester.allowed[colour], vertex)
            _push(tester, vertex, colour, _FORBIDDEN)
            return True
    return False
