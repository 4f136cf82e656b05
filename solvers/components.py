"""A graph as its connected components, whose solutions and bounds add up."""

from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.sparse import strong_components


def component_labels(graph: Graph) -> Ints:
    """The component of each vertex. They are numbered from the smallest to the largest."""
    count, label = strong_components(*graph.adjacency)
    rank = np.empty(count, np.int64)
    rank[np.argsort(np.bincount(label), kind="stable")] = np.arange(count)
    ranked: Ints = rank[label]
    return ranked


def components(graph: Graph, label: Ints) -> Iterator[tuple[Ints, Graph]]:
    """Each component's vertices, and the graph on them, in time linear in all of them together."""
    if not label.any():
        yield np.arange(graph.n), graph
        return
    order = np.argsort(label, kind="stable")
    edges = graph.induced(order).edges
    ends = np.cumsum(np.bincount(label))
    first = first_edge = 0
    for end, end_edge in zip(ends.tolist(), np.searchsorted(edges[:, 0], ends), strict=True):
        vertices = order[first:end]
        yield (
            vertices,
            Graph(end - first, edges[first_edge:end_edge] - first, graph.weights[vertices]),
        )
        first, first_edge = end, end_edge
