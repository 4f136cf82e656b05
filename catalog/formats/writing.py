"""What the writers share. Each returns what its format could not hold."""

from collections.abc import Sequence
from typing import IO, Any

from numpy.typing import NDArray

from boundbook.solvers.graph import Graph

Labels = Sequence[str] | None
"""None stands for 1..n."""
LOST_LABELS = "the vertex labels, so the vertices are numbered from 1"
_ROWS_AT_ONCE = 1 << 16


def is_weighted(graph: Graph) -> bool:
    return bool((graph.weights != 1).any())


def losses(graph: Graph, labels: Labels, holds_weights: bool = False) -> list[str]:
    """Those of a format that numbers its vertices."""
    lost = ["the vertex weights"] if is_weighted(graph) and not holds_weights else []
    return lost if labels is None else [*lost, LOST_LABELS]


def write_table(stream: IO[bytes], line: bytes, table: NDArray[Any]) -> None:
    """Write `line % row` for each row."""
    for top in range(0, len(table), _ROWS_AT_ONCE):
        rows = table[top : top + _ROWS_AT_ONCE]
        stream.write((line * len(rows)) % tuple(rows.ravel().tolist()))
