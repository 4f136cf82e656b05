"""A dense interior-point method that stops early, at a point well inside the feasible region.

HiGHS's cannot start from an earlier point, and column generation needs that at every round. What
this one returns is approximate, so it may guide a search but is never a bound by itself.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from boundbook.solvers.arrays import Floats

MAX_STEPS = 40
RESIDUAL = 1e-4
TO_BOUNDARY = 0.95


class Point(NamedTuple):
    weights: Floats
    duals: Floats
    slacks: Floats


def solve_approximately(
    columns: Floats, costs: Floats, sides: Floats, weights: Floats, duals: Floats, gap: float
) -> tuple[Point, int]:
    """Minimise `costs · x` with `x · columns = sides` and x ≥ 0, until about `gap` is left.

    It starts near `weights` and `duals`, which need not be feasible, and also returns the number
    of steps (Mehrotra's predictor and corrector).
    """
    # From close to the boundary and far from feasible, the steps would stay tiny.
    distance = max(gap, np.abs(sides - weights @ columns).sum())
    point = _restart(costs - columns @ duals, weights, duals, distance)
    for steps in range(MAX_STEPS):
        unmet = sides - point.weights @ columns
        unpriced = costs - columns @ point.duals - point.slacks
        feasible = max(np.abs(unmet).max(), np.abs(unpriced).max() / (1 + gap)) <= RESIDUAL
        if feasible and point.weights @ point.slacks <= 1.5 * gap:
            return point, steps
        following = _step(columns, point, unmet, unpriced, gap / len(costs))
        if following is None:
            return point, steps
        point = following
    return point, MAX_STEPS


def _restart(reduced: Floats, weights: Floats, duals: Floats, gap: float) -> Point:
    """Back away from the boundary by about as much as the new columns cut off."""
    slacks = np.abs(reduced) + max(-0.3 * float(reduced.min()), gap / len(duals))
    product = max(float(weights @ slacks), gap) / len(slacks)
    return Point(np.maximum(weights, product / slacks), duals, slacks)


def _step(
    columns: Floats, point: Point, unmet: Floats, unpriced: Floats, least_product: float
) -> Point | None:
    """The next point, or None if rounding errors have taken over."""
    weights, _, slacks = point
    ratios = weights / slacks
    normal = blas.dsyrk(1.0, (columns * np.sqrt(ratios)[:, None]).T)
    normal[np.diag_indices_from(normal)] *= 1 + 1e-13
    factor, failed = lapack.dpotrf(normal, overwrite_a=True, clean=False)
    if failed:
        return None

    def newton(change: Floats) -> Point:
        """The direction that is feasible, and changes each weight times its slack so much."""
        pull = change / slacks - ratios * unpriced
        by_dual = lapack.dpotrs(factor, unmet - pull @ columns)[0]
        priced = columns @ by_dual
        return Point(pull + ratios * priced, by_dual, unpriced - priced)

    products = weights * slacks
    predictor = newton(-products)
    predicted = _advance(point, predictor)
    shrinking = predicted.weights @ predicted.slacks / products.sum()
    target = max(shrinking**3 * products.mean(), least_product)
    second_order = predictor.weights * predictor.slacks * (target > least_product)
    following = _advance(point, newton(target - products - second_order))
    return following if all(np.isfinite(part).all() for part in following) else None


def _advance(point: Point, direction: Point) -> Point:
    primal = TO_BOUNDARY / max(TO_BOUNDARY, (-direction.weights / point.weights).max())
    dual = TO_BOUNDARY / max(TO_BOUNDARY, (-direction.slacks / point.slacks).max())
    return Point(
        point.weights + primal * direction.weights,
        point.duals + dual * direction.duals,
        point.slacks + dual * direction.slacks,
    )
