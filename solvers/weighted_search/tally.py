"""Where a kernel writes the cliques that it finds during one slice of work."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.kernels.atomic import fetch_max, load
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import mix
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.problems.definition import END_OF_ROW

SLICE = 1 << 22
"""The work between two returns to Python. A unit is very roughly a nanosecond."""
ROW_BUFFER = 1 << 16
NO_LIMIT = 2**63 - 1

# The cells of a tally. The total weight is kept in two halves, as it can pass 64 bits.
WORK_LEFT, NODES, COUNT, WEIGHT_LOW, WEIGHT_HIGH, HEAVIEST_WEIGHT, HEAVIEST_SIZE = range(7)
ROWS_WANTED, ROWS_USED, COUNT_WANTED, WEIGHT_WANTED, WORK_FORGONE = range(7, 12)


class Tally(NamedTuple):
    """One thread's findings. Only `floor`, the weight to exceed, is shared between threads."""

    cells: Ints
    digest: Words
    heaviest: Vertices
    rows: Vertices
    floor: Ints
    maximising: bool


def new_tally(longest_clique: int, floor: Ints, maximising: bool) -> Tally:
    return Tally(
        cells=scratch(WORK_FORGONE + 1, np.int64),
        digest=scratch(1, np.uint64),
        heaviest=np.empty(longest_clique, np.int32),
        rows=np.empty(0 if maximising else ROW_BUFFER + longest_clique + 1, np.int32),
        floor=floor,
        maximising=maximising,
    )


def begin_slice(
    tally: Tally, heaviest: int, rows: int = 0, count: int = NO_LIMIT, weight: int = NO_LIMIT
) -> None:
    """Empty the tally. The slice ends early on finding `count` cliques, or `weight` in all."""
    cells = tally.cells
    cells[:] = tally.digest[0] = 0
    cells[WORK_LEFT], cells[HEAVIEST_WEIGHT] = SLICE, heaviest
    cells[ROWS_WANTED] = min(rows, NO_LIMIT)
    cells[COUNT_WANTED], cells[WEIGHT_WANTED] = min(count, NO_LIMIT), min(weight, NO_LIMIT)


def work_done(tally: Tally) -> int:
    return SLICE - int(tally.cells[WORK_LEFT] + tally.cells[WORK_FORGONE])


@inline
def floor_of(tally: Tally) -> int:
    return load(tally.floor, 0)


@inline
def spend(tally: Tally, work: int) -> None:
    tally.cells[WORK_LEFT] -= work


@inline
def may_go_on(tally: Tally) -> bool:
    return bool(tally.cells[WORK_LEFT] > 0)


@inline
def end_slice(tally: Tally) -> None:
    tally.cells[WORK_FORGONE] += tally.cells[WORK_LEFT]
    tally.cells[WORK_LEFT] = 0


@inline
def vertex_key(vertex: int) -> np.uint64:
    """A clique's key is the sum of these, and the digest is the sum of the cliques' mixed keys."""
    return mix(np.uint64(vertex + 1) * np.uint64(0x9E3779B97F4A7C15))


@inline
def clique_key(clique: Vertices, size: int) -> np.uint64:
    key = np.uint64(0)
    for index in range(size):
        key += vertex_key(clique[index])
    return key


@inline
def needs_vertices(tally: Tally, weight: int) -> bool:
    """Whether a clique must go through `record`, or `count` will do."""
    return bool(tally.cells[ROWS_WANTED] > 0 or weight > tally.cells[HEAVIEST_WEIGHT])


@inline
def count(tally: Tally, weight: int, key: np.uint64) -> None:
    tally.cells[COUNT] += 1
    tally.cells[WEIGHT_LOW] += weight & 0xFFFFFFFF
    tally.cells[WEIGHT_HIGH] += weight >> 32
    tally.digest[0] += mix(key)


@hot
def record(tally: Tally, clique: Vertices, size: int, weight: int) -> None:
    """Note a clique above the floor. Before the next one, the caller must ask `may_go_on`."""
    cells = tally.cells
    count(tally, weight, clique_key(clique, size))
    spend(tally, 20 + 3 * size)
    if weight > cells[HEAVIEST_WEIGHT]:
        cells[HEAVIEST_WEIGHT], cells[HEAVIEST_SIZE] = weight, size
        for index in range(size):
            tally.heaviest[index] = clique[index]
    if cells[ROWS_WANTED] > 0:
        used = cells[ROWS_USED]
        for index in range(size):
            tally.rows[used + index] = clique[index]
        tally.rows[used + size] = END_OF_ROW
        cells[ROWS_USED] += size + 1
        cells[ROWS_WANTED] -= 1
    if tally.maximising:
        fetch_max(tally.floor, 0, weight)
    cells[WEIGHT_WANTED] -= weight
    has_enough = cells[COUNT] >= cells[COUNT_WANTED] or cells[WEIGHT_WANTED] <= 0
    if has_enough or cells[ROWS_USED] >= ROW_BUFFER:
        end_slice(tally)
