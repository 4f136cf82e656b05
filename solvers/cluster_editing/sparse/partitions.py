"""Ways to make and compare partitions of the groups, each in about linear time."""

import heapq

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.annealing.crossover import Snapshot
from boundbook.solvers.cluster_editing.sparse.groups import Groups
from boundbook.solvers.kernels.jit import kernel


def renumbered(clusters: Ints) -> Ints:
    """The same clusters, numbered from 0 without gaps."""
    numbers: Ints = np.cumsum(np.bincount(clusters) > 0) - 1
    return numbers[clusters]


def snapshot(groups: Groups, clusters: Ints) -> Snapshot:
    """The form in which `crossover.absorb` takes a solution."""
    leader = np.zeros(clusters.max() + 1, np.int64)
    np.maximum.at(leader, clusters, np.arange(len(clusters)))
    others = np.bincount(clusters, groups.sizes).astype(np.int64)[clusters] - groups.sizes
    return Snapshot(leader[clusters], 2 * _edges_inside(groups, clusters) - groups.sizes * others)


@kernel
def _edges_inside(groups: Groups, clusters: Ints) -> Ints:
    inside = np.zeros(len(clusters), np.int64)
    for group in range(len(clusters)):
        for arc in range(groups.start[group], groups.start[group + 1]):
            inside[group] += groups.edges[arc] * (
                clusters[groups.neighbours[arc]] == clusters[group]
            )
    return inside


@kernel
def around_pivots(groups: Groups, order: Ints) -> Ints:
    """Each group that is still free, in this order, makes a cluster with its free neighbours."""
    clusters = np.full(len(order), -1)
    for pivot in order:
        if clusters[pivot] < 0:
            clusters[pivot] = pivot
            for other in groups.neighbours[groups.start[pivot] : groups.start[pivot + 1]]:
                if clusters[other] < 0:
                    clusters[other] = pivot
    return clusters


def packed(groups: Groups, clusters: Ints, p: int) -> Ints:
    """At most p clusters, numbered from 0: each, largest first, joins the smallest so far."""
    clusters = renumbered(clusters)
    sizes = np.bincount(clusters, groups.sizes)
    if len(sizes) <= p:
        return clusters
    order = np.argsort(-sizes, kind="stable").tolist()
    bins = sorted((sizes[cluster], slot) for slot, cluster in enumerate(order[:p]))
    slot_of = np.empty(len(sizes), np.int64)
    slot_of[order[:p]] = np.arange(p)
    for cluster in order[p:]:
        size, slot_of[cluster] = bins[0]
        heapq.heapreplace(bins, (size + sizes[cluster], bins[0][1]))
    return slot_of[clusters]
