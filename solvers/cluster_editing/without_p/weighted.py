"""Weighted cluster editing: the instance left by merging vertices and forbidding pairs."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.graph import Graph

GRID = 2.0**-20
"""Costs and multipliers are multiples of this, so that floats add them up without error."""
MAX_TOTAL_ON_GRID = 2**30
"""Weights whose sizes add up to more than this get a coarser grid."""


@dataclass(frozen=True)
class WeightedInstance:
    """A partition of these vertices costs `offset` plus the costs of the pairs that it joins."""

    costs: Floats
    """Symmetric whole numbers, 0 on the diagonal. A forbidden pair's is infinite."""
    offset: float
    """Infinite if a forbidden pair was merged, which leaves no solution."""
    vertex_of: Ints
    """The vertex here that holds each vertex of the graph."""
    unit: float = 1.0
    """A typical cost."""
    grid: float = GRID
    """If it is above 1, the costs and the offset are rounded down to it."""

    @classmethod
    def of(cls, graph: Graph) -> "WeightedInstance":
        costs = np.where(graph.matrix(), -1.0, 1.0)
        np.fill_diagonal(costs, 0)
        return cls(costs, graph.m, np.arange(graph.n))

    @classmethod
    def of_weights(cls, instance: Instance) -> "WeightedInstance":
        grid = GRID * 2 ** (instance.total_weight // MAX_TOTAL_ON_GRID).bit_length()
        step = max(1, int(grid))
        costs = (-instance.weights.astype(np.int64) // step * step).astype(float)
        first, second = instance.forbidden.T
        costs[first, second] = costs[second, first] = np.inf
        offset = float(instance.positive_weight // step * step)
        return cls(costs, offset, np.arange(instance.n), instance.unit, grid)

    @property
    def n(self) -> int:
        return len(self.costs)

    def undecided(self) -> Bools:
        """The pairs that are not forbidden."""
        pairs: Bools = np.isfinite(self.costs)
        np.fill_diagonal(pairs, False)
        return pairs

    def forbid(self, pairs: Bools) -> "WeightedInstance":
        return replace(self, costs=np.where(pairs, np.inf, self.costs))

    def merge(self, group_of: Ints) -> "WeightedInstance":
        """Make one vertex of each group. Groups are numbered from 0, without gaps."""
        costs = block_sums(self.costs, group_of)
        offset = self.offset + float(costs.trace()) / 2
        np.fill_diagonal(costs, 0)
        return replace(self, costs=costs, offset=offset, vertex_of=group_of[self.vertex_of])


def groups(joined: Bools) -> Ints:
    """The group of each vertex, if the pairs `joined` are to share one."""
    group_of: Ints = connected_components(sparse.csr_array(joined), directed=False)[1]
    return group_of.astype(np.int64)


def membership(group_of: Ints) -> sparse.csr_array:
    """A row for each vertex, with a 1 in the column of its group."""
    n = len(group_of)
    return sparse.csr_array((np.ones(n), group_of, np.arange(n + 1)))


def block_sums(matrix: Floats, group_of: Ints) -> Floats:
    """Add up the rows of each group, and its columns, in a symmetric matrix."""
    members = membership(group_of).T
    return np.ascontiguousarray(members @ (members @ matrix).T)
