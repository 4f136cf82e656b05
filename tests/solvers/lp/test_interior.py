"""The rough interior-point method, against HiGHS."""

import numpy as np
import pytest
from scipy.optimize import linprog

from boundbook.solvers.lp.interior import solve_approximately


def random_program(seed, rows=20):
    rng = np.random.default_rng(seed)
    columns = np.vstack([np.eye(rows), rng.random((5 * rows, rows)) < 0.2])
    return columns, rng.uniform(1, 9, len(columns)), np.ones(rows)


@pytest.mark.parametrize("gap", [1.0, 1e-3])
@pytest.mark.parametrize("seed", range(5))
def test_it_stops_inside_and_within_the_gap_of_the_optimum(seed, gap):
    columns, costs, sides = random_program(seed)
    optimum = linprog(costs, A_eq=columns.T, b_eq=sides).fun
    point, _ = solve_approximately(columns, costs, sides, 0 * costs, 0 * sides, gap)
    assert point.weights.min() > 0
    assert point.weights @ columns == pytest.approx(sides, abs=1e-4)
    assert optimum - 0.01 <= costs @ point.weights <= optimum + 2 * gap
    assert optimum - 2 * gap <= sides @ point.duals <= optimum + 0.01


def test_an_earlier_point_saves_steps():
    columns, costs, sides = random_program(0)
    point, cold = solve_approximately(columns, costs, sides, 0 * costs, 0 * sides, 0.01)
    _, warm = solve_approximately(columns, costs * 1.001, sides, point.weights, point.duals, 0.01)
    assert warm < cold
