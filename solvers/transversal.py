"""A search for an independent set with a vertex in every clique of a partition.

Such a set meets the partition's bound, so finding it is a proof. Each clique always has one vertex
chosen, and a step changes that of one end of a random conflict, in the manner of Rosin's
"Unweighted Stochastic Local Search can be Effective for Random CSP Benchmarks".
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import (
    ONE,
    ZERO,
    add,
    adjacency_bits,
    bit,
    lowest_bit,
    popcount,
    remove,
)
from boundbook.solvers.kernels.byte_counters import Bytes, least, shift
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below, new_state

MAX_PARTS, MAX_PART_SIZE = 254, 64
"""Counters are bytes, and those of a clique are read at once."""
CONFLICTS, STEPS = range(2)
"""The cells of `_State.tally`."""


class _State(NamedTuple):
    """Vertices are numbered clique by clique."""

    rows: Words
    part: Ints
    first: Ints
    options: Words
    """For each clique, a bit for each of its vertices but the chosen one."""
    choice: Ints
    changed_at: Ints
    chosen: Words
    blockers: Bytes
    """Each vertex's chosen neighbours, that of its own clique included."""
    conflicts: Ints
    """Pairs of cliques whose choices are adjacent, as `one << 8 | other`."""
    words: Ints
    tally: Ints
    random: Words


def fits(part: Ints) -> bool:
    sizes = np.bincount(part)
    return 0 < len(sizes) <= MAX_PARTS and sizes.max() <= MAX_PART_SIZE


class Transversal:
    """The search, for a partition that `fits`, in resumable steps."""

    def __init__(self, graph: Graph, part: Ints, context: Context) -> None:
        self._context = context
        self._order = np.argsort(part, kind="stable")
        sizes = np.bincount(part)
        first = np.cumsum(sizes) - sizes
        ordered = graph.induced(self._order)
        rows = adjacency_bits(ordered)
        is_first = np.zeros(64 * rows.shape[1] + 64, np.bool_)
        is_first[first] = True
        arcs = np.concatenate([ordered.edges, ordered.edges[:, ::-1]])
        pairs = part[self._order][ordered.edges[is_first[ordered.edges].all(axis=1)]]
        self._state = _State(
            rows=rows,
            part=part[self._order],
            first=first,
            options=np.array([2**size - 2 for size in sizes.tolist()], np.uint64),
            choice=first.copy(),
            changed_at=np.zeros(len(sizes), np.int64),
            chosen=np.packbits(is_first, bitorder="little").view(np.uint64),
            blockers=_aligned(np.bincount(arcs[is_first[arcs[:, 0]], 1], minlength=len(is_first))),
            conflicts=np.pad(pairs[:, 0] << 8 | pairs[:, 1], (0, len(sizes) ** 2)),
            words=np.zeros(rows.shape[1], np.int64),
            tally=np.array([len(pairs), 0], np.int64),
            random=new_state(context.rng),
        )

    @property
    def size(self) -> int:
        return len(self._state.first)

    @property
    def steps(self) -> int:
        return int(self._state.tally[STEPS])

    def advance(self, work: float) -> None:
        state = self._state
        _search(state, self.steps + int(work / (70 + state.rows.shape[1])), self._context.stop)
        if state.tally[CONFLICTS] == 0:
            self._context.offer(self._order[state.choice])


def _aligned(values: Ints) -> Bytes:
    """A copy in bytes that starts on a cache line, where whole vectors are fastest."""
    space = np.zeros(len(values) + 64, np.uint8)
    aligned = space[-space.ctypes.data % 64 :][: len(values)]
    aligned[:] = values
    return aligned


@hot
def _search(state: _State, until: int, stop: Ints) -> None:
    tally = state.tally
    while tally[CONFLICTS] and tally[STEPS] < until and not stopped(stop):
        conflict = state.conflicts[below(state.random, tally[CONFLICTS])]
        older, newer = conflict >> 8, conflict & 255
        if state.changed_at[older] > state.changed_at[newer]:
            older, newer = newer, older
        clique = older
        loss, ties = _best_changes(state, older)
        if ties == ZERO or (loss > 0 and state.changed_at[newer] != tally[STEPS]):
            other_loss, other_ties = _best_changes(state, newer)
            equal = popcount(ties) + popcount(other_ties)
            if other_loss < loss or (
                other_loss == loss and below(state.random, equal) >= popcount(ties)
            ):
                clique, ties = newer, other_ties
        tally[STEPS] += 1
        if ties != ZERO:
            for _ in range(below(state.random, popcount(ties))):
                ties &= ties - ONE
            _change(state, clique, state.first[clique] + lowest_bit(ties))


@inline
def _best_changes(state: _State, clique: int) -> tuple[int, np.uint64]:
    """The fewest conflicts that another choice would add, and the choices that do so."""
    blockers, ties = least(state.blockers, state.first[clique], state.options[clique])
    if ties == ZERO:
        return MAX_PARTS, ties
    return blockers - 1 - state.blockers[state.choice[clique]], ties


@inline
def _change(state: _State, clique: int, new: int) -> None:
    old, first = state.choice[clique], state.first[clique]
    state.choice[clique], state.changed_at[clique] = new, state.tally[STEPS]
    state.options[clique] ^= bit(old - first) | bit(new - first)
    remove(state.chosen, old)
    add(state.chosen, new)
    count = 0
    for conflict in state.conflicts[: state.tally[CONFLICTS]]:
        state.conflicts[count] = conflict
        count += (conflict >> 8 != clique) & (conflict & 255 != clique)
    row, old_row = state.rows[new], state.rows[old]
    for word in range(len(row)):
        shift(state.blockers, 64 * word, row[word], old_row[word])
    # Listing the words first spares a branch for each, which could not be predicted.
    words = 0
    for word in range(len(row)):
        state.words[np.uint64(words)] = word
        words += row[word] & state.chosen[word] != ZERO
    for word in state.words[:words]:
        met = row[word] & state.chosen[word]
        while met:
            state.conflicts[count] = clique << 8 | state.part[64 * word + lowest_bit(met)]
            count += 1
            met &= met - ONE
    state.tally[CONFLICTS] = count
