"""The moves of the tabu search: ADD, SWAP and DROP.

Each vertex has two counts: the members of the clique that it is not adjacent to, and the times
that it has entered the clique. Both are stored as one bitset for each binary digit, so a move
updates and compares those of 1,024 vertices at once, however many candidates it has.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, highest_bit, lowest_bit
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.pointers import at
from boundbook.solvers.kernels.random import below, next_word
from boundbook.solvers.kernels.sets import signed
from boundbook.solvers.kernels.simd import LANES, at_most, least, load, only, spread, store

# The cells of `TabuState.state`.
SIZE, MOVES, EPISODE_END = range(3)

TENURE = 7
"""A vertex that leaves is tabu for between this many moves and twice as many."""
RING_SIZE = 16
"""The length of the ring buffer of expiring tabus. It exceeds the longest tenure."""
_ALL_LANES = np.uint64((1 << LANES) - 1)
_NO_CANDIDATE = np.uint64(1 << 32)


class TabuState(NamedTuple):
    """Every bitset is a multiple of 16 words wide. Vertex n is a sentinel for "no vertex"."""

    non_neighbours: Words
    """The non-neighbours of each vertex. Row n is an all-zero sentinel."""
    state: Ints
    clique: Ints
    place: Ints
    """Where each member stands in `clique`."""
    outside: Words
    free: Words
    """The vertices outside the clique that are not tabu."""
    released: Words
    """The vertices whose tabu ends with each move, modulo `RING_SIZE`."""
    missing: Words
    """The digits of each vertex's number of non-neighbours in the clique."""
    addable: Words
    swappable: Words
    visits: Words
    """The digits of the number of times that each vertex has entered."""
    tied: Words
    random: Words


@hot
def advance(position: TabuState, best: int, depth: int, end: int, stop: Ints) -> None:
    """Move on until move `end`, or until the clique is maximal and larger than `best`.

    It starts afresh, from the least visited vertex, about every `depth` moves.
    """
    state, no_vertex = at(position.state, 0), len(position.place)
    while True:
        leaving = no_vertex
        aspires = state[SIZE] >= best
        entering = _choose(
            position, position.addable, position.outside if aspires else position.free
        )
        if entering == no_vertex:
            if state[SIZE] > best:
                return
            if state[MOVES] >= state[EPISODE_END]:
                _restart(position)
                state[EPISODE_END] = state[MOVES] + depth
                continue
            entering = _choose(position, position.swappable, position.free)
            if entering != no_vertex:
                leaving = _swap_partner(position, entering)
            elif state[SIZE]:
                leaving = position.clique[below(position.random, state[SIZE])]
        if leaving != no_vertex:
            _leave(position, leaving, TENURE + below(position.random, TENURE + 1))
        if entering != no_vertex:
            _enter(position, entering)
        _recount(position, entering, leaving)
        if state[MOVES] >= end or stopped(stop):
            return


@inline
def _restart(position: TabuState) -> None:
    for index in range(position.state[SIZE]):
        vertex = position.clique[index]
        position.outside[vertex >> 6] |= bit(vertex)
    position.state[SIZE] = 0
    for word in range(len(position.outside)):
        position.free[word] = position.addable[word] = position.outside[word]
    for cell in range(position.missing.size):
        at(position.missing, 0)[cell] = ZERO
    for cell in range(position.released.size):
        at(position.released, 0)[cell] = ZERO


