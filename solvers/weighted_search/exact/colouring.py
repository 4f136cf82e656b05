"""The weighted colouring bound, which may split a vertex's weight over several colours.

Each colour is an independent set with a *share*, and a vertex is *covered* once the shares of its
colours add up to its weight. A clique meets a colour at most once, so a clique of covered vertices
weighs at most the sum of all shares. With that sum held to `budget`, every heavier clique has a
vertex that is left uncovered, and only those need to be branched on.

After Tavares, "Algoritmos exatos para problema da clique máxima ponderada".
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, lowest_bit, remove
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.weighted_search.exact.neighbourhood import Neighbourhood
from boundbook.solvers.weighted_search.exact.single_word import Narrow


class ColouringScratch(NamedTuple):
    """Scratch space."""

    residual: Ints
    """The part of each vertex's weight that no colour covers yet."""
    members: Vertices
    pending: Words
    free: Words


def new_colouring_scratch(local: Neighbourhood) -> ColouringScratch:
    words = local.rows.shape[1]
    return ColouringScratch(
        scratch(64 * words, np.int64),
        scratch(64 * words, np.int32),
        scratch(words, np.uint64),
        scratch(words, np.uint64),
    )


@hot
def cover(
    local: Neighbourhood,
    candidates: Words,
    words: int,
    budget: int,
    colouring: ColouringScratch,
    uncovered: Words,
) -> int:
    """Fill `uncovered`, and return the part of the budget, which is at least 0, that is left."""
    # Given a constant width, the compiler unrolls the loops over words.
    if words == 2:
        return _cover(local, candidates, min(words, 2), budget, colouring, uncovered)
    if words == 3:
        return _cover(local, candidates, min(words, 3), budget, colouring, uncovered)
    if words == 4:
        return _cover(local, candidates, min(words, 4), budget, colouring, uncovered)
    return _cover(local, candidates, words, budget, colouring, uncovered)


@inline
def _cover(
    local: Neighbourhood,
    candidates: Words,
    words: int,
    budget: int,
    colouring: ColouringScratch,
    uncovered: Words,
) -> int:
    residual, members, pending, free = colouring
    for word in range(words):
        rest = candidates[word]
        pending[word] = uncovered[word] = 0
        while rest:
            column = 64 * word + lowest_bit(rest)
            rest &= rest - ONE
            residual[column] = local.weights[column]
            if residual[column]:
                uncovered[word] |= bit(column)
                pending[word] |= bit(column)
    while budget:
        size, share = 0, budget
        for word in range(words):
            free[word] = pending[word]
        for word in range(words):
            rest = free[word]
            while rest:
                vertex = np.uint64(64 * word + lowest_bit(rest))
                rest &= rest - ONE
                if residual[vertex] > budget:
                    remove(pending, int(vertex))
                    continue
                members[size] = vertex
                size += 1
                share = min(share, residual[vertex])
                rest &= ~local.rows[vertex, word]
                for later in range(word + 1, words):
                    free[later] &= ~local.rows[vertex, later]
        if size == 0:
            break
        budget -= share
        for member in members[:size]:
            residual[np.uint32(member)] -= share
            paid = bit(member) if residual[np.uint32(member)] == 0 else ZERO
            pending[np.uint32(member >> 6)] ^= paid
            uncovered[np.uint32(member >> 6)] ^= paid
    return budget


@inline
def uncovered_in(narrow: Narrow, candidates: np.uint64, budget: int, residual: Ints) -> np.uint64:
    """`cover` for a narrow subgraph."""
    rest, pending, hopeless = candidates, ZERO, ZERO
    while rest:
        vertex = lowest_bit(rest)
        rest &= rest - ONE
        residual[vertex] = narrow.weights[vertex]
        pending |= bit(vertex) if residual[vertex] else ZERO
    while budget and pending:
        free, colour, share = pending, ZERO, budget
        while free:
            vertex = lowest_bit(free)
            free &= free - ONE
            if residual[vertex] > budget:
                hopeless |= bit(vertex)
                pending ^= bit(vertex)
                continue
            colour |= bit(vertex)
            share = min(share, residual[vertex])
            free &= ~narrow.rows[vertex]
        budget -= share
        while colour:
            vertex = lowest_bit(colour)
            colour &= colour - ONE
            residual[vertex] -= share
            pending ^= ZERO if residual[vertex] else bit(vertex)
    return pending | hopeless
