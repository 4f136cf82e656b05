"""An LP that stays small: cuts are added when violated, and removed after staying inactive."""

import math
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats
from boundbook.solvers.context import Context
from boundbook.solvers.lp.duals import dual_bound, proves_infeasible
from boundbook.solvers.lp.model import add_rows
from boundbook.solvers.lp.rows import VIOLATION, Rows
from boundbook.solvers.lp.simplex import new_simplex, solve_again


class Solved(NamedTuple):
    """A safe bound, the reduced costs that go with it, and the optimum if it was reached."""

    bound: float
    reduced_costs: Floats
    point: Floats | None


class CutPool:
    """Rows that wait outside the LP, where no separator would find them again."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows

    def keep(self, rows: Rows) -> None:
        self._rows += rows

    def violated(self, point: Floats, limit: int, rng: np.random.Generator) -> Rows:
        """The most violated rows. Random ties spread them over the columns."""
        violations = self._rows.violations(point)
        found = rng.permutation(np.flatnonzero(violations > VIOLATION))
        return self._rows[found[np.argsort(-violations[found], kind="stable")[:limit]]]


class CuttingLp:
    """Minimises `constant + costs · x` over a box, permanent rows and the cuts of the moment."""

    def __init__(self, costs: Floats, constant: float, rows: Rows, context: Context) -> None:
        self.iterations = 0
        self._costs = costs
        self._constant = constant
        self._context = context
        self._model = new_simplex(context, costs, "dual")
        self._lower, self._upper = np.zeros(len(costs)), np.ones(len(costs))
        self.rows = Rows.none(len(costs))
        self._ages = np.zeros(0, np.int64)
        self._permanent = len(rows)
        self.add(rows)

    def add(self, cuts: Rows) -> None:
        add_rows(self._model, cuts.matrix, cuts.lower, cuts.upper)
        self.rows += cuts
        self._ages = np.concatenate([self._ages, np.zeros(len(cuts), np.int64)])

    def retire_idle_cuts(self, age: int) -> None:
        """Drop cuts that had no price in the last `age` solves, where the basis survives that."""
        idle = self._ages >= age
        idle[: self._permanent] = False
        if idle.any():
            basic = self._model.getBasicVariables()[1]
            idle &= np.isin(np.arange(len(idle)), -1 - basic)
            self._model.deleteRows(int(idle.sum()), np.flatnonzero(idle).astype(np.int32))
            self.rows, self._ages = self.rows[~idle], self._ages[~idle]

    def solve(self, lower: Floats, upper: Floats, cutoff: float) -> Solved:
        """Solve over the box until the optimum, the deadline, or a bound above the cutoff."""
        changed = np.flatnonzero((lower != self._lower) | (upper != self._upper))
        self._model.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self._lower, self._upper = lower.copy(), upper.copy()
        # HiGHS stops by its own sum; the margin lets ours pass the cutoff too.
        self._model.setOptionValue("objective_bound", cutoff - self._constant + 0.01)
        if self._context.expired:  # HiGHS would first set itself up, which takes long in a large LP
            return Solved(-math.inf, np.zeros(len(lower)), None)
        ending = solve_again(self._model, self._context)
        self.iterations += max(0, self._model.getInfoValue("simplex_iteration_count")[1])
        if ending == "infeasible" and self._is_infeasible():
            return Solved(math.inf, np.zeros(len(lower)), None)
        solution = self._model.getSolution()
        duals = np.array(solution.row_dual) if solution.dual_valid else np.zeros(len(self.rows))
        bound, reduced = dual_bound(self._costs, self.rows, lower, upper, duals)
        bound = math.nextafter(bound + self._constant, -math.inf)
        if ending == "optimal":
            self._ages = np.where(duals == 0, self._ages + 1, 0)
            return Solved(bound, reduced, np.array(solution.col_value))
        if bound <= cutoff < math.inf and not self._context.expired:
            return self.solve(lower, upper, math.inf)
        return Solved(bound, reduced, None)

    def _is_infeasible(self) -> bool:
        _, found, ray = self._model.getDualRay()
        return bool(found) and proves_infeasible(self.rows, self._lower, self._upper, ray)
