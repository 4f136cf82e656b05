"""Bron-Kerbosch in single words, for the subtrees that hold nearly all of the work."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, lowest_bit, popcount
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.kernels.sets import signed
from boundbook.solvers.weighted_search.exact.colouring import uncovered_in
from boundbook.solvers.weighted_search.exact.single_word import Narrow
from boundbook.solvers.weighted_search.tally import (
    NODES,
    Tally,
    count,
    floor_of,
    may_go_on,
    needs_vertices,
    record,
    spend,
    vertex_key,
)

MAX_CANDIDATES = 30
_MAX_CLIQUES = 3 ** (MAX_CANDIDATES // 3)
"""Moon and Moser's bound. It lets a subtree run to its end without a look at buffer or clock."""

FOUND, TALLIED, PREFIX_SIZE = range(3)


class SubtreeBuffer(NamedTuple):
    """The cliques of one subtree, as words, until they are tallied.

    All of them also hold the first `cells[PREFIX_SIZE]` vertices of the multiword search's clique.
    """

    cells: Ints
    found: Words
    """Rows of (members, weight, key)."""
    stack: Words
    keys: Words
    residual: Ints


def new_subtree_buffer() -> SubtreeBuffer:
    return SubtreeBuffer(
        cells=scratch(PREFIX_SIZE + 1, np.int64),
        found=scratch((_MAX_CLIQUES + 1, 3), np.uint64),
        stack=scratch((MAX_CANDIDATES + 1, 6), np.uint64),
        keys=scratch(64, np.uint64),
        residual=scratch(64, np.int64),
    )


@hot
def collect(
    narrow: Narrow,
    candidates: np.uint64,
    excluded: np.uint64,
    weight: int,
    key: np.uint64,
    buffer: SubtreeBuffer,
    tally: Tally,
) -> None:
    """Find the heavy maximal cliques below a node that has candidates."""
    rows, stack, keys = narrow.rows, buffer.stack, buffer.keys
    floor = floor_of(tally)
    for vertex in range(popcount(candidates)):
        keys[vertex] = vertex_key(narrow.vertex[vertex])
    members, found, depth, nodes = ZERO, ZERO, ZERO, 0
    while True:
        branches = _branches(narrow, candidates, excluded, floor - weight, buffer.residual)
        while True:
            if not branches:
                if not depth:
                    buffer.cells[FOUND], buffer.cells[TALLIED] = found, 0
                    tally.cells[NODES] += nodes
                    spend(tally, 200 + 20 * nodes)
                    return
                depth -= ONE
                candidates, excluded, branches = stack[depth, 0], stack[depth, 1], stack[depth, 2]
                members, weight, key = stack[depth, 3], signed(stack[depth, 4]), stack[depth, 5]
            nodes += 1
            vertex = lowest_bit(branches)
            next_candidates, next_excluded = candidates & rows[vertex], excluded & rows[vertex]
            next_weight, next_key = weight + narrow.weights[vertex], key + keys[vertex]
            branches ^= bit(vertex)
            candidates ^= bit(vertex)
            excluded |= bit(vertex)
            if next_candidates & (next_candidates - ONE):
                break
            # At most one candidate is left, so at most one clique. Whether it counts is hard to
            # predict: it is written in any case, and overwritten if it does not.
            last = lowest_bit(next_candidates | bit(63))
            present = ZERO - np.uint64(next_candidates != 0)
            next_weight += narrow.weights[last] & signed(present)
            buffer.found[found, 0] = members | bit(vertex) | next_candidates
            buffer.found[found, 1] = next_weight
            buffer.found[found, 2] = next_key + (keys[last] & present)
            is_maximal = next_excluded & (rows[last] | ~present) == 0
            found += np.uint64(is_maximal & (next_weight > floor))
        stack[depth, 0], stack[depth, 1], stack[depth, 2] = candidates, excluded, branches
        stack[depth, 3], stack[depth, 4], stack[depth, 5] = members, weight, key
        depth += np.uint64(branches != 0)
        candidates, excluded = next_candidates, next_excluded
        members, weight, key = members | bit(vertex), next_weight, next_key


@inline
def _branches(
    narrow: Narrow, candidates: np.uint64, excluded: np.uint64, budget: int, residual: Ints
) -> np.uint64:
    """Those outside the pivot's neighbourhood, or those that the colouring leaves, if fewer."""
    uncovered = candidates
    if budget >= 0:
        uncovered = uncovered_in(narrow, candidates, budget, residual)
        if not uncovered:
            return ZERO
    best, rest = 0, candidates | excluded
    while rest:
        vertex = lowest_bit(rest)
        rest &= rest - ONE
        best = max(best, popcount(candidates & narrow.rows[vertex]) << 6 | vertex)
    outside: np.uint64 = candidates & ~narrow.rows[best & 63]
    return uncovered if popcount(uncovered) < popcount(outside) else outside


@hot
def flush_buffer(buffer: SubtreeBuffer, narrow: Narrow, clique: Vertices, tally: Tally) -> None:
    """Move buffered cliques to the tally, until none is left or the slice ends."""
    index, found = buffer.cells[TALLIED], buffer.cells[FOUND]
    while index < found:
        weight = signed(buffer.found[index, 1])
        if not needs_vertices(tally, weight):
            count(tally, weight, buffer.found[index, 2])
        elif may_go_on(tally):
            size, members = buffer.cells[PREFIX_SIZE], buffer.found[index, 0]
            while members:
                clique[size] = narrow.vertex[lowest_bit(members)]
                members &= members - ONE
                size += 1
            record(tally, clique, size, weight)
        else:
            break
        index += 1
    buffer.cells[TALLIED] = index
