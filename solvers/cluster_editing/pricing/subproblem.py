"""The pricing subproblem, and what an exact method for it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats
from boundbook.solvers.cluster_editing.clusters import cluster_costs
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions
from boundbook.solvers.context import Context
from boundbook.solvers.lp.duals import rounding_error


class Duals(NamedTuple):
    """The master's dual values: per vertex, per pair in a cluster, and per cluster."""

    vertex: Floats
    pair: float
    cluster: float | Floats
    """One price, or one for each size from 0 to n; −∞ rules a size out."""

    def towards(self, other: "Duals", share: float) -> "Duals":
        return Duals(
            self.vertex + share * (other.vertex - self.vertex),
            self.pair + share * (other.pair - self.pair),
            self.cluster + share * (other.cluster - self.cluster),
        )


@dataclass(frozen=True)
class Subproblem:
    """Minimise `Σ by_vertex − Σ signs + by_size[size]` over the clusters that a node allows."""

    instance: Instance
    restrictions: Restrictions
    duals: Duals

    def __post_init__(self) -> None:
        """No cost compares as below NaN, so a search on it would look like a proof."""
        vertex, pair, cluster = self.duals
        if not (np.isfinite(vertex).all() and np.isfinite(pair) and np.all(cluster < np.inf)):
            raise FloatingPointError("the master gave prices that are not finite numbers")

    @cached_property
    def by_vertex(self) -> Floats:
        costs: Floats = self.instance.graph.degrees / 2 - self.duals.vertex
        return costs

    @cached_property
    def by_size(self) -> Floats:
        sizes = np.arange(self.instance.n + 1.0)
        costs: Floats = -self.duals.cluster - self.duals.pair * (sizes * (sizes - 1) / 2)
        return costs

    @property
    def error(self) -> float:
        """More than the rounding error of any reduced cost, or bound on one, in plain sums."""
        n, (vertex, pair, cluster) = self.instance.n, self.duals
        magnitude = np.abs(vertex).sum() + (2 + abs(pair)) * n * n
        magnitude += np.max(np.abs(cluster), where=np.isfinite(cluster), initial=0)
        return rounding_error(4 * n, float(magnitude))

    def reduced_costs(self, clusters: Bools) -> Floats:
        """Infinite for a cluster that is not allowed."""
        sizes = clusters.sum(axis=1)
        costs = cluster_costs(self.instance, clusters) - clusters @ self.duals.vertex
        allowed = (sizes >= 1) & (sizes <= self.instance.largest_cluster)
        allowed &= self.restrictions.allows(clusters)
        return np.where(allowed, costs + self.by_size[sizes], np.inf)


class PricingResult(NamedTuple):
    clusters: Bools
    """Clusters whose reduced cost is below the floor; none if there is none, or if it gave up."""
    lowest: float
    """No reduced cost is lower, give or take the subproblem's `error`. At most the floor."""
    work: int = 0


ExactPricing = Callable[[Subproblem, float, Context], PricingResult]
"""Finds a cluster below a given floor, or proves that there is none."""
