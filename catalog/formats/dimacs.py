"""DIMACS text in its dialects, and PACE, which leaves the letter off its edge lines."""

from collections.abc import Iterator
from typing import IO

import numpy as np

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable, quoted
from boundbook.catalog.formats.parsing.rows import Rows, rows_of
from boundbook.catalog.formats.parsing.values import whole_weight
from boundbook.catalog.formats.writing import Labels, is_weighted, listed_pairs, losses, write_table
from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph

DIMACS_KINDS = ("edge", "edges", "col", "sp", "clq")
PACE_KINDS = ("cep", "td", "tdp", "tw", "tww", "ds")
_UNSET = -1
_DIGITS = b"0123456789"


class Statements:
    """The `p` line, and the edges and vertex weights after it."""

    def __init__(self, document: Document, options: ReadOptions) -> None:
        self.scale = options.weight_scale
        self.edges = Edges(options)
        self.header_line = self.n = self.m = 0
        self._is_geometric = False
        self._has_letters: bool | None = None  # before its edges, as the first of them shows
        self._weights: Ints | None = None
        for rows in rows_of(document, comments=b"cC#%"):
            if not self.header_line:
                self._read_header(rows)
                rows = rows[1:]
            self._read_body(rows)
        if not self.header_line:
            raise Unreadable("has no line like `p edge VERTICES EDGES`.")

    def graph(self, is_whole: bool = False) -> Graph:
        """With `is_whole`, the file is known not to be cut short, whatever its header counts."""
        weights = self._weights
        if weights is not None and (missing := int(np.count_nonzero(weights == _UNSET))):
            default = weights[weights == _UNSET] = whole_weight("1", self.scale)
            self.edges.warnings.append(
                f"{missing} of the {self.n} vertices have no weight line, and weigh {default}."
            )
        graph = self.edges.graph(self.n, weights)
        if is_whole and self.m > self.edges.listed > self.m / 2:
            self.edges.warnings.append(
                f"the header declares {self.m} edges, but the matrix holds {self.edges.listed},"
                " as when the text that it was made from repeats some."
            )
        else:
            self.edges.hold_against(self.m, graph, self.header_line)
        return graph

    def _read_header(self, rows: Rows) -> None:
        words = [word.lower() for word in rows.spelled(0)]
        self.header_line = int(rows.line[0])
        if words[0] != "p":
            rows.refuse(0, "comes before any line like `p edge VERTICES EDGES`")
        if len(words) == 3 and words[1].isdigit():
            words.insert(1, "edge")
        if len(words) > 1 and words[1] not in DIMACS_KINDS + PACE_KINDS:
            raise Unreadable(
                f"the problem is {quoted(words[1])}, which is not a graph;"
                f" the kinds read are {', '.join(DIMACS_KINDS + PACE_KINDS)}.",
                self.header_line,
            )
        if len(words) != 4:
            rows.refuse(0, "is not like `p edge VERTICES EDGES`")
        self.n, self.m = declared_size(words[2], words[3], self.header_line)

    def _read_body(self, rows: Rows) -> None:
        if self._has_letters is None and (is_edge := rows.starting_with(b"eaEA" + _DIGITS)).any():
            self._has_letters = not rows.starting_with(_DIGITS)[is_edge.argmax()]
        is_edge = rows.tagged(b"ea") if self._has_letters else rows.starting_with(_DIGITS)
        if not is_edge.all():
            others, rows = rows[~is_edge], rows[is_edge]
            others.require(~others.tagged(b"p"), "is a second `p` line; a file holds one graph")
            others.require(others.tagged(b"nvdx"), "is not an edge, a weight or a comment")
            # `d` and `x` say how a graph was made, and after `d` a `v` line is a point in space.
            self._is_geometric |= bool(others.tagged(b"d").any())
            self._read_weights(others[others.tagged(b"n" if self._is_geometric else b"nv")])
        column = 1 if self._has_letters else 0
        rows.require(rows.width >= column + 2, "lacks a vertex; the file may be cut short")
        rows.require(rows.width <= column + 3, "has more than two vertices and a value")
        self.edges.add_rows(rows, rows.pairs(column, self.n), column + 2)

    def _read_weights(self, rows: Rows) -> None:
        if not len(rows):
            return
        rows.require(rows.width == 3, "is not like `n VERTEX WEIGHT`")
        if self._weights is None:
            self._weights = np.full(self.n, _UNSET, np.int64)
        vertices, weights = rows.vertices(rows.first + 1, self.n), rows.weights(2, self.scale)
        before = self._weights[vertices]
        self._weights[vertices] = weights
        agrees = (self._weights[vertices] == weights) & ((before == _UNSET) | (before == weights))
        rows.require(agrees, "is one of two different weights for this vertex")


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    statements = Statements(document, options)
    yield statements.edges.parsed(statements.graph())


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    pairs, values = listed_pairs(graph)
    stream.write(b"p edge %d %d\n" % (graph.n, len(pairs)))
    if is_weighted(graph):
        write_table(
            stream, b"n %d %d\n", np.column_stack([np.arange(1, graph.n + 1), graph.weights])
        )
    if values is None:
        write_table(stream, b"e %d %d\n", pairs + 1)
    else:
        write_table(stream, b"e %d %d %s\n", np.column_stack([pairs + 1, values]))
    return losses(graph, labels, holds_weights=True, holds_edge_weights=values is not None)
