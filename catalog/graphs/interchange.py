"""Graphs from networkx."""

from typing import Any

import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.limits import check_size
from boundbook.catalog.formats.parsing.values import checked_weights, whole_weight
from boundbook.solvers.graph import Graph


def from_networkx(network: Any) -> tuple[Graph, list[str]]:
    """The graph and its labels, with vertices in the order of `network.nodes`.

    The node attribute `weight` is the vertex weight. Directions, loops and repeats are dropped.
    """
    check_size(len(network), network.number_of_edges())
    index = {node: number for number, node in enumerate(network)}
    labels = [str(node) for node in index]
    if len(set(labels)) < len(labels):
        raise BoundbookError("two nodes are written alike, such as 1 and '1'; relabel one.")
    weights = [_weight(*pair) for pair in network.nodes(data="weight", default=1)]
    edges = np.array([(index[u], index[v]) for u, v in network.edges()], np.int32)
    return Graph.from_edges(len(labels), edges, checked_weights(weights)), labels


def _weight(node: object, weight: object) -> int:
    try:
        return whole_weight(str(weight))
    except BoundbookError:
        raise BoundbookError(
            f"the node {node!r} has the weight {weight}; weights are whole numbers from 0 to"
            " 2^63 - 1, so scale and round them first."
        ) from None
