"""Exact pricing in the linear formulations FL1 and FL2 (thesis, section 5.1.2).

They run in the project's own tree, whose bounds are safe, and not in HiGHS's.
"""

import numpy as np

from boundbook.solvers.arrays import Floats
from boundbook.solvers.cluster_editing.pricing.subproblem import PricingResult, Subproblem
from boundbook.solvers.context import Context
from boundbook.solvers.lp.binary import BranchAndCut, Program
from boundbook.solvers.lp.rows import Rows
from boundbook.solvers.lp.tree import Tree


def price_fl1(problem: Subproblem, floor: float, context: Context) -> PricingResult:
    """A variable y for each pair, tied to the product of its two x."""
    n = problem.instance.n
    i, j = np.triu_indices(n, 1)
    costs = _by_pair(problem)[i, j]
    width = n + len(costs)
    y = np.arange(n, width)
    # A y is pushed one way by its cost, so only the rows on that side can bind.
    up = costs < 0
    rows = Rows.from_terms(width, (1, i[~up]), (1, j[~up]), (-1, y[~up]), upper=1)
    for end in (i, j):
        rows += Rows.from_terms(width, (1, y[up]), (-1, end[up]), upper=0)
    program = _program(problem, costs, rows, np.zeros(len(y)), np.ones(len(y)))
    return _solve(problem, program, floor, context)


def price_fl2(problem: Subproblem, floor: float, context: Context) -> PricingResult:
    """A variable z for each vertex, for its pairs with the later vertices."""
    later = np.triu(_by_pair(problem), 1)
    ordered, mates = np.sort(later, axis=1), problem.instance.largest_cluster
    # The thesis's M and M′, widened by their rounding error.
    least = np.minimum(ordered[:, :mates], 0).sum(axis=1) - problem.error
    most = np.maximum(ordered[:, -mates:], 0).sum(axis=1) + problem.error
    z = np.eye(len(later))
    rows = Rows.of(np.hstack([-np.diag(least), z]), lower=0)  # (5.18)
    rows += Rows.of(np.hstack([-later - np.diag(most), z]), lower=-most)  # (5.19)
    return _solve(problem, _program(problem, np.ones(len(z)), rows, least, most), floor, context)


def _by_pair(problem: Subproblem) -> Floats:
    return -problem.duals.pair - problem.instance.signs.astype(np.float64)


def _program(
    problem: Subproblem, costs: Floats, rows: Rows, lower: Floats, upper: Floats
) -> Program:
    """Put an x for each vertex before a formulation's own columns, with size and branch rows."""
    n, restrictions = problem.instance.n, problem.restrictions
    width = n + len(costs)
    is_x = np.arange(width) < n
    rows += Rows.of([is_x], 1, problem.instance.largest_cluster)
    u, v = np.array(restrictions.together, np.int64).reshape(-1, 2).T
    rows += Rows.from_terms(width, (1, u), (-1, v), lower=0, upper=0)
    u, v = np.array(restrictions.apart, np.int64).reshape(-1, 2).T
    rows += Rows.from_terms(width, (1, u), (1, v), upper=1)
    return Program(
        costs=np.concatenate([problem.by_vertex, costs]),
        constant=-float(problem.duals.cluster),
        rows=rows,
        lazy_rows=Rows.none(width),
        lower=np.concatenate([np.zeros(n), lower]),
        upper=np.concatenate([np.ones(n), upper]),
        binary=is_x,
        preferred=is_x,
    )


class _FirstBelow:
    """Guides the search to the first cluster below the floor."""

    def __init__(self, problem: Subproblem, floor: float) -> None:
        self.clusters = np.zeros((0, problem.instance.n), np.bool_)
        self._problem = problem
        self._floor = floor

    def cutoff(self) -> float:
        return self._floor

    def visit(self, point: Floats) -> None:
        cluster = point[None, : self._problem.instance.n] > 0.5
        if self._problem.reduced_costs(cluster)[0] < self._floor:
            self.clusters = cluster

    def separate(self, point: Floats, depth: int, integral: bool) -> Rows:
        return Rows.none(len(point))


def _solve(problem: Subproblem, program: Program, floor: float, context: Context) -> PricingResult:
    guide = _FirstBelow(problem, floor)
    tree = Tree(BranchAndCut(program, guide, context), None, guide.cutoff)
    for bound in tree.solve():
        lowest = min(bound, floor)
        if len(guide.clusters) or context.expired:
            break
    return PricingResult(guide.clusters, lowest)
