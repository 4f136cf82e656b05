"""A partition under local search, with the thesis's edit matrix and its two operators."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.cluster_editing.instance import Signs
from boundbook.solvers.kernels.jit import hot, inline

NEVER = 2**40
"""The change in cost that stands for a move that cannot be made."""


class Partition(NamedTuple):
    """Clusters live in numbered slots, of which some are empty."""

    signs: Signs
    cluster_of: Ints
    sizes: Ints
    affinity: NDArray[np.int32]
    """[c, v]: v's neighbours in c less its other vertices; the edit matrix M, up to its signs."""
    # Scratch space: two cells per slot, two per vertex.
    totals: Ints
    weakest: Ints
    at_home: Ints
    leaving: Bools


def new_partition(signs: Signs, cluster_of: Ints, slots: int) -> Partition:
    """A partition that works on a copy of `cluster_of`."""
    sizes = np.bincount(cluster_of, minlength=slots)
    affinity = np.zeros((slots, len(signs)), np.int32)
    _add_up(signs, cluster_of, affinity)
    totals, weakest = np.zeros((2, slots), np.int64)
    at_home, leaving = np.zeros(len(signs), np.int64), np.zeros(len(signs), np.bool_)
    return Partition(signs, cluster_of.copy(), sizes, affinity, totals, weakest, at_home, leaving)


@hot
def _add_up(signs: Signs, cluster_of: Ints, affinity: NDArray[np.int32]) -> None:
    for vertex in range(len(signs)):
        row = affinity[cluster_of[vertex]]
        for other in range(len(signs)):
            row[other] += signs[vertex, other]


@hot
def move(partition: Partition, vertex: int, target: int) -> int:
    """Move a vertex to a slot, and return the change in cost."""
    source = partition.cluster_of[vertex]
    old, new, signs = (
        partition.affinity[source],
        partition.affinity[target],
        partition.signs[vertex],
    )
    change: int = old[vertex] - new[vertex]
    for other in range(len(signs)):
        old[other] -= signs[other]
    for other in range(len(signs)):
        new[other] += signs[other]
    partition.cluster_of[vertex] = target
    partition.sizes[source] -= 1
    partition.sizes[target] += 1
    return change


@inline
def empty_slot(partition: Partition) -> int:
    slot = 0
    while partition.sizes[slot]:
        slot += 1
    return slot


@hot
def merge_clusters(partition: Partition) -> int:
    """Join the two clusters that are cheapest to join, and return the change in cost."""
    cluster_of, sizes, totals = partition.cluster_of, partition.sizes, partition.totals
    change, source, target = NEVER, 0, 0
    for large in range(len(sizes)):
        if sizes[large] == 0:
            continue
        totals[:] = 0
        for vertex in range(len(cluster_of)):
            totals[cluster_of[vertex]] -= partition.affinity[large, vertex]
        for small in range(len(sizes)):
            if totals[small] < change and small != large and 0 < sizes[small] <= sizes[large]:
                change, source, target = totals[small], small, large
    if change < NEVER:
        for vertex in range(len(cluster_of)):
            if cluster_of[vertex] == source:
                move(partition, vertex, target)
    return change


@hot
def split_cluster(partition: Partition) -> int:
    """Split the cluster that is cheapest to split, and return the change in cost.

    The thesis always splits off the unattached vertices together. They may have no edges among
    them, like the ends of a path, so the weakest leaves alone where that is cheaper.
    """
    cluster_of, leaving, costs = partition.cluster_of, partition.leaving, partition.totals
    _mark_leaving(partition)
    costs[:] = 0
    for vertex in range(len(cluster_of)):
        if leaving[vertex]:
            own, cut = cluster_of[vertex], 0
            for other in range(len(cluster_of)):
                cut += partition.signs[vertex, other] * (
                    (cluster_of[other] == own) > leaving[other]
                )
            costs[own] += cut
    change, source, alone = NEVER, 0, -1
    for cluster in range(len(costs)):
        if partition.sizes[cluster] > 1:
            if costs[cluster] < change:
                change, source, alone = costs[cluster], cluster, -1
            weakest = partition.weakest[cluster]
            if partition.affinity[cluster, weakest] < change:
                change, alone = partition.affinity[cluster, weakest], weakest
    if alone >= 0:
        move(partition, alone, empty_slot(partition))
    elif change < NEVER:
        target = empty_slot(partition)
        for vertex in range(len(cluster_of)):
            if leaving[vertex] and cluster_of[vertex] == source:
                move(partition, vertex, target)
    return change


@inline
def _mark_leaving(partition: Partition) -> None:
    """The vertices with no affinity to their cluster leave it; if all or none, its weakest."""
    cluster_of, affinity, sizes = partition.cluster_of, partition.affinity, partition.sizes
    unattached, weakest = partition.totals, partition.weakest
    unattached[:] = 0
    weakest[:] = -1
    for vertex in range(len(cluster_of)):
        own = cluster_of[vertex]
        unattached[own] += affinity[own, vertex] <= 0
        if weakest[own] < 0 or affinity[own, vertex] < affinity[own, weakest[own]]:
            weakest[own] = vertex
    for vertex in range(len(cluster_of)):
        own = cluster_of[vertex]
        if 0 < unattached[own] < sizes[own]:
            partition.leaving[vertex] = affinity[own, vertex] <= 0
        else:
            partition.leaving[vertex] = sizes[own] > 1 and vertex == weakest[own]
