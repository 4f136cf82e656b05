"""The stack of a bitset search below one root: one frame a level, and nothing else."""

from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.kernels.bits import ZERO, bit, highest_bit
from boundbook.solvers.kernels.jit import inline
from boundbook.solvers.kernels.scratch import scratch, scratch_copy
from boundbook.solvers.weighted_search.exact.neighbourhood import Neighbourhood, fill, words_of
from boundbook.solvers.weighted_search.ranked import Ranked

# The cells of a stack: its deepest open level (-1 between roots), the width of the root's
# bitsets, and the root's ticket.
LEVEL, WORDS, TICKET = range(3)


class Frames(NamedTuple):
    """At level k the clique is `clique[:k + 1]`. A closed level has no branches left."""

    cells: Ints
    clique: Vertices
    weight: Ints
    candidates: Words
    branches: Words


def new_frames(local: Neighbourhood) -> Frames:
    levels, words = len(local.vertex) + 2, local.rows.shape[1]
    cells = scratch(TICKET + 1, np.int64)
    cells[LEVEL] = -1
    return Frames(
        cells,
        scratch(levels, np.int32),
        scratch(levels, np.int64),
        scratch((levels, words), np.uint64),
        scratch((levels, words), np.uint64),
    )


class _HasFrames(Protocol):
    @property
    def frames(self) -> Frames: ...


State = TypeVar("State", bound=_HasFrames)


def split_off(state: State) -> State | None:
    """Move the shallowest branches that wait into a copy of the search's state."""
    frames = state.frames
    waiting = np.flatnonzero(frames.branches[: max(frames.cells[LEVEL], 0)].any(axis=1))
    if not len(waiting):
        return None
    level = waiting[0]
    part: State = scratch_copy(state)
    part.frames.cells[LEVEL] = level
    part.frames.branches[level + 1 :] = 0
    frames.branches[level] = 0
    return part


@inline
def start_at(frames: Frames, ranked: Ranked, root: int) -> int:
    """Write level 0 for a root, and return the number of its candidates."""
    size: int = ranked.outer[root] - ranked.start[root]
    frames.cells[WORDS] = words_of(size)
    frames.clique[0], frames.weight[0] = ranked.vertex[root], ranked.weights[root]
    fill(frames.candidates[0], size)
    return size


@inline
def next_branch(frames: Frames, level: int, words: int) -> int:
    """Take the last branch of a level out of its candidates too; -1 if none is left."""
    for word in range(words - 1, -1, -1):
        if frames.branches[level, word] != ZERO:
            column = 64 * word + highest_bit(frames.branches[level, word])
            frames.branches[level, word] ^= bit(column)
            frames.candidates[level, word] ^= bit(column)
            return column
    return -1


@inline
def extend(frames: Frames, level: int, local: Neighbourhood, column: int, words: int) -> None:
    """Write the clique, weight and candidates of the next level, on adding a vertex."""
    frames.clique[level + 1] = local.vertex[column]
    frames.weight[level + 1] = frames.weight[level] + local.weights[column]
    for word in range(words):
        frames.candidates[level + 1, word] = (
            frames.candidates[level, word] & local.rows[column, word]
        )
