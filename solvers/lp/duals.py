"""Safe lower bounds from dual values. Any multipliers give one, however inaccurate they are.

See Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming".
"""

import sys
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats
from boundbook.solvers.lp.rows import Rows


class DualBound(NamedTuple):
    """Moving a column by 1 off its cheaper end raises `bound` by the size of its reduced cost."""

    bound: float
    reduced_costs: Floats


def rounding_error(operations: int, magnitude: float) -> float:
    """A bound on the floating-point error of sums and products, from the size of their terms."""
    return (operations + 2) * sys.float_info.epsilon * magnitude


def priced_sides(duals: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The duals, zero where they would price an open side, and the side that each prices."""
    sides = np.where(duals > 0, lower, upper)
    usable = np.isfinite(sides) & np.isfinite(duals)
    return np.where(usable, duals, 0.0), np.where(usable, sides, 0.0)


def dual_bound(costs: Floats, rows: Rows, lower: Floats, upper: Floats, duals: Floats) -> DualBound:
    """Bound `costs · x` from below over the rows and the finite box `lower ≤ x ≤ upper`."""
    duals, sides = priced_sides(duals, rows.lower, rows.upper)
    reduced = costs - duals @ rows.matrix
    bound = duals @ sides + reduced @ np.where(reduced > 0, lower, upper)
    reach = np.maximum(np.abs(lower), np.abs(upper))
    weights = np.abs(duals)
    magnitude = weights @ (np.abs(sides) + abs(rows.matrix) @ reach) + np.abs(costs) @ reach
    error = rounding_error(len(rows) + len(costs), 2 * magnitude)
    return DualBound(float(bound - error), reduced)


def proves_infeasible(rows: Rows, lower: Floats, upper: Floats, ray: Floats) -> bool:
    """Whether the multipliers show, by Farkas's lemma, that no point of the box meets the rows."""
    return dual_bound(np.zeros(len(lower)), rows, lower, upper, ray).bound > 0
