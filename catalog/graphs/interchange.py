"""Graphs from networkx."""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.limits import check_size
from boundbook.catalog.common.options import validated
from boundbook.catalog.formats.parsing.edges import Edges
from boundbook.catalog.formats.parsing.pair_values import Values
from boundbook.catalog.formats.parsing.reading import ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.values import checked_weights, whole_weight
from boundbook.solvers.graph import Graph

log = logging.getLogger("boundbook")


def from_networkx(
    network: Any, edge_weights: str | None = None, scale: float | None = None
) -> tuple[Graph, list[str]]:
    """The graph and its labels, with vertices in the order of `network.nodes`.

    The node attribute `weight` is the vertex weight. Directions, loops and repeats are dropped.
    `edge_weights` names an attribute that every edge has; an infinite value forces or forbids its
    pair. `scale` multiplies the edge weights, which are then rounded.
    """
    check_size(len(network), network.number_of_edges())
    index = {node: number for number, node in enumerate(network)}
    labels = [str(node) for node in index]
    if len(set(labels)) < len(labels):
        raise BoundbookError("two nodes are written alike, such as 1 and '1'; relabel one.")
    weights = [_weight(*pair) for pair in network.nodes(data="weight", default=1)]
    edges = np.array([(index[u], index[v]) for u, v in network.edges()], np.int32)
    graph = Graph.from_edges(len(labels), edges, checked_weights(weights))
    if edge_weights is None:
        return graph, labels
    if not len(edges):
        return Graph.from_weighted_pairs(graph.n, [], [], graph.weights), labels
    given = {"edge_weights": True, "weight_scale": scale}
    weighted = Edges(validated(ReadOptions, given, "the graph", "option"))
    try:
        weighted.add(edges, Values(list(_edge_values(network, edge_weights))))
        parsed = weighted.parsed(graph, labels)
    except Unreadable as error:
        raise BoundbookError(str(error).replace("--weight-scale", "a scale")) from None
    for warning in parsed.warnings:
        log.warning(f"Warning: {warning.replace('--weight-scale', 'scale')}")
    return parsed.graph, labels


def _edge_values(network: Any, attribute: str) -> Iterator[bytes]:
    for u, v, value in network.edges(data=attribute):
        if value is None:
            raise BoundbookError(f"the edge {u!r}, {v!r} has no attribute {attribute!r}.")
        yield str(value).encode()


def _weight(node: object, weight: object) -> int:
    try:
        return whole_weight(str(weight))
    except BoundbookError:
        raise BoundbookError(
            f"the node {node!r} has the weight {weight}; weights are whole numbers from 0 to"
            " 2^63 - 1, so scale and round them first."
        ) from None
