"""Candidates that some largest clique is sure to contain, so that no other branch is needed."""

from boundbook.solvers.arrays import Words
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, lowest_bit
from boundbook.solvers.kernels.jit import inline
from boundbook.solvers.kernels.pointers import at
from boundbook.solvers.kernels.sets import count_common


@inline
def dominating_vertex(rows: Words, words: int, candidates: Words, size: int, first: int) -> int:
    """A candidate with at most two non-neighbours, of which a clique can have one only, or -1.

    Such a vertex can take the place of that one in any clique. The search goes round from the word
    `first`: these vertices come in long runs, and those just passed over are the least likely.
    """
    for step in range(words):
        word = first + step - (words if first + step >= words else 0)
        bits = candidates[word]
        while bits:
            vertex = 64 * word + lowest_bit(bits)
            apart = size - 1 - count_common(at(rows, vertex * words), candidates, words)
            if apart < 2 or (apart == 2 and _exclude_each_other(rows, words, candidates, vertex)):
                return vertex
            bits &= bits - ONE
    return -1


@inline
def _exclude_each_other(rows: Words, words: int, candidates: Words, vertex: int) -> bool:
    """Whether the two non-neighbours of a vertex are not adjacent."""
    first = second = -1
    for word in range(words):
        bits = candidates[word] & ~rows[vertex * words + word]
        bits ^= bit(vertex) if word == vertex >> 6 else ZERO
        while bits:
            first, second = second, 64 * word + lowest_bit(bits)
            bits &= bits - ONE
    return not rows[first * words + (second >> 6)] & bit(second)
