"""Collecting a file's edges, and holding them against what its header declares."""

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.common.text import counted
from boundbook.catalog.formats.parsing.reading import Unreadable, quoted
from boundbook.catalog.formats.parsing.values import checked_weights
from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph


class Edges:
    """Pairs as they are listed, loops and repeats included."""

    def __init__(self) -> None:
        self.listed = 0
        self.loops = 0
        self.warnings: list[str] = []
        self._parts: list[Vertices] = []

    def add(self, pairs: Vertices) -> None:
        self.listed += len(pairs)
        limits.check_size(edges=self.listed // 2)  # each may be listed from both ends
        self.loops += int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
        self._parts.append(pairs)

    def _take(self) -> Vertices:
        parts, self._parts = self._parts, []
        return np.concatenate(parts) if parts else np.empty((0, 2), np.int32)

    def graph(self, n: int, weights: Ints | None = None) -> Graph:
        if self.loops:
            self.warnings.append(f"dropped {counted(self.loops, 'loop')}.")
        checked = None if weights is None else checked_weights(weights)
        graph = Graph.from_edges(n, self._take(), checked)
        limits.check_size(n, graph.m)
        return graph

    def hold_against(self, declared: int, graph: Graph, line: int) -> None:
        """Refuse a file that is cut short, and note any other disagreement with the header."""
        counts = f"the header declares {declared} edges, but the file lists {self.listed}"
        if 2 * self.listed == declared > 0 and graph.m + self.loops == self.listed:
            self.warnings.append(f"{counts}: exactly half, as if it counted both directions.")
        elif self.listed < declared:
            raise Unreadable(f"{counts}, so it is cut short; fetch it again.", line)
        elif self.listed > declared > graph.m + self.loops and declared != 2 * graph.m:
            raise Unreadable(
                f"the header declares {declared} edges, but the file's {self.listed} make only"
                f" {graph.m} different ones, so it is cut short; fetch it again.",
                line,
            )
        elif declared not in (self.listed, graph.m, graph.m + self.loops, 2 * graph.m):
            self.warnings.append(f"{counts}; all were read.")


def declared_count(text: str, what: str, line: int) -> int:
    """A number in a header."""
    if not (text.isascii() and text.isdigit()):
        raise Unreadable(f"the header has {quoted(text)} for the number of {what}.", line)
    if len(text) > 30:
        raise Unreadable(f"the header's number of {what} is above the limit.", line)
    return int(text)


def declared_size(vertices: str, edges: str, line: int) -> tuple[int, int]:
    """A header's counts, if they are within the limits."""
    n, m = declared_count(vertices, "vertices", line), declared_count(edges, "edges", line)
    try:
        limits.check_size(n, m)
    except limits.TooLarge as error:
        raise Unreadable(str(error), line) from None
    return n, m
