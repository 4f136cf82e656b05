"""Moves of whole clusters. They need not keep the number of clusters."""

from boundbook.solvers.cluster_editing.annealing.clustering import (
    MAX_TOTAL,
    NONE,
    Clustering,
    best_cluster,
    empty_slot,
    move,
    random_cluster,
)
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below


@hot
def plant(clustering: Clustering, seed: int, size: int) -> None:
    """Grow a new cluster of up to `size` vertices greedily, taking them from wherever they are."""
    n, cluster = len(clustering.cluster_of), empty_slot(clustering)
    links, vertex = clustering.links[cluster], seed
    while vertex != NONE and clustering.sizes[cluster] < size and not stopped(clustering.stop):
        move(clustering, vertex, cluster)
        # Only a vertex adjacent to most of the cluster gains by joining it.
        most = 0 if clustering.weighted else clustering.sizes[cluster] // 2
        vertex, offset = NONE, below(clustering.random, n)
        for index in range(offset, offset + n):
            other = index - n if index >= n else index
            if links[other] > most and clustering.cluster_of[other] != cluster:
                vertex, most = other, links[other]


@hot
def dissolve(clustering: Clustering, member: int) -> None:
    """Make singletons of a vertex's whole cluster."""
    for vertex in range(len(clustering.cluster_of)):
        if vertex != member and clustering.cluster_of[vertex] == clustering.cluster_of[member]:
            move(clustering, vertex, empty_slot(clustering))


@hot
def disband(clustering: Clustering, p: int) -> None:
    """Share out small clusters among the others, until at most p are left."""
    n = len(clustering.cluster_of)
    while clustering.used[0] > p and not stopped(clustering.stop):
        cluster = _small_cluster(clustering)
        for vertex in range(n):
            if clustering.cluster_of[vertex] == cluster:
                move(clustering, vertex, best_cluster(clustering, vertex, -4 * MAX_TOTAL))


@inline
def _small_cluster(clustering: Clustering) -> int:
    """The smallest of a random sample, so that any cluster may be chosen."""
    smallest = random_cluster(clustering)
    for _ in range(below(clustering.random, 2 * clustering.used[0])):
        cluster = random_cluster(clustering)
        if clustering.sizes[cluster] < clustering.sizes[smallest]:
            smallest = cluster
    return smallest
