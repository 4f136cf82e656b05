"""Tabu search for maximum clique."""

import math

from pydantic import Field

from boundbook.solvers.clique.local_search.tabu_searches import PARAMETER_SETS, TabuSearches
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.clique.sparse.core_split import Parts, an_edge, new_scan, split
from boundbook.solvers.clique.sparse.neighbourhoods import END, NEXT, WORK, next_promising
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import words_for
from boundbook.solvers.options import Options
from boundbook.solvers.scheduler import Scheduler, Turn
from boundbook.solvers.solver import solver

MOVES_PER_NEIGHBOUR = 10
SETUP_COST = 200_000


class TabuSettings(Options):
    iterations: int | None = Field(None, ge=1)
    """Stop after this many moves. By default, go on to the time limit."""
    target: int | None = Field(None, ge=0)
    """Stop on a clique of at least this many vertices."""


@solver(revision=1, exact=False)
def tabu(graph: Graph, settings: TabuSettings, context: Context) -> None:
    """Tabu search over ADD, SWAP and DROP that prefers the vertices it has used least."""
    context.offer(an_edge(graph))
    if 2 * graph.m in (0, graph.n * (graph.n - 1)):
        context.offer(range(graph.n if graph.m else 0))
        context.declare_optimal()
    elif parts := split(graph, context.stop):
        run = _TabuRun(parts, settings, context)
        run.scheduler.run(run.choose, math.inf)
        context.count(moves=run.moves)


class _TabuRun:
    """Spends half of its work on the core, and half on the neighbourhoods of the periphery."""

    def __init__(self, parts: Parts, settings: TabuSettings, context: Context) -> None:
        self.scheduler = Scheduler(context)
        self.moves = 0
        self._parts, self._context = parts, context
        self._unclaimed = settings.iterations or math.inf
        self._target = math.inf if settings.target is None else settings.target
        self._core = TabuSearches(parts.core, self.scheduler, context)
        self._scan = None if parts.whole is None else new_scan(parts.whole)
        self._scanning = False

    def choose(self) -> Turn | None:
        if not self._unclaimed or (self._context.value or 0) >= self._target:
            return None
        if self._scan is None or self._scanning or 2 * self._core.spent <= self.scheduler.spent:
            return lambda work: self._walk(self._core, work // self._core.move_cost + 1)
        return self._visit_the_periphery

    def _walk(self, tabu_searches: TabuSearches, moves: int) -> int:
        claimed = int(min(moves, self._unclaimed))
        self._unclaimed -= claimed
        made = tabu_searches.move(claimed, self._target)
        self.moves += made
        return made * tabu_searches.move_cost

    def _visit_the_periphery(self, work: int) -> int:
        whole, scan, context = self._parts.whole, self._scan, self._context
        assert whole is not None
        assert scan is not None
        if scan.state[NEXT] == scan.state[END]:
            scan.state[[NEXT, END]] = self._parts.core.n, len(whole.labels)
        scan.state[WORK], self._scanning = 0, True
        with self.scheduler.unlocked():
            size = next_promising(whole, scan, context.value or 0, work, context.stop)
        work = int(scan.state[WORK])
        if size:
            scan.state[NEXT] += 1
            rows = scan.rows[: size * words_for(size)].reshape(size, -1)
            tabu_searches = TabuSearches(Matrix(rows, scan.labels[:size]), self.scheduler, context)
            work += SETUP_COST + sum(
                self._walk(tabu_searches, MOVES_PER_NEIGHBOUR * size) for _ in PARAMETER_SETS
            )
        self._scanning = False
        return work
