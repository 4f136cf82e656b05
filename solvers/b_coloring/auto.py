"""The default solver: a heuristic from below, and three exact methods from above.

Each method is a generator that reports through the context and yields the work of each turn. The
units are scaled to take about the same time in all of them.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.b_coloring.bounds import (
    by_falling_degree,
    dense_vertices,
    m_degree,
    singles_bound,
    without_twins,
)
from boundbook.solvers.b_coloring.enumeration import small_classes
from boundbook.solvers.b_coloring.enumeration.feasibility_test import (
    FOUND,
    IMPOSSIBLE,
    WORK,
    new_tester,
)
from boundbook.solvers.b_coloring.heuristic import MultiStartSearch
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.b_coloring.models.relaxation import refute_by_relaxation
from boundbook.solvers.b_coloring.models.sat import decide_by_sat
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver

WORK_PER_TURN = 1_000_000


@dataclass
class _Method:
    turns: Iterator[int]
    share: int
    work: int = 0


@solver(revision=1, exact=True)
def auto(graph: Graph, settings: Options, context: Context) -> None:
    """The heuristic in turns with a search by small classes, an LP bound and a SAT solver.

    The exact methods all work on the current upper bound k. Once one of them refutes it, they go
    on to k - 1, so nothing is assumed about the numbers of colours that work.
    """
    greedy = greedy_b_colouring(graph)
    context.offer(greedy)
    context.bound(k := min(m_degree(graph), singles_bound(graph, greedy)))
    if context.done:
        return
    starts = MultiStartSearch(graph, context).starts()
    while not context.done and context.proved_bound == k:
        candidates = without_twins(graph, dense_vertices(graph, k))
        if len(candidates) < k:
            context.bound(k - 1)
        methods = [
            _Method(starts, share=1),
            _Method(decide_by_small_classes(graph, k, candidates, context), share=8),
            _Method(refute_by_relaxation(graph, k, candidates, context), share=1),
            _Method(decide_by_sat(graph, k, candidates, context), share=1),
        ]
        _take_turns(methods, k, context)
        k -= 1


def _take_turns(methods: list[_Method], k: int, context: Context) -> None:
    """Until the question of k colours is settled, the time is up, or all have given up."""
    while methods and not context.done and context.proved_bound == k:
        method = min(methods, key=lambda method: method.work / method.share)
        if (work := next(method.turns, None)) is None:
            methods.remove(method)
        else:
            method.work += work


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
        yield WORK_PER_TURN
