"""Saved solutions, and a crossover that keeps the better of two solutions on each block."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.annealing.clustering import (
    NONE,
    Clustering,
    attachment,
    move,
)
from boundbook.solvers.kernels.jit import hot, inline


class Snapshot(NamedTuple):
    leader: Ints
    """The first vertex of each vertex's cluster."""
    attachment: Ints
    """Each vertex's. The solution costs m less half of their sum."""


def new_snapshot(n: int) -> Snapshot:
    """Every vertex alone."""
    return Snapshot(np.arange(n), np.zeros(n, np.int64))


def new_scratch(n: int) -> Ints:
    return np.zeros((3, n + 1), np.int64)


@hot
def save(clustering: Clustering, snapshot: Snapshot, scratch: Ints) -> int:
    """Write the clustering to the snapshot, and return the edits that it saves over singletons."""
    leader_of, total = scratch[0], 0
    leader_of[:] = NONE
    for vertex in range(len(snapshot.leader)):
        cluster = clustering.cluster_of[vertex]
        if leader_of[cluster] == NONE:
            leader_of[cluster] = vertex
        snapshot.leader[vertex] = leader_of[cluster]
        snapshot.attachment[vertex] = attachment(clustering, vertex)
        total += snapshot.attachment[vertex]
    return total // 2


@hot
def restore(clustering: Clustering, snapshot: Snapshot) -> None:
    for vertex in range(len(snapshot.leader)):
        if clustering.cluster_of[vertex] != snapshot.leader[vertex]:
            move(clustering, vertex, snapshot.leader[vertex])


@hot
def absorb(kept: Snapshot, new: Snapshot, keep_count: bool, scratch: Ints) -> int:
    """Take over each block in which `new` is no worse, and return the edits saved by that.

    A block is a least set of vertices that is a union of clusters in both solutions. With
    `keep_count`, the blocks in which their numbers of clusters differ are taken all or none.
    """
    n = len(kept.leader)
    block, gain, surplus = scratch[0], scratch[1], scratch[2]
    for vertex in range(n + 1):
        block[vertex], gain[vertex], surplus[vertex] = vertex, 0, 0
    for vertex in range(n):
        _join(block, vertex, kept.leader[vertex])
        _join(block, vertex, new.leader[vertex])
    for vertex in range(n):
        root = _root(block, vertex)
        surplus[root] += new.leader[vertex] == vertex
        surplus[root] -= kept.leader[vertex] == vertex
    for vertex in range(n):
        if keep_count and surplus[vertex]:
            _join(block, vertex, n)  # The spare cell gathers these blocks.
    for vertex in range(n):
        gain[_root(block, vertex)] += new.attachment[vertex] - kept.attachment[vertex]
    total = 0
    for vertex in range(n):
        if gain[_root(block, vertex)] >= 0:
            total += new.attachment[vertex] - kept.attachment[vertex]
            kept.leader[vertex] = new.leader[vertex]
            kept.attachment[vertex] = new.attachment[vertex]
    return total // 2


@inline
def _root(block: Ints, vertex: int) -> int:
    while block[vertex] != vertex:
        block[vertex] = block[block[vertex]]
        vertex = block[vertex]
    return vertex


@inline
def _join(block: Ints, first: int, second: int) -> None:
    block[_root(block, first)] = _root(block, second)
