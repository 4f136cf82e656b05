"""Clusters as the columns of the set-partitioning formulation F3."""

import itertools
from collections.abc import Iterable

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.instance import Instance


class ClusterPool:
    """Distinct clusters in the order of their arrival. A cluster is a row of n booleans."""

    def __init__(self, n: int) -> None:
        self._n = n
        self._packed: dict[bytes, None] = {}

    def __len__(self) -> int:
        return len(self._packed)

    def add(self, clusters: Bools) -> Bools:
        """Add clusters, and return those that were new."""
        keys = map(bytes, np.packbits(clusters, axis=1))
        new = dict.fromkeys(key for key in keys if key not in self._packed)
        self._packed |= new
        return self._unpack(new)

    def remove(self, leaving: Bools) -> Bools:
        """Remove the clusters that a mask marks, and return them."""
        removed = list(itertools.compress(self._packed, leaving))
        for key in removed:
            del self._packed[key]
        return self._unpack(removed)

    def clusters(self) -> Bools:
        return self._unpack(self._packed)

    def _unpack(self, keys: Iterable[bytes]) -> Bools:
        packed = np.frombuffer(b"".join(keys), np.uint8).reshape(-1, (self._n + 7) // 8)
        return np.unpackbits(packed, axis=1, count=self._n).view(np.bool_)


def clusters_of(solution: Ints) -> Bools:
    clusters: Bools = np.unique(solution)[:, None] == solution
    return clusters


def solution_of(clusters: Bools) -> Ints:
    """The inverse of `clusters_of`."""
    solution: Ints = clusters.argmax(axis=0)
    return solution


def cluster_costs(instance: Instance, clusters: Bools) -> Floats:
    """Each cluster's missing edges, and half of the edges that leave it."""
    members = sparse.csr_array(clusters, dtype=np.int32)
    signs_inside = members.multiply(members @ instance.signs).sum(axis=1)
    costs: Floats = (members @ instance.graph.degrees - signs_inside) / 2
    return costs
