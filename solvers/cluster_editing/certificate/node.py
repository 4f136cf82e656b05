"""A node of the certified tree. Its groups are numbered just as the checker numbers them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem
from boundbook.solvers.cluster_editing.without_p.reductions import critical_cliques, distant_pairs
from boundbook.solvers.cluster_editing.without_p.weighted import block_sums, groups
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED

MAX_TOTAL_WEIGHT = 2**48
"""Floats add up whole weights exactly if their sizes add up to no more than this."""


@dataclass(frozen=True, eq=False)
class Node:
    """The partitions of the groups into `fewest` to `most` clusters that join no pair `apart`.

    Each costs `offset` plus the costs of the pairs that it joins.
    """

    offset: float
    costs: Floats
    """Symmetric whole numbers, 0 on the diagonal."""
    apart: Bools
    group_of: Ints
    fewest: int
    most: int
    instance: Instance

    @classmethod
    def root(cls, instance: Instance) -> "Node":
        weights, n, p = instance.graph.weight_matrix(), instance.n, instance.p
        costs = np.where(np.abs(weights) == FORCED, 0, -weights).astype(np.float64)
        apart = weights == FORBIDDEN
        node = cls(instance.positive_weight, costs, apart, np.arange(n), p or 1, p or n, instance)
        return node.joined(weights == FORCED)

    @cached_property
    def is_unweighted(self) -> bool:
        """Whether this is a root in which every pair weighs 1 or −1."""
        n = self.instance.n
        return self.order == n and np.count_nonzero(np.abs(self.costs) == 1) == n * (n - 1)

    def reduced(self) -> "Node":
        """An unweighted root with twins joined, and any number of clusters up to p."""
        graph = self.instance.graph
        apart = distant_pairs(graph) if self.most >= graph.n else self.apart
        clique_of = critical_cliques(graph)
        return replace(self, apart=apart, fewest=1).joined(clique_of[:, None] == clique_of)

    @cached_property
    def subproblem(self) -> Subproblem:
        return _AsSubproblem(self)

    @property
    def order(self) -> int:
        return len(self.costs)

    @cached_property
    def undecided(self) -> Bools:
        pairs = ~self.apart
        np.fill_diagonal(pairs, False)
        return pairs

    @property
    def is_empty(self) -> bool:
        if self.apart.diagonal().any() or self.order < self.fewest:
            return True
        return self.order > self.most and not self.undecided.any()

    def parted(self, pairs: Bools) -> "Node":
        return replace(self, apart=self.apart | pairs)

    def joined(self, pairs: Bools) -> "Node":
        if not pairs.any():
            return self
        merged = groups(pairs)
        costs = block_sums(self.costs, merged)
        offset = self.offset + float(costs.trace()) / 2
        np.fill_diagonal(costs, 0)
        apart = block_sums(self.apart.astype(np.float64), merged) > 0
        order = len(costs)
        return replace(
            self,
            offset=offset,
            costs=costs,
            apart=apart,
            group_of=merged[self.group_of],
            most=min(self.most, order),
        )

    def groups_in(self, descendant: "Node") -> Ints:
        """The descendant's group that holds each group of this node."""
        merged = np.empty(self.order, np.int64)
        merged[self.group_of] = descendant.group_of
        return merged


class _AsSubproblem(Subproblem):
    """A node in the form that ADMM and its rounding take."""

    def __init__(self, node: Node) -> None:
        self.instance, self.group_of = node.instance, node.group_of
        self.sizes = np.bincount(node.group_of)
        self.order, self.fewest, self.most = node.order, node.fewest, node.most
        self.weights, self.allowed = -node.costs, ~node.apart
