"""Östergård's search through ever larger subgraphs S_i (Vilas Boas, Algorithm 3)."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.kernels.bits import ONE, contains, lowest_bit
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.sets import count
from boundbook.solvers.weighted_search.exact.frames import (
    LEVEL,
    TICKET,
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
    fill,
    load_root,
    new_neighbourhood,
)
from boundbook.solvers.weighted_search.ranked import Ranked
from boundbook.solvers.weighted_search.tally import (
    NO_LIMIT,
    NODES,
    Tally,
    floor_of,
    may_go_on,
    record,
    spend,
)

_BEST, _OUTER_ROWS = range(2)


class RussianDollState(NamedTuple):
    local: Neighbourhood
    frames: Frames
    working_weight: Ints
    """wt(U) at each level."""
    common: Words
    """At each level, all inner neighbours of the root that are adjacent to the whole clique."""
    columns: Vertices
    heaviest_within: Ints
    """c(i), by vertex: the weight of the heaviest clique of S_i. Only used to maximise."""
    cells: Ints


def new_state(ranked: Ranked, maximising: bool) -> RussianDollState:
    local = new_neighbourhood(ranked, with_outer=not maximising)
    frames = new_frames(local)
    return RussianDollState(
        local,
        frames,
        np.zeros_like(frames.weight),
        np.zeros(frames.candidates.shape, np.uint64),
        np.zeros_like(frames.clique),
        np.full(len(ranked.vertex), NO_LIMIT, np.int64),
        np.zeros(2, np.int64),
    )


@hot
def advance(ranked: Ranked, state: RussianDollState, tally: Tally) -> bool:
    """Search for one slice, and say whether the last subgraph, the whole graph, is done."""
    frames = state.frames
    while may_go_on(tally):
        level = frames.cells[LEVEL]
        if level < 0:
            root = frames.cells[TICKET]
            if root and tally.maximising:
                state.heaviest_within[ranked.vertex[root - 1]] = state.cells[_BEST]
            if root == len(ranked.vertex):
                return True
            frames.cells[TICKET] += 1
            outer_rows = load_root(ranked, root, state.local, tally)
            if outer_rows == DOMINATED:
                continue
            state.cells[_OUTER_ROWS] = outer_rows
            fill(state.common[0], start_at(frames, ranked, root))
        elif not _branch(state, level, tally):
            frames.cells[LEVEL] -= 1
            continue
        _open(ranked, state, level + 1, tally)
    return False


@inline
def _to_beat(state: RussianDollState, tally: Tally) -> int:
    """c(i) needs the best of S_i itself, which an incumbent from elsewhere would hide."""
    return state.cells[_BEST] if tally.maximising else floor_of(tally)


@inline
def _branch(state: RussianDollState, level: int, tally: Tally) -> bool:
    frames, local, words = state.frames, state.local, state.frames.cells[WORDS]
    gap = _to_beat(state, tally) - frames.weight[level]
    column = next_branch(frames, level, words) if state.working_weight[level] > gap else -1
    if column < 0 or (tally.maximising and state.heaviest_within[local.vertex[column]] <= gap):
        return False
    state.working_weight[level] -= local.weights[column]
    state.columns[level] = column
    extend(frames, level, local, column, words)
    for word in range(words):
        state.common[level + 1, word] = state.common[level, word] & local.rows[column, word]
    return True


@inline
def _open(ranked: Ranked, state: RussianDollState, level: int, tally: Tally) -> None:
    frames, size, total = state.frames, 0, 0
    for word in range(frames.cells[WORDS]):
        rest = frames.branches[level, word] = frames.candidates[level, word]
        while rest:
            total += state.local.weights[np.uint64(64 * word + lowest_bit(rest))]
            rest &= rest - ONE
            size += 1
    tally.cells[NODES] += 1
    spend(tally, 20 + size + 3 * frames.cells[WORDS])
    weight = frames.weight[level]
    if size:
        state.working_weight[level], frames.cells[LEVEL] = total, level
    elif weight > _to_beat(state, tally):
        state.cells[_BEST] = weight
        if weight > floor_of(tally) and (
            tally.maximising or _is_maximal(ranked, state, level, tally)
        ):
            record(tally, frames.clique, level + 1, weight)


@inline
def _is_maximal(ranked: Ranked, state: RussianDollState, level: int, tally: Tally) -> bool:
    if count(state.common[level], state.frames.cells[WORDS]):
        return False
    root = state.frames.cells[TICKET] - 1
    first_outer = ranked.outer[root] - ranked.start[root]
    spend(tally, 5 * state.cells[_OUTER_ROWS])
    for row in range(first_outer, first_outer + state.cells[_OUTER_ROWS]):
        adjacent = 0
        while adjacent < level and contains(state.local.rows[row], state.columns[adjacent]):
            adjacent += 1
        if adjacent == level:
            return False
    return True
