"""The restricted master problem: the LP of F3 over the clusters found so far."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Bools, Floats
from boundbook.solvers.cluster_editing.clusters import ClusterPool, cluster_costs
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions
from boundbook.solvers.cluster_editing.pricing.subproblem import Duals
from boundbook.solvers.context import Context
from boundbook.solvers.lp.duals import priced_sides, rounding_error
from boundbook.solvers.lp.model import add_rows
from boundbook.solvers.lp.rows import VIOLATION
from boundbook.solvers.lp.simplex import new_simplex, solve_again

COLUMNS_PER_ROW = 8
"""Beyond so many columns, the dearer half goes back to the pool."""
RETIRED_PER_ROW = 30
"""Beyond so many, the pool forgets its oldest clusters."""


class MasterSolution(NamedTuple):
    clusters: Bools
    """Those in use, with their `weights`."""
    weights: Floats
    feasible: bool
    """Whether it does without the artificial columns."""
    duals: Duals
    dual_value: float
    """The duals' objective, less its rounding error. It is no bound until pricing has spoken."""

    def together(self) -> Floats:
        """For each pair, the weight of the clusters that hold both."""
        shared: Floats = (self.clusters.T * self.weights) @ self.clusters
        return shared


class Master:
    """Rows: one per vertex, the number of clusters, and the |E|-bounds.

    Two artificial columns per row keep the LP feasible under any branching.
    """

    def __init__(self, instance: Instance, edge_bounds: bool, context: Context) -> None:
        n, p = instance.n, instance.p
        free = (-math.inf, math.inf)
        count, edges = (p, p) if p else free, instance.edge_bounds if edge_bounds and p else free
        self._lower, self._upper = np.array([(1, 1)] * n + [count, edges], np.float64).T
        self._instance = instance
        self._context = context
        self._model = new_simplex(context, [], "primal")
        add_rows(self._model, np.zeros((n + 2, 0)), self._lower, self._upper)
        self._artificial = 2 * (n + 2)
        self._penalty = float(n)
        identity = np.eye(n + 2)
        self._add_columns(
            np.full(self._artificial, self._penalty), np.vstack([identity, -identity])
        )
        self._columns = ClusterPool(n)
        self._retired_at = math.inf
        self.retired = ClusterPool(n)

    def add(self, clusters: Bools) -> int:
        """Add clusters that the node allows, and say how many were new."""
        new = self._columns.add(clusters)
        sizes = new.sum(axis=1)
        entries = np.column_stack([new, np.ones(len(new)), sizes * (sizes - 1) / 2])
        self._add_columns(cluster_costs(self._instance, new), entries)
        return len(new)

    def restrict(self, restrictions: Restrictions) -> None:
        """Go to another node of the tree."""
        self._retire(~restrictions.allows(self._columns.clusters()))
        self._retired_at = math.inf

    def raise_penalty(self) -> None:
        self._penalty *= 10
        count = self._artificial
        self._model.changeColsCost(count, np.arange(count), np.full(count, self._penalty))

    def solve(self) -> MasterSolution | None:
        """The optimum, or None at the deadline."""
        if solve_again(self._model, self._context) != "optimal":
            return None
        solution = self._model.getSolution()
        artificial, weights = np.split(np.array(solution.col_value), [self._artificial])
        duals, sides = priced_sides(np.array(solution.row_dual), self._lower, self._upper)
        terms = duals * sides
        value = float(terms.sum()) - rounding_error(len(terms), float(np.abs(terms).sum()))
        used = weights > 0
        result = MasterSolution(
            self._columns.clusters()[used],
            weights[used],
            bool(artificial.sum() <= VIOLATION),
            Duals(duals[:-2], pair=duals[-1], cluster=duals[-2]),
            value,
        )
        # Columns that left while the value stood still could come back for ever.
        if len(weights) > COLUMNS_PER_ROW * len(duals) and value < self._retired_at - 1e-3:
            self._retired_at = value
            reduced = np.array(solution.col_dual)[self._artificial :]
            self._retire(reduced > max(np.median(reduced), VIOLATION))
        return result

    def _add_columns(self, costs: Floats, entries: Floats) -> None:
        count, matrix = len(costs), sparse.csr_array(entries)
        bounds = np.zeros(count), np.full(count, math.inf)
        self._model.addCols(
            count, costs, *bounds, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
        )

    def _retire(self, leaving: Bools) -> None:
        columns = self._artificial + np.flatnonzero(leaving)
        self._model.deleteCols(len(columns), columns)
        self.retired.add(self._columns.remove(leaving))
        excess = len(self.retired) - RETIRED_PER_ROW * len(self._lower)
        self.retired.remove(np.arange(len(self.retired)) < excess)
