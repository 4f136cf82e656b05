"""Chooses the branching vertices of a node, by the colouring and MaxSAT bounds."""

import numpy as np

from boundbook.solvers.arrays import Words
from boundbook.solvers.clique.exact.propagation import Clauses, clause_words, lay_out, refute
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, lowest_bit, popcount
from boundbook.solvers.kernels.jit import inline
from boundbook.solvers.kernels.pointers import at
from boundbook.solvers.kernels.sets import copy, count, take_independent_set

SPARE_CLASSES = 24
"""There is room for at least this many classes beyond the allowed ones."""
FAILURES = 3
"""Propagation ends with the class in which this many vertices have led to no conflict."""
# As literals these would each have a type of their own, and Numba would compile everything anew.
_ONE_WORD, _TWO_WORDS, _THREE_WORDS = np.array([1, 2, 3], np.int64)


def scratch_words(n: int, words: int) -> int:
    chunks = (n + SPARE_CLASSES) // 64 + 1
    return clause_words(words, chunks) + 2 * words + chunks


@inline
def choose_branches(rows: Words, words: int, allowed: int, branches: Words, scratch: Words) -> int:
    """Remove from `branches` a set without a clique of more than `allowed`; count what is left."""
    chunks = (allowed + SPARE_CLASSES) // 64 + 1
    # Most nodes are narrow. These copies, compiled for constant sizes, have no loops over words.
    if chunks == 1 and words == 1:
        return _choose(rows, _ONE_WORD, _ONE_WORD, allowed, branches, scratch)
    if chunks == 1 and words == 2:
        return _choose(rows, _TWO_WORDS, _ONE_WORD, allowed, branches, scratch)
    if chunks == 1 and words == 3:
        return _choose(rows, _THREE_WORDS, _ONE_WORD, allowed, branches, scratch)
    return _choose(rows, words, chunks, allowed, branches, scratch)


@inline
def _choose(
    rows: Words, words: int, chunks: int, allowed: int, branches: Words, scratch: Words
) -> int:
    clauses, group = lay_out(scratch, rows, words, chunks)
    untested, core = at(group, words), at(group, 2 * words)
    left = count(branches, words)
    for colour in range(allowed):
        left -= take_independent_set(rows, words, branches, group)
        if left == 0:
            return 0
        _set_class(clauses, colour, group, ZERO)
    if allowed < 2:
        return left

    copy(untested, branches, words)
    classes, failures, to_test = allowed, 0, left
    while to_test and failures < FAILURES and classes < min(64 * chunks, allowed + 64):
        size = take_independent_set(rows, words, untested, group)
        to_test -= size
        if size == left and classes == allowed:
            left = size = _trade_for_smallest_class(clauses, classes, group, size)
            copy(branches, group, words)
        refuted = _keep_refuted(clauses, classes, group, core)
        failures += size - refuted
        if refuted:
            _add_class(clauses, classes, group, core, bit(classes - allowed))
            for word in range(words):
                branches[word] ^= group[word]
            left -= refuted
            classes += 1
    return left


@inline
def _set_class(clauses: Clauses, clause: int, vertices: Words, relaxations: np.uint64) -> None:
    stride = 64 * clauses.chunks
    for word in range(clauses.words):
        clauses.members[word * stride + clause] = vertices[word]
    clauses.members[clauses.words * stride + clause] = relaxations


@inline
def _trade_for_smallest_class(clauses: Clauses, classes: int, group: Words, size: int) -> int:
    """With just one class too many, any may be the one to branch on."""
    stride, smallest = 64 * clauses.chunks, -1
    for clause in range(classes):
        members = 0
        for word in range(clauses.words):
            members += popcount(clauses.members[word * stride + clause])
        if members < size:
            smallest, size = clause, members
    if smallest >= 0:
        for word in range(clauses.words):
            cell = word * stride + smallest
            group[word], clauses.members[cell] = clauses.members[cell], group[word]
    return size


@inline
def _keep_refuted(clauses: Clauses, classes: int, group: Words, core: Words) -> int:
    """Leave in `group` the vertices that are refuted, and in `core` the classes that did it."""
    refuted = 0
    for chunk in range(clauses.chunks):
        core[chunk] = ZERO
    for word in range(clauses.words):
        bits = group[word]
        while bits:
            vertex = 64 * word + lowest_bit(bits)
            if refute(clauses, classes, vertex):
                refuted += 1
                for chunk in range(clauses.chunks):
                    core[chunk] |= clauses.conflict[chunk]
            else:
                group[word] ^= bit(vertex)
            bits &= bits - ONE
    return refuted


@inline
def _add_class(
    clauses: Clauses, clause: int, group: Words, core: Words, relaxation: np.uint64
) -> None:
    """No clique meets both `group` and all of `core`, so they share a relaxation literal."""
    _set_class(clauses, clause, group, relaxation)
    relaxations = at(clauses.members, 64 * clauses.chunks * clauses.words)
    for chunk in range(clauses.chunks):
        bits = core[chunk]
        while bits:
            relaxations[64 * chunk + lowest_bit(bits)] |= relaxation
            bits &= bits - ONE
