"""A graph and its p, with the facts about them that every method uses."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Graph

Signs = NDArray[np.int8]


@dataclass(frozen=True)
class Instance:
    graph: Graph
    p: int | None

    @property
    def n(self) -> int:
        return self.graph.n

    @cached_property
    def signs(self) -> Signs:
        """+1 for an edge, −1 for any other pair. A solution costs m less its clusters' signs."""
        signs: Signs = 2 * self.graph.matrix().view(np.int8) - 1
        np.fill_diagonal(signs, 0)
        return signs

    @property
    def largest_cluster(self) -> int:
        return self.n - (self.p or 1) + 1

    @property
    def edge_bounds(self) -> tuple[int, int]:
        """The |E|-bounds: the edges of p clusters of like size, and of the largest cluster."""
        size, larger = divmod(self.n, self.p or self.n)
        fewest = (self.p or self.n) * math.comb(size, 2) + larger * size
        return fewest, math.comb(self.largest_cluster, 2)

    @property
    def counting_bound(self) -> int:
        """The edits that it takes just to bring the number of edges within the |E|-bounds."""
        fewest, most = self.edge_bounds
        return max(0, fewest - self.graph.m, self.graph.m - most)

    def plain_solution(self) -> Ints:
        """Singletons of the lowest degrees and one cluster of the rest; without p, no rest."""
        clusters = np.empty(self.n, np.int64)
        ranks = np.minimum(np.arange(self.n), (self.p or self.n) - 1)
        clusters[np.argsort(self.graph.degrees, kind="stable")] = ranks
        return clusters


def settle_if_trivial(instance: Instance, context: Context) -> bool:
    """Offer a first solution, and say whether there was no choice to make."""
    if instance.p is not None and instance.p > instance.n:
        context.declare_infeasible()
        return True
    context.offer(instance.plain_solution())
    if instance.n <= 1 or instance.p in (1, instance.n):
        context.declare_optimal()
    return context.solved


def refuse_above(limit: int, needed: int, what: str, advice: str) -> None:
    if needed > limit:
        raise Refused(f"this graph needs {needed:,} {what}, and the limit is {limit:,}; {advice}")
