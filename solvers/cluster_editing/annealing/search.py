"""The search: kick, regrow, fit to p, cool, and keep the parts that came out no worse."""

import math
import random

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.annealing.clustering import singletons
from boundbook.solvers.cluster_editing.annealing.crossover import (
    absorb,
    new_scratch,
    new_snapshot,
    restore,
    save,
)
from boundbook.solvers.cluster_editing.annealing.kicks import disband, dissolve, plant
from boundbook.solvers.cluster_editing.annealing.peeling import new_chains, peel
from boundbook.solvers.cluster_editing.annealing.sweeps import FINAL_TEMPERATURE, cool, cool_slowly
from boundbook.solvers.cluster_editing.clusters import ClusterPool, clusters_of
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.random import new_state

MAX_VERTICES = 5_000
SWEEPS = 8
REGROWING_SWEEPS = 3
REGROWING_TEMPERATURE = 1.0
TEMPERATURE_PER_DEGREE = 0.25
PATIENCE = 100
"""A walk ends after this many rounds without a gain."""
# The share of rounds that take each step of a kick.
DISSOLVING = 0.2
PLANTING = 0.8
REGROWING = 0.8
DISSOLVING_AFTER_REGROWTH = 0.3

SLOW_SWEEPS_PER_ROUND, MAX_SLOW_SWEEPS = 10, 40_000
"""Without p, each later walk starts with a slow cooling, whose length grows with the rounds."""
FLUID_SHARE, FROZEN = 0.25, 0.3
"""It goes from the heat at which this share of the vertices moves, to this part of that heat."""
PROBING_SWEEPS, PROBING_FACTOR = 10, 0.9

POOLED_SOLUTIONS = 50
MAX_POOLED_CELLS = 20_000_000


def anneal(instance: Instance, context: Context, effort: float = 1.0) -> ClusterPool:
    """Offer good solutions, and return their clusters. `effort` multiplies the usual rounds."""
    search = Annealing(instance, context)
    search.run(math.ceil(effort * usual_rounds(instance.n)))
    return search.pool()


