"""Solutions in forms other than ours."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.definition import Rejected


def clusters_after_edits(graph: Graph, ends: Ints) -> Ints:
    """The cluster of each vertex once the pairs in `ends` are added or deleted."""
    if len(ends) % 2 or (len(ends) and not 0 <= ends.min() <= ends.max() < graph.n):
        raise Rejected("the edits are not pairs of the graph's vertices")
    edits = Graph.from_edges(graph.n, ends)
    if 2 * edits.m != len(ends):
        raise Rejected("an edit is a loop, or is listed twice")
    before, toggled = (each.edges @ np.array([graph.n, 1], np.int64) for each in (graph, edits))
    low, high = np.divmod(np.setxor1d(before, toggled), max(graph.n, 1))
    # In a union of cliques, a vertex's least neighbour, or itself, names its clique.
    clusters = np.arange(graph.n)
    np.minimum.at(clusters, high, low)
    sizes = np.bincount(clusters)
    if (clusters[low] != clusters[high]).any() or (sizes * (sizes - 1) // 2).sum() != len(low):
        raise Rejected("the edits do not leave disjoint cliques")
    return clusters
