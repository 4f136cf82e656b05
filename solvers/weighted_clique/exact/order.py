"""The order in which `auto` ranks, colours and branches on the vertices."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.weighted_search.ranked import degeneracy_order

PEELED_VERTICES = 4096
"""Peeling by weight takes quadratic time, so only this many of the densest core get it."""
OWN_WEIGHT = -2.0
"""A heavy vertex goes a little earlier: it is the one that a colouring covers worst."""


def weighted_order(graph: Graph, stop: Ints) -> Vertices:
    """Repeatedly take off the vertex with the least weight around it, and rank it last."""
    order = np.arange(graph.n, dtype=np.int32)
    if graph.n > PEELED_VERTICES:
        order = degeneracy_order(graph, stop)
    core = order[:PEELED_VERTICES]
    weights = np.zeros(graph.n)
    weights[core] = graph.weights[core]
    _peel(*graph.adjacency, weights, OWN_WEIGHT * weights, core)
    return order


@hot
def _peel(
    start: Ints, neighbours: Vertices, weights: Floats, score: Floats, core: Vertices
) -> None:
    for vertex in core:
        for neighbour in neighbours[start[vertex] : start[vertex + 1]]:
            score[np.uint32(neighbour)] += weights[vertex]
    for last in range(len(core) - 1, 0, -1):
        place, least = last, score[core[last]]
        for index in range(last):
            if score[np.uint32(core[index])] < least:
                place, least = index, score[core[index]]
        vertex = core[place]
        core[place], core[last] = core[last], vertex
        for neighbour in neighbours[start[vertex] : start[vertex + 1]]:
            score[np.uint32(neighbour)] -= weights[vertex]
