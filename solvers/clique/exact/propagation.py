"""Unit propagation over colour classes, which shows that no clique meets all of some classes.

A class is a clause: "the clique takes one of my members". Its members are vertices, in the first
`words` words, and excuses, in one more word. Each conflict found gives its classes a common
excuse, which only one of them may use. docs/solvers/clique.md has the argument.

The classes lie side by side, one in each lane, so that sixteen are tested at once.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Words
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, lowest_bit
from boundbook.solvers.kernels.jit import inline
from boundbook.solvers.kernels.pointers import at
from boundbook.solvers.kernels.sets import low_bits, signed
from boundbook.solvers.kernels.simd import LANES, at_most, load, popcounts, spread

LOOKAHEADS = 2
"""How many classes with two members left are tried both ways before a vertex is given up."""


class Clauses(NamedTuple):
    """Pointers into one scratch array. A set of classes takes `chunks` words."""

    rows: Words
    words: int
    chunks: int
    members: Words
    """Word w of class c is at `w * 64 * chunks + c`."""
    waiting: Words
    """The classes from which nothing has been taken yet."""
    saved: Words
    """`waiting` as it was before a lookahead."""
    conflict: Words
    """The classes that the latest refutation rests on."""
    lost: Words
    """The members whose loss is to be explained."""
    forced: Words
    """The class that was served in each step."""
    alive: Words
    """The members that could still be taken before each step."""


def clause_words(words: int, chunks: int) -> int:
    return (words + 1) * (128 * chunks + 2) + 67 * chunks


@inline
def lay_out(scratch: Words, rows: Words, words: int, chunks: int) -> tuple[Clauses, Words]:
    """The clauses in the first `clause_words` of `scratch`, and the rest of it."""
    waiting = at(scratch, (words + 1) * 64 * chunks)
    saved, conflict, lost = at(waiting, chunks), at(waiting, 2 * chunks), at(waiting, 3 * chunks)
    forced = at(lost, words + 1)
    alive = at(forced, 64 * chunks)
    clauses = Clauses(rows, words, chunks, scratch, waiting, saved, conflict, lost, forced, alive)
    return clauses, at(alive, (words + 1) * (64 * chunks + 1))


@inline
def refute(clauses: Clauses, classes: int, vertex: int) -> bool:
    """Whether no clique with `vertex` serves all classes. If so, `conflict` says which it fails."""
    words = clauses.words
    for word in range(words):
        clauses.alive[word] = clauses.rows[vertex * words + word]
    clauses.alive[words] = ~ZERO
    for chunk in range(clauses.chunks):
        clauses.waiting[chunk] = low_bits(classes - 64 * chunk)
        clauses.conflict[chunk] = ZERO
    steps = _propagate(clauses, classes, 0)
    return steps < 0 or _look_ahead(clauses, classes, steps)


@inline
def _look_ahead(clauses: Clauses, classes: int, steps: int) -> bool:
    """Seek a class with two members left that both lead to a conflict."""
    tries = LOOKAHEADS
    for chunk in range(clauses.chunks):
        clauses.saved[chunk] = clauses.waiting[chunk]
    for chunk in range(clauses.chunks):
        pairs = _scarce(clauses, classes, chunk, steps, 2) & clauses.saved[chunk]
        while pairs and tries:
            pair = 64 * chunk + lowest_bit(pairs)
            member = -1
            for failures in range(2):
                for other in range(clauses.chunks):
                    clauses.waiting[other] = clauses.saved[other]
                    clauses.conflict[other] = clauses.conflict[other] if failures else ZERO
                clauses.waiting[chunk] ^= bit(pair)
                member = _survivor(clauses, pair, steps, member)
                _serve(clauses, pair, member, steps)
                if _propagate(clauses, classes, steps + 1) >= 0:
                    break
                if failures:
                    return True
            pairs &= pairs - ONE
            tries -= 1
    return False


@inline
def _propagate(clauses: Clauses, classes: int, steps: int) -> int:
    """Serve each class that has one member left. Returns the steps so far, or -1 on a conflict."""
    before = -1
    while before < steps:
        before = steps
        for chunk in range(clauses.chunks):
            units = _scarce(clauses, classes, chunk, steps, 1) & clauses.waiting[chunk]
            clauses.waiting[chunk] ^= units
            while units:
                unit = 64 * chunk + lowest_bit(units)
                member = _survivor(clauses, unit, steps, -1)
                if member < 0:
                    _explain(clauses, unit, steps)
                    return -1
                _serve(clauses, unit, member, steps)
                steps += 1
                units &= units - ONE
    return steps


@inline
def _scarce(clauses: Clauses, classes: int, chunk: int, step: int, limit: int) -> np.uint64:
    """The classes of a chunk with at most `limit` members alive, and noise beyond the last."""
    alive, found = at(clauses.alive, step * (clauses.words + 1)), ZERO
    first = 0
    while first < min(64, classes - 64 * chunk):
        counts = spread(ZERO)
        for word in range(clauses.words + 1):
            members = load(at(clauses.members, 64 * (word * clauses.chunks + chunk) + first))
            counts = counts + popcounts(members & spread(alive[word]))
        found |= at_most(counts, limit) << np.uint64(first)
        first += LANES
    return found


@inline
def _survivor(clauses: Clauses, clause: int, step: int, excluded: int) -> int:
    """A member of the class that is alive, other than `excluded`, or -1."""
    alive, found = at(clauses.alive, step * (clauses.words + 1)), -1
    for word in range(clauses.words + 1):
        bits = clauses.members[64 * word * clauses.chunks + clause] & alive[word]
        bits &= ~bit(excluded) if word == excluded >> 6 else ~ZERO
        found = 64 * word + lowest_bit(bits) if bits else found
    return found


@inline
def _serve(clauses: Clauses, clause: int, member: int, step: int) -> None:
    """Take a member. A vertex rules out its non-neighbours, and an excuse only itself."""
    words = clauses.words
    before, after = (
        at(clauses.alive, step * (words + 1)),
        at(clauses.alive, (step + 1) * (words + 1)),
    )
    is_excuse = member >= 64 * words
    row = before if is_excuse else at(clauses.rows, member * words)
    for word in range(words):
        after[word] = before[word] & row[word]
    after[words] = before[words] & ~(bit(member) if is_excuse else ZERO)
    clauses.forced[step] = clause


@inline
def _explain(clauses: Clauses, emptied: int, steps: int) -> None:
    """Add to `conflict` the emptied class and, going back, those whose service led to that."""
    width, stride = clauses.words + 1, 64 * clauses.chunks
    clauses.conflict[emptied >> 6] |= bit(emptied)
    for word in range(width):
        clauses.lost[word] = clauses.members[word * stride + emptied]
    while steps:
        steps -= 1
        alive, ruled_out = at(clauses.alive, steps * width), ZERO
        for word in range(width):
            ruled_out |= clauses.lost[word] & (alive[word] ^ alive[width + word])
        clause, involved = signed(clauses.forced[steps]), ~ZERO if ruled_out else ZERO
        clauses.conflict[clause >> 6] |= bit(clause) & involved
        for word in range(width):
            clauses.lost[word] |= clauses.members[word * stride + clause] & involved
