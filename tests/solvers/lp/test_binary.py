import itertools
import math

import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.binary import BranchAndCut, Program
from boundbook.solvers.lp.cutting import CuttingLp
from boundbook.solvers.lp.rows import Rows
from boundbook.solvers.lp.tree import Tree
from boundbook.solvers.problems import CLIQUE

WIDTH = 10
BOX = np.zeros(WIDTH), np.ones(WIDTH)


def new_context():
    return Context(CLIQUE, Graph.from_edges(0, []), Clock())


class Plain:
    """Takes feasible integer points, and knows no cuts."""

    def __init__(self, costs, rows):
        self.costs, self.rows, self.best = costs, rows, math.inf

    def cutoff(self):
        return self.best - 0.5

    def visit(self, point):
        if self.rows.violations(point.round()).max() <= 0:
            self.best = min(self.best, 7 + self.costs @ point.round())

    def separate(self, point, depth, integral):
        return Rows.none(WIDTH)


@pytest.mark.parametrize("seed", range(12))
def test_solves_binary_programs_as_enumeration_does(seed):
    """Half of the rows are lazy, and some of the programs have no solution."""
    rng = np.random.default_rng(seed)
    costs = rng.integers(-9, 10, WIDTH).astype(float)
    sides = rng.integers(-2, 3, 6)
    rows = Rows.of(rng.integers(-4, 5, (6, WIDTH)), sides - 1, sides + 1)
    points = map(np.array, itertools.product((0.0, 1.0), repeat=WIDTH))
    values = [7 + costs @ x for x in points if rows.violations(x).max() <= 0]
    lazy, binary = np.arange(6) % 2 == 0, np.ones(WIDTH, bool)
    program = Program(costs, 7, rows[~lazy], rows[lazy], *BOX, binary, binary)
    guide = Plain(costs, rows)
    tree = Tree(BranchAndCut(program, guide, new_context()), None, guide.cutoff)
    for bound in tree.solve():
        assert min(bound, guide.best) <= min(values, default=math.inf)
    assert bound == math.inf
    assert guide.best == min(values, default=math.inf)


def test_only_idle_cuts_retire():
    lp = CuttingLp(-np.ones(WIDTH), 0, Rows.of([np.arange(WIDTH)], upper=99), new_context())
    lp.add(Rows.of([np.ones(WIDTH), np.ones(WIDTH)], upper=[4, 5]))
    assert lp.solve(*BOX, math.inf).bound == pytest.approx(-4)
    lp.retire_idle_cuts(age=2)
    assert len(lp.rows) == 3
    lp.solve(*BOX, math.inf)
    lp.retire_idle_cuts(age=2)
    assert list(lp.rows.upper) == [99, 4]
    assert lp.solve(*BOX, math.inf).bound == pytest.approx(-4)
