"""A graph and its p, with the facts about them that every method uses."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.edge_weights import FORBIDDEN
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING
from boundbook.solvers.problems.definition import Problem
from boundbook.solvers.problems.weighted_cluster_editing import WEIGHTED_CLUSTER_EDITING

Signs = NDArray[np.int8]


@dataclass(frozen=True)
class Instance:
    graph: Graph
    p: int | None
    weighted: bool = False
    """Whether the graph's edge weights count. They may forbid pairs, but must not force any."""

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
    def problem(self) -> Problem:
        return WEIGHTED_CLUSTER_EDITING if self.weighted else CLUSTER_EDITING

    @cached_property
    def weights(self) -> Signs | Ints:
        """A solution costs `positive_weight` less these inside its clusters. 0 where forbidden."""
        if not self.weighted:
            return self.signs
        weights = self.graph.weight_matrix()
        weights[weights == FORBIDDEN] = 0
        return weights

    @cached_property
    def forbidden(self) -> Vertices:
        """A row for each pair that must not share a cluster."""
        if not self.weighted or self.graph.edge_weights is None:
            return np.zeros((0, 2), np.int32)
        pairs, values = self.graph.edge_weights
        forbidden: Vertices = pairs[values == FORBIDDEN]
        return forbidden

    @cached_property
    def positive_weight(self) -> int:
        return self.graph.positive_weight if self.weighted else self.graph.m

    @cached_property
    def total_weight(self) -> int:
        """The sum of the sizes of the finite weights, which no cost exceeds."""
        if not self.weighted or self.graph.edge_weights is None:
            return math.comb(self.n, 2)
        weights = self.graph.edge_weights
        return int(np.abs(weights.values[weights.is_finite]).sum())

    @cached_property
    def unit(self) -> float:
        """A typical weight. Temperatures and step lengths are multiples of it."""
        if not self.weighted or self.graph.edge_weights is None:
            return 1.0
        # Negative weights are often huge, to stand for forbidden pairs.
        values = self.graph.edge_weights.values[self.graph.edge_weights.is_finite]
        sizes = values[values > 0] if self.graph.m else -values
        return float(np.median(sizes)) if len(sizes) else 1.0

    def cost(self, clusters: Ints) -> float:
        """The exact cost as an `int`, whatever the number of clusters; ∞ with a forbidden pair."""
        first, second = clusters[self.forbidden].T
        return math.inf if (first == second).any() else self.problem.objective(self.graph, clusters)

    def offer(self, clusters: Ints, context: Context) -> None:
        """Offer a partition if it is a solution."""
        if self.p in (None, len(np.unique(clusters))) and (cost := self.cost(clusters)) < math.inf:
            context.offer(clusters, int(cost))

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
        if self.weighted:
            return 0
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
