"""GRASP's construction: closed neighbourhoods become clusters (thesis, Algorithm 6)."""

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import inline, kernel
from boundbook.solvers.kernels.random import below


@kernel
def construct(adjacency: Words, alpha: float, random: Words, stop: Ints) -> Ints:
    """Each vertex's cluster, named after its centre. At the deadline the rest stay alone."""
    n, words = adjacency.shape
    cluster_of = np.empty(n, np.int64)
    greed = np.empty(n, np.int64)
    remaining = np.empty(n, np.int64)
    alive = np.zeros(words, np.uint64)
    reach = np.zeros(words, np.uint64)
    for vertex in range(n):
        cluster_of[vertex] = remaining[vertex] = vertex
        bits.add(alive, vertex)
    count = n
    while count:
        for index in range(count):
            if stopped(stop):
                return cluster_of
            greed[index] = _greedy_score(adjacency, alive, remaining[index], reach)
        centre = remaining[_draw_restricted(greed[:count], alpha, random)]
        kept = 0
        for vertex in remaining[:count]:
            if vertex == centre or bits.contains(adjacency[centre], vertex):
                cluster_of[vertex] = centre
                bits.remove(alive, vertex)
            else:
                remaining[kept] = vertex
                kept += 1
        count = kept
    return cluster_of


@inline
def _greedy_score(adjacency: Words, alive: Words, vertex: int, reach: Words) -> int:
    """g: the vertex's neighbours less those at distance two, in what is left of the graph."""
    reach[:] = 0
    for index in range(len(alive)):
        word = adjacency[vertex, index] & alive[index]
        while word:
            row = adjacency[64 * index + bits.lowest_bit(word)]
            word &= word - bits.ONE
            for each in range(len(alive)):
                reach[each] |= row[each]
    bits.remove(reach, vertex)
    total = 0
    for index in range(len(alive)):
        near = adjacency[vertex, index]
        total += bits.popcount(near & alive[index])
        total -= bits.popcount(reach[index] & ~near & alive[index])
    return total


@inline
def _draw_restricted(greed: Ints, alpha: float, random: Words) -> int:
    """A random index from the restricted candidate list."""
    lowest = highest = greed[0]
    for value in greed:
        lowest, highest = min(lowest, value), max(highest, value)
    chosen = listed = 0
    for index in range(len(greed)):
        if greed[index] - lowest >= alpha * (highest - lowest):
            listed += 1
            if below(random, listed) == 0:
                chosen = index
    return chosen
