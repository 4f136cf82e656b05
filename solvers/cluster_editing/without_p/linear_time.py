"""A solution and a bound for graphs of any size, in time and memory about linear in the edges."""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import add, contains
from boundbook.solvers.kernels.jit import inline, kernel
from boundbook.solvers.kernels.random import below, mix

MAX_LEAVES = 8
LOOKAHEAD = 64
"""A star takes its leaves from this many consecutive neighbours."""
BITS_PER_EDGE = 128
MAX_BITS = 2**31


@kernel
def relocate(
    adjacency: Adjacency, cluster_of: Ints, sweeps: int, random: Words, stop: Ints
) -> None:
    """Move each vertex to its best cluster, `sweeps` times. Ties fall at random.

    Clusters are numbered below n. One that lies within a component stays so.
    """
    start, neighbours = adjacency
    n = len(cluster_of)
    sizes, links, unused = np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n, np.int64)
    spare = 0
    for vertex in range(n):
        sizes[cluster_of[vertex]] += 1
    for cluster in range(n):
        if sizes[cluster] == 0:
            unused[spare] = cluster
            spare += 1
    for turn in range(sweeps * n):
        if stopped(stop):
            return
        vertex = turn % n
        own, around = cluster_of[vertex], neighbours[start[vertex] : start[vertex + 1]]
        sizes[own] -= 1
        if sizes[own] == 0:
            unused[spare] = own
            spare += 1
        for other in around:
            links[cluster_of[other]] += 1
        best, most, ties = unused[spare - 1], 0, 1
        for other in around:
            cluster = cluster_of[other]
            gain = 2 * links[cluster] - sizes[cluster]
            links[cluster] = 0
            if gain >= most:
                ties = ties + 1 if gain == most else 1
                if below(random, ties) == 0:
                    best, most = cluster, gain
        spare -= sizes[best] == 0
        sizes[best] += 1
        cluster_of[vertex] = best


def pack_stars(graph: Graph, stop: Ints) -> Ints:
    """Induced stars that share no pair: for each vertex, the edits that those around it need."""
    bits = min(MAX_BITS, 1 << (BITS_PER_EDGE * (graph.m + 1)).bit_length())
    edits, used = np.zeros(graph.n, np.int64), np.zeros(2 * graph.m, np.bool_)
    _pack_stars(graph.adjacency, used, np.zeros(bits // 64, np.uint64), edits, stop)
    return edits


@kernel
def _pack_stars(adjacency: Adjacency, used: Bools, barred: Words, edits: Ints, stop: Ints) -> None:
    """`barred` hashes the pairs that cannot be two leaves. A collision only loses a leaf."""
    start, neighbours = adjacency
    for hub in range(len(edits)):
        if stopped(stop):
            return
        for other in neighbours[start[hub] : start[hub + 1]]:
            add(barred, _slot(barred, hub, other))
    arcs = np.zeros(MAX_LEAVES, np.int64)
    for hub in range(len(edits)):
        for first in range(start[hub], start[hub + 1]):
            if stopped(stop):
                return
            if not used[first]:
                count = _gather(adjacency, used, barred, arcs, first, start[hub + 1])
                if count > 1:
                    _take(adjacency, used, barred, hub, arcs[:count])
                    edits[hub] += count - 1


@inline
def _gather(
    adjacency: Adjacency, used: Bools, barred: Words, arcs: Ints, first: int, end: int
) -> int:
    """Write the arcs of a star that begins with `first`, and return their number."""
    neighbours, count = adjacency.neighbours, 0
    for arc in range(first, min(end, first + LOOKAHEAD)):
        fits = count < MAX_LEAVES and not used[arc]
        for earlier in arcs[:count]:
            fits = fits and not contains(
                barred, _slot(barred, neighbours[arc], neighbours[earlier])
            )
        if fits:
            arcs[count] = arc
            count += 1
    return count


@inline
def _take(adjacency: Adjacency, used: Bools, barred: Words, hub: int, arcs: Ints) -> None:
    neighbours = adjacency.neighbours
    for index in range(len(arcs)):
        leaf = neighbours[arcs[index]]
        used[arcs[index]] = used[_arc(adjacency, leaf, hub)] = True
        for earlier in arcs[:index]:
            add(barred, _slot(barred, leaf, neighbours[earlier]))


@inline
def _arc(adjacency: Adjacency, tail: int, head: int) -> int:
    low: int = adjacency.start[tail]
    high = adjacency.start[tail + 1]
    while high - low > 1:
        middle = (low + high) // 2
        if adjacency.neighbours[middle] <= head:
            low = middle
        else:
            high = middle
    return low


@inline
def _slot(barred: Words, u: int, v: int) -> int:
    pair = np.uint64(min(u, v)) << np.uint64(32) | np.uint64(max(u, v))
    return np.int64(mix(pair) & np.uint64(64 * len(barred) - 1))  # type: ignore[return-value]
