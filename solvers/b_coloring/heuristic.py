"""Multi-start construction with local search."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from pydantic import Field

from boundbook.solvers.arrays import Ints
from boundbook.solvers.b_coloring.bounds import dense_vertices, m_degree
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.b_coloring.local_search.penalties import (
    NONE,
    Penalties,
    edges_of_arcs,
    new_penalties,
)
from boundbook.solvers.b_coloring.local_search.planting import planted_colours
from boundbook.solvers.b_coloring.local_search.search import Walk, construct, repair
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver

MAX_TABLE_CELLS = 20_000_000
"""Colours times vertices. More colours than that allows are only constructed, and not mended."""
MAX_STEPS = 2**24
"""In one start. It also keeps the weights within 32 bits."""
STEPS_GROWTH = 1.25
STEPS_PER_CALL = 100_000
"""After these, a start looks whether another thread has settled its number of colours."""


class PenaltySchedule(NamedTuple):
    """Each fault starts at the weight `base`. A decay halves each weight and adds `base`."""

    base: int
    decays: bool


PENALTY_SCHEDULES = (PenaltySchedule(base=3, decays=False), PenaltySchedule(base=30, decays=True))
"""The first is better where few vertices can be b-vertices, the second where colours are tight."""


class HeuristicSettings(Options):
    starts: int | None = Field(None, ge=0)
    """Stop after this many starts of the local search. Without it, go on to the time limit."""


@solver(revision=2, exact=False)
def heuristic(graph: Graph, settings: HeuristicSettings, context: Context) -> None:
    """Greedy constructions, each mended by a local search that weights its faults.

    It reports the m-degree as an upper bound, and stops on reaching it.
    """
    context.bound(m_degree(graph))
    context.offer(greedy_b_colouring(graph))
    for _ in itertools.islice(MultiStartSearch(graph, context).starts(), settings.starts):
        pass


class MultiStartSearch:
    """Tries numbers of colours between the context's value and its bound, which must be set."""

    def __init__(self, graph: Graph, context: Context) -> None:
        self._graph, self._context = graph, context
        self._edge_of_arc = edges_of_arcs(graph)
        self._best_colouring = np.full(graph.n, NONE)
        self._best_leaders = np.zeros(0, np.int64)

    def starts(self) -> Iterator[int]:
        """Make start after start until the context is done, and yield the work of each."""
        steps = 1000 + 10 * self._graph.n
        for lap in itertools.count():
            if self._context.done:
                return
            if (self._context.proved_bound or 0) * self._graph.n > MAX_TABLE_CELLS:
                yield self._plant()
            if not (open_range := self._open_range()):
                continue
            schedule, warm = PENALTY_SCHEDULES[lap % 2], lap % 4 < 2
            # The numbers of colours that work may have gaps, so each lap begins with a leap.
            k = open_range[-1] if warm else int(self._context.rng.choice(open_range))
            yield self._start(k, steps if k in open_range[:3] else steps // 4, schedule, warm=False)
            stride = max(1, len(open_range) // 2) if lap == 0 else 1
            while stride and (open_range := self._open_range()):
                stride = min(stride, len(open_range))
                k = open_range[stride - 1]
                yield self._start(k, steps, schedule, warm)
                stride = stride // 2 if k in self._open_range() else 2 * stride
            steps = min(int(steps * STEPS_GROWTH), MAX_STEPS)

    def _open_range(self) -> range:
        value, bound = self._context.value, self._context.proved_bound
        if self._context.done or value is None or bound is None:
            return range(0)
        return range(value + 1, min(bound, MAX_TABLE_CELLS // self._graph.n) + 1)

    def _plant(self) -> int:
        """A start without the tables, for any number of colours that is still open."""
        graph, context = self._graph, self._context
        value, bound = context.value or 0, context.proved_bound or 0
        k = bound if context.rng.random() < 0.5 else int(context.rng.integers(value, bound + 1))
        order = self._random_order()
        leaders = context.rng.permutation(self._leaders(k, order, order[:0]))
        context.offer(greedy_b_colouring(graph, planted_colours(graph, leaders, context.stop)))
        self._count(steps=0)
        return 1_000_000 + 200 * graph.n + 50 * graph.m

    def _random_order(self) -> Ints:
        noise = self._context.rng.exponential(1.0, self._graph.n)
        return np.argsort(-self._graph.degrees - noise, kind="stable")

    def _count(self, steps: int) -> None:
        counters = self._context.counters
        self._context.count(
            starts=counters.get("starts", 0) + 1, steps=counters.get("steps", 0) + steps
        )

    def _start(self, k: int, steps: int, schedule: PenaltySchedule, warm: bool) -> int:
        """Seek k colours, from the best colouring that a start has found or from nothing."""
        graph, context = self._graph, self._context
        order = self._random_order()
        leaders = self._leaders(k, order, self._best_leaders if warm else order[:0])
        preferred = self._best_colouring if warm else np.full(graph.n, NONE)
        state, taken = self._search(leaders, preferred, order, steps, schedule)
        self._count(taken)
        if context.expired:
            return 0
        if state.fault_count[0]:
            context.offer(greedy_b_colouring(graph, state.colour))
        else:
            self._best_colouring, self._best_leaders = state.colour, state.leader
            context.offer(state.colour, k)
        return 1_000_000 + (taken + graph.n) * (200 + 10 * (k + graph.m // graph.n))

    def _search(
        self, leaders: Ints, preferred: Ints, order: Ints, steps: int, schedule: PenaltySchedule
    ) -> tuple[Penalties, int]:
        graph, context = self._graph, self._context
        candidates = dense_vertices(graph, len(leaders))
        decay_interval = 1000 + 4 * graph.n if schedule.decays else steps
        shapes = (graph.m,), (len(leaders), graph.n)
        weights = [np.full(shape, schedule.base, np.int32) for shape in shapes]
        taken = 0
        while True:
            state = new_penalties(graph, self._edge_of_arc, *weights)
            construct(state, leaders, preferred, order, context.stop)
            walk = Walk(candidates, np.zeros(graph.n, np.int64), new_state(context.rng))
            for first in range(0, decay_interval, STEPS_PER_CALL):
                walk.tabu_until.fill(0)
                taken += repair(
                    state, walk, min(STEPS_PER_CALL, decay_interval - first), context.stop
                )
                if not state.fault_count[0] or len(leaders) not in self._open_range():
                    return state, taken
            if taken >= steps:
                return state, taken
            leaders, preferred = state.leader, state.colour
            weights = [schedule.base + weight // 2 for weight in weights]

    def _leaders(self, k: int, order: Ints, earlier: Ints) -> Ints:
        """The earlier leaders that can stay, and in the other places the first of the order."""
        is_dense = self._graph.degrees >= k - 1
        leaders = np.full(k, NONE)
        leaders[: len(earlier)] = np.where(is_dense[earlier], earlier, NONE)
        is_dense[earlier] = False
        vacant = np.flatnonzero(leaders == NONE)
        leaders[vacant] = order[is_dense[order]][: len(vacant)]
        return leaders
