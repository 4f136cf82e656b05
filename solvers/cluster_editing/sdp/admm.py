"""The alternating direction method of multipliers, between the cone and the polytope."""

from dataclasses import dataclass, replace

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.sdp.cone import Cone
from boundbook.solvers.cluster_editing.sdp.cuts import Cuts
from boundbook.solvers.cluster_editing.sdp.polytope import Polytope, Singles, move_towards, project
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem, add_up

SWEEPS = 2
STEP_LENGTH = np.float32(1.6)
POWER = 0.3
BALANCE = 0.8
"""The penalty tends to this times the ratio of the sizes of the slack and of X."""
MIN_PENALTY, MAX_PENALTY = 1e-2, 1e3
MAX_PENALTY_FOR_FEW_CLUSTERS = 2.5
"""A binding limit on the clusters swells the slack, and a penalty to match would stall X."""


@dataclass(frozen=True)
class Iterate:
    """Where the method stands. Nothing in it need be feasible."""

    together: Floats
    """X."""
    slack: Floats
    """The multiplier of the semidefinite constraint."""
    bound_prices: Floats
    """The multipliers of the bounds on X, its diagonal included."""
    cuts: Cuts
    penalty: float

    @classmethod
    def first(cls, problem: Subproblem) -> "Iterate":
        zeros = np.zeros_like(problem.weights)
        cuts = Cuts.none(problem.order)
        return cls(np.eye(problem.order), zeros, zeros, cuts, problem.instance.unit)

    def merged(self, group_of: Ints) -> "Iterate":
        sizes = np.bincount(group_of)
        return Iterate(
            add_up(self.together, group_of) / np.outer(sizes, sizes),
            add_up(self.slack, group_of),
            add_up(self.bound_prices, group_of),
            self.cuts.merged(group_of),
            self.penalty,
        )


def advance(
    problem: Subproblem, start: Iterate, steps: int, stop: Ints, max_penalty: float = MAX_PENALTY
) -> Iterate:
    """Take some steps, in single precision and in the variable scale·(X − 1/most)."""
    root = problem.sizes**POWER
    scale, shift, penalty, cuts = np.outer(root, root), 1 / problem.most, start.penalty, start.cuts
    dual_scale = scale * penalty
    coefficients = cuts.coefficients / scale.ravel()[cuts.cells]
    norms = np.sqrt(np.add.reduceat(coefficients**2, cuts.starts[:-1]))
    limits = cuts.limits - shift * np.add.reduceat(cuts.coefficients, cuts.starts[:-1])
    polytope = Polytope(
        cuts.starts.astype(np.uint32),
        cuts.cells.astype(np.uint32),
        _flat(coefficients / np.repeat(norms, cuts.lengths)),
        _flat(limits / norms),
        _flat(cuts.multipliers * norms / penalty),
        _flat(scale * (np.eye(problem.order) - shift)),
        _flat(scale * (problem.allowed - shift)),
        _flat(start.bound_prices / dual_scale),
        _flat((start.bound_prices + cuts.prices()) / dual_scale),
    )
    pull = (problem.weights / dual_scale).astype(np.float32)
    inside = (scale * (start.together - shift)).astype(np.float32)
    state = (inside - start.slack / dual_scale).astype(np.float32)
    cone, point = Cone(), np.empty_like(state)
    for _ in range(steps):
        if stop[0]:
            break
        target = inside + inside - state + pull
        project(polytope, target.ravel(), point.ravel(), SWEEPS)
        move_towards(state, point, inside, STEP_LENGTH)
        inside = cone.project(state)
    bound_prices = np.triu(polytope.bound_prices.reshape(scale.shape))
    outside = inside - state
    balanced = BALANCE * penalty * float(np.linalg.norm(outside) / (np.linalg.norm(inside) + 1e-9))
    following = np.clip(np.sqrt(penalty * balanced), penalty / 2, penalty * 2)
    return Iterate(
        inside / scale + shift,
        outside * dual_scale,
        (bound_prices + np.triu(bound_prices, 1).T) * dual_scale,
        replace(cuts, multipliers=polytope.multipliers / norms * penalty),
        float(np.clip(following, *np.multiply((MIN_PENALTY, max_penalty), problem.instance.unit))),
    )


def _flat(values: Floats) -> Singles:
    return values.astype(np.float32).ravel()
