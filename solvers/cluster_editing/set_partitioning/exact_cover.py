"""Every partition into listed clusters whose losses fit in the room below the best solution.

A cluster's loss is minus its profit. A triple of which no cluster holds two loses its penalty.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.cluster_editing.set_partitioning.prices import Prices
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

PAUSED, COMPLETE, FOUND = range(3)
LEVEL, WORK = range(2)


class Cover(NamedTuple):
    """Level k has chosen k clusters, and tries each that is left for one of the other groups."""

    prices: Prices
    clusters: Words
    losses: Ints
    """Ascending."""
    rows: NDArray[np.int32]
    counts: Ints
    """The first `counts[k]` of `rows[k]` are the clusters that level k has left."""
    cursors: Ints
    """Each level's next cluster. The one before it is chosen."""
    pivots: Ints
    spent: Ints
    covered: Words
    tally: Ints
    state: Ints


def new_cover(prices: Prices, clusters: Words, losses: Ints) -> Cover:
    n, order = len(prices.groups), np.argsort(losses, kind="stable")
    # The deep levels have few clusters left, and the rest of their rows takes no memory.
    rows = np.zeros((n + 1, len(order)), np.int32)
    counts, cursors, pivots, spent, tally = np.zeros((5, n + 1), np.int64)
    rows[0], counts[0] = np.arange(len(order)), len(order)
    covered, state = np.zeros((n + 1, clusters.shape[1]), np.uint64), np.zeros(2, np.int64)
    cover = Cover(
        prices,
        clusters[order],
        losses[order],
        rows,
        counts,
        cursors,
        pivots,
        spent,
        covered,
        tally,
        state,
    )
    _choose_pivot(cover, 0)
    return cover


def found_clusters(cover: Cover) -> Bools:
    """The partition at which `advance` has just stopped."""
    levels = np.arange(cover.state[LEVEL] + 1)
    return unpack(
        cover.clusters[cover.rows[levels, cover.cursors[levels] - 1]], len(cover.prices.groups)
    )


def pack(clusters: Bools) -> Words:
    wide = np.pad(clusters, ((0, 0), (0, -clusters.shape[1] % 64)))
    return np.packbits(wide, axis=1, bitorder="little").view(np.uint64)


def unpack(clusters: Words, n: int) -> Bools:
    return np.unpackbits(clusters.view(np.uint8), axis=1, count=n, bitorder="little").view(np.bool_)


@hot
def advance(cover: Cover, room: int, work: int, stop: Ints) -> int:
    """Search for about so much more work. The room may shrink from call to call."""
    state, end = cover.state, cover.state[WORK] + work
    while state[WORK] < end and not stopped(stop):
        level = state[LEVEL]
        if cover.cursors[level] == cover.counts[level]:
            if level == 0:
                return COMPLETE
            state[LEVEL] -= 1
            continue
        row = cover.rows[level, cover.cursors[level]]
        cover.cursors[level] += 1
        cluster, covered = cover.clusters[row], cover.covered[level + 1]
        if not bits.contains(cluster, cover.pivots[level]):
            continue
        spent = cover.spent[level] + cover.losses[row] + _wasted(cover, cluster, level)
        if spent > room:
            continue
        for word in range(len(cluster)):
            covered[word] = cover.covered[level, word] | cluster[word]
        if bits.size(covered) == len(cover.prices.groups):
            return FOUND
        cover.spent[level + 1] = spent
        _keep_disjoint(cover, level, cluster, room - spent)
        state[LEVEL] += _choose_pivot(cover, level + 1)
    return PAUSED


@inline
def _wasted(cover: Cover, cluster: Words, level: int) -> int:
    """The penalties of the triples whose second group this cluster takes, without the third."""
    prices, covered, wasted = cover.prices, cover.covered[level], 0
    cover.state[WORK] += 100 + 2 * len(prices.triples)
    for group in range(len(prices.groups) if level else 0):
        if not bits.contains(cluster, group):
            continue
        for index in range(prices.starts[group], prices.starts[group + 1]):
            first, second = prices.others[index, 0], prices.others[index, 1]
            alone = not (bits.contains(cluster, first) | bits.contains(cluster, second))
            if alone & (bits.contains(covered, first) != bits.contains(covered, second)):
                wasted += prices.others[index, 2]
    return wasted


@inline
def _keep_disjoint(cover: Cover, level: int, cluster: Words, room: int) -> None:
    count = 0
    for row in cover.rows[level, : cover.counts[level]]:
        if cover.losses[row] > room:
            break
        shared = np.uint64(0)
        for word in range(len(cluster)):
            shared |= cover.clusters[row, word] & cluster[word]
        cover.rows[level + 1, count] = row
        count += shared == 0
        cover.state[WORK] += 3
    cover.counts[level + 1], cover.cursors[level + 1] = count, 0


@hot
def _choose_pivot(cover: Cover, level: int) -> bool:
    """Choose the open group that is in the fewest clusters, and say whether it is in any."""
    cover.tally[:] = 0
    for row in cover.rows[level, : cover.counts[level]]:
        for index in range(cover.clusters.shape[1]):
            word = cover.clusters[row, index]
            while word:
                cover.tally[64 * index + bits.lowest_bit(word)] += 1
                word &= word - bits.ONE
    fewest = cover.counts[level] + 1
    for group in range(len(cover.prices.groups)):
        if cover.tally[group] < fewest and not bits.contains(cover.covered[level], group):
            cover.pivots[level], fewest = group, cover.tally[group]
    cover.state[WORK] += 200 + 20 * cover.counts[level]
    is_in_any: bool = fewest > 0
    return is_in_any
