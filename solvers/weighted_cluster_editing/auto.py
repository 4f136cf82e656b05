"""The default solver."""

import numpy as np

from boundbook.solvers.cluster_editing.auto import auto as unweighted_auto
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.sdp.solver import run_sdp
from boundbook.solvers.cluster_editing.without_p.solve import prove_components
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


@solver(revision=1, exact=True)
def auto(graph: Graph, p: int | None, settings: Options, context: Context) -> None:
    """Annealing, then the star LP, the semidefinite bound and branch-and-price in turns."""
    if graph.edge_weights is None:
        unweighted_auto(graph, p, settings, context)
    else:
        solve_merged(graph, p, context, _without_p if p is None else _with_p)


def _with_p(instance: Instance, context: Context) -> None:
    run_sdp(instance, SdpSettings(), context)


def _without_p(instance: Instance, context: Context) -> None:
    prove_components(_singletons(instance.graph, context), context, weighted=True)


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
