"""A lower bound from any iterate, which trusts neither the iterate nor the eigensolver."""

import math
from dataclasses import replace

import numpy as np
from scipy.linalg import lapack

from boundbook.solvers.arrays import Floats
from boundbook.solvers.cluster_editing.sdp.admm import Iterate
from boundbook.solvers.cluster_editing.sdp.cuts import Cuts
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem

EPSILON = float(np.finfo(np.float64).eps)


def lower_bound(problem: Subproblem, iterate: Iterate) -> float:
    """The bound from the semidefinite part of the slack that the iterate's prices leave."""
    slack = iterate.cuts.prices() + iterate.bound_prices - problem.weights
    root = np.sqrt(problem.sizes)
    values, vectors, _ = lapack.ssyevd(slack / np.outer(root, root))
    factor = root[:, None] * vectors * np.sqrt(np.maximum(values, 0))
    return lagrangian_bound(problem, iterate.cuts, factor)


def lagrangian_bound(problem: Subproblem, cuts: Cuts, factor: Floats) -> float:
    """A bound for any factor F and any multipliers: FFᵀ is the multiplier of X − J/most ⪰ 0."""
    # The allowance for rounding is that of double precision.
    factor = factor.astype(np.float64)
    cuts = replace(cuts, multipliers=np.maximum(cuts.multipliers, 0, dtype=np.float64))
    slack = factor @ factor.T
    gains = np.maximum(problem.weights + slack - cuts.prices(), 0)
    saved = (
        gains[problem.undecided].sum()
        + cuts.multipliers @ cuts.limits
        + (slack.trace() - slack.sum() / problem.most) / 2
    )
    bound = float(problem.constant - saved) - _rounding_error(problem, cuts, factor) - problem.error
    return bound if math.isfinite(bound) else -math.inf


def _rounding_error(problem: Subproblem, cuts: Cuts, factor: Floats) -> float:
    """The sum of all terms' sizes, times the most roundings that any term goes through."""
    magnitude = (
        abs(problem.constant)
        + np.abs(problem.weights).sum()
        + 2 * (np.abs(factor).sum(axis=0) ** 2).sum()
        + cuts.multipliers @ np.abs(cuts.limits)
        + np.repeat(cuts.multipliers, cuts.lengths) @ np.abs(cuts.coefficients)
    )
    return float(magnitude * (problem.order**2 + factor.shape[1] + len(cuts) + 10) * EPSILON)
