"""Branch and bound on a root's bit matrix, and in single words once 64 candidates are left."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.kernels.bits import bit, highest_bit, popcount
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.kernels.sets import count
from boundbook.solvers.weighted_search.exact.colouring import (
    ColouringScratch,
    cover,
    new_colouring_scratch,
    uncovered_in,
)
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
    Neighbourhood,
    load_root,
    new_neighbourhood,
)
from boundbook.solvers.weighted_search.exact.single_word import (
    Narrow,
    compress_subgraph,
    new_narrow,
)
from boundbook.solvers.weighted_search.ranked import Ranked, Roots, draw_ticket
from boundbook.solvers.weighted_search.tally import (
    NO_LIMIT,
    NODES,
    Tally,
    floor_of,
    may_go_on,
    record,
    spend,
)


class Tree(NamedTuple):
    local: Neighbourhood
    frames: Frames
    colouring: ColouringScratch
    narrow: Narrow
    first_narrow_level: Ints
    """From this level down, frames are one word in the numbering of `narrow`."""


def new_tree(ranked: Ranked) -> Tree:
    local = new_neighbourhood(ranked, with_outer=False)
    return Tree(
        local, new_frames(local), new_colouring_scratch(local), new_narrow(), scratch(1, np.int64)
    )


@hot
def advance(ranked: Ranked, roots: Roots, tree: Tree, tally: Tally) -> bool:
    """Search for one slice, and say whether the roots have run out."""
    frames = tree.frames
    while may_go_on(tally):
        level = frames.cells[LEVEL]
        if level >= tree.first_narrow_level[0]:
            _search_narrow(tree.narrow, frames, tree.first_narrow_level[0], tree.colouring, tally)
            continue
        tree.first_narrow_level[0] = NO_LIMIT
        if level < 0:
            ticket = draw_ticket(roots, floor_of(tally))
            frames.cells[TICKET] = ticket if ticket >= 0 else len(roots.ranks)
            if ticket < 0:
                return True
            load_root(ranked, roots.ranks[ticket], tree.local, tally)
            start_at(frames, ranked, roots.ranks[ticket])
        else:
            column = next_branch(frames, level, frames.cells[WORDS])
            if column < 0:
                frames.cells[LEVEL] -= 1
                continue
            extend(frames, level, tree.local, column, frames.cells[WORDS])
        _open(tree, level + 1, tally)
    return False


@inline
def _open(tree: Tree, level: int, tally: Tally) -> None:
    frames, words = tree.frames, tree.frames.cells[WORDS]
    candidates, branches = frames.candidates[level], frames.branches[level]
    size, budget = count(candidates, words), floor_of(tally) - frames.weight[level]
    tally.cells[NODES] += 1
    spend(tally, 50 + 20 * size * words)
    if size == 0:
        if budget < 0:
            record(tally, frames.clique, level + 1, frames.weight[level])
        return
    frames.cells[LEVEL] = level
    if size <= 64:
        candidates[0] = compress_subgraph(tree.local, candidates, words, tree.narrow)
        branches[0] = _narrow_branches(tree.narrow, candidates[0], budget, tree.colouring)
        tree.first_narrow_level[0] = level
    elif budget >= 0:
        cover(tree.local, candidates, words, budget, tree.colouring, branches)
    else:
        for word in range(words):
            branches[word] = candidates[word]


@hot
def _narrow_branches(
    narrow: Narrow, candidates: np.uint64, budget: int, colouring: ColouringScratch
) -> np.uint64:
    return (
        candidates if budget < 0 else uncovered_in(narrow, candidates, budget, colouring.residual)
    )


@inline
def _search_narrow(
    narrow: Narrow, frames: Frames, first_level: int, colouring: ColouringScratch, tally: Tally
) -> None:
    level = frames.cells[LEVEL]
    while level >= first_level and may_go_on(tally):
        if not frames.branches[level, 0]:
            level -= 1
            continue
        vertex = highest_bit(frames.branches[level, 0])
        frames.branches[level, 0] ^= bit(vertex)
        frames.candidates[level, 0] ^= bit(vertex)
        candidates = frames.candidates[level, 0] & narrow.rows[vertex]
        weight = frames.weight[level] + narrow.weights[vertex]
        frames.clique[level + 1] = narrow.vertex[vertex]
        budget = floor_of(tally) - weight
        tally.cells[NODES] += 1
        spend(tally, 30 + 15 * popcount(candidates))
        if candidates:
            level += 1
            frames.weight[level], frames.candidates[level, 0] = weight, candidates
            frames.branches[level, 0] = _narrow_branches(narrow, candidates, budget, colouring)
        elif budget < 0:
            record(tally, frames.clique, level + 2, weight)
    frames.cells[LEVEL] = level
