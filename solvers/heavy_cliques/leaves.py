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

FOUND, TALLIED, STEM = range(3)


class Leaves(NamedTuple):
    """The cliques of one subtree, as words, until they are tallied.

    All of them also hold the first `cells[STEM]` vertices of the wide search's clique.
    """

    cells: Ints
    found: Words
    """Rows of (members, weight, key)."""
    stack: Words
    keys: Words
    owed: Ints


def new_leaves() -> Leaves:
    return Leaves(
        cells=scratch(STEM + 1, np.int64),
        found=scratch((_MAX_CLIQUES + 1, 3), np.uint64),
        stack=scratch((MAX_CANDIDATES + 1, 6), np.uint64),
        keys=scratch(64, np.uint64),
        owed=scratch(64, np.int64),
    )


@hot
def collect(
    narrow: Narrow,
    candidates: np.uint64,
    excluded: np.uint64,
    weight: int,
    key: np.uint64,
    leaves: Leaves,
    tally: Tally,
) -> None:
    """Find the heavy maximal cliques below a node that has candidates."""
    rows, stack, keys = narrow.rows, leaves.stack, leaves.keys
    floor = floor_of(tally)
    for vertex in range(popcount(candidates)):
        keys[vertex] = vertex_key(narrow.vertex[vertex])
    members, found, depth, nodes = ZERO, ZERO, ZERO, 0
    while True:
        branches = _branches(narrow, candidates, excluded, floor - weight, leaves.owed)
        while True:
            if not branches:
                if not depth:
                    leaves.cells[FOUND], leaves.cells[TALLIED] = found, 0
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
            leaves.found[found, 0] = members | bit(vertex) | next_candidates
            leaves.found[found, 1] = next_weight
            leaves.found[found, 2] = next_key + (keys[last] & present)
            is_maximal = next_excluded & (rows[last] | ~present) == 0
            found += np.uint64(is_maximal & (next_weight > floor))
        stack[depth, 0], stack[depth, 1], stack[depth, 2] = candidates, excluded, branches
        stack[depth, 3], stack[depth, 4], stack[depth, 5] = members, weight, key
        depth += np.uint64(branches != 0)
        candidates, excluded = next_candidates, next_excluded
        members, weight, key = members | bit(vertex), next_weight, next_key


@inline
def _branches(
    narrow: Narrow, candidates: np.uint64, excluded: np.uint64, budget: int, owed: Ints
) -> np.uint64:
    """Those outside the pivot's neighbourhood, or those that the colouring leaves, if fewer."""
    uncovered = candidates
    if budget >= 0:
        uncovered = uncovered_in(narrow, candidates, budget, owed)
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
def tally_leaves(leaves: Leaves, narrow: Narrow, clique: Vertices, tally: Tally) -> None:
    """Pass on the cliques that wait, as far as the slice has room for them."""
    index, found = leaves.cells[TALLIED], leaves.cells[FOUND]
    while index < found:
        weight = signed(leaves.found[index, 1])
        if not needs_vertices(tally, weight):
            count(tally, weight, leaves.found[index, 2])
        elif may_go_on(tally):
            size, members = leaves.cells[STEM], leaves.found[index, 0]
            while members:
                clique[size] = narrow.vertex[lowest_bit(members)]
                members &= members - ONE
                size += 1
            record(tally, clique, size, weight)
        else:
            break
        index += 1
    leaves.cells[TALLIED] = index
