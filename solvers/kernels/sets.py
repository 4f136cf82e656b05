"""Bitsets of a given width, in arrays or behind pointers.

Where `words` is a constant, the compiler removes the loops.
"""

import numpy as np

from boundbook.solvers.arrays import Words
from boundbook.solvers.kernels.bits import ONE, ZERO, lowest_bit, popcount
from boundbook.solvers.kernels.jit import inline


def everything(n: int, words: int) -> Words:
    """The bitset of the vertices 0..n-1."""
    return np.packbits(np.arange(64 * words) < n, bitorder="little").view("<u8")


@inline
def signed(word: np.uint64) -> int:
    """A word that holds a number. Numba makes a float of any sum of signed and unsigned."""
    return np.int64(word)  # type: ignore[return-value]


@inline
def low_bits(count: int) -> np.uint64:
    """The lowest `count` bits of a word; none or all where `count` is out of range."""
    return ~ZERO if count >= 64 else (ONE << np.uint64(max(count, 0))) - ONE


@inline
def copy(target: Words, source: Words, words: int) -> None:
    for word in range(words):
        target[word] = source[word]


@inline
def count(bitset: Words, words: int) -> int:
    total = 0
    for word in range(words):
        total += popcount(bitset[word])
    return total


@inline
def count_common(first: Words, second: Words, words: int) -> int:
    total = 0
    for word in range(words):
        total += popcount(first[word] & second[word])
    return total


@inline
def nth(bitset: Words, skipped: int) -> int:
    """The member that has `skipped` smaller ones. It must exist."""
    word = 0
    while popcount(bitset[word]) <= skipped:
        skipped -= popcount(bitset[word])
        word += 1
    bits = bitset[word]
    for _ in range(skipped):
        bits &= bits - ONE
    return 64 * word + lowest_bit(bits)


@inline
def take_independent_set(rows: Words, words: int, pool: Words, taken: Words) -> int:
    """Move the greedy independent set of `pool`, lowest vertices first, to `taken`.

    Returns its size.
    """
    size = 0
    for word in range(words):
        taken[word] = pool[word]
    for word in range(words):
        fitting, chosen = taken[word], ZERO
        while fitting:
            row = (64 * word + lowest_bit(fitting)) * words
            rest = fitting & (fitting - ONE)
            chosen |= fitting ^ rest
            fitting = rest & ~rows[row + word]
            for later in range(word + 1, words):
                taken[later] &= ~rows[row + later]
        taken[word] = chosen
        pool[word] ^= chosen
        size += popcount(chosen)
    return size
