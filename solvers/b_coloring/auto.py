"""The default solver: a heuristic from below, and three exact methods from above.

Each method is a generator that reports through the context and yields the work of each turn. The
units take about a nanosecond each.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.b_coloring.bounds import (
    by_falling_degree,
    dense_vertices,
    m_degree,
    singles_bound,
    undominated,
)
from boundbook.solvers.b_coloring.enumeration import small_classes
from boundbook.solvers.b_coloring.enumeration.feasibility_test import (
    FOUND,
    IMPOSSIBLE,
    WORK,
    new_tester,
)
from boundbook.solvers.b_coloring.heuristic import MultiStartSearch
from boundbook.solvers.b_coloring.leaders.search import decide_by_leaders
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.b_coloring.models.sat import decide_by_sat
from boundbook.solvers.beside import beside
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver

WORK_PER_TURN = 1_000_000
WORK_PER_DEMAND = 20
"""The tester counts the demands that it examines."""
NARROW_GAP = 2
"""With a colouring this close to k, a proof is near, and the leaders get most of the work."""


@dataclass
class _Method:
    turns: Iterator[int]
    share: Callable[[], float]
    work: float = 0
    """What it has done, over its share."""


@solver(revision=2, exact=True)
def auto(graph: Graph, settings: Options, context: Context) -> None:
    """The heuristic in turns with a search by small classes, one by b-vertices and a SAT solver.

    The exact methods all work on the current upper bound k. Once one of them refutes it, they go
    on to k - 1, so nothing is assumed about the numbers of colours that work.
    """
    greedy = greedy_b_colouring(graph)
    context.offer(greedy)
    context.bound(k := min(m_degree(graph), singles_bound(graph, greedy)))
    if context.done:
        return
    starts, *others = [MultiStartSearch(graph, context).starts() for _ in range(context.threads)]
    with beside([partial(next, one, None) for one in others], context):
        while not context.done:
            _decide(graph, k, starts, context)
            k -= 1


def _decide(graph: Graph, k: int, starts: Iterator[int], context: Context) -> None:
    """Work until the bound k is met or refuted, or the time is up."""
    candidates = undominated(graph, dense_vertices(graph, k))
    if len(candidates) < k:
        context.bound(k - 1)
        return

    def leaders_share() -> float:
        is_narrow = k - (context.value or 0) <= NARROW_GAP
        return 12 if is_narrow and graph.n > small_classes.MAX_VERTICES else 1

    methods = [
        _Method(starts, share=lambda: 1 if context.threads == 1 else 0.1),
        _Method(decide_by_small_classes(graph, k, candidates, context), share=lambda: 8),
        _Method(decide_by_leaders(graph, k, candidates, context), share=leaders_share),
        _Method(decide_by_sat(graph, k, candidates, context), share=lambda: 1),
    ]
    _take_turns(methods, k, context)


def _take_turns(methods: list[_Method], k: int, context: Context) -> None:
    """An exact method may give up. The heuristic never does while the run goes on."""
    while not context.done and context.proved_bound == k:
        method = min(methods, key=lambda method: method.work)
        if (work := next(method.turns, None)) is None:
            methods.remove(method)
        else:
            method.work += work / method.share()


def decide_by_small_classes(
    graph: Graph, k: int, candidates: Ints, context: Context
) -> Iterator[int]:
    """Yield work until a colouring is offered or the bound is lowered. No bound may exceed k."""
    if graph.n > small_classes.MAX_VERTICES:
        return
    ordered, order = by_falling_degree(graph)
    new_number = np.argsort(order)
    tester = new_tester(ordered, k)
    levels = small_classes.new_levels(tester, k, new_number[candidates])
    earlier = context.counters.get("nodes", 0)
    while True:
        until_work = tester.registers[WORK] + WORK_PER_TURN
        outcome = small_classes.explore(levels, tester, until_work, context.stop)
        context.count(nodes=earlier + levels.registers[small_classes.NODES])
        if outcome == FOUND:
            context.offer(tester.colour[new_number])
            return
        if outcome == IMPOSSIBLE:
            context.bound(k - 1)
            return
        yield WORK_PER_DEMAND * WORK_PER_TURN
