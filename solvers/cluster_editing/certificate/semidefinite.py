"""The semidefinite relaxation, for the certified tree. It keeps the vector a of each cut."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.certificate.multipliers import Multipliers
from boundbook.solvers.cluster_editing.certificate.node import Node
from boundbook.solvers.cluster_editing.certificate.relaxation import Estimate
from boundbook.solvers.cluster_editing.sdp import separation
from boundbook.solvers.cluster_editing.sdp.admm import Iterate, advance
from boundbook.solvers.cluster_editing.sdp.cuts import Cuts
from boundbook.solvers.cluster_editing.sdp.search import STEPS_PER_ROUND, TRIANGLE_ROUNDS
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem
from boundbook.solvers.context import Context


@dataclass(frozen=True)
class Semidefinite:
    node: Node
    iterate: Iterate
    members: Ints
    """The vector of each cut, as in `sdp.hypermetric`. After a merge it may name a group twice.

    The cut against crowding has no members.
    """
    rounds: int = 0

    @classmethod
    def of(cls, node: Node) -> "Semidefinite":
        members = np.zeros((0, separation.MAX_MEMBERS), np.int64)
        return cls(node, Iterate.first(node.subproblem), members)

    @property
    def together(self) -> Floats:
        return self.iterate.together

    @property
    def work(self) -> float:
        order = self.node.order
        return 1e-3 + 6e-7 * order**2 + 1e-9 * order**3 + 1e-7 * len(self.iterate.cuts.cells)

    def improved(self, context: Context) -> tuple["Semidefinite", Estimate]:
        problem = self.node.subproblem
        start = self._with_new_cuts(problem, context) if self.rounds else self
        iterate = advance(problem, start.iterate, STEPS_PER_ROUND, context.stop)
        improved = replace(start, iterate=iterate, rounds=self.rounds + 1)
        return improved, improved._estimate(problem)

    def within(self, descendant: Node) -> "Semidefinite":
        if descendant.order == self.node.order:
            return replace(self, node=descendant)
        merged, cuts = self.node.groups_in(descendant), self.iterate.cuts
        # Merging drops some cuts. Their numbers stand in for their multipliers, to show which.
        numbered = replace(cuts, multipliers=np.arange(len(cuts), dtype=np.float64))
        has_vector = np.count_nonzero(self.members, axis=1) > 0
        iterate = replace(self.iterate, cuts=numbered.only(has_vector)).merged(merged)
        kept = iterate.cuts.multipliers.astype(np.int64)
        iterate = replace(iterate, cuts=replace(iterate.cuts, multipliers=cuts.multipliers[kept]))
        members = np.sign(self.members[kept]) * (merged[np.abs(self.members[kept]) - 1] + 1)
        return replace(self, node=descendant, iterate=iterate, members=members)

    def branching_scores(self) -> Floats:
        """A fractional pair is the better, the larger its groups are."""
        x, sizes = self.together.clip(0, 1), np.bincount(self.node.group_of)
        scores: Floats = (x * (1 - x) + 1e-3 * x) * np.sqrt(np.outer(sizes, sizes))
        return scores

    def _with_new_cuts(self, problem: Subproblem, context: Context) -> "Semidefinite":
        found = [separation.triples(problem, self.together, context.stop)]
        if self.rounds > TRIANGLE_ROUNDS:
            seeds, rng = found[0][0], context.rng
            found.append(separation.lengthened(problem, self.together, seeds, rng, context.stop))
        priced = self.iterate.cuts.multipliers > 0
        cuts, members = self.iterate.cuts.only(priced), [self.members[priced]]
        for candidates, violations in found:
            new = separation.most_violated(problem, candidates, violations)
            cuts += separation.hypermetric_rows(problem, new)
            members.append(np.pad(new, ((0, 0), (0, separation.MAX_MEMBERS - new.shape[1]))))
        if problem.fewest > 1 and members[0].any(axis=1).all():
            cuts += _crowding_cut(problem)
            members.append(np.zeros((1, separation.MAX_MEMBERS), np.int64))
        return replace(self, iterate=replace(self.iterate, cuts=cuts), members=np.vstack(members))

    def _estimate(self, problem: Subproblem) -> Estimate:
        """Factor the semidefinite part of the slack that the prices leave."""
        cuts, root = self.iterate.cuts, np.sqrt(problem.sizes)
        priced_costs = cuts.prices() - problem.weights
        slack = (priced_costs + self.iterate.bound_prices) / np.outer(root, root)
        values, vectors, _ = lapack.ssyevd(slack)
        factor = (root[:, None] * vectors[:, values > 0] * np.sqrt(values[values > 0])).T
        square = factor.T @ factor
        reduced_costs = np.where(self.node.undecided, priced_costs - square, 0.0)
        bound = (
            np.minimum(reduced_costs, 0).sum() - square.trace() + square.sum() / problem.most
        ) / 2 - cuts.multipliers @ cuts.limits
        reduced_costs[self.node.apart] = np.inf
        crowding = float(cuts.multipliers[~self.members.any(axis=1)].sum())
        multipliers = Multipliers(self._vectors(), cuts.multipliers, factor, crowding)
        return Estimate(self.node.offset + float(bound), reduced_costs, multipliers)

    def _vectors(self) -> sparse.csr_array:
        rows, places = np.nonzero(self.members)
        members = self.members[rows, places]
        shape = len(self.members), self.node.order
        vectors = sparse.csr_array((np.sign(members), (rows, np.abs(members) - 1)), shape=shape)
        vectors.eliminate_zeros()
        return vectors


def _crowding_cut(problem: Subproblem) -> Cuts:
    """The most pairs are joined when all clusters but one are single groups."""
    cells = np.flatnonzero(~np.tri(problem.order, dtype=np.bool_))
    limit = math.comb(problem.order - problem.fewest + 1, 2)
    ones = np.ones(len(cells))
    return Cuts.new(problem.order, np.array([len(cells)]), cells, ones, np.array([limit], float))
