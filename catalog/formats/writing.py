"""What the writers share. Each returns what its format could not hold."""

from collections.abc import Sequence
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph

Labels = Sequence[str] | None
"""None stands for 1..n."""
LOST_LABELS = "the vertex labels, so the vertices are numbered from 1"
_ROWS_AT_ONCE = 1 << 16


def is_weighted(graph: Graph) -> bool:
    return bool((graph.weights != 1).any())


def losses(
    graph: Graph, labels: Labels, holds_weights: bool = False, holds_edge_weights: bool = False
) -> list[str]:
    """Those of a format that numbers its vertices."""
    lost = ["the vertex weights"] if is_weighted(graph) and not holds_weights else []
    if graph.edge_weights is not None and not holds_edge_weights:
        lost.append("the edge weights, so the edges are the pairs that weigh more than 0")
    return lost if labels is None else [*lost, LOST_LABELS]


def listed_pairs(graph: Graph) -> tuple[Vertices, NDArray[Any] | None]:
    """What a format with edge weights lists: the edges, or the weighted pairs and their weights."""
    if graph.edge_weights is None or graph.n < 2:
        return graph.edges, None
    pairs, values = graph.edge_weights
    if not len(values):  # a file without any weight would be read as a graph without them
        pairs, values = np.array([[0, 1]], np.int32), np.zeros(1, np.int64)
    return pairs, spelled_weights(values)


def spelled_weights(values: Ints) -> NDArray[Any]:
    texts = values.astype("S20").astype(object)
    texts[values == FORCED], texts[values == FORBIDDEN] = b"inf", b"-inf"
    return texts


def write_table(stream: IO[bytes], line: bytes, table: NDArray[Any]) -> None:
    """Write `line % row` for each row."""
    for top in range(0, len(table), _ROWS_AT_ONCE):
        rows = table[top : top + _ROWS_AT_ONCE]
        stream.write((line * len(rows)) % tuple(rows.ravel().tolist()))
