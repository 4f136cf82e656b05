"""Solve the components one by one, and add up their solutions and bounds."""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sparse.search import SparseSearch
from boundbook.solvers.cluster_editing.without_p.component import prove
from boundbook.solvers.cluster_editing.without_p.totals import initial_totals
from boundbook.solvers.component_totals import ComponentTotals
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph

MAX_VERTICES = 2_000
"""The largest component that gets an LP, which keeps several n × n matrices."""
FIRST_TURN = 1.0
"""The work, in estimated seconds, that a component may take while others wait."""
GROWTH = 4
"""A component starts afresh in each turn, since all their matrices might not fit in memory."""
HUGE_SHARE = 5
"""The components that are too large for that get so many times the work of a turn, together."""
MIN_SPARSE_VERTICES, MAX_SPARSE_DENSITY = 300, 0.1
SPARSE_WORK_PER_EDGE = 2e-5
"""On a sparse component, the sparse methods get far before the matrices' first rounds would end."""


def solve_without_p(graph: Graph, context: Context) -> None:
    """Report solutions and bounds until a proof or the deadline."""
    context.offer(np.arange(graph.n), graph.m)
    context.bound(0)
    if context.done:
        return
    totals = initial_totals(graph, context)
    fits = totals.sizes <= MAX_VERTICES
    for piece, inner in totals.open_components(fits & (totals.sizes >= MIN_SPARSE_VERTICES)):
        if piece.density <= MAX_SPARSE_DENSITY:
            SparseSearch(piece, None, inner, graph.m).run(SPARSE_WORK_PER_EDGE * piece.m)
    huge = []
    for piece, inner in totals.open_components(~fits):
        context.log(f"A component of {piece.n:,} vertices is too large for the exact methods.")
        huge.append((SparseSearch(piece, None, inner, graph.m), piece.m))
    edges = sum(m for _, m in huge)

    def search_huge(work: float) -> bool:
        for search, m in huge:
            search.run(HUGE_SHARE * work * m / edges)
        totals.report()
        return bool((totals.is_open & ~fits).any())

    prove_components(totals, context, search_others=search_huge)


def prove_components(
    totals: ComponentTotals,
    context: Context,
    weighted: bool = False,
    search_others: Callable[[float], bool] = lambda _work: False,
) -> None:
    """Give the open components that fit the exact methods ever longer turns.

    Before each round of turns, `search_others` works on the rest, and says whether any is open.
    """
    fits = totals.sizes <= MAX_VERTICES
    nodes, max_work = Counter(star_nodes=0, sdp_nodes=0, price_nodes=0), FIRST_TURN
    while not context.done:
        waiting = search_others(max_work) + np.count_nonzero(totals.is_open & fits)
        if not waiting:
            break
        for piece, inner in totals.open_components(fits):
            instance = Instance(piece, None, weighted)
            nodes.update(prove(instance, inner, max_work if waiting > 1 else math.inf))
            waiting -= inner.solved
        max_work *= GROWTH
    context.count(components=len(fits), open_components=totals.is_open.sum(), **nodes)
