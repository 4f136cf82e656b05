"""The default solver: by components without p, and a portfolio of searches on each."""

import itertools

import numpy as np

from boundbook.solvers.cluster_editing.annealing.search import anneal
from boundbook.solvers.cluster_editing.auto import FIRST_ANNEALING
from boundbook.solvers.cluster_editing.auto import auto as unweighted_auto
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.search import SemidefiniteSearch
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.sdp.solver import MAX_VERTICES as MAX_SEMIDEFINITE_VERTICES
from boundbook.solvers.cluster_editing.set_partitioning.search import BranchAndPrice
from boundbook.solvers.cluster_editing.tree_search.portfolio import Portfolio
from boundbook.solvers.cluster_editing.tree_search.turns import Search
from boundbook.solvers.cluster_editing.without_p.solve import MAX_VERTICES, prove_components
from boundbook.solvers.cluster_editing.without_p.totals import (
    VERTICES_PER_IMPROVEMENT,
    JointClusters,
)
from boundbook.solvers.component_totals import ComponentTotals
from boundbook.solvers.components import component_labels
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.weighted_cluster_editing import WEIGHTED_CLUSTER_EDITING
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_cluster_editing.infinite_weights import solve_merged
from boundbook.solvers.weighted_cluster_editing.regions import search_by_regions


@solver(revision=1, exact=True)
def auto(graph: Graph, p: int | None, settings: Options, context: Context) -> None:
    """Annealing, then the star LP, the semidefinite bound and branch-and-price in turns."""
    if graph.edge_weights is None:
        unweighted_auto(graph, p, settings, context)
    else:
        solve_merged(graph, p, context, _without_p if p is None else _with_p)


def _with_p(instance: Instance, context: Context) -> None:
    portfolio = Portfolio(instance, context)
    anneal(instance, context, FIRST_ANNEALING)
    if instance.n <= MAX_SEMIDEFINITE_VERTICES:
        portfolio.searches += [
            _semidefinite(instance, context, exactly) for exactly in (False, True)
        ]
        portfolio.add_branch_and_price("price_nodes", BranchAndPrice(instance, context))
    else:
        context.log("The graph is too large for the exact methods, so only annealing runs.")
    portfolio.run(lambda: False)
    context.count(**{search.name: search.tree.nodes for search in portfolio.searches})


def _semidefinite(instance: Instance, context: Context, exactly: bool) -> Search:
    search = SemidefiniteSearch(instance, SdpSettings(), context, exactly)
    name = "exact_sdp_nodes" if exactly else "sdp_nodes"
    return Search(name, search.tree, lambda: search.work, lambda: search.outgrown)


def _without_p(instance: Instance, context: Context) -> None:
    totals = _singletons(instance.graph, context)
    is_huge = totals.sizes > MAX_VERTICES
    huge = [search_by_regions(*each) for each in totals.open_components(is_huge)]

    def search_huge(work: float) -> bool:
        for search in huge:
            next((spent for spent in itertools.accumulate(search) if spent > work), None)
        totals.report()
        return bool((totals.is_open & is_huge).any())

    prove_components(totals, context, weighted=True, search_others=search_huge)


def _singletons(graph: Graph, context: Context) -> ComponentTotals:
    """Start each component of the positive pairs with every vertex alone."""
    assert graph.edge_weights is not None
    label, (pairs, weights) = component_labels(graph), graph.edge_weights
    values = np.zeros(label.max() + 1, np.int64)
    np.add.at(values, label[pairs[:, 0]], np.maximum(weights, 0))
    return ComponentTotals(
        WEIGHTED_CLUSTER_EDITING,
        graph,
        label,
        JointClusters(np.arange(graph.n)),
        context,
        values=values,
        bounds=np.zeros_like(values),
        vertices_per_improvement=VERTICES_PER_IMPROVEMENT,
        vertices_per_report=graph.n,
    )
