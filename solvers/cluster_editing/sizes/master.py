"""F3's restricted master with limits on sizes, solved roughly so that its duals stay central."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats
from boundbook.solvers.cluster_editing.clusters import ClusterPool, cluster_costs
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing.multipliers import GRID
from boundbook.solvers.cluster_editing.sizes.profiles import SizeLimit
from boundbook.solvers.lp.interior import solve_approximately

COLUMNS_PER_ROW = 5
MAX_PRICE = 2.0**22
"""Far above any useful dual, and low enough that sums on the grid stay exact."""


def on_grid(prices: Floats) -> Floats:
    rounded: Floats = np.floor(np.clip(prices, -MAX_PRICE, MAX_PRICE) * GRID) / GRID
    return rounded


class CentralSolution(NamedTuple):
    clusters: Bools
    weights: Floats
    value: float
    """What the weights cost, with the penalties of the artificial columns."""
    feasible: bool
    """Whether it does without them."""
    by_vertex: Floats
    """The vertices' duals, on the grid."""
    by_size: Floats
    """What the other rows pay a cluster of each size."""
    operations: int
    """About how much arithmetic the solve took."""

    def together(self) -> Floats:
        """For each pair, the weight of the clusters that hold both."""
        shared: Floats = (self.clusters.T * self.weights) @ self.clusters
        return shared


class CentralMaster:
    """One node's LP. It has a row for each vertex, for p, and for each limit on sizes."""

    def __init__(
        self, instance: Instance, limits: tuple[SizeLimit, ...], by_vertex: Floats
    ) -> None:
        n, p = instance.n, instance.p
        # Each row on sizes is sign · N(size) ≥ side, but the first is an equation if there is a p.
        rows = [(1, 1, p or 0)]
        rows += [(size, 1, fewest) for size, fewest, _ in limits if fewest > 0]
        rows += [(size, -1, -most) for size, _, most in limits if most < n]
        sizes, signs, sides = np.array(rows).T
        self._entries = signs * (np.arange(n + 1)[:, None] >= sizes)
        self._sides = np.concatenate([np.ones(n), sides])
        self._instance = instance
        identity = np.eye(len(self._sides))
        self._artificial = 2 * len(identity)
        self._columns = np.vstack([identity, -identity])
        penalties = np.repeat([2.0 * n, n * n], [n, len(rows)])
        self._costs = np.tile(penalties, 2)
        self._costs[len(identity) + n + (p is not None) :] = 0
        self._weights = np.zeros(self._artificial)
        self._duals = np.concatenate([by_vertex, np.zeros(len(rows))])
        self._known = ClusterPool(n)
        self._thinned_at = np.inf

    def add(self, clusters: Bools, weight: float = 0.0) -> int:
        """Add clusters that the node allows, and say how many were new."""
        new = self._known.add(clusters)
        self._columns = np.vstack([self._columns, np.hstack([new, self._entries[new.sum(axis=1)]])])
        self._costs = np.concatenate([self._costs, cluster_costs(self._instance, new)])
        self._weights = np.concatenate([self._weights, np.full(len(new), weight)])
        return len(new)

    def raise_penalty(self) -> bool:
        """Make the artificial columns dearer, unless the prices could not follow."""
        self._costs[: self._artificial] *= 4
        return bool(self._costs[0] <= MAX_PRICE)

    def solve(self, gap: float) -> CentralSolution:
        n, first = self._instance.n, self._artificial
        point, steps = solve_approximately(
            self._columns, self._costs, self._sides, self._weights, self._duals, gap
        )
        self._weights, self._duals = point.weights, point.duals
        solution = CentralSolution(
            self._columns[first:, :n] > 0,
            point.weights[first:],
            float(self._costs @ point.weights),
            bool(point.weights[:first] @ (self._costs[:first] > 0) < 0.01),
            on_grid(point.duals[:n]),
            on_grid(self._entries @ point.duals[n:]),
            steps * self._columns.size * (len(self._sides) + 150),
        )
        self._thin(solution)
        return solution

    def _thin(self, solution: CentralSolution) -> None:
        """Drop the lightest columns, but not while the value stands still: they could cycle."""
        keep = COLUMNS_PER_ROW * len(self._sides)
        if len(solution.weights) > keep and solution.value < self._thinned_at:
            self._thinned_at = solution.value - 1e-3
            leaving = solution.weights < np.partition(solution.weights, -keep)[-keep]
            self._known.remove(leaving)
            staying = np.concatenate([np.ones(self._artificial, np.bool_), ~leaving])
            self._columns, self._costs = self._columns[staying], self._costs[staying]
            self._weights = self._weights[staying]
