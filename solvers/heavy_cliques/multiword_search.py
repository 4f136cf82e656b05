"""Bron-Kerbosch on a root's bit matrix, down to the subtrees that fit into one word.

The excluded vertices are of two kinds: inner neighbours of the root, which are a bitset, and outer
ones, which may be very many and are a list.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.heavy_cliques.single_word_search import (
    FOUND,
    MAX_CANDIDATES,
    PREFIX_SIZE,
    TALLIED,
    SubtreeBuffer,
    collect,
    flush_buffer,
)
from boundbook.solvers.kernels.bits import ONE, add, bit, contains, lowest_bit, popcount
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.kernels.sets import count, count_common
from boundbook.solvers.weighted_search.exact.colouring import (
    ColouringScratch,
    cover,
    new_colouring_scratch,
)
from boundbook.solvers.weighted_search.exact.frames import (
    LEVEL,
    WORDS,
    Frames,
    extend,
    new_frames,
    next_branch,
    start_at,
)
from boundbook.solvers.weighted_search.exact.neighbourhood import (
    DOMINATED,
    Neighbourhood,
    load_root,
    new_neighbourhood,
    words_of,
)
from boundbook.solvers.weighted_search.exact.single_word import (
    Narrow,
    compress_subgraph,
    compressed_row,
    new_narrow,
)
from boundbook.solvers.weighted_search.ranked import Ranked, Roots, draw_ticket
from boundbook.solvers.weighted_search.tally import (
    NODES,
    Tally,
    clique_key,
    floor_of,
    may_go_on,
    record,
    spend,
)


class MultiwordState(NamedTuple):
    local: Neighbourhood
    frames: Frames
    excluded: Words
    outer: Vertices
    """Rows of outer neighbours; the first `outer_size[k]` are adjacent to level k's clique."""
    outer_size: Ints
    colouring: ColouringScratch
    narrow: Narrow


def new_state(ranked: Ranked) -> MultiwordState:
    local = new_neighbourhood(ranked, with_outer=True)
    frames = new_frames(local)
    return MultiwordState(
        local,
        frames,
        scratch(frames.candidates.shape, np.uint64),
        scratch(len(local.rows), np.int32),
        scratch(len(frames.weight), np.int64),
        new_colouring_scratch(local),
        new_narrow(),
    )


@hot
def advance(
    ranked: Ranked, roots: Roots, state: MultiwordState, buffer: SubtreeBuffer, tally: Tally
) -> bool:
    """Enumerate for one slice, and say whether the roots have run out."""
    frames = state.frames
    while may_go_on(tally):
        if buffer.cells[TALLIED] < buffer.cells[FOUND]:
            flush_buffer(buffer, state.narrow, frames.clique, tally)
            continue
        level = frames.cells[LEVEL]
        if level < 0:
            ticket = draw_ticket(roots, floor_of(tally))
            if ticket < 0:
                return True
            if not _enter_root(ranked, roots.ranks[ticket], state, tally):
                continue
        elif not _enter_branch(state, level):
            frames.cells[LEVEL] -= 1
            continue
        _open(state, level + 1, buffer, tally)
    return False


@inline
def _enter_root(ranked: Ranked, root: int, state: MultiwordState, tally: Tally) -> bool:
    outer_rows = load_root(ranked, root, state.local, tally)
    if outer_rows == DOMINATED:
        return False
    size = start_at(state.frames, ranked, root)
    for word in range(words_of(size)):
        state.excluded[0, word] = 0
    state.outer_size[0] = outer_rows
    for index in range(outer_rows):
        state.outer[index] = size + index
    return True


@inline
def _enter_branch(state: MultiwordState, level: int) -> bool:
    rows, outer, words = state.local.rows, state.outer, state.frames.cells[WORDS]
    column = next_branch(state.frames, level, words)
    if column < 0:
        return False
    extend(state.frames, level, state.local, column, words)
    for word in range(words):
        state.excluded[level + 1, word] = state.excluded[level, word] & rows[column, word]
    add(state.excluded[level], column)
    adjacent = 0
    for index in range(state.outer_size[level]):
        row = outer[index]
        outer[index], outer[adjacent] = outer[adjacent], row
        adjacent += contains(rows[row], column)
    state.outer_size[level + 1] = adjacent
    return True


