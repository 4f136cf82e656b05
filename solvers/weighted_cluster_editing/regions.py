"""A component that is too large for a matrix is solved a region at a time.

A region is a union of clusters. Its partition can be replaced without touching the others, and no
pair costs less than nothing, so the bounds of disjoint regions add up to a bound.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.annealing.search import Annealing
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.tree_search.turns import TURN
from boundbook.solvers.cluster_editing.without_p.component import prove
from boundbook.solvers.cluster_editing.without_p.solve import MAX_VERTICES
from boundbook.solvers.components import components
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.weighted_cluster_editing import WEIGHTED_CLUSTER_EDITING

FIRST_SIZE, GROWTH = 100, 1.25
"""Regions grow from pass to pass, so that fewer pairs lie between them."""
WORK_PER_PAIR = 2e-6
ANNEALED_PASSES, ANNEALING_ROUNDS = 3, 10
"""The first passes only anneal, which gives the whole graph a good solution far sooner."""
REPORTS_PER_PASS = 8


def search_by_regions(graph: Graph, context: Context) -> Iterator[float]:
    """Make pass after pass over new regions, and yield the work of each region."""
    assert context.solution is not None
    clusters, size = context.solution, float(FIRST_SIZE)
    for passes in context.repeat():
        # A cluster is named by a vertex of its region, so no two regions' names clash.
        _, first, numbers = np.unique(clusters, return_index=True, return_inverse=True)
        clusters = first[numbers]
        bound = unreported = 0
        for vertices, region in components(graph, _regions(graph, clusters, int(size), context)):
            inner = context.nested(WEIGHTED_CLUSTER_EDITING, region)
            inner.offer(np.searchsorted(vertices, clusters[vertices]))
            inner.bound(0)
            work = _search(region, inner, passes >= ANNEALED_PASSES)
            assert inner.solution is not None
            clusters[vertices] = vertices[np.unique(inner.solution, return_inverse=True)[1]]
            bound += inner.proved_bound or 0
            unreported += REPORTS_PER_PASS * region.n
            if unreported >= graph.n or context.done:
                unreported = 0
                context.offer(clusters.copy())
                context.bound(bound)
            yield work
            if context.done:
                return
        context.offer(clusters.copy())
        context.bound(bound)
        size = min(GROWTH * size, MAX_VERTICES / 2)


def _search(region: Graph, context: Context, exactly: bool) -> float:
    """Search a region for a short while, and return about how much work that was."""
    instance = Instance(region, None, weighted=True)
    if region.n > MAX_VERTICES or context.done:
        return 0.0
    work = WORK_PER_PAIR * region.n**2
    if exactly:
        prove(instance, context, work)
        return max(work, TURN)
    annealing = Annealing(instance, context)
    annealing.run(ANNEALING_ROUNDS)
    return annealing.work


def _regions(graph: Graph, clusters: Ints, size: int, context: Context) -> Ints:
    """Each vertex's region. One grows cluster by cluster, breadth first, until it has that size."""
    members = np.argsort(clusters, kind="stable")
    starts = np.searchsorted(clusters[members], np.arange(graph.n + 1)).tolist()
    region_of, region, filled = np.full(graph.n, -1), 0, 0
    for seed in context.rng.permutation(clusters).tolist():
        waiting = deque([seed])
        while waiting and not context.expired:
            if region_of[cluster := waiting.popleft()] >= 0:
                continue
            if filled >= size:
                region, filled, waiting = region + 1, 0, deque()
            region_of[cluster] = region
            for vertex in members[starts[cluster] : starts[cluster + 1]].tolist():
                waiting.extend(clusters[graph.neighbours(vertex)].tolist())
                filled += 1
    label: Ints = region_of[clusters].clip(0)
    return label
