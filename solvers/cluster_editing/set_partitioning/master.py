"""A node's LP over the clusters found so far. It only proposes prices, and proves nothing."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.clusters import clusters_of
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem
from boundbook.solvers.cluster_editing.set_partitioning.prices import Duals
from boundbook.solvers.cluster_editing.set_partitioning.subset_rows import holds_two
from boundbook.solvers.lp.interior import solve_approximately

COLUMNS_PER_ROW = 3
"""So many of the most profitable columns outlive a round of cuts, or go on to a node's children."""
IDLE_SLACK = 0.05
"""A cut with more slack than this is dropped when new ones come."""


class Inheritance(NamedTuple):
    """What a node starts from, in terms of vertices."""

    clusters: Bools
    shares: Floats
    triples: Ints
    duals: Duals

    @classmethod
    def of(cls, instance: Instance, solution: Ints) -> "Inheritance":
        """A solution's clusters, with each vertex priced at half its weight to its own."""
        inside = instance.weights * (solution[:, None] == solution)
        clusters, duals = clusters_of(solution), Duals(inside.sum(axis=1) / 2, np.zeros(0), 0.0)
        return cls(clusters, np.ones(len(clusters)), np.zeros((0, 3), np.int64), duals)


class Master:
    """A row for each group, one for each triple, and with p, one for the number of clusters.

    An interior-point method solves it up to a given gap. Its duals lie well inside their feasible
    region, so they need far fewer rounds of pricing than those of the simplex method.
    """

    def __init__(self, problem: Subproblem, start: Inheritance) -> None:
        order = problem.order
        self._problem = problem
        self.clusters = np.eye(order, dtype=np.bool_)
        """The singletons come first, and stay."""
        self.shares, self._values = np.zeros((2, order))
        self._known = set(map(bytes, self.clusters))
        triples = np.sort(problem.group_of[start.triples], axis=1)
        distinct = (np.diff(triples) > 0).all(axis=1)
        self.triples = triples[distinct]
        by_group = np.bincount(problem.group_of, start.duals.groups).astype(float)
        self.duals = Duals(by_group, start.duals.cuts[distinct], start.duals.cluster)
        self.add(start.clusters[:, problem.leaders], start.shares)
        self._losses = np.zeros(0)

    @property
    def dual_value(self) -> float:
        """The bound that the duals would give, if no cluster had a profit."""
        groups, cuts, cluster = self.duals
        paid = groups.sum() + cuts.sum() + cluster * (self._problem.instance.p or 0)
        return self._problem.constant - float(paid)

    def together(self) -> Floats:
        """For each pair of groups, the share of the clusters that hold both."""
        shared: Floats = (self.clusters.T * self.shares) @ self.clusters
        return shared

    def add(self, clusters: Bools, shares: Floats | None = None) -> int:
        """Add those of the clusters that are new and allowed, and return their number."""
        members = clusters.astype(float)
        new = clusters.any(axis=1) & ~((members @ ~self._problem.allowed) * members).any(axis=1)
        for index in np.flatnonzero(new).tolist():
            key = bytes(clusters[index])
            new[index] = key not in self._known
            self._known.add(key)
        values = ((members[new] @ self._problem.weights) * members[new]).sum(axis=1) / 2
        self.clusters = np.concatenate([self.clusters, clusters[new]])
        self._values = np.append(self._values, values)
        self.shares = np.append(
            self.shares, np.zeros(len(values)) if shares is None else shares[new]
        )
        return len(values)

    def add_cuts(self, triples: Ints) -> None:
        self._drop_columns()
        kept = self.shares @ holds_two(self.clusters, self.triples) > 1 - IDLE_SLACK
        self.triples = np.concatenate([self.triples[kept], triples])
        prices = np.append(self.duals.cuts[kept], np.zeros(len(triples)))
        self.duals = self.duals._replace(cuts=prices)

    def solve(self, gap: float) -> float:
        """Go on from the last point until about `gap` is left, and return the estimated seconds."""
        instance, order, count = self._problem.instance, self._problem.order, len(self.clusters)
        unit, cuts = instance.unit, slice(order, order + len(self.triples))
        columns, costs, sides = self._program()
        shares = np.zeros(len(columns))
        shares[:count] = self.shares
        shares[count : count + len(self.triples)] = (1 - shares @ columns[:, cuts]).clip(0)
        duals = -np.concatenate([*self.duals[:2], [self.duals.cluster]])[: len(sides)] / unit
        # Weights of very different sizes can overflow a step, which the method then leaves out.
        with np.errstate(all="ignore"):
            point, steps = solve_approximately(
                columns, costs / unit, sides, shares, duals, gap / unit
            )
        prices = -unit * point.duals
        self.shares = point.weights[:count]
        self.duals = Duals(prices[:order], prices[cuts], prices[-1] if instance.p else 0.0)
        self._losses = point.slacks[:count]
        return 7e-4 + steps * (1.5e-4 + columns.size * (3e-9 + 2e-11 * len(sides)))

    def inheritance(self) -> Inheritance:
        self._drop_columns()
        group_of, sizes = self._problem.group_of, self._problem.sizes
        duals = self.duals._replace(groups=(self.duals.groups / sizes)[group_of])
        triples = self._problem.leaders[self.triples]
        return Inheritance(self.clusters[:, group_of], self.shares, triples, duals)

    def _program(self) -> tuple[Floats, Floats, Floats]:
        """Columns, costs and sides. After the clusters come the slacks of the cuts."""
        (count, order), cuts, p = self.clusters.shape, len(self.triples), self._problem.instance.p
        columns = np.zeros((count + cuts + 2 * bool(p), order + cuts + bool(p)))
        costs, sides = np.zeros(len(columns)), np.ones(columns.shape[1])
        columns[:count, :order] = self.clusters
        columns[:count, order : order + cuts] = holds_two(self.clusters, self.triples)
        np.fill_diagonal(columns[count : count + cuts, order:], 1)
        costs[:count] = -self._values
        if p:
            # Two dear columns keep the LP feasible, whatever the branching has decided.
            columns[:count, -1], columns[-2:, -1], sides[-1] = 1, (1, -1), p
            costs[-2:] = self._problem.instance.total_weight + 1
        return columns, costs, sides

    def _drop_columns(self) -> None:
        """Never between two rounds of pricing, where the same columns could come back for ever."""
        order, kept = self._problem.order, np.ones(len(self.clusters), np.bool_)
        worst_last = order + np.argsort(self._losses[order:], kind="stable")
        kept[worst_last[COLUMNS_PER_ROW * (order + len(self.triples)) :]] = False
        self._losses = np.zeros(0)
        self._known -= set(map(bytes, self.clusters[~kept]))
        self.clusters, self.shares = self.clusters[kept], self.shares[kept]
        self._values = self._values[kept]
