"""The MaxSAT bound: unit propagation finds sets of colour classes that no clique meets all of.

Each class is a soft clause: "the clique contains one of these vertices". Its literals (`members`)
are vertices, in the first `words` words, and relaxation literals, in one more word. The clauses of
each conflict get a common relaxation literal, which may satisfy only one of them.
docs/solvers/clique.md has the proof.

The clauses are stored side by side, so that one SIMD operation tests sixteen of them.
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
    """The clauses that are not yet satisfied."""
    saved: Words
    """`waiting` as it was before a lookahead."""
    conflict: Words
    """The classes that the latest refutation rests on."""
    lost: Words
    """The falsified literals that conflict analysis has to trace back."""
    forced: Words
    """The clause that was satisfied in each step."""
    alive: Words
    """The literals that are not yet falsified, before each step."""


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
    """Whether `vertex` is a failed literal. If so, `conflict` holds the clauses that show it."""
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
    """Look for a binary clause both of whose literals lead to a conflict."""
    tries = LOOKAHEADS
    for chunk in range(clauses.chunks):
        clauses.saved[chunk] = clauses.waiting[chunk]
    for chunk in range(clauses.chunks):
        pairs = _short_clauses(clauses, classes, chunk, steps, 2) & clauses.saved[chunk]
        while pairs and tries:
            pair = 64 * chunk + lowest_bit(pairs)
            member = -1
            for failures in range(2):
                for other in range(clauses.chunks):
                    clauses.waiting[other] = clauses.saved[other]
                    clauses.conflict[other] = clauses.conflict[other] if failures else ZERO
                clauses.waiting[chunk] ^= bit(pair)
                member = _live_literal(clauses, pair, steps, member)
                _satisfy(clauses, pair, member, steps)
                if _propagate(clauses, classes, steps + 1) >= 0:
                    break
                if failures:
                    return True
            pairs &= pairs - ONE
            tries -= 1
    return False


@inline
def _propagate(clauses: Clauses, classes: int, steps: int) -> int:
    """Satisfy each unit clause. Returns the number of steps so far, or -1 on a conflict."""
    before = -1
    while before < steps:
        before = steps
        for chunk in range(clauses.chunks):
            units = _short_clauses(clauses, classes, chunk, steps, 1) & clauses.waiting[chunk]
            clauses.waiting[chunk] ^= units
            while units:
                unit = 64 * chunk + lowest_bit(units)
                member = _live_literal(clauses, unit, steps, -1)
                if member < 0:
                    _analyse_conflict(clauses, unit, steps)
                    return -1
                _satisfy(clauses, unit, member, steps)
                steps += 1
                units &= units - ONE
    return steps


@inline
def _short_clauses(clauses: Clauses, classes: int, chunk: int, step: int, limit: int) -> np.uint64:
    """A chunk's clauses with at most `limit` live literals. Bits past the last are arbitrary."""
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
def _live_literal(clauses: Clauses, clause: int, step: int, excluded: int) -> int:
    """A member of the class that is alive, other than `excluded`, or -1."""
    alive, found = at(clauses.alive, step * (clauses.words + 1)), -1
    for word in range(clauses.words + 1):
        bits = clauses.members[64 * word * clauses.chunks + clause] & alive[word]
        bits &= ~bit(excluded) if word == excluded >> 6 else ~ZERO
        found = 64 * word + lowest_bit(bits) if bits else found
    return found


@inline
def _satisfy(clauses: Clauses, clause: int, member: int, step: int) -> None:
    """Set a literal. A vertex falsifies its non-neighbours; a relaxation literal is used up."""
    words = clauses.words
    before, after = (
        at(clauses.alive, step * (words + 1)),
        at(clauses.alive, (step + 1) * (words + 1)),
    )
    is_relaxation = member >= 64 * words
    row = before if is_relaxation else at(clauses.rows, member * words)
    for word in range(words):
        after[word] = before[word] & row[word]
    after[words] = before[words] & ~(bit(member) if is_relaxation else ZERO)
    clauses.forced[step] = clause


@inline
def _analyse_conflict(clauses: Clauses, emptied: int, steps: int) -> None:
    """Add to `conflict` the empty clause and the clauses that falsified its literals."""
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
