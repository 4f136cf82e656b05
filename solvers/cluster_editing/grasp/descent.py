"""GRASP's local search: bring a partition to p clusters, then descend (thesis, section 6.1.2)."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.grasp.partition import (
    NEVER,
    Partition,
    empty_slot,
    merge_clusters,
    move,
    new_partition,
    split_cluster,
)
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline


def improve(instance: Instance, clusters: Ints, stop: Ints) -> Ints | None:
    """A local optimum near any partition, or None if the deadline came before a solution."""
    names, clusters = np.unique(clusters, return_inverse=True)
    count, p = len(names), instance.p
    # One slot is spare, for the cluster that a split makes before a merge takes one away.
    partition = new_partition(instance.signs, clusters, max(count, p or instance.n) + 1)
    if p is not None and not _fit(partition, count, p, stop):
        return None
    _descend(partition, p is not None, clusters, stop)
    return partition.cluster_of


def improve_rounded(instance: Instance, together: Floats, stop: Ints) -> Ints | None:
    """Put each vertex with the first that a relaxation mostly joins it to, and improve that."""
    joined = together > 0.5
    np.fill_diagonal(joined, True)
    return improve(instance, joined.argmax(axis=1), stop)


@hot
def _fit(partition: Partition, count: int, p: int, stop: Ints) -> bool:
    while count != p and not stopped(stop):
        if count > p:
            merge_clusters(partition)
            count -= 1
        else:
            split_cluster(partition)
            count += 1
    return count == p


@hot
def _descend(partition: Partition, keep_count: bool, saved: Ints, stop: Ints) -> None:
    """Variable neighbourhood descent. Without p, a merge or a split is a move by itself."""
    cluster_of = partition.cluster_of
    neighbourhood = 0
    while neighbourhood < 3 and not stopped(stop):
        for vertex in range(len(saved)):
            saved[vertex] = cluster_of[vertex]
        if neighbourhood == 0:
            change = _move_best_vertex(partition, keep_count)
        elif neighbourhood == 1:
            change = merge_clusters(partition)
            if keep_count and change < NEVER:
                change += split_cluster(partition)
        else:
            change = split_cluster(partition)
            if keep_count and change < NEVER:
                change += merge_clusters(partition)
        if change < 0:
            neighbourhood = 0
            continue
        neighbourhood += 1
        for vertex in range(len(saved)):
            if cluster_of[vertex] != saved[vertex]:
                move(partition, vertex, saved[vertex])


@inline
def _move_best_vertex(partition: Partition, keep_count: bool) -> int:
    cluster_of, sizes, affinity = partition.cluster_of, partition.sizes, partition.affinity
    at_home = partition.at_home
    spare = -1 if keep_count else empty_slot(partition)
    for vertex in range(len(cluster_of)):
        at_home[vertex] = affinity[cluster_of[vertex], vertex]
    change, chosen, target = 0, 0, 0
    for cluster in range(len(sizes)):
        if sizes[cluster] == 0 and cluster != spare:
            continue
        for vertex in range(len(cluster_of)):
            cost = at_home[vertex] - affinity[cluster, vertex]
            if cost < change and (sizes[cluster_of[vertex]] > 1 or not keep_count):
                change, chosen, target = cost, vertex, cluster
    return move(partition, chosen, target) if change < 0 else 0
