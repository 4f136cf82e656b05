"""Separation of violated cliques, with its local search (Pereira, section 3.3.1)."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Vertices, Words
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import ONE, add, adjacency_bits, lowest_bit, remove, words_for
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import new_state, next_word
from boundbook.solvers.kernels.sets import count_common, signed

NONE = -1
SUPPORT, EVERYONE, COMMON, NEARLY, RIVALS = range(5)
"""The rows of `Separator.sets`. `COMMON` is adjacent to the whole clique, `NEARLY` to all but one
member, and `RIVALS` to all but a given one."""


class Separator(NamedTuple):
    rows: Words
    sets: Words
    found: Vertices
    random: Words


def new_separator(graph: Graph, rng: np.random.Generator) -> Separator:
    sets = np.zeros((5, words_for(graph.n)), np.uint64)
    # Bits past the last vertex are harmless: two members' rows are applied before it is read.
    sets[EVERYONE] = ~sets[EVERYONE]
    return Separator(adjacency_bits(graph), sets, np.zeros(graph.n, np.int32), new_state(rng))


@hot
def set_support(separator: Separator, chosen: Bools) -> None:
    support = separator.sets[SUPPORT]
    for word in range(len(support)):
        support[word] = 0
    for vertex in range(len(chosen)):
        if chosen[vertex]:
            add(support, vertex)


@hot
def violated_clique(separator: Separator) -> int:
    """Put a maximal clique with two or more support vertices in `found`, and give its size, or 0.

    Those vertices leave the support, so that the next call finds another.
    """
    size = 0
    for allowed in (SUPPORT, EVERYONE):
        size = _enlarge(separator, separator.sets[allowed], size)
        if size < 2:
            return 0
    for vertex in separator.found[:size]:
        remove(separator.sets[SUPPORT], vertex)
    return size


@inline
def _enlarge(separator: Separator, allowed: Words, fixed: int) -> int:
    """Add to the first `fixed` members greedily, and swap later ones one for two."""
    rows, sets, clique, random = separator
    common, nearly = sets[COMMON], sets[NEARLY]
    size = fixed
    while True:
        for word in range(len(common)):
            common[word], nearly[word] = allowed[word], 0
        for member in clique[:size]:
            _narrow(common, nearly, rows[member])
        while True:
            vertex, _ = _highest_degree(rows, common, random)
            if vertex == NONE:
                break
            clique[size] = vertex
            size += 1
            _narrow(common, nearly, rows[vertex])
        if not _swap_one_for_two(separator, fixed, size):
            return size


@inline
def _swap_one_for_two(separator: Separator, fixed: int, size: int) -> bool:
    """Replace a member by a vertex that has a neighbour in `RIVALS`, which can then be added."""
    rows, sets, clique, random = separator
    nearly, rivals = sets[NEARLY], sets[RIVALS]
    for place in range(fixed, size):
        row = rows[clique[place]]
        for word in range(len(rivals)):
            rivals[word] = nearly[word] & ~row[word]
        vertex, degree = _highest_degree(rows, rivals, random)
        if degree > 0:
            clique[place] = vertex
            return True
    return False


@inline
def _narrow(common: Words, nearly: Words, row: Words) -> None:
    for word in range(len(row)):
        nearly[word] = (nearly[word] & row[word]) | (common[word] & ~row[word])
        common[word] &= row[word]


@hot
def _highest_degree(rows: Words, among: Words, random: Words) -> tuple[int, int]:
    """The vertex with the most neighbours in a set, and their number. Ties fall at random."""
    best, best_score = NONE, -1
    for word in range(len(among)):
        left = among[word]
        while left:
            vertex = 64 * word + lowest_bit(left)
            left &= left - ONE
            degree = count_common(rows[vertex], among, len(among))
            score = degree << 16 | signed(next_word(random) >> np.uint64(48))
            if score > best_score:
                best, best_score = vertex, score
    return best, best_score >> 16
