"""The solver `branch-and-price`."""

from boundbook.solvers.cluster_editing.annealing.search import anneal
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above
from boundbook.solvers.cluster_editing.set_partitioning.search import MAX_VERTICES, BranchAndPrice
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_cluster_editing.infinite_weights import solve_merged


class BranchAndPriceSettings(Options):
    listing: bool = True
    """Whether to finish a node by listing all clusters that a better solution could use."""


@solver(revision=1, exact=True)
def branch_and_price(
    graph: Graph, p: int | None, settings: BranchAndPriceSettings, context: Context
) -> None:
    """Branch-and-price on the set-partitioning LP with subset-row cuts; for small, dense graphs."""
    solve_merged(graph, p, context, lambda merged, inner: _run(merged, settings, inner))


def _run(instance: Instance, settings: BranchAndPriceSettings, context: Context) -> None:
    refuse_above(MAX_VERTICES, instance.n, "variables in its pricing problem", "try auto")
    context.bound(instance.counting_bound)
    anneal(instance, context)
    search = BranchAndPrice(instance, context, settings.listing)
    if not context.done:
        exact.follow(search.tree.solve(), context, lambda: context.done)
    context.count(nodes=search.tree.nodes, **search.counters)
