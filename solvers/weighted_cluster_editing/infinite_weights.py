"""What every solver starts with: merge the forced pairs, and find a solution or prove none."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.annealing.search import anneal
from boundbook.solvers.cluster_editing.instance import Instance, settle_if_trivial
from boundbook.solvers.context import Context
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED, EdgeWeights
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.weighted_cluster_editing import WEIGHTED_CLUSTER_EDITING
from boundbook.solvers.weighted_cluster_editing.colouring import first_partition

_FIRST_ANNEALING = 0.1


def solve_merged(
    graph: Graph, p: int | None, context: Context, method: Callable[[Instance, Context], None]
) -> None:
    """Run a method on an instance without forced pairs, in a context that has a solution.

    It is not run if nothing is left to search, or if the deadline came before any solution.
    """
    if graph.edge_weights is None:
        if not settle_if_trivial(instance := Instance(graph, p), context):
            method(instance, context)
        return
    if (graph.edge_weights.values == FORCED).any():
        group_of = _forced_groups(graph.n, graph.edge_weights)
        if (merged := merge(graph.edge_weights, group_of)) is None:
            context.declare_infeasible()
            return
        inner = _merged_context(graph, merged, group_of, context)
    else:
        merged, inner = graph, context
    instance = Instance(merged, p, weighted=True)
    if (clusters := first_partition(instance, context)) is None:
        return
    inner.offer(clusters)
    inner.bound(0)
    if instance.n <= 1 or p in (1, instance.n):
        inner.declare_optimal()
    if not inner.solved:
        method(_with_huge_weights_forbidden(instance, inner), inner)
        context.count(**inner.counters)


def _with_huge_weights_forbidden(instance: Instance, context: Context) -> Instance:
    """No optimum joins a pair that alone costs more than a known solution.

    A weight that dwarfs the others would leave the relaxations no digits for them.
    """
    graph = instance.graph
    assert graph.edge_weights is not None
    pairs, values = graph.edge_weights
    if not (graph.edge_weights.is_finite & (values < -graph.positive_weight)).any():
        return instance
    if instance.p:  # the first partition may have joined such a pair
        anneal(instance, context, _FIRST_ANNEALING)
    assert context.value is not None
    values = np.where(values < -context.value, FORBIDDEN, values)
    return Instance(Graph.from_weighted_pairs(graph.n, pairs, values), instance.p, weighted=True)


def _forced_groups(n: int, weights: EdgeWeights) -> Ints:
    first, second = weights.pairs[weights.values == FORCED].T
    forced = sparse.coo_array((np.ones(len(first)), (first, second)), (n, n))
    group_of: Ints = connected_components(forced, directed=False)[1].astype(np.int64)
    return group_of


def merge(weights: EdgeWeights, group_of: Ints) -> Graph | None:
    """A vertex for each group, with the weights added up. None if one holds a forbidden pair."""
    count = int(group_of.max()) + 1
    low, high = np.sort(group_of[weights.pairs], axis=1).T
    if (weights.values[low == high] == FORBIDDEN).any():
        return None
    values = weights.values[low != high]
    cells, cell_of = np.unique((low * count + high)[low != high], return_inverse=True)
    sums = np.zeros(len(cells), np.int64)
    np.add.at(sums, cell_of, np.where(values == FORBIDDEN, 0, values))
    sums[cell_of[values == FORBIDDEN]] = FORBIDDEN
    return Graph.from_weighted_pairs(count, np.column_stack(np.divmod(cells, count)), sums)


def _merged_context(graph: Graph, merged: Graph, group_of: Ints, context: Context) -> Context:
    # What the groups cost as clusters, beyond what they cost as the merged graph's singletons.
    offset = WEIGHTED_CLUSTER_EDITING.objective(graph, group_of) - merged.positive_weight
    return context.nested(
        WEIGHTED_CLUSTER_EDITING,
        merged,
        lambda clusters: context.offer(clusters[group_of]),
        lambda bound: context.bound(bound + offset),
    )
