"""A node of the search: vertices merged into groups, and groups that must stay apart."""

import math
from dataclasses import dataclass

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.lp.duals import rounding_error

MAX_EXACT_WEIGHT = 2**50
"""Floats add up whole weights without error, if their sizes add up to no more than this."""


@dataclass(frozen=True, eq=False)
class Decisions:
    """What the branches above a node have decided."""

    group_of: Ints
    """Each vertex's group. Groups are numbered from 0, without gaps."""
    apart: tuple[tuple[int, int], ...] = ()
    """Pairs of vertices."""

    def joining(self, u: int, v: int) -> "Decisions":
        merged = np.where(self.group_of == self.group_of[v], self.group_of[u], self.group_of)
        return Decisions(np.unique(merged, return_inverse=True)[1], self.apart)

    def parting(self, u: int, v: int) -> "Decisions":
        return Decisions(self.group_of, (*self.apart, (u, v)))


def twin_groups(instance: Instance, spare: int) -> Ints:
    """Merge the vertices of each closed neighbourhood, but leave up to `spare` of them alone.

    The argument for that does not hold with weights, so there nothing is merged.
    """
    if instance.weighted:
        return np.arange(instance.n)
    seen: dict[bytes, list[int]] = {}
    for vertex, row in enumerate(np.packbits(instance.signs >= 0, axis=1)):
        seen.setdefault(bytes(row), []).append(vertex)
    leader = np.arange(instance.n)
    for twins in seen.values():
        leader[twins[spare:]] = twins[-1]
    return np.unique(leader, return_inverse=True)[1]


def add_up(matrix: Floats, group_of: Ints) -> Floats:
    """The sums of a square matrix over each pair of groups."""
    size = int(group_of.max()) + 1
    cells = (group_of[:, None] * size + group_of).ravel()
    return np.bincount(cells, matrix.ravel(), size * size).reshape(size, size).astype(float)


class Subproblem:
    """Partition the groups into `fewest` to `most` clusters.

    With X the matrix of "same cluster", that costs `constant` less Σ weights·X over the pairs.
    """

    def __init__(self, instance: Instance, decisions: Decisions, fewest: int) -> None:
        self.instance, self.group_of = instance, decisions.group_of
        _, self.leaders, self.sizes = np.unique(
            self.group_of, return_index=True, return_counts=True
        )
        self.order = len(self.sizes)
        self.fewest, self.most = fewest, min(instance.p or self.order, self.order)
        self.weights = add_up(instance.weights.astype(float), self.group_of)
        self.constant = instance.positive_weight - float(self.weights.trace()) / 2
        np.fill_diagonal(self.weights, 0)
        self.error = 0.0
        """The most by which these floats can misstate a partition's cost."""
        if instance.total_weight > MAX_EXACT_WEIGHT:
            self.error = rounding_error(instance.n**2, 2.0 * instance.total_weight)
        self.allowed: Bools = np.ones(self.weights.shape, np.bool_)
        """The pairs of groups that may share a cluster."""
        apart = np.array(decisions.apart, np.int64).reshape(-1, 2)
        first, second = self.group_of[np.concatenate([apart, instance.forbidden]).T]
        self.allowed[first, second] = self.allowed[second, first] = False

    @property
    def undecided(self) -> Bools:
        return np.triu(self.allowed, 1)

    def cost_if_decided(self) -> float | None:
        """The cost of the only partition left, ∞ if there is none, or None if there are more."""
        if self.order > self.fewest and self.undecided.any():
            return None
        if not self.fewest <= self.order <= self.most:
            return math.inf
        return self.instance.cost(self.group_of) if self.error else self.constant
