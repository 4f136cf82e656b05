"""Decides vertices before exact pricing, by a semidefinite bound for one cluster size.

A cluster is a vector y of 2n zeros and ones: y[v] says that v is inside, and y[n + v] that it is
outside. docs/solvers/cluster-editing-sizes.md has the argument.
"""

import numpy as np
from scipy import linalg

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.pricing.subproblem import Subproblem
from boundbook.solvers.lp.duals import rounding_error

MAX_VERTICES = 400
"""Beyond this, a single factorisation would hold up the deadline."""
PENALTY = 0.5
OVERSHOOT = 1.6


def decide_vertices(
    problem: Subproblem, size: int, floor: float, steps: int, stop: Ints
) -> tuple[Bools, Bools]:
    """Vertices inside, and outside, each cluster whose prices and missing edges are below `floor`.

    A vertex is both if there is no such cluster of this size.
    """
    n = problem.instance.n
    # As y sums to n, yᵀ·costs·y is the cluster's excess over the floor.
    costs = np.full((2 * n, 2 * n), -floor / n**2)
    costs[:n, :n] += (problem.instance.signs < 0) + np.diag(problem.by_vertex)
    equations, forbidden = _equations(n, size), _forbidden(problem)
    no_vertices = np.zeros(n, np.bool_)
    try:
        factor, multipliers = _certificate(costs, equations, forbidden, steps, stop)
    except linalg.LinAlgError:
        return no_vertices, no_vertices
    vanishing = multipliers @ equations
    rest = costs - factor @ factor.T - vanishing - vanishing.T
    magnitude = np.abs(costs).sum() + (np.abs(factor).sum(axis=0) ** 2).sum() + abs(floor)
    magnitude += 2 * np.abs(multipliers).sum(axis=0) @ np.abs(equations).sum(axis=1)
    error = rounding_error(8 * n * n, 5 * float(magnitude))
    if not np.isfinite(error):
        return no_vertices, no_vertices
    if_inside, if_outside = _least_sums(np.where(forbidden, np.inf, (rest + rest.T) / 2))
    return if_outside > error, if_inside > error


def _equations(n: int, size: int) -> Floats:
    """Independent rows that take each y to 0: a vertex is on one side, and `size` are inside."""
    rows = np.tile(np.eye(n), 2)
    rows[1:] -= rows[0]
    rows[0] = np.repeat([n - size, -size], n)
    return rows


def _forbidden(problem: Subproblem) -> Bools:
    """The pairs of entries of y that are never both 1."""
    n = problem.instance.n
    group = problem.restrictions.groups(n)
    tied = group[:, None] == group
    apart = problem.restrictions.conflicts(group)[np.ix_(group, group)] & ~tied
    return np.block([[apart, tied], [tied, np.zeros_like(tied)]])


def _certificate(
    costs: Floats, equations: Floats, forbidden: Bools, steps: int, stop: Ints
) -> tuple[Floats, Floats]:
    """A square to take from the costs, and multipliers of the equations. Any would be valid."""
    n = len(equations)
    orthogonal, triangle = linalg.qr(equations.T)
    normals, basis = orthogonal[:, :n], orthogonal[:, n:]
    within = basis @ (basis.T @ costs @ basis) @ basis.T
    duals = _admm(within.astype(np.float32), basis.astype(np.float32), forbidden, steps, stop)
    factor = _positive_factor(-duals, basis)
    across = (costs - within - duals) @ normals
    across -= normals @ (normals.T @ across) / 2
    return factor, linalg.solve_triangular(triangle[:n], across.T).T


def _admm(costs: Floats, basis: Floats, forbidden: Bools, steps: int, stop: Ints) -> Floats:
    """Move yyᵀ's relaxation between the semidefinite cone and its box, and return the duals."""
    n = len(costs) // 2
    boxed, duals = np.full_like(costs, 0.25), np.zeros_like(costs)
    for _ in range(steps):
        if stop[0]:
            break
        factor = _positive_factor(boxed + duals / PENALTY, basis)
        target = OVERSHOOT * (factor @ factor.T) - (OVERSHOOT - 1) * boxed
        free = target - (costs + duals) / PENALTY
        inside = ((1 + free.diagonal()[:n] - free.diagonal()[n:]) / 2).clip(0, 1)
        boxed = free.clip(0, 1) * ~forbidden
        np.fill_diagonal(boxed, np.concatenate([inside, 1 - inside]))
        duals += PENALTY * (boxed - target)
    return duals


def _positive_factor(matrix: Floats, basis: Floats) -> Floats:
    """F, such that FFᵀ is the nearest semidefinite matrix within the span of the basis."""
    values, vectors = linalg.eigh(basis.T @ matrix @ basis, driver="evd")
    factor: Floats = basis @ (vectors[:, values > 0] * np.sqrt(values[values > 0]))
    return factor


def _least_sums(matrix: Floats) -> Floats:
    """For each side and vertex, a bound on yᵀ·matrix·y: each pair of vertices takes its least."""
    n = len(matrix) // 2
    given_side = matrix.reshape(2, n, 2, n).min(axis=2)
    least = given_side.min(axis=0)
    excess = given_side - least
    sums: Floats = least.sum() + 2 * excess.sum(axis=2) - excess.diagonal(axis1=1, axis2=2)
    return sums
