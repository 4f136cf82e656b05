"""GRASP with set-partitioning refinement (Bulhões, thesis, chapter 6)."""

import numpy as np
from pydantic import Field

from boundbook.solvers.cluster_editing.clusters import (
    ClusterPool,
    cluster_costs,
    clusters_of,
    solution_of,
)
from boundbook.solvers.cluster_editing.grasp.construction import construct
from boundbook.solvers.cluster_editing.grasp.descent import improve
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above, settle_if_trivial
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.lp.model import add_rows, new_model, solve_mip
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver

MAX_MATRIX_CELLS = 5_000**2
MAX_POOL_CELLS = 20_000_000
"""The pool takes no more clusters once their number times n is this large."""


class GraspSettings(Options):
    iterations: int = Field(200, ge=1)
    """How many solutions to construct and improve."""
    alpha: float = Field(0.5, ge=0, le=1)
    """How greedy the construction is, from 0 (at random) to 1."""
    refine: bool = True
    """Whether to end with the best partition into clusters that the iterations found."""


@solver(revision=2, exact=False)
def grasp(graph: Graph, p: int | None, settings: GraspSettings, context: Context) -> None:
    """GRASP with set-partitioning refinement (Bulhões, thesis, chapter 6)."""
    instance = Instance(graph, p)
    if settle_if_trivial(instance, context):
        return
    advice = "no solver here takes so many vertices"
    refuse_above(MAX_MATRIX_CELLS, graph.n**2, "matrix cells", advice)
    context.bound(instance.counting_bound)
    run_grasp(instance, settings, context)


def run_grasp(
    instance: Instance, settings: GraspSettings, context: Context, max_nodes: int | None = None
) -> ClusterPool:
    """Offer GRASP's solutions, and return their clusters. `max_nodes` limits the refinement."""
    pool = ClusterPool(instance.n)
    adjacency, random = adjacency_bits(instance.graph), new_state(context.rng)
    iterations = 0
    for _ in context.repeat(settings.iterations):
        iterations += 1
        constructed = construct(adjacency, settings.alpha, random, context.stop)
        if (solution := improve(instance, constructed, context.stop)) is not None:
            context.offer(solution)
            if len(pool) * instance.n < MAX_POOL_CELLS:
                pool.add(clusters_of(solution))
    context.count(
        grasp_iterations=iterations,
        grasp_value=context.value,
        grasp_seconds=context.elapsed,
        grasp_clusters=len(pool),
    )
    if settings.refine and not context.done:
        _refine(instance, pool, context, max_nodes)
    return pool


def _refine(instance: Instance, pool: ClusterPool, context: Context, max_nodes: int | None) -> None:
    """Solve F3 over the pool. HiGHS's bound holds for the pool alone, so it is not reported."""
    assert context.solution is not None
    pool.add(clusters_of(context.solution))
    clusters = pool.clusters()
    model = new_model(context, cluster_costs(instance, clusters), integer=True)
    add_rows(model, clusters.T, 1, 1)
    if instance.p is not None:
        add_rows(model, np.ones((1, len(clusters))), instance.p, instance.p)
    if max_nodes is not None:
        model.setOptionValue("mip_max_nodes", max_nodes)
    own = context.solution[clusters.argmax(axis=1)]
    start = (clusters == (own[:, None] == context.solution)).all(axis=1)
    solve_mip(model, context, lambda x: context.offer(solution_of(clusters[x > 0.5])), start=start)
