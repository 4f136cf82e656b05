"""Collecting a file's edges, and holding them against what its header declares."""

from collections.abc import Sequence

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.common.text import counted
from boundbook.catalog.formats.parsing.pair_values import Values, WordValues
from boundbook.catalog.formats.parsing.reading import (
    DROPPED_EDGE_WEIGHTS,
    Parsed,
    ReadOptions,
    Unreadable,
    quoted,
)
from boundbook.catalog.formats.parsing.rows import Rows
from boundbook.catalog.formats.parsing.values import checked_weights
from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.edge_weights import TwoWeights
from boundbook.solvers.graph import Graph

_NO_OPTIONS = ReadOptions()


class Edges:
    """Pairs as they are listed, loops and repeats included, and their weights if those are kept."""

    def __init__(self, options: ReadOptions | None = None) -> None:
        self.listed = 0
        self.loops = 0
        self.warnings: list[str] = []
        self._parts: list[Vertices] = []
        self._options = options or _NO_OPTIONS
        self.has_weights = False
        self._weighted: list[tuple[Vertices, Ints]] = []
        self._unweighted: list[Vertices] = []
        self._rounded_away = 0

    def add(
        self, pairs: Vertices, values: Values | None = None, is_edge: Bools | None = None
    ) -> None:
        """`is_edge` chooses the edges of the graph without edge weights; by default, all."""
        self.add_weighed(pairs, self.weigh(values), is_edge)

    def weigh(self, values: Values | None) -> Ints | None:
        """The weights, if they are kept. For a reader that knows its vertices only later."""
        if values is None:
            return None
        if not self._options.edge_weights:
            self.has_weights = self.has_weights or values.are_weights()
            return None
        weights = values.weights(self._options)
        is_lost = (weights == 0) & (values.floats != (self._options.edge_above or 0))
        self._rounded_away += int(np.count_nonzero(is_lost))
        return weights

    def add_weighed(self, pairs: Vertices, weights: Ints | None, is_edge: Bools | None) -> None:
        if weights is not None and len(pairs):
            self._weighted.append((pairs, weights))
        elif self._options.edge_weights:
            self._unweighted.append(pairs)
        if is_edge is not None:
            pairs = pairs[is_edge]
        self.listed += len(pairs)
        limits.check_size(edges=self.listed // 2)  # each may be listed from both ends
        self.loops += int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
        self._parts.append(pairs)

    def add_rows(self, rows: Rows, pairs: Vertices, value_column: int) -> None:
        """An edge for each row, which may have a weight in this column."""
        has_value = rows.width > value_column
        if has_value.any():
            valued = rows[has_value]
            self.add(pairs[has_value], WordValues(valued, valued.first + value_column))
            pairs = pairs[~has_value]
        self.add(pairs)

    def add_texts(self, pairs: Vertices, texts: Sequence[bytes], lines: Ints) -> None:
        """Edges with a weight each, which is empty where the file gives none."""
        has_value = np.fromiter(map(bool, texts), np.bool_, len(texts))
        self.add(pairs[has_value], Values([text for text in texts if text], lines[has_value]))
        self.add(pairs[~has_value])

    def graph(self, n: int, weights: Ints | None = None) -> Graph:
        """The graph without edge weights."""
        if self.loops:
            self.warnings.append(f"dropped {counted(self.loops, 'loop')}.")
        checked = None if weights is None else checked_weights(weights)
        graph = Graph.from_edges(n, self._take(), checked)
        limits.check_size(n, graph.m)
        return graph

    def parsed(
        self, graph: Graph, labels: Sequence[str] | None = None, used_edge_above: bool = False
    ) -> Parsed:
        """The result: `graph` with its edge weights, or with word that they were dropped."""
        notes = {}
        if self._weighted:
            graph, used_edge_above = self._with_weights(graph, labels), True
        elif self.has_weights and not self._options.edge_weights:
            notes[DROPPED_EDGE_WEIGHTS] = True
            self.warnings.append("dropped the edge weights; --edge-weights keeps them.")
        return Parsed(graph, labels, self.warnings, notes, used_edge_above=used_edge_above)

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

    def _take(self) -> Vertices:
        parts, self._parts = self._parts, []
        return np.concatenate(parts) if parts else np.empty((0, 2), np.int32)

    def _with_weights(self, graph: Graph, labels: Sequence[str] | None) -> Graph:
        if missing := sum(map(len, self._unweighted)):
            default = int(Values([b"1"]).weights(self._options)[0])
            self._weighted += [(pairs, np.full(len(pairs), default)) for pairs in self._unweighted]
            self.warnings.append(
                f"found no weight for {counted(missing, 'edge')}, and took {default}."
            )
        if self._rounded_away:
            self.warnings.append(
                f"rounded {counted(self._rounded_away, 'edge weight')} to 0;"
                " a larger --weight-scale keeps more."
            )
        pairs, values = map(np.concatenate, zip(*self._weighted, strict=True))
        limits.check_size(edges=int(np.count_nonzero(values)) // 2)
        try:
            return Graph.from_weighted_pairs(graph.n, pairs, values, graph.weights)
        except TwoWeights as clash:
            u, v = (quoted(labels[end]) if labels else end + 1 for end in clash.pair)
            raise Unreadable(
                f"the pair {u} {v} has two different weights; an undirected graph has room for"
                " one, so add them up or choose one first."
            ) from None
        except ValueError as error:
            raise Unreadable(f"{error}; choose a smaller --weight-scale.") from None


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
