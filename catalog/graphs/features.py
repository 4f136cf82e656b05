"""What is stored about a graph beside its content."""

import numpy as np

from boundbook.catalog.graphs.fingerprint import fingerprint
from boundbook.solvers.arrays import Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.degeneracy import cores
from boundbook.solvers.kernels.jit import hot


def features(graph: Graph) -> dict[str, int | str | None]:
    """Values for the columns of the table `graphs`."""
    degrees, weights = graph.degrees, graph.weights
    component = component_of(graph)
    edge_weights = graph.edge_weights
    return {
        "vertices": graph.n,
        "edges": graph.m,
        "total_weight": int(weights.sum()),
        "min_weight": int(weights.min()) if graph.n else 0,
        "max_weight": int(weights.max(initial=0)),
        "min_degree": int(degrees.min()) if graph.n else 0,
        "max_degree": int(degrees.max(initial=0)),
        "components": int(np.count_nonzero(component == np.arange(graph.n))),
        "degeneracy": cores(graph).degeneracy,
        "fingerprint": fingerprint(graph, np.bincount(component)[component]),
        "weighted_pairs": None if edge_weights is None else len(edge_weights.values),
        "positive_weight": None if edge_weights is None else edge_weights.positive_weight,
    }


def component_of(graph: Graph) -> Vertices:
    """For each vertex, the least vertex of its connected component."""
    parent = np.arange(graph.n, dtype=np.int32)
    _unite(parent, graph.edges)
    return parent


@hot
def _unite(parent: Vertices, edges: Vertices) -> None:
    for index in range(len(edges)):
        first, second = edges[index, 0], edges[index, 1]
        while parent[first] != first:
            parent[first] = parent[parent[first]]
            first = parent[first]
        while parent[second] != second:
            parent[second] = parent[parent[second]]
            second = parent[second]
        parent[max(first, second)] = min(first, second)
    for vertex in range(len(parent)):
        parent[vertex] = parent[parent[vertex]]
