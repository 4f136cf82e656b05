"""Solves a node's LP with heuristic pricing and cuts. That gives an estimate, and no bound."""

from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Bools
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem
from boundbook.solvers.cluster_editing.set_partitioning.master import Inheritance, Master
from boundbook.solvers.cluster_editing.set_partitioning.prices import Prices, Scale
from boundbook.solvers.cluster_editing.set_partitioning.subset_rows import violated_triples
from boundbook.solvers.cluster_editing.set_partitioning.tabu import search_from
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.random import new_state

FIRST_GAP, FINAL_GAP = 0.3, 0.02
"""The master's gap, as a share of what its value lacks to the best solution's."""
LEAST_GAP = 0.02
"""In the instance's unit."""
CUT_PROGRESS = 0.02
"""Cuts end with a round that gains less than this share of what is lacking."""
TABU_EFFORTS = ((1, 40), (4, 80))
"""Starts for each group, and steps. The second is tried when the first finds nothing."""
SHAKE = 2
"""About so many groups of a start are flipped at random."""
LEAST_SHARE = 1e-3


class ColumnGeneration:
    """Its generators yield the work of each round, in estimated seconds."""

    def __init__(self, problem: Subproblem, start: Inheritance, context: Context) -> None:
        self.master, self.scale = Master(problem, start), Scale(problem)
        self.columns = self.cuts = 0
        self._problem, self._context = problem, context

    def prices(self) -> Prices:
        return self.scale.prices(self.master.duals, self.master.triples)

    def solve_with_cuts(self) -> Iterator[float]:
        earlier, master = -np.inf, self.master
        while True:
            yield from self.solve()
            lacking = self._lacking() - 1
            if lacking < 0 or not master.dual_value - earlier > CUT_PROGRESS * lacking:
                return
            used = master.shares > LEAST_SHARE
            triples = violated_triples(master.clusters[used], master.shares[used])
            if not len(triples) or self._context.done:
                return
            earlier = master.dual_value
            master.add_cuts(triples)
            self.cuts += len(triples)
            yield 3e-6 * self._problem.order**2

    def solve(self) -> Iterator[float]:
        """Add columns until tabu search finds none. The gap shrinks with their profits."""
        least = LEAST_GAP * self._problem.instance.unit
        gap = max(least, FIRST_GAP * abs(self._lacking()))
        while not self._context.done:
            work, profit = self.master.solve(gap), 0.0
            for starts, steps in TABU_EFFORTS:
                clusters = self._starts(starts * self._problem.order)
                work += 5e-4 + len(clusters) * steps * (4e-8 + 1.5e-9 * self._problem.order)
                if profit := self._price(clusters, steps):
                    break
            yield work
            final = max(least, FINAL_GAP * self._lacking())
            if not profit and gap <= 1.5 * final:
                return
            gap = max(final, min(gap, profit or gap / 4))

    def _lacking(self) -> float:
        assert self._context.value is not None
        return self._context.value - self.master.dual_value

    def _starts(self, count: int) -> Bools:
        """The clusters with the largest shares, the singletons, and shaken copies of any."""
        clusters, order, rng = self.master.clusters, self._problem.order, self._context.rng
        shaken = clusters[rng.integers(len(clusters), size=count)]
        shaken ^= rng.random(shaken.shape) < SHAKE / order
        largest = np.argsort(-self.master.shares, kind="stable")[:count]
        return np.concatenate([clusters[largest], clusters[:order], shaken])

    def _price(self, clusters: Bools, steps: int) -> float:
        """Add the profitable clusters that are found. Return the best profit if any is new."""
        random = new_state(self._context.rng)
        profits = search_from(self.prices(), clusters, steps, random, self._context.stop)
        added = self.master.add(clusters[profits > 0])
        self.columns += added
        return float(profits.max()) / self.scale.factor if added else 0.0
