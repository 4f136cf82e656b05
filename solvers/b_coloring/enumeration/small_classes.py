"""An exact search for a b-colouring with k colours that settles the small classes first.

With n < 3k, some classes have only one or two vertices. Such a class must see all the other
b-vertices, so each one that is chosen rules out many, and a few of them nearly fix the set of
b-vertices. The tester does the rest. A set of vertices is one word here.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.b_coloring.enumeration.feasibility_test import (
    IMPOSSIBLE,
    PAUSED,
    WORK,
    Tester,
    close_class,
    search,
    start_test,
)
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, lowest_bit, popcount
from boundbook.solvers.kernels.jit import hot, inline

MAX_VERTICES = 64
LEVEL, TESTING, NODES = 0, 1, 2
_OPEN = -1
_DEAD_END = (-1, -1)


class Levels(NamedTuple):
    """A stack of nodes. In each, some classes are closed and the others are open."""

    adjacent: Words
    open_classes: Ints
    free: Words
    """The vertices outside the closed classes."""
    pool: Words
    """The vertices that may be the b-vertex of an open class."""
    fixed: Words
    """The vertices of the pool that must be."""
    partners: Words
    """[level, b]: each w for which {b, w} may be a class with the b-vertex b. It may be b."""
    branch: Ints
    """[level]: the (b, w) whose class the next level closes, or (b, _OPEN) if it fixes b."""
    b_vertices: Ints
    registers: Ints
    """The LEVEL, whether its leaf is in TESTING, and the NODES so far."""


def new_levels(tester: Tester, k: int, candidates: Ints) -> Levels:
    adjacent = tester.adjacent[:, 0].copy()
    n, depth, everyone = len(adjacent), 2 * k + 1, np.uint64(2 ** len(adjacent) - 1)
    return Levels(
        adjacent,
        open_classes=np.full(depth, k),
        free=np.full(depth, everyone),
        pool=np.full(depth, sum(1 << vertex for vertex in candidates.tolist()), np.uint64),
        fixed=np.zeros(depth, np.uint64),
        partners=np.broadcast_to(everyone & ~adjacent, (depth, n)).copy(),
        branch=np.zeros((depth, 2), np.int64),
        b_vertices=np.zeros(k, np.int64),
        registers=np.zeros(3, np.int64),
    )


@hot
def explore(levels: Levels, tester: Tester, until_work: int, stop: Ints) -> int:
    """FOUND with the colouring in the tester, IMPOSSIBLE, or PAUSED until the next call."""
    registers = levels.registers
    while registers[LEVEL] >= 0:
        if tester.registers[WORK] >= until_work or stopped(stop):
            return PAUSED
        level = registers[LEVEL]
        if registers[TESTING]:
            outcome = search(tester, until_work, stop)
            if outcome != IMPOSSIBLE:
                return outcome
            registers[TESTING] = False
            _retreat(levels)
            continue
        registers[NODES] += 1
        tester.registers[WORK] += popcount(levels.pool[level])
        _visit(levels, tester, level)
    return IMPOSSIBLE


@inline
def _visit(levels: Levels, tester: Tester, level: int) -> None:
    pool, fixed, classes = levels.pool[level], levels.fixed[level], levels.open_classes[level]
    if popcount(pool) < classes or fixed & ~pool:
        _retreat(levels)
        return
    b_vertex, partner = _choose(levels, level)
    if b_vertex < 0:
        _retreat(levels)
    elif popcount(fixed) == classes:
        _begin_test(levels, tester, level, fixed)
    elif popcount(pool) == classes:
        _begin_test(levels, tester, level, pool)
    else:
        _descend(levels, level, b_vertex, partner)


@inline
def _choose(levels: Levels, level: int) -> tuple[int, int]:
    """What to branch on, unless too few small classes are left to choose from."""
    pool, classes = levels.pool[level], levels.open_classes[level]
    # Against three vertices to a class, a single saves two and a pair saves one.
    to_save = 3 * classes - popcount(levels.free[level])
    if to_save <= 0:
        return _least_adjacent(levels, pool & ~levels.fixed[level], pool), _OPEN
    singles, owners, partners, fewest, owner = ZERO, ZERO, ZERO, 65, 0
    rest = pool
    while rest:
        vertex = lowest_bit(rest)
        rest &= rest - ONE
        singles |= levels.partners[level, vertex] & bit(vertex)
        others = levels.partners[level, vertex] & ~bit(vertex)
        if others:
            owners |= bit(vertex)
            partners |= others
            if popcount(others) < fewest:
                fewest, owner = popcount(others), vertex
    most_singles = min(classes, _colours_used(levels, singles))
    most_pairs = min(popcount(owners), popcount(partners), popcount(owners | partners) // 2)
    if 2 * most_singles + min(classes - most_singles, most_pairs) < to_save:
        return _DEAD_END
    if singles:
        single = _least_adjacent(levels, singles, pool)
        return single, single
    return owner, lowest_bit(levels.partners[level, owner])


@inline
def _least_adjacent(levels: Levels, among: np.uint64, to: np.uint64) -> int:
    fewest, best = 65, 0
    while among:
        vertex = lowest_bit(among)
        among &= among - ONE
        if popcount(levels.adjacent[vertex] & to) < fewest:
            fewest, best = popcount(levels.adjacent[vertex] & to), vertex
    return best


@inline
def _colours_used(levels: Levels, vertices: np.uint64) -> int:
    """By a greedy colouring. Singles form a clique, so there are no more of them than this."""
    colours = 0
    while vertices:
        colours += 1
        able = vertices
        while able:
            vertex = lowest_bit(able)
            vertices &= ~bit(vertex)
            able &= ~(levels.adjacent[vertex] | bit(vertex))
    return colours


@inline
def _descend(levels: Levels, level: int, b_vertex: int, partner: int) -> None:
    child, near = level + 1, levels.adjacent[b_vertex]
    levels.branch[level, 0], levels.branch[level, 1] = b_vertex, partner
    levels.registers[LEVEL] = child
    if partner == _OPEN:
        closed, pool = ZERO, levels.pool[level]
        levels.fixed[child] = levels.fixed[level] | bit(b_vertex)
    else:
        closed = bit(b_vertex) | bit(partner)
        pool = levels.pool[level] & (near | levels.adjacent[partner])
        levels.fixed[child] = levels.fixed[level] & ~bit(b_vertex)
    levels.open_classes[child] = levels.open_classes[level] - (partner != _OPEN)
    levels.free[child], levels.pool[child] = levels.free[level] & ~closed, pool
    # From now on every other class must see the new b-vertex.
    gone = closed | bit(b_vertex)
    while pool:
        vertex = lowest_bit(pool)
        pool &= pool - ONE
        helpful = ~gone if near & bit(vertex) else near & ~gone
        levels.partners[child, vertex] = levels.partners[level, vertex] & helpful
    levels.partners[child, b_vertex] = levels.partners[level, b_vertex]
    _tighten(levels, child)


@inline
def _retreat(levels: Levels) -> None:
    """Go back to the parent, and rule out there what was just tried."""
    levels.registers[LEVEL] -= 1
    level = levels.registers[LEVEL]
    if level < 0:
        return
    b_vertex, partner = levels.branch[level, 0], levels.branch[level, 1]
    if partner == _OPEN:
        levels.pool[level] &= ~bit(b_vertex)
        _tighten(levels, level)
    else:
        levels.partners[level, b_vertex] &= ~bit(partner)


@hot
def _tighten(levels: Levels, level: int) -> None:
    """Drop the b-vertices and the small classes that cannot see all the other open classes."""
    adjacent, free = levels.adjacent, levels.free[level]
    others = levels.open_classes[level] - 1
    pool = rest = levels.pool[level]
    homeless = free
    while rest and popcount(pool) > others:
        vertex = lowest_bit(rest)
        rest &= rest - ONE
        if popcount(adjacent[vertex] & free) < others:
            pool &= ~bit(vertex)
        else:
            homeless &= adjacent[vertex]
    # A vertex next to the whole pool could join no class.
    levels.pool[level] = rest = ZERO if homeless else pool
    while rest and popcount(pool) > others:
        vertex = lowest_bit(rest)
        rest &= rest - ONE
        kept = untried = levels.partners[level, vertex]
        while untried:
            partner = lowest_bit(untried)
            untried &= untried - ONE
            too_few = popcount((adjacent[vertex] | adjacent[partner]) & pool) < others
            kept ^= np.uint64(too_few) << np.uint64(partner)
        levels.partners[level, vertex] = kept


@inline
def _begin_test(levels: Levels, tester: Tester, level: int, open_b_vertices: np.uint64) -> None:
    """The closed classes take the first colours."""
    colour = 0
    for above in range(level):
        if levels.branch[above, 1] != _OPEN:
            levels.b_vertices[colour] = levels.branch[above, 0]
            colour += 1
    while open_b_vertices:
        levels.b_vertices[colour] = lowest_bit(open_b_vertices)
        open_b_vertices &= open_b_vertices - ONE
        colour += 1
    start_test(tester, levels.b_vertices)
    colour = 0
    for above in range(level):
        if levels.branch[above, 1] != _OPEN:
            close_class(tester, colour, levels.branch[above, 1])
            colour += 1
    levels.registers[TESTING] = True
