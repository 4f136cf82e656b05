"""The solver `relax-and-cut`: non-delayed relax-and-cut (Pereira, chapters 3 and 4)."""

from typing import Any, Literal

import numpy as np
from pydantic import Field

from boundbook.solvers.arrays import Ints
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.cover import clique_cover
from boundbook.solvers.independent_set.lagrangian import cut_pool
from boundbook.solvers.independent_set.lagrangian.cliques import new_separator
from boundbook.solvers.independent_set.lagrangian.holes import new_holes
from boundbook.solvers.independent_set.lagrangian.knapsack import new_knapsack
from boundbook.solvers.independent_set.lagrangian.subgradient import PROGRESS, Schedule, iterate
from boundbook.solvers.independent_set.lagrangian.subproblem import new_point
from boundbook.solvers.independent_set.local_search.greedy import greedy_set
from boundbook.solvers.independent_set.local_search.swaps import best_set, new_swaps
from boundbook.solvers.independent_set.tabu import SwapSettings
from boundbook.solvers.kernels.heap import new_heap
from boundbook.solvers.lp.rounding import round_down
from boundbook.solvers.solver import solver

MAX_VERTICES = 65_536
"""Separation keeps an adjacency matrix of bits, which then takes 512 MB."""
REBUILD_INTERVAL = 1_000
"""The most steps after which the Lagrangian costs are summed afresh, to shed rounding errors."""


class RelaxAndCutSettings(SwapSettings):
    iterations: int = Field(10_000, ge=1, le=10**18)
    """Steps of the subgradient method."""
    patience: int = Field(500, ge=1, le=10**18)
    """The step factor is halved after this many steps without a better bound."""
    subproblem: Literal["free", "knapsack", "best"] = "free"
    """Choose vertices freely, within the sum of all cuts, or in whichever way bounds better."""
    odd_holes: bool = False
    """Separate lifted odd holes as well as cliques."""
    cliques_per_iteration: int = Field(3, ge=0, le=1000)
    """The most violated cliques to separate in each step."""


@solver(revision=1, exact=False)
def relax_and_cut(graph: Graph, settings: RelaxAndCutSettings, context: Context) -> None:
    """Pereira's Lagrangian bound from cliques that are dualised as they are violated, with a
    greedy heuristic and a tabu search at every step."""
    RelaxAndCut(graph, settings, context).advance(settings.iterations)


class RelaxAndCut:
    """The method's state, so that it can run in resumable steps."""

    def __init__(self, graph: Graph, settings: RelaxAndCutSettings, context: Context) -> None:
        if graph.n > MAX_VERTICES:
            raise Refused(
                f"relax-and-cut takes up to {MAX_VERTICES:,} vertices, and {graph.n:,} would need"
                f" {graph.n**2 / 8e9:.1f} GB; the solver auto has no such limit"
            )
        context.offer(greedy_set(graph))
        context.bound(graph.n)
        self._graph, self._settings, self._context = graph, settings, context
        cover = clique_cover(graph, context.stop)
        context.count(cover_cliques=cover.shape[0])
        self._pool = cut_pool.new_pool(cover, settings.cliques_per_iteration + 1)
        self._rebuild_at = REBUILD_INTERVAL
        self._progress = np.zeros(1, PROGRESS)
        self._progress["step_factor"], self._progress["upper"] = 2.0, graph.n
        self._parts = (
            new_point(graph.n),
            new_heap(graph.n),
            new_swaps(graph, context.rng),
            new_separator(graph, context.rng),
            None if settings.subproblem == "free" else new_knapsack(graph.n),
            new_holes(graph.n) if settings.odd_holes else None,
        )

    @property
    def fractional_bound(self) -> float:
        return float(self._progress["upper"][0])

    @property
    def iterations(self) -> int:
        return int(self._progress["iterations"][0])

    @property
    def work_per_iteration(self) -> int:
        """Roughly in nanoseconds, without the tabu search."""
        return 3 * len(self._pool.members) + 100 * self._graph.n

    def advance(self, until: int) -> None:
        """Iterate until `until` steps are done in all, or the context is."""
        settings, context, swaps = self._settings, self._context, self._parts[2]
        while self.iterations < until and not context.done:
            if self.iterations >= self._rebuild_at or not cut_pool.has_room(self._pool):
                self._pool = cut_pool.rebuilt(self._pool)
                self._rebuild_at = self.iterations + REBUILD_INTERVAL
            schedule = Schedule(
                min(until, self._rebuild_at),
                settings.patience,
                settings.cliques_per_iteration,
                settings.plan,
                settings.subproblem == "best",
            )
            self._progress["lower"] = context.value
            # Not the context's bound: under a better one the steps would seem stalled.
            self._progress["proved"] = round_down(self.fractional_bound)
            adjacency = self._graph.adjacency
            iterate(adjacency, self._pool, *self._parts, schedule, self._progress, context.stop)
            context.offer(best_set(swaps))
            context.bound(round_down(self.fractional_bound))
        self._count()

    def formulation(self) -> tuple[Any, Ints]:
        """The permanent cuts and those that were active at the best bound, with their limits."""
        wanted = (self._pool.state == cut_pool.PERMANENT) | (self._pool.at_best > 0)
        return cut_pool.matrix(self._pool, np.flatnonzero(wanted)), self._pool.limit[wanted]

    def _count(self) -> None:
        progress = self._progress[0]
        # A MIP that shares the context may have done better.
        counted = self._context.counters.get("fractional_bound", self.fractional_bound)
        self._context.count(
            fractional_bound=min(counted, self.fractional_bound),
            iterations=self.iterations,
            clique_cuts=progress["clique_cuts"],
            hole_cuts=progress["hole_cuts"],
            dominated_cuts=progress["dominated_cuts"],
            active_cuts=np.count_nonzero(self._pool.at_best),
        )
