"""A first solution and bound for each component, in about linear time."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.without_p.linear_time import pack_stars, relocate
from boundbook.solvers.component_totals import ComponentTotals
from boundbook.solvers.components import component_labels
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING

FIRST_SWEEPS = 10
VERTICES_PER_IMPROVEMENT = 2_000
"""Finding an improvement costs at least as much as reporting a solution of this many vertices."""


def initial_totals(graph: Graph, context: Context) -> ComponentTotals:
    """Give each component a solution by local search, and the bound of a star packing."""
    label = component_labels(graph)

    def by_component(at_vertices: Ints) -> Ints:
        return np.bincount(label, at_vertices).astype(np.int64)

    clusters = np.arange(graph.n)
    relocate(graph.adjacency, clusters, FIRST_SWEEPS, new_state(context.rng), context.stop)
    member = np.zeros(graph.n, np.int64)
    member[clusters] = np.arange(graph.n)
    values = by_component(_edits_at(graph, clusters)) // 2
    totals = ComponentTotals(
        CLUSTER_EDITING,
        graph,
        label,
        JointClusters(member[clusters]),
        context,
        values=values,
        bounds=np.zeros_like(values),
        vertices_per_improvement=VERTICES_PER_IMPROVEMENT,
        vertices_per_report=graph.n,
    )
    # The solution is reported first, in case the run is killed during the packing.
    totals.set_bounds(by_component(pack_stars(graph, context.stop)))
    return totals


class JointClusters:
    """Each vertex's cluster. A cluster is named by a vertex of its component, so none clash."""

    def __init__(self, clusters: Ints) -> None:
        self._clusters = clusters

    def part(self, vertices: Ints) -> Ints:
        return np.searchsorted(vertices, self._clusters[vertices])

    def replace_part(self, vertices: Ints, solution: Ints) -> None:
        self._clusters[vertices] = vertices[np.unique(solution, return_inverse=True)[1]]

    def offer(self, context: Context, value: int) -> None:
        context.offer(self._clusters.copy(), value)


def _edits_at(graph: Graph, clusters: Ints) -> Ints:
    """The edited pairs at each vertex."""
    kept = graph.edges[clusters[graph.edges[:, 0]] == clusters[graph.edges[:, 1]]]
    inside = np.bincount(kept.ravel(), minlength=graph.n)
    edits: Ints = graph.degrees + np.bincount(clusters)[clusters] - 1 - 2 * inside
    return edits