@inline
def _choose(position: TabuState, candidates: Words, eligible: Words) -> int:
    """The eligible candidate with the fewest visits. Ties are broken at random."""
    words, chosen, lowest = len(candidates), len(position.place), _NO_CANDIDATE
    for first in range(0, words, LANES):
        tied = load(at(candidates, first)) & load(at(eligible, first))
        empty = at_most(tied, 0)
        if empty == _ALL_LANES:
            continue
        # From the highest digit down, each word keeps its vertices with a 0 there, if it has any.
        visits = only(spread(_NO_CANDIDATE), empty)
        for digit in range(len(position.visits) - 1, -1, -1):
            lower = tied & ~load(at(position.visits, digit * words + first))
            none_lower = at_most(lower, 0)
            tied = lower | only(tied, none_lower)
            visits = visits | only(spread(ONE << np.uint64(digit)), none_lower)
        fewest, chance = least(visits), next_word(position.random)
        key = fewest << np.uint64(16) | chance >> np.uint64(48)
        if key < lowest:
            # Four copies of the mask fill a word, so that going round it is fair to all lanes.
            lanes = at_most(visits, signed(fewest)) * np.uint64(0x0001_0001_0001_0001)
            lane = _any_bit(lanes, chance) % LANES
            store(at(position.tied, 0), tied)
            chosen = 64 * (first + lane) + _any_bit(position.tied[lane], chance >> np.uint64(6))
            lowest = key
    return chosen


@inline
def _any_bit(word: np.uint64, chance: np.uint64) -> int:
    """The first bit from a random place on, going round."""
    onward = word & ~ZERO << (chance & np.uint64(63))
    return lowest_bit(onward if onward else word)


@inline
def _swap_partner(position: TabuState, vertex: int) -> int:
    """The one member that a swappable vertex is not adjacent to."""
    row, outside = (
        at(position.non_neighbours, vertex * len(position.outside)),
        at(position.outside, 0),
    )
    first = 0
    while True:
        occupied = at_most(load(at(row, first)) & ~load(at(outside, first)), 0) ^ _ALL_LANES
        if occupied:
            word = first + lowest_bit(occupied)
            return 64 * word + lowest_bit(row[word] & ~outside[word])
        first += LANES


@inline
def _leave(position: TabuState, vertex: int, tenure: int) -> None:
    state, clique, place = at(position.state, 0), at(position.clique, 0), at(position.place, 0)
    state[SIZE] -= 1
    last = clique[state[SIZE]]
    clique[place[vertex]], place[last] = last, place[vertex]
    at(position.outside, 0)[vertex >> 6] |= bit(vertex)
    slot = (state[MOVES] + tenure) % RING_SIZE
    at(position.released, slot * len(position.outside))[vertex >> 6] |= bit(vertex)


@inline
def _enter(position: TabuState, vertex: int) -> None:
    state, words = at(position.state, 0), len(position.outside)
    at(position.clique, 0)[state[SIZE]], at(position.place, 0)[vertex] = vertex, state[SIZE]
    state[SIZE] += 1
    at(position.outside, 0)[vertex >> 6] &= ~bit(vertex)
    visits, carry = at(position.visits, vertex >> 6), bit(vertex)
    for digit in range(len(position.visits)):
        before = visits[digit * words]
        visits[digit * words] = before ^ carry
        carry &= before
    if carry and len(position.visits):
        # The count overflowed. Halving them all also lets old visits fade.
        every, top = at(position.visits, 0), (len(position.visits) - 1) * words
        for cell in range(top + words):
            every[cell] = every[cell + words] if cell < top else ZERO
        visits[top] = carry


@inline
def _recount(position: TabuState, entering: int, leaving: int) -> None:
    """End a move: add one row to `missing`, subtract another, and release what is due."""
    state, words = at(position.state, 0), len(position.outside)
    digits = highest_bit(np.uint64(state[SIZE] + 1)) + 1
    due = at(position.released, state[MOVES] % RING_SIZE * words)
    for first in range(0, words, LANES):
        down = load(at(position.non_neighbours, leaving * words + first))
        carry = load(at(position.non_neighbours, entering * words + first)) ^ down
        odd = load(at(position.missing, first)) ^ carry
        store(at(position.missing, first), odd)
        carry = carry & ~(odd ^ down)
        several = spread(ZERO)
        for digit in range(1, digits):
            cells = at(position.missing, digit * words + first)
            after = load(cells) ^ carry
            store(cells, after)
            several = several | after
            carry = carry & ~(after ^ down)
        store(at(position.addable, first), ~(odd | several))
        store(at(position.swappable, first), odd & ~several)
        free = load(at(position.free, first)) | load(at(due, first))
        store(at(position.free, first), free & load(at(position.outside, first)))
        store(at(due, first), spread(ZERO))
    state[MOVES] += 1
