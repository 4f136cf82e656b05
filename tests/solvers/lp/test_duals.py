import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

from boundbook.solvers.lp.duals import dual_bound, proves_infeasible
from boundbook.solvers.lp.rows import Rows


def random_lp(rng):
    matrix = rng.normal(size=(6, 9))
    return rng.normal(size=9), matrix, matrix @ rng.random(9), np.zeros(9), np.ones(9)


@pytest.mark.parametrize("seed", range(5))
def test_any_duals_give_a_bound_and_optimal_ones_the_optimum(seed):
    rng = np.random.default_rng(seed)
    costs, matrix, sides, lower, upper = random_lp(rng)
    rows, best = Rows.of(matrix, upper=sides), linprog(costs, matrix, sides, bounds=(0, 1))
    duals = best.ineqlin.marginals
    assert dual_bound(costs, rows, lower, upper, duals).bound == pytest.approx(best.fun)
    for wrong in (duals + rng.normal(size=6), -duals, np.full(6, math.nan)):
        assert -math.inf < dual_bound(costs, rows, lower, upper, wrong).bound <= best.fun + 1e-9


@pytest.mark.parametrize("scale", [1.0, 1e8, 1e15])
def test_rounding_errors_never_raise_the_bound(scale):
    """The same sum in exact fractions is never lower."""
    rng = np.random.default_rng(1)
    exactly = np.vectorize(Fraction)
    for _ in range(20):
        costs, matrix, sides, lower, upper = random_lp(rng)
        duals = -scale * rng.random(6)
        reduced = exactly(costs) - exactly(duals) @ exactly(matrix)
        exact = exactly(duals) @ exactly(sides) + sum(min(cost, 0) for cost in reduced)
        assert dual_bound(costs, Rows.of(matrix, upper=sides), lower, upper, duals).bound <= exact


def test_only_a_true_ray_proves_infeasibility():
    box = np.zeros(2), np.ones(2)
    assert proves_infeasible(Rows.of([[1, 1]], lower=2.5), *box, np.array([1.0]))
    assert not proves_infeasible(Rows.of([[1, 1]], lower=2.5), *box, np.array([-1.0]))
    assert not proves_infeasible(Rows.of([[1, 1]], lower=2), *box, np.array([1.0]))
