"""Lists of vertices on which every colour must appear, once certain candidates are leaders.

| leaders | the list | each colour appears |
|---|---|---|
| u | N[u] | once |
| u, v | N[u] ∪ N[v], less P ⊆ N[u] − N[v] and Q ⊆ N[v] − N[u] with all edges between them | once |
| u, v, w | the union of N[u], N[v] and N[w], and their intersection a second time | twice |

A colour that is missing from the second would be on both P and Q, which are adjacent. A colour that
the three leaders of the third do not see on one vertex is on two.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import (
    ONE,
    ZERO,
    adjacency_bits,
    lowest_bit,
    popcount,
    size,
)
from boundbook.solvers.kernels.jit import hot, inline

MAX_SLACK = 3
"""A pair's list is kept if it has at most this many more than k vertices. A triple's has none."""
MAX_DEMANDS = 4_096


class Demands(NamedTuple):
    """The candidates are the graph's first vertices. Demands of one leader come first."""

    k: int
    adjacent: Words
    single: int
    """How many demands have one leader."""
    leaders: Ints
    """Three for each demand. The first is repeated where there are fewer."""
    times: Ints
    """How often each colour must appear."""
    slack: Ints
    """The length of the list, less k `times`."""
    members: Words
    start: Ints
    listed: Vertices
    """The list of demand d is `listed[start[d]:start[d + 1]]`."""


def find_demands(graph: Graph, k: int, candidates: int, stop: Ints) -> Demands:
    adjacent = adjacency_bits(graph)
    each = np.arange(candidates)
    closed = adjacent[each]
    closed[each, each >> 6] |= ONE << (each & 63).astype(np.uint64)
    found = np.zeros((MAX_DEMANDS, 3), np.int64)
    sets = np.zeros((MAX_DEMANDS, 2, adjacent.shape[1]), np.uint64)
    pairs = _of_pairs(adjacent, closed, k, found, sets, np.zeros_like(sets[0]), stop)
    count = _of_triples(closed, k, found, sets, pairs, stop)
    leaders = np.concatenate([np.repeat(each, 3).reshape(-1, 3), found[:count]])
    sets = np.concatenate([np.stack([closed, np.zeros_like(closed)], axis=1), sets[:count]])
    times = np.repeat([1, 2], [candidates + pairs, count - pairs])
    lengths = np.bitwise_count(sets).sum(axis=(1, 2), dtype=np.int64)
    slack = lengths - k * times
    order = np.lexsort([slack, np.arange(len(slack)) >= candidates])
    bits = np.unpackbits(sets[order].view(np.uint8), axis=2, bitorder="little")
    return Demands(
        *(k, adjacent, candidates, leaders[order], times[order], slack[order]),
        members=sets[order, 0],
        start=np.concatenate([[0], np.cumsum(lengths[order])]),
        listed=np.nonzero(bits)[2].astype(np.int32),
    )


@hot
def _of_pairs(
    adjacent: Words, closed: Words, k: int, found: Ints, sets: Words, scratch: Words, stop: Ints
) -> int:
    """For each pair, the largest P and Q in which Q is all that one vertex of P is adjacent to."""
    count, words = 0, closed.shape[1]
    for u in range(len(closed)):
        for v in range(u):
            if count == len(found) or stopped(stop):
                return count
            removed, one, other = 0, scratch[0], scratch[1]
            for word in range(words):
                removed += popcount(closed[u, word] | closed[v, word])
                sets[count, 0, word] = ZERO
            removed = max(0, removed - k - MAX_SLACK - 1)
            if removed >= 3 * k:  # hubs are dear to read, and their lists are seldom short
                continue
            for word in range(words):
                seeds = closed[u, word] & ~closed[v, word]
                while seeds:
                    around = adjacent[64 * word + lowest_bit(seeds)]
                    seeds &= seeds - ONE
                    if _biclique(adjacent, closed[u], closed[v], around, one, other) > removed:
                        removed = size(one) + size(other)
                        for at in range(words):
                            union = closed[u, at] | closed[v, at]
                            sets[count, 0, at] = union & ~one[at] & ~other[at]
            found[count, 0], found[count, 1], found[count, 2] = u, v, u
            count += size(sets[count, 0]) > 0
    return count


@inline
def _biclique(
    adjacent: Words, first: Words, second: Words, around: Words, one: Words, other: Words
) -> int:
    """Write P to `one` and Q to `other`. Gives their vertices, or 0 if Q is empty."""
    for word in range(len(one)):
        one[word] = first[word] & ~second[word]
        other[word] = second[word] & ~first[word] & around[word]
    for word in range(len(one)):
        rest = other[word]
        while rest:
            neighbours = adjacent[64 * word + lowest_bit(rest)]
            rest &= rest - ONE
            for at in range(len(one)):
                one[at] &= neighbours[at]
    return size(one) + size(other) if size(other) else 0


@hot
def _of_triples(closed: Words, k: int, found: Ints, sets: Words, count: int, stop: Ints) -> int:
    """Only where each two of the leaders share a vertex of their own: else their lists imply it."""
    for u in range(len(closed)):
        for v in range(u):
            for w in range(v):
                if count == len(found) or stopped(stop):
                    return count
                length, not_u, not_v, not_w = 0, ZERO, ZERO, ZERO
                for word in range(closed.shape[1]):
                    a, b, c = closed[u, word], closed[v, word], closed[w, word]
                    sets[count, 0, word], sets[count, 1, word] = a | b | c, a & b & c
                    length += popcount(a | b | c) + popcount(a & b & c)
                    not_u, not_v, not_w = not_u | ~a & b & c, not_v | a & ~b & c, not_w | a & b & ~c
                found[count, 0], found[count, 1], found[count, 2] = u, v, w
                count += length <= 2 * k and min(not_u, not_v, not_w) != ZERO
    return count
