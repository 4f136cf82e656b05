"""Branch-and-cut for a program with 0-1 variables, as a relaxation for the tree."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.context import Context
from boundbook.solvers.lp.cutting import CutPool, CuttingLp, Solved
from boundbook.solvers.lp.pseudocosts import Pseudocosts
from boundbook.solvers.lp.rows import VIOLATION, Rows
from boundbook.solvers.lp.tree import Node

POOL_ROWS_PER_ROUND = 1000
ROOT_AGE, TREE_AGE = 2, 30
"""How many solves a cut may idle. In the tree, the next node often needs it again."""
PATIENCE, LITTLE = 3, 0.05
"""Below the root, a node is split once so many rounds have together gained so little."""


@dataclass(frozen=True)
class Program:
    """Minimise `constant + costs · x` over a finite box."""

    costs: Floats
    constant: float
    rows: Rows
    lazy_rows: Rows
    """Part of the program, but in the LP only while they matter."""
    lower: Floats
    upper: Floats
    binary: Bools
    preferred: Bools
    """The columns to branch on while any of them is fractional."""


class Fixings(NamedTuple):
    """Binary columns with their values at a node, on top of those fixed above it."""

    columns: Ints
    values: Floats
    above: "Fixings | None"
    movement: float = 0.0
    """For a branch, how far it takes its one column from the parent's optimum."""


class Guide(Protocol):
    """What the search must be told about the problem behind a program."""

    def cutoff(self) -> float:
        """Solutions that cost more are of no interest."""

    def visit(self, point: Floats) -> None:
        """Draw a solution from a point of the LP; a feasible integer point must be taken."""

    def separate(self, point: Floats, depth: int, integral: bool) -> Rows:
        """Valid rows that the point violates; an infeasible integer point must get one."""


class BranchAndCut:
    """Bounds a node by rounds of cuts, fixes columns by reduced cost, and branches on a column."""

    def __init__(self, program: Program, guide: Guide, context: Context) -> None:
        self.lp = CuttingLp(program.costs, program.constant, program.rows, context)
        self.pool = CutPool(program.lazy_rows)
        self._program = program
        self._guide = guide
        self._rng = context.rng
        self._pseudocosts = Pseudocosts(len(program.costs))
        self._point: Floats | None = None

    def tighten(self, node: Node[Fixings | None]) -> Iterator[float]:
        branch, inherited = node.state, node.bound
        for bound in self._rounds(node):
            yield bound
            if bound > self._guide.cutoff():
                break
        if branch is not None:
            gain = min(node.bound, self._guide.cutoff() + 1) - inherited
            self._pseudocosts.record(branch.columns[0], branch.movement, gain)

    def branch(self, node: Node[Fixings | None]) -> list[Fixings | None]:
        point = self._point
        if point is None or not len(fractional := self._fractional(point)):
            return []
        preferred = fractional[self._program.preferred[fractional]]
        column = self._pseudocosts.best(point, preferred if len(preferred) else fractional)
        return [
            Fixings(np.array([column]), np.array([value]), node.state, value - point[column])
            for value in ((1.0, 0.0) if point[column] >= 0.5 else (0.0, 1.0))
        ]

    def _rounds(self, node: Node[Fixings | None]) -> Iterator[float]:
        lower, upper = self._box(node.state)
        bounds: list[float] = []
        retired_at = -math.inf
        while True:
            solved = self.lp.solve(lower, upper, self._guide.cutoff())
            point = self._point = solved.point
            if point is not None:
                self._guide.visit(point)
            yield solved.bound
            if point is None:
                return
            node.state = self._fix_by_reduced_cost(solved, lower, upper, node.state)
            bounds.append(solved.bound)
            integral = not len(self._fractional(point))
            stalled = len(bounds) > PATIENCE and bounds[-1] < bounds[-1 - PATIENCE] + LITTLE
            if node.depth and stalled and not integral:
                return
            # Cuts that left while the bound stood still could come back for ever.
            if solved.bound > retired_at + 1e-3:
                retired_at = solved.bound
                self.lp.retire_idle_cuts(TREE_AGE if node.depth else ROOT_AGE)
            cuts = self.pool.violated(point, POOL_ROWS_PER_ROUND, self._rng)
            cuts += self._guide.separate(point, node.depth, integral)
            if not cuts:
                return
            self.lp.add(cuts)

    def _box(self, fixings: Fixings | None) -> tuple[Floats, Floats]:
        lower, upper = self._program.lower.copy(), self._program.upper.copy()
        while fixings is not None:
            lower[fixings.columns] = upper[fixings.columns] = fixings.values
            fixings = fixings.above
        return lower, upper

    def _fractional(self, point: Floats) -> Ints:
        return np.flatnonzero(self._program.binary & (np.abs(point - point.round()) > VIOLATION))

    def _fix_by_reduced_cost(
        self, solved: Solved, lower: Floats, upper: Floats, above: Fixings | None
    ) -> Fixings | None:
        """Close the box on each column whose dearer value would take the bound past the cutoff."""
        dear = np.abs(solved.reduced_costs) > self._guide.cutoff() - solved.bound + VIOLATION
        columns = np.flatnonzero(dear & self._program.binary & (lower < upper))
        if not len(columns):
            return above
        values = (solved.reduced_costs[columns] < 0).astype(np.float64)
        lower[columns] = upper[columns] = values
        return Fixings(columns, values, above)
