"""The solver `tabu`."""

import numpy as np
from pydantic import Field

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.local_search.swaps import (
    TabuPlan,
    best_set,
    construct,
    new_swaps,
    tabu_search,
)
from boundbook.solvers.kernels.heap import new_heap
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver


class SwapSettings(Options):
    tabu_iterations: int = Field(200, ge=0, le=10**18)
    """Swaps of the tabu search that follows each greedy solution."""
    tenure: int = Field(25, ge=1, le=10**9)
    """For how many swaps, at least, a vertex that left the set may not return."""
    tenure_spread: int = Field(15, ge=0, le=10**9)
    """The most that is added to the tenure at random."""

    @property
    def plan(self) -> TabuPlan:
        return TabuPlan(self.tabu_iterations, self.tenure, self.tenure_spread)


class TabuSettings(SwapSettings):
    starts: int = Field(10_000, ge=1)
    """How many times to build a set and search from it."""


@solver(revision=1, exact=False)
def tabu(graph: Graph, settings: TabuSettings, context: Context) -> None:
    """Pereira's greedy heuristic and tabu search, with random costs for the Lagrangian ones."""
    swaps, heap = new_swaps(graph, context.rng), new_heap(graph.n)
    everyone = np.ones(graph.n, np.bool_)
    for start in context.repeat(settings.starts):
        construct(graph.adjacency, swaps, heap, context.rng.random(graph.n), everyone)
        tabu_search(graph.adjacency, swaps, settings.plan, context.stop)
        context.offer(best_set(swaps))
        starts = start + 1
    context.count(starts=starts)
