"""Kernels that colour a whole graph."""

from typing import NamedTuple

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, lowest_bit
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.pointers import at
from boundbook.solvers.kernels.random import below
from boundbook.solvers.kernels.sets import copy, count, count_common, nth


class Peeling(NamedTuple):
    """A colouring under way, in which each class is a large independent set of what was left."""

    rows: Words
    uncoloured: Words
    order: Ints
    """The coloured vertices, class by class."""
    trial: Ints
    fitting: Words
    random: Words


@hot
def first_fit(rows: Words, order: Ints, colours: Ints, blocked: Words) -> int:
    """Give each vertex in turn the lowest colour it can have. Returns the number of colours.

    `blocked` is scratch, as large as `rows`.
    """
    words, used = rows.shape[1], 0
    for vertex in order:
        colour, cells = 0, at(blocked, vertex >> 6)
        while colour < used and cells[colour * words] & bit(vertex):
            colour += 1
        neighbours, row = at(blocked, colour * words), at(rows, vertex * words)
        for word in range(words):
            neighbours[word] = row[word] | (neighbours[word] if colour < used else ZERO)
        colours[vertex], used = colour, max(used, colour + 1)
    return used


@hot
def peel(peeling: Peeling, tries: int, work: int, stop: Ints) -> int:
    """Add classes, each the largest of so many tries, for about `work`. Returns the work done."""
    n, words = peeling.rows.shape
    uncoloured, spent = at(peeling.uncoloured, 0), 0
    left = count(uncoloured, words)
    while left and spent < work:
        chosen, largest = at(peeling.order, n - left), 0
        for attempt in range(min(tries, left)):
            if stopped(stop):
                return spent
            first = nth(uncoloured, attempt if tries >= left else below(peeling.random, left))
            size, cost = _grow(peeling, first, stop)
            spent += cost
            if size > largest:
                largest = size
                for index in range(size):
                    chosen[index] = peeling.trial[index]
        for index in range(largest):
            uncoloured[chosen[index] >> 6] ^= bit(chosen[index])
        left -= largest
    return spent


@inline
def _grow(peeling: Peeling, vertex: int, stop: Ints) -> tuple[int, int]:
    """An independent set in `trial`, by adding what rules out least. Returns its size and cost.

    In a matrix that is mostly empty, one set can take cubic time.
    """
    words, fitting = peeling.rows.shape[1], at(peeling.fitting, 0)
    copy(fitting, at(peeling.uncoloured, 0), words)
    size = looks = 0
    while vertex >= 0 and not stopped(stop):
        peeling.trial[size] = vertex
        size += 1
        fitting[vertex >> 6] ^= bit(vertex)
        for word in range(words):
            fitting[word] &= ~at(peeling.rows, vertex * words)[word]
        vertex, fewest = -1, len(peeling.rows)
        for word in range(words):
            bits = fitting[word]
            while bits and fewest:
                other = 64 * word + lowest_bit(bits)
                ruled_out = count_common(at(peeling.rows, other * words), fitting, words)
                if ruled_out < fewest:
                    vertex, fewest = other, ruled_out
                bits &= bits - ONE
                looks += 1
    return size, (looks + 4 * size) * (4 + words // 3)
