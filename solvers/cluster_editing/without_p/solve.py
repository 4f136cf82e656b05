"""Solve the components one by one, and add up their solutions and bounds."""

import math
from collections import Counter

import numpy as np

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.without_p.component import prove
from boundbook.solvers.cluster_editing.without_p.linear_time import relocate
from boundbook.solvers.cluster_editing.without_p.totals import initial_totals
from boundbook.solvers.component_totals import ComponentTotals
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.random import new_state

MAX_VERTICES = 2_000
"""The largest component that gets an LP, which keeps several n × n matrices."""
FIRST_TURN = 1.0
"""The work, in estimated seconds, that a component may take while others wait."""
GROWTH = 4
"""A component starts afresh in each turn, since all their matrices might not fit in memory."""
HUGE_ROUNDS, HUGE_SWEEPS = 30, 10


def solve_without_p(graph: Graph, context: Context) -> None:
    """Report solutions and bounds until a proof, the deadline, or only huge components are open."""
    context.offer(np.arange(graph.n), graph.m)
    context.bound(0)
    if context.done:
        return
    totals = initial_totals(graph, context)
    for piece, inner in totals.open_components(totals.sizes > MAX_VERTICES):
        context.log(f"A component of {piece.n:,} vertices is too large for the exact methods.")
        _improve_huge(piece, inner)
    prove_components(totals, context)


def prove_components(totals: ComponentTotals, context: Context, weighted: bool = False) -> None:
    """Give the open components that fit the exact methods ever longer turns."""
    fits = totals.sizes <= MAX_VERTICES
    nodes, max_work = Counter(star_nodes=0, sdp_nodes=0), FIRST_TURN
    while not context.done and (waiting := np.count_nonzero(totals.is_open & fits)):
        for piece, inner in totals.open_components(fits):
            instance = Instance(piece, None, weighted)
            nodes.update(prove(instance, inner, max_work if waiting > 1 else math.inf))
            waiting -= inner.solved
        max_work *= GROWTH
    context.count(components=len(fits), open_components=totals.is_open.sum(), **nodes)


def _improve_huge(graph: Graph, context: Context) -> None:
    assert context.solution is not None
    clusters, random = context.solution.copy(), new_state(context.rng)
    for _ in context.repeat(HUGE_ROUNDS):
        relocate(graph.adjacency, clusters, HUGE_SWEEPS, random, context.stop)
        context.offer(clusters.copy())