@inline
def _open(state: MultiwordState, level: int, buffer: SubtreeBuffer, tally: Tally) -> None:
    frames, words = state.frames, state.frames.cells[WORDS]
    candidates = count(frames.candidates[level], words)
    excluded = count(state.excluded[level], words) + state.outer_size[level]
    tally.cells[NODES] += 1
    spend(tally, 30 + (candidates + excluded) * (words + 2))
    if candidates == 0:
        if excluded == 0 and frames.weight[level] > floor_of(tally):
            record(tally, frames.clique, level + 1, frames.weight[level])
    elif candidates <= MAX_CANDIDATES and candidates + excluded <= 64:
        _finish_narrow(state, level, buffer, tally)
    else:
        _choose_branches(state, level, tally)
        frames.cells[LEVEL] = level


@inline
def _choose_branches(state: MultiwordState, level: int, tally: Tally) -> None:
    """Those outside the pivot's neighbourhood, or those that the colouring leaves, if fewer."""
    frames, words = state.frames, state.frames.cells[WORDS]
    candidates, branches = frames.candidates[level], frames.branches[level]
    size = uncovered = count(candidates, words)
    budget = floor_of(tally) - frames.weight[level]
    if budget >= 0:
        cover(state.local, candidates, words, budget, state.colouring, branches)
        spend(tally, 20 * size * words)
        uncovered = count(branches, words)
        if uncovered == 0:
            return
    reach, pivot = _pivot(state, level)
    if size - reach <= uncovered:
        for word in range(words):
            branches[word] = candidates[word] & ~state.local.rows[pivot, word]


@inline
def _pivot(state: MultiwordState, level: int) -> tuple[int, int]:
    """Tomita's: the number of candidates that it is adjacent to, which is the most, and its row."""
    rows, words = state.local.rows, state.frames.cells[WORDS]
    candidates, best = state.frames.candidates[level], 0
    for row in state.outer[: state.outer_size[level]]:
        best = max(best, count_common(rows[row], candidates, words) << 32 | row)
    for word in range(words):
        rest = candidates[word] | state.excluded[level, word]
        while rest:
            row = 64 * word + lowest_bit(rest)
            rest &= rest - ONE
            best = max(best, count_common(rows[row], candidates, words) << 32 | row)
    return best >> 32, best & 0xFFFFFFFF


@inline
def _finish_narrow(state: MultiwordState, level: int, buffer: SubtreeBuffer, tally: Tally) -> None:
    frames, rows, words = state.frames, state.local.rows, state.frames.cells[WORDS]
    chosen = frames.candidates[level]
    candidates = compress_subgraph(state.local, chosen, words, state.narrow)
    size = popcount(candidates)
    for row in state.outer[: state.outer_size[level]]:
        size = _append_excluded(state.narrow, size, compressed_row(rows[row], chosen, words))
    for word in range(words):
        rest = state.excluded[level, word]
        while rest:
            row = 64 * word + lowest_bit(rest)
            rest &= rest - ONE
            size = _append_excluded(state.narrow, size, compressed_row(rows[row], chosen, words))
    excluded = (bit(size - 1) | (bit(size - 1) - ONE)) & ~candidates
    buffer.cells[PREFIX_SIZE] = level + 1
    key = clique_key(frames.clique, level + 1)
    collect(state.narrow, candidates, excluded, frames.weight[level], key, buffer, tally)


@inline
def _append_excluded(narrow: Narrow, size: int, row: np.uint64) -> int:
    """Add a vertex with these neighbours among the candidates, if it has any."""
    # A fixed count, so that the loop becomes a few vector instructions.
    for candidate in range(32):
        narrow.rows[candidate] |= ((row >> np.uint64(candidate)) & ONE) << np.uint64(size)
    narrow.rows[size] = row
    return size + 1 if row else size
