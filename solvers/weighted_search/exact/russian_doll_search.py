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


class Dolls(NamedTuple):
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


def new_dolls(ranked: Ranked, rising: bool) -> Dolls:
    local = new_neighbourhood(ranked, with_outer=not rising)
    frames = new_frames(local)
    return Dolls(
        local,
        frames,
        np.zeros_like(frames.weight),
        np.zeros(frames.candidates.shape, np.uint64),
        np.zeros_like(frames.clique),
        np.full(len(ranked.vertex), NO_LIMIT, np.int64),
        np.zeros(2, np.int64),
    )


@hot
def advance(ranked: Ranked, dolls: Dolls, tally: Tally) -> bool:
    """Search for one slice, and say whether the last subgraph, the whole graph, is done."""
    frames = dolls.frames
    while may_go_on(tally):
        level = frames.cells[LEVEL]
        if level < 0:
            root = frames.cells[TICKET]
            if root and tally.rising:
                dolls.heaviest_within[ranked.vertex[root - 1]] = dolls.cells[_BEST]
            if root == len(ranked.vertex):
                return True
            frames.cells[TICKET] += 1
            outer_rows = load_root(ranked, root, dolls.local, tally)
            if outer_rows == DOMINATED:
                continue
            dolls.cells[_OUTER_ROWS] = outer_rows
            fill(dolls.common[0], start_at(frames, ranked, root))
        elif not _branch(dolls, level, tally):
            frames.cells[LEVEL] -= 1
            continue
        _open(ranked, dolls, level + 1, tally)
    return False


@inline
def _to_beat(dolls: Dolls, tally: Tally) -> int:
    """c(i) needs the best of S_i itself, which an incumbent from elsewhere would hide."""
    return dolls.cells[_BEST] if tally.rising else floor_of(tally)


@inline
def _branch(dolls: Dolls, level: int, tally: Tally) -> bool:
    frames, local, words = dolls.frames, dolls.local, dolls.frames.cells[WORDS]
    gap = _to_beat(dolls, tally) - frames.weight[level]
    column = next_branch(frames, level, words) if dolls.working_weight[level] > gap else -1
    if column < 0 or (tally.rising and dolls.heaviest_within[local.vertex[column]] <= gap):
        return False
    dolls.working_weight[level] -= local.weights[column]
    dolls.columns[level] = column
    extend(frames, level, local, column, words)
    for word in range(words):
        dolls.common[level + 1, word] = dolls.common[level, word] & local.rows[column, word]
    return True


@inline
def _open(ranked: Ranked, dolls: Dolls, level: int, tally: Tally) -> None:
    frames, size, total = dolls.frames, 0, 0
    for word in range(frames.cells[WORDS]):
        rest = frames.branches[level, word] = frames.candidates[level, word]
        while rest:
            total += dolls.local.weights[np.uint64(64 * word + lowest_bit(rest))]
            rest &= rest - ONE
            size += 1
    tally.cells[NODES] += 1
    spend(tally, 20 + size + 3 * frames.cells[WORDS])
    weight = frames.weight[level]
    if size:
        dolls.working_weight[level], frames.cells[LEVEL] = total, level
    elif weight > _to_beat(dolls, tally):
        dolls.cells[_BEST] = weight
        if weight > floor_of(tally) and (tally.rising or _is_maximal(ranked, dolls, level, tally)):
            record(tally, frames.clique, level + 1, weight)


@inline
def _is_maximal(ranked: Ranked, dolls: Dolls, level: int, tally: Tally) -> bool:
    if count(dolls.common[level], dolls.frames.cells[WORDS]):
        return False
    root = dolls.frames.cells[TICKET] - 1
    first_outer = ranked.outer[root] - ranked.start[root]
    spend(tally, 5 * dolls.cells[_OUTER_ROWS])
    for row in range(first_outer, first_outer + dolls.cells[_OUTER_ROWS]):
        adjacent = 0
        while adjacent < level and contains(dolls.local.rows[row], dolls.columns[adjacent]):
            adjacent += 1
        if adjacent == level:
            return False
    return True
