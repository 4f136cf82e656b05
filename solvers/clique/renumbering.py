"""Orders of a set of vertices, and the adjacency matrix of the set in such an order."""

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.kernels.bits import ONE, ZERO, lowest_bit
from boundbook.solvers.kernels.jit import inline
from boundbook.solvers.kernels.pointers import at
from boundbook.solvers.kernels.sets import count_common, signed
from boundbook.solvers.kernels.simd import (
    LANES,
    least,
    load,
    minimum,
    only,
    spread,
    store,
    transpose,
)

_DEGREE = np.uint64(1 << 32)
_LAST_VERTEX = (1 << 32) - 1
_GONE = np.uint64(1 << 63)


@inline
def list_members(bitset: Words, words: int, order: Ints) -> int:
    size = 0
    for word in range(words):
        bits = bitset[word]
        while bits:
            order[size] = 64 * word + lowest_bit(bits)
            size += 1
            bits &= bits - ONE
    return size


@inline
def sort_by_degeneracy(
    rows: Words, words: int, bitset: Words, order: Ints, size: int, keys: Words
) -> None:
    """Sort the listed members of `bitset`: each has the least degree among those up to it.

    Ties keep their order. `keys` is scratch, 64 words for each word of a row.
    """
    for vertex in range(64 * words):
        keys[vertex] = _GONE
    smallest = _GONE
    for index in range(size):
        vertex = order[index]
        degree = count_common(at(rows, vertex * words), bitset, words)
        keys[vertex] = (degree << 32) + _LAST_VERTEX - vertex
        smallest = min(smallest, keys[vertex])
    for index in range(size - 1, -1, -1):
        vertex = order[index] = _LAST_VERTEX - (signed(smallest) & _LAST_VERTEX)
        keys[vertex] = _GONE
        lowest = spread(_GONE)
        for word in range(words):
            neighbours = rows[vertex * words + word]
            for first in range(0, 64, LANES):
                cells = at(keys, 64 * word + first)
                lowered = load(cells) - only(spread(_DEGREE), neighbours >> np.uint64(first))
                store(cells, lowered)
                lowest = minimum(lowest, lowered)
        smallest = least(lowest)


@inline
def renumber(rows: Words, words: int, order: Ints, size: int, target: Words, strip: Words) -> None:
    """Write the matrix in which `order[i]` is vertex i, as narrow as can be.

    The matrix is symmetric, so 64 chosen rows, transposed, give one word of every new row.
    `strip` is scratch, 64 words for each word of a row.
    """
    narrow = (size + 63) >> 6
    for block in range(narrow):
        chosen = min(64, size - 64 * block)
        for word in range(words):
            square = at(strip, 64 * word)
            for index in range(chosen):
                square[index] = rows[order[64 * block + index] * words + word]
            for index in range(chosen, 64):
                square[index] = ZERO
            transpose(square)
        for index in range(size):
            target[index * narrow + block] = strip[order[index]]
