"""Groups the vertices so that most non-edges lie inside the parts.

A partition earns 1 for each non-edge inside a part, and pays a price for each pair inside a part.
This is the constant Potts model, on the complement. As in the Louvain method, vertices move to
their best part, and then whole parts do.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import ONE, lowest_bit
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.pointers import at
from boundbook.solvers.kernels.sets import low_bits

SWEEPS = 12


class Clustering(NamedTuple):
    rows: Words
    part_of: Ints
    sizes: Ints
    links: Ints
    """The non-edges between the moving vertices and each part. All zero between moves."""
    linked: Ints
    """The parts whose `links` are not zero."""


def cluster_non_edges(
    rows: Words, price: float, rng: np.random.Generator, stop: Ints
) -> Generator[int, None, Ints]:
    """Yields the work of each sweep, and returns the part of each vertex."""
    n = len(rows)
    links, linked = np.zeros((2, n + 1), np.int64)
    clustering = Clustering(rows, np.arange(n), np.ones(n, np.int64), links, linked)
    part_of, alone = clustering.part_of, np.arange(n)
    cost = 15_000 + 30 * n + 2 * (n * n - int(np.bitwise_count(rows).sum()))
    for _ in range(SWEEPS):
        moves = _sweep(clustering, rng.permutation(n), alone, price, stop)
        yield cost
        if moves <= n // 16:
            moves += _sweep(clustering, np.argsort(part_of), part_of.copy(), price, stop)
            yield cost
        if not moves:
            break
    return part_of


@hot
def _sweep(clustering: Clustering, order: Ints, group_of: Ints, price: float, stop: Ints) -> int:
    """Move each group, which is a run of `order` within one part. Returns how many moved."""
    moves = first = 0
    while first < len(order) and not stopped(stop):
        end = first + 1
        while end < len(order) and group_of[order[end]] == group_of[order[first]]:
            end += 1
        moves += _move(clustering, at(order, first), end - first, price)
        first = end
    return moves


@inline
def _move(clustering: Clustering, group: Ints, size: int, price: float) -> bool:
    part_of, sizes, links = clustering.part_of, clustering.sizes, clustering.links
    old, nowhere = part_of[group[0]], len(part_of)
    sizes[old] -= size
    for index in range(size):
        part_of[group[index]] = nowhere
    linked = _count_links(clustering, group, size)
    best, most = old, links[old] - price * size * sizes[old]
    if most < 0:
        best, most = sizes.argmin(), 0.0  # an empty part, since the group is in none
    for index in range(linked):
        part = clustering.linked[index]
        if part != nowhere and links[part] - price * size * sizes[part] > most:
            best, most = part, links[part] - price * size * sizes[part]
        links[part] = 0
    sizes[best] += size
    for index in range(size):
        part_of[group[index]] = best
    return bool(best != old)


@inline
def _count_links(clustering: Clustering, group: Ints, size: int) -> int:
    """Fill `links` and `linked`, and return the length of that list."""
    n, words = clustering.rows.shape
    part_of, links, linked = at(clustering.part_of, 0), at(clustering.links, 0), 0
    for index in range(size):
        row = at(clustering.rows, group[index] * words)
        for word in range(words):
            bits = ~row[word] & low_bits(n - 64 * word)
            while bits:
                part = part_of[64 * word + lowest_bit(bits)]
                at(clustering.linked, 0)[linked] = part
                linked += links[part] == 0
                links[part] += 1
                bits &= bits - ONE
    return linked