def usual_rounds(n: int) -> int:
    """Few for a tiny graph, which needs no more, and for a large one, whose rounds are long."""
    return max(1, min(n * n // 6, 10 * n, 400_000 // n))


class Annealing:
    """A search that `run` continues. It needs a vertex and no p above n, and reports no bound."""

    def __init__(self, instance: Instance, context: Context) -> None:
        n = instance.n
        refuse_above(MAX_VERTICES, n, "vertices", "annealing keeps a table of all their pairs")
        self.rounds = self.walks = 0
        self.work = 0.0
        """An estimate of the seconds spent, which a seed repeats."""
        self._instance, self._context = instance, context
        self._keep_count = instance.p is not None
        # Python's generator is far quicker than NumPy's for one number at a time.
        self._random = random.Random(int(context.rng.integers(2**63)))
        self._clustering = singletons(instance, new_state(context.rng), context.stop)
        self._chains, self._scratch = (
            new_chains(n, instance.p or 0, instance.weighted),
            new_scratch(n),
        )
        self._vertices = context.rng.permutation(n)
        degree = 2 * instance.positive_weight / instance.unit / n
        self._hottest = max(1.0, TEMPERATURE_PER_DEGREE * degree)
        self._new, self._current, self._best = (new_snapshot(n) for _ in range(3))
        self._best_cost = 0
        self._patience = 0
        self._by_cost: dict[int, Ints] = {}

    def run(self, rounds: int | None) -> None:
        """Search for so many more rounds, or until the context is done."""
        for _ in self._context.repeat(rounds):
            afresh = not self._patience
            if afresh:
                restore(self._clustering, new_snapshot(self._instance.n))
                if self.walks and not self._keep_count:
                    self._cool_slowly()
                else:
                    self._cool(keep_count=False)
            else:
                restore(self._clustering, self._current)
                self._kick()
            if not self._fit():
                return
            if not afresh or self._keep_count or not self.walks:
                self._cool(self._keep_count)
            if afresh:
                self._start_walk()
            else:
                self._continue_walk()
            self.rounds += 1

    def polish(self, clusters: Ints) -> None:
        """Bring any partition to p clusters, descend from it, and offer the result."""
        numbered = np.unique(clusters, return_inverse=True)[1]
        restore(self._clustering, self._new._replace(leader=numbered))
        if self._fit():
            cool(self._clustering, self._vertices, self._keep_count, FINAL_TEMPERATURE, 0)
            saved = save(self._clustering, self._new, self._scratch)
            self._remember(self._new.leader, self._instance.positive_weight - saved)

    def pool(self) -> ClusterPool:
        """The clusters of the cheapest solutions met, one for each cost; none past the deadline."""
        n = self._instance.n
        pool = ClusterPool(n)
        for cost in sorted(self._by_cost)[: MAX_POOLED_CELLS // n**2 + 1]:
            if self._context.expired:
                break
            pool.add(clusters_of(self._by_cost[cost]))
        return pool

    def _kick(self) -> None:
        clustering, chance = self._clustering, self._random.random
        if chance() < DISSOLVING:
            dissolve(clustering, self._any_vertex())
        if chance() < PLANTING:
            seed = self._any_vertex()
            degree = int(clustering.start[seed + 1] - clustering.start[seed])
            plant(clustering, seed, self._random.randint(1, 2 * degree + 1))
        if self._keep_count and chance() < REGROWING:
            # The knapsack can only shrink clusters, so it is given those that singletons form.
            loose = np.flatnonzero(clustering.sizes[clustering.cluster_of] <= 2)
            cool(clustering, loose, False, REGROWING_TEMPERATURE, REGROWING_SWEEPS)
            if chance() < DISSOLVING_AFTER_REGROWTH:
                dissolve(clustering, self._any_vertex())

    def _fit(self) -> bool:
        """Bring the clustering to p clusters. Only the deadline can prevent that."""
        clustering, p = self._clustering, self._instance.p
        if p is None:
            return True
        if clustering.used[0] > p:
            disband(clustering, p)
        elif not self._context.expired:
            peel(clustering, self._chains, p)
        return bool(clustering.used[0] == p)

    def _cool(self, keep_count: bool) -> None:
        """No one schedule suits all graphs, so both its heat and its length vary by round."""
        heat = FINAL_TEMPERATURE * (self._hottest / FINAL_TEMPERATURE) ** self._random.random()
        sweeps, number = SWEEPS, self.rounds + 1
        while number % 16 == 0:
            sweeps, number = 8 * sweeps, number // 16
        cool(self._clustering, self._vertices, keep_count, heat, sweeps)
        self._count(sweeps + 4)

    def _cool_slowly(self) -> None:
        """One long cooling through the range in which the clusters form, as dense graphs need."""
        clustering, heat = self._clustering, self._hottest
        fluid = FLUID_SHARE * PROBING_SWEEPS * self._instance.n
        while (
            heat > FINAL_TEMPERATURE and cool_slowly(clustering, heat, heat, PROBING_SWEEPS) > fluid
        ):
            heat *= PROBING_FACTOR
        sweeps = min(SLOW_SWEEPS_PER_ROUND * self.rounds, MAX_SLOW_SWEEPS)
        cool_slowly(clustering, heat, FROZEN * heat, sweeps)
        cool_slowly(clustering, FROZEN * heat, 0.0, sweeps // 20)
        self._count(sweeps)

    def _count(self, sweeps: int) -> None:
        n = self._instance.n
        self.work += 3e-5 + sweeps * n * (1.5e-8 + 5e-11 * n)

    def _start_walk(self) -> None:
        if not self.walks:
            saved = save(self._clustering, self._best, self._scratch)
            self._best_cost = self._instance.positive_weight - saved
        self.walks += 1
        save(self._clustering, self._current, self._scratch)
        self._note_progress()

    def _continue_walk(self) -> None:
        saved = save(self._clustering, self._new, self._scratch)
        self._remember(self._new.leader, self._instance.positive_weight - saved)
        if absorb(self._current, self._new, self._keep_count, self._scratch):
            self._note_progress()
        else:
            self._patience -= 1

    def _note_progress(self) -> None:
        self._patience = PATIENCE
        self._best_cost -= absorb(self._best, self._current, self._keep_count, self._scratch)
        self._remember(self._best.leader, self._best_cost)

    def _remember(self, solution: Ints, cost: int) -> None:
        if cost in self._by_cost:
            return
        cheapest = cost < min(self._by_cost, default=math.inf)
        self._by_cost[cost] = solution.copy()
        if cheapest and self._instance.weighted:
            # The cost is that of the clustering's own weights, and may hide a forbidden pair.
            self._instance.offer(self._by_cost[cost], self._context)
        elif cheapest:
            self._context.offer(self._by_cost[cost], cost)
        if len(self._by_cost) > POOLED_SOLUTIONS:
            del self._by_cost[max(self._by_cost)]

    def _any_vertex(self) -> int:
        return self._random.randrange(self._instance.n)
