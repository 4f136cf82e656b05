"""A graph as its connected components, whose solutions and bounds add up."""

from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.edge_weights import EdgeWeights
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
    """Each component's vertices, and the graph on them, in time linear in all of them together.

    Edge weights are kept. Those between components, which are all negative, are left out.
    """
    if not label.any():
        yield np.arange(graph.n), graph
        return
    order = np.argsort(label, kind="stable")
    ordered = graph.induced(order)
    pairs, values = ordered.edge_weights or (ordered.edges, None)
    if values is not None:
        inside = label[order[pairs[:, 0]]] == label[order[pairs[:, 1]]]
        pairs, values = pairs[inside], values[inside]
    ends = np.cumsum(np.bincount(label))
    first = first_pair = 0
    for end, end_pair in zip(ends.tolist(), np.searchsorted(pairs[:, 0], ends), strict=True):
        vertices, own = order[first:end], pairs[first_pair:end_pair] - first
        weighted = None if values is None else EdgeWeights(own, values[first_pair:end_pair])
        edges = own if weighted is None else own[weighted.values > 0]
        yield vertices, Graph(end - first, edges, graph.weights[vertices], weighted)
        first, first_pair = end, end_pair
