"""Multilevel annealing: anneal pieces of clusters as wholes, and keep what came out no worse."""

import math

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.annealing.crossover import Snapshot, absorb, new_scratch
from boundbook.solvers.cluster_editing.sparse.cooling import FROZEN, cool, schedule
from boundbook.solvers.cluster_editing.sparse.groups import (
    Groups,
    contract,
    single_vertices,
    twin_classes,
)
from boundbook.solvers.cluster_editing.sparse.partitions import (
    around_pivots,
    packed,
    renumbered,
    snapshot,
)
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph

SWEEPS = 10
FIRST_SWEEPS = 60
HEAT = 0.3, 1.5
COARSE_HEAT = 1.0, 8.0
POLISHING_HEAT = 0.3
PIVOT_HEAT, PIVOT_SWEEPS = 0.5, 2
PATIENCE = 30
"""A walk ends after this many rounds without a gain."""
COARSE = 0.7
"""The share of rounds that anneal pieces."""
AFRESH = 0.5
"""The share of rounds that start from singletons."""


class SparseAnnealing:
    """A search that `step` continues. It needs a vertex and no p above n."""

    def __init__(self, graph: Graph, p: int | None, context: Context) -> None:
        # With p, it may be best to part twins.
        group_of = twin_classes(graph) if p is None else np.arange(graph.n)
        groups = contract(single_vertices(graph), group_of)
        self.work = 0.0
        """An estimate of the seconds spent, which a seed repeats."""
        self.rounds = 0
        self._groups, self._group_of, self._p, self._context = groups, group_of, p, context
        self._n = len(groups.sizes)
        self._rng = np.random.default_rng(context.rng.integers(2**63))
        self._scratch = new_scratch(self._n)
        self._current: Snapshot | None = None
        self._best: Snapshot | None = None
        self._patience = self._bonus = 0

    def step(self) -> None:
        """One round. Only the deadline can keep it from ending in p clusters."""
        self.rounds += 1
        new = snapshot(self._groups, self._fit(self._propose()))
        if self._p not in (None, np.count_nonzero(new.leader == np.arange(self._n))):
            return
        if self._current is None or not self._patience:
            self._current, self._patience = new, PATIENCE
        else:
            self._patience = PATIENCE if self._absorb(self._current, new) else self._patience - 1
        if self._best is None:
            self._best = Snapshot(new.leader.copy(), new.attachment.copy())
        elif not self._absorb(self._best, self._current):
            return
        between = int(self._groups.edges.sum() - self._best.attachment.sum()) // 2
        self._context.offer(self._best.leader[self._group_of], between)

    def _absorb(self, kept: Snapshot, new: Snapshot) -> int:
        return absorb(kept, new, self._p is not None, self._scratch)

    def _propose(self) -> Ints:
        groups, rng = self._groups, self._rng
        self.work += 3e-4 + 2e-8 * len(groups.edges) + 3e-7 * self._n
        if self._current is None or self._best is None or not self._patience:
            return self._afresh(groups, FIRST_SWEEPS)
        leader = self._current.leader
        if self._patience == 1:
            return self._recombine(groups, leader, self._best.leader)
        if rng.random() < COARSE:
            pivots = around_pivots(groups, rng.permutation(self._n))
            return self._recombine(
                groups, leader, self._cool(groups, pivots, PIVOT_HEAT, PIVOT_SWEEPS, None)
            )
        if rng.random() < AFRESH:
            return self._afresh(groups, 2 * SWEEPS)
        return self._cool(groups, leader, self._between(*HEAT), 2 * SWEEPS, self._p)

    def _afresh(self, groups: Groups, sweeps: int) -> Ints:
        """Cool from singletons, at first with no regard to p."""
        clusters = self._cool(groups, np.arange(self._n), self._between(*HEAT), sweeps, None)
        if self._p is None:
            return clusters
        return self._cool(groups, clusters, self._between(*HEAT), sweeps, self._p)

    def _recombine(self, groups: Groups, first: Ints, second: Ints) -> Ints:
        """Anneal the pieces that both partitions keep together, and then the groups again."""
        _, member, piece_of = np.unique(
            first * self._n + second, return_index=True, return_inverse=True
        )
        afresh = self._p is None and self._rng.random() < AFRESH
        start = np.arange(len(member)) if afresh else first[member]
        pieces = contract(groups, piece_of)
        coarse = self._cool(pieces, start, self._between(*COARSE_HEAT), SWEEPS, self._p)
        return self._cool(groups, coarse[piece_of], POLISHING_HEAT, SWEEPS // 2, self._p)

    def _fit(self, clusters: Ints) -> Ints:
        """Raise the bonus for a cluster until there are p. The next round starts just below it."""
        if self._p is None:
            return clusters
        bonus, increase = self._bonus, 1
        while np.count_nonzero(np.bincount(clusters)) < self._p and not self._context.expired:
            self._bonus, increase = bonus + increase, 2 * increase
            clusters = self._cool(self._groups, clusters, FROZEN, 0, self._p)
        self._bonus = bonus + 1 if increase > 1 else max(0, bonus - 1)
        return clusters

    def _cool(self, groups: Groups, start: Ints, heat: float, sweeps: int, p: int | None) -> Ints:
        self.work += 1e-4 + (sweeps + 1) * (3e-9 * len(groups.edges) + 5e-8 * len(start))
        start = renumbered(start) if p is None else packed(groups, start, p)
        temperatures = schedule(heat, sweeps)
        return cool(groups, start, temperatures, self._rng, self._context.stop, p, self._bonus)

    def _between(self, low: float, high: float) -> float:
        """No one value suits all graphs, so each is drawn, evenly on a logarithmic scale."""
        return low * math.pow(high / low, self._rng.random())
