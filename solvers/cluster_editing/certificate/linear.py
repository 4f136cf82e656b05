"""The LP over star inequalities, as a relaxation for the certified tree. It ignores p."""

from dataclasses import dataclass

import numpy as np

from boundbook.solvers.arrays import Floats
from boundbook.solvers.cluster_editing.certificate.multipliers import Multipliers
from boundbook.solvers.cluster_editing.certificate.node import Node
from boundbook.solvers.cluster_editing.certificate.relaxation import Estimate
from boundbook.solvers.cluster_editing.without_p.relaxation import Relaxed
from boundbook.solvers.cluster_editing.without_p.weighted import (
    GRID,
    MAX_TOTAL_ON_GRID,
    WeightedInstance,
)
from boundbook.solvers.context import Context


@dataclass(frozen=True)
class Linear:
    node: Node
    relaxed: Relaxed
    reduced_costs: Floats | None = None

    @classmethod
    def of(cls, node: Node) -> "Linear":
        return cls(node, Relaxed.of(_weighted(node)))

    @property
    def together(self) -> Floats:
        return self.relaxed.point

    @property
    def work(self) -> float:
        return float(1e-3 + 6e-8 * self.node.order**2 + 8e-8 * self.relaxed.cuts.nnz)

    def improved(self, context: Context) -> tuple["Linear", Estimate]:
        reduced_costs = self.reduced_costs
        if reduced_costs is None:
            reduced_costs = self.relaxed.dual(context.stop)[1]
        relaxed = self.relaxed.improved(reduced_costs, context)
        bound, reduced_costs = relaxed.dual(context.stop)
        no_factor = np.zeros((0, self.node.order))
        multipliers = Multipliers(relaxed.cuts, relaxed.multipliers, no_factor)
        estimate = Estimate(bound, reduced_costs, multipliers)
        return Linear(self.node, relaxed, reduced_costs), estimate

    def within(self, descendant: Node) -> "Linear":
        relaxed = self.relaxed
        if descendant.order < self.node.order:
            merged = self.node.groups_in(descendant)
            relaxed = relaxed.join(merged[:, None] == merged)
        return Linear(descendant, relaxed.forbid(descendant.apart))

    def branching_scores(self) -> Floats:
        """A fractional pair is the better, the more weight the cuts put on it."""
        supports, x = abs(self.relaxed.cuts), self.together
        stakes = (supports.T @ supports.multiply(self.relaxed.multipliers[:, None])).toarray()
        scores: Floats = x * (1 - x) * stakes
        return scores


def _weighted(node: Node) -> WeightedInstance:
    costs = np.where(node.apart, np.inf, node.costs)
    grid = GRID * 2 ** (node.instance.total_weight // MAX_TOTAL_ON_GRID).bit_length()
    return WeightedInstance(costs, node.offset, node.group_of, node.instance.unit, grid)
