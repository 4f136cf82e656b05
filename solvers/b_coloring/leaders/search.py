"""Decides whether k colours are possible: the tree, and SAT for the leaders that it lets pass."""

from collections.abc import Generator, Iterator

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.b_coloring.leaders.demands import find_demands
from boundbook.solvers.b_coloring.leaders.propagation import new_domains
from boundbook.solvers.b_coloring.leaders.relaxation import WORK, new_relaxation
from boundbook.solvers.b_coloring.leaders.tree import (
    EXHAUSTED,
    NODES,
    PASSED,
    explore,
    last_leaders,
    new_tree,
)
from boundbook.solvers.b_coloring.models.sat import colour_by_sat
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph

MAX_CANDIDATES, MAX_VERTICES = 256, 4_096
"""The second counts the candidates and their neighbours."""
WORK_PER_TURN = 5_000_000
SAT_TURNS = 4
"""For a set of leaders at first. If that leaves it undecided, it waits for the end of the tree."""
MAX_UNDECIDED = 8
SAT_SURCHARGE = 12
"""Leaders that pass suggest that k is possible, so work on them leaves more to other methods."""


def decide_by_leaders(graph: Graph, k: int, candidates: Ints, context: Context) -> Iterator[int]:
    """Yield work until a colouring is offered or the bound is lowered. No bound may exceed k.

    It gives up once too many sets of leaders are undecided: counting then cannot refute k.
    """
    if len(candidates) > MAX_CANDIDATES:
        return
    near = np.concatenate([graph.neighbours(candidate) for candidate in candidates])
    vertices = np.concatenate([candidates, np.setdiff1d(near, candidates)])
    if len(vertices) > MAX_VERTICES:
        return
    demands = find_demands(graph.induced(vertices), k, len(candidates), context.stop)
    domains, lp = new_domains(demands, len(candidates)), new_relaxation(demands, len(candidates))
    tree = new_tree(graph.degrees[candidates])
    yield 1_000_000 + len(candidates) ** 2 * len(vertices) * 10
    earlier = context.counters.get("lp_nodes", 0)
    undecided: list[Ints] = []
    while len(undecided) < MAX_UNDECIDED:
        before = int(lp.tally[WORK])
        outcome = explore(tree, demands, domains, lp, before + WORK_PER_TURN, context.stop)
        context.count(lp_nodes=earlier + tree.registers[NODES])
        if outcome == EXHAUSTED:
            for leaders in undecided:
                if (yield from _surcharged(colour_by_sat(graph, k, leaders, context))) is not False:
                    return
            context.bound(k - 1)
            return
        yield 20_000 + 2 * (int(lp.tally[WORK]) - before)
        if outcome == PASSED:
            leaders = candidates[last_leaders(tree)]
            answer = yield from _surcharged(colour_by_sat(graph, k, leaders, context, SAT_TURNS))
            if answer:
                return
            if answer is None:
                undecided.append(leaders)


def _surcharged(turns: Generator[int, None, bool | None]) -> Generator[int, None, bool | None]:
    while True:
        try:
            yield SAT_SURCHARGE * next(turns)
        except StopIteration as end:
            answer: bool | None = end.value
            return answer
