"""A root's neighbours as a bit matrix, whose columns are its inner neighbours alone."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.context import Refused
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.weighted_search.ranked import Ranked, inner_degrees
from boundbook.solvers.weighted_search.tally import Tally, spend

MAX_MATRIX_BYTES = 2**31
DOMINATED = -1


class Neighbourhood(NamedTuple):
    """Rows of the inner neighbours, by rank, and below them those of the outer ones, if loaded."""

    rows: Words
    weights: Ints
    vertex: Vertices
    column: Vertices
    """The column of each rank while a root is being loaded, and otherwise -1."""
    hits: Vertices
    with_outer: bool


def new_neighbourhood(ranked: Ranked, with_outer: bool) -> Neighbourhood:
    """Allocate arrays that are large enough for the neighbourhood of any root."""
    columns = int(inner_degrees(ranked).max(initial=0))
    height = int(np.diff(ranked.start).max(initial=0)) if with_outer else columns
    words = bits.words_for(columns)
    if (needed := 8 * height * words) > MAX_MATRIX_BYTES:
        raise Refused(
            f"a vertex's neighbourhood needs a bit matrix of {height} × {columns}, "
            f"{needed / 2**30:.1f} GiB a thread; the limit is {MAX_MATRIX_BYTES >> 30} GiB"
        )
    column = scratch(len(ranked.vertex), np.int32)
    column[:] = -1
    return Neighbourhood(
        rows=scratch((height, words), np.uint64),
        weights=scratch(columns, np.int64),
        vertex=scratch(columns, np.int32),
        column=column,
        hits=scratch(columns + 1, np.int32),
        with_outer=with_outer,
    )


@inline
def words_of(size: int) -> int:
    return max(1, (size + 63) >> 6)


@inline
def fill(bitset: Words, size: int) -> None:
    """Make a bitset hold 0..size-1."""
    for word in range(size >> 6):
        bitset[word] = ~bits.ZERO
    if size & 63 or size == 0:
        bitset[size >> 6] = bits.bit(size) - bits.ONE


@hot
def load_root(ranked: Ranked, root: int, local: Neighbourhood, tally: Tally) -> int:
    """Load a root, and return the number of outer rows: those that are not empty.

    With outer rows asked for, the answer is DOMINATED if one of them is full. Then no clique of
    this root is maximal, and the matrix is left unfinished.
    """
    inner = ranked.neighbours[ranked.start[root] : ranked.outer[root]]
    size = len(inner)
    for index in range(size):
        local.column[inner[index]] = index
        local.weights[index] = ranked.weights[inner[index]]
        local.vertex[index] = ranked.vertex[inner[index]]
    outer_rows = 0
    if local.with_outer:
        for arc in range(ranked.outer[root], ranked.start[root + 1]):
            hits = _load_row(ranked, ranked.neighbours[arc], local, size + outer_rows, size, tally)
            if hits == size:
                outer_rows = DOMINATED
                break
            outer_rows += hits > 0
    if outer_rows != DOMINATED:
        for index in range(size):
            for hit in range(_load_row(ranked, inner[index], local, index, size, tally)):
                bits.add(local.rows[local.hits[hit]], index)
    for other in inner:
        local.column[other] = -1
    spend(tally, 100 + 10 * size)
    return outer_rows


@inline
def _load_row(
    ranked: Ranked, rank: int, local: Neighbourhood, row: int, size: int, tally: Tally
) -> int:
    """Only inner lists are read, so a hub costs no more than any other vertex."""
    hits = 0
    for arc in range(ranked.start[rank], ranked.outer[rank]):
        column = local.column[np.uint32(ranked.neighbours[np.uint64(arc)])]
        local.hits[np.uint64(hits)] = column
        hits += column >= 0
    for word in range(words_of(size)):
        local.rows[row, word] = 0
    for hit in range(hits):
        bits.add(local.rows[row], local.hits[hit])
    spend(tally, 50 + ranked.outer[rank] - ranked.start[rank] + 3 * hits)
    return hits
