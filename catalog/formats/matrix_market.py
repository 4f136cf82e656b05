"""Matrix Market: a square matrix, in which an entry that is not 0 is an edge."""

from collections.abc import Iterator
from typing import IO

import numpy as np

from boundbook.catalog.common.text import counted
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_count, declared_size
from boundbook.catalog.formats.parsing.pair_values import WordValues
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.rows import Rows, rows_of
from boundbook.catalog.formats.writing import Labels, listed_pairs, losses, write_table
from boundbook.solvers.arrays import Bools, Vertices
from boundbook.solvers.graph import Graph

_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
# How far below the diagonal a column of a dense matrix starts; None for the top.
_BELOW = {"general": None, "symmetric": 0, "hermitian": 0, "skew-symmetric": 1}


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    is_dense, values, below = _banner(document)
    if options.edge_weights and (values == 2 or below == 1):
        raise Unreadable("a complex or skew-symmetric matrix gives no one weight to a pair.", 1)
    edges = Edges(options)
    line = n = declared = entries = 0
    for rows in rows_of(document, comments=b"%"):
        if not line:
            line, (n, declared) = int(rows.line[0]), _size(rows, is_dense, below)
            rows = rows[1:]
        surplus = rows[declared - entries :]
        surplus.require(surplus.width == 0, f"is beyond the header's {declared} entries")
        if is_dense:
            rows.require(rows.width == values, "is not one entry")
            pairs = _positions(entries, len(rows), n, below)
        else:
            rows.require(
                rows.width == 2 + values, f"is not two indices and {counted(values, 'value')}"
            )
            pairs = rows.pairs(0, n)
        entries += len(rows)
        if is_dense and values == 1 and not options.edge_above:  # a 0 must not clash with a weight
            is_listed = WordValues(rows, rows.first).floats != 0
            rows, pairs = rows[is_listed], pairs[is_listed]
        column = 0 if is_dense else 2
        weights = WordValues(rows, rows.first + column) if values == 1 else None
        edges.add(pairs, weights, _is_edge(rows, column, values, options.edge_above))
    if not line:
        raise Unreadable("has no line with the matrix's size.")
    graph = edges.graph(n)
    if entries < declared:
        counts = f"the header declares {declared} entries, but the file lists {entries}"
        if is_dense or 2 * entries != declared:
            raise Unreadable(f"{counts}, so it is cut short; fetch it again.", line)
        edges.warnings.append(f"{counts}: exactly half, as if it counted both directions.")
    if (
        edges.listed < entries
        and not is_dense
        and options.edge_above is None
        and not options.edge_weights
    ):
        edges.warnings.append(f"{entries - edges.listed} of the entries are 0, and are not edges.")
    yield edges.parsed(graph, used_edge_above=values > 0)


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    pairs, values = listed_pairs(graph)
    is_finite = graph.edge_weights is None or graph.edge_weights.is_finite.all()
    field = b"pattern" if values is None else b"integer" if is_finite else b"real"
    stream.write(b"%%MatrixMarket matrix coordinate " + field + b" symmetric\n")
    stream.write(b"%d %d %d\n" % (graph.n, graph.n, len(pairs)))
    if values is None:
        write_table(stream, b"%d %d\n", pairs[:, ::-1] + 1)
    else:
        write_table(stream, b"%d %d %s\n", np.column_stack([pairs[:, ::-1] + 1, values]))
    return losses(graph, labels, holds_edge_weights=values is not None)


def _banner(document: Document) -> tuple[bool, int, int | None]:
    line, text = next(document.lines(), (1, ""))
    match text.lower().lstrip("% ").split():
        case ["matrixmarket", "matrix", "coordinate" | "array" as layout, field, symmetry] if (
            field in _VALUES and symmetry in _BELOW and (layout, field) != ("array", "pattern")
        ):
            return layout == "array", _VALUES[field], _BELOW[symmetry]
    raise Unreadable("is not like `%%MatrixMarket matrix coordinate pattern symmetric`.", line)


def _size(rows: Rows, is_dense: bool, below: int | None) -> tuple[int, int]:
    words, line = rows.spelled(0), int(rows.line[0])
    if len(words) != 3 - is_dense:
        rows.refuse(0, f"is not like `ROWS COLUMNS{'' if is_dense else ' ENTRIES'}`")
    n, entries = declared_size(words[0], "0" if is_dense else words[2], line)
    if declared_count(words[1], "columns", line) != n:
        raise Unreadable(f"a matrix of {n} by {words[1]} is not square, so it is no graph.", line)
    if is_dense:
        entries = n * n if below is None else n * (n + 1) // 2 - below * n
        declared_size(words[0], str(entries // 2), line)
    return n, entries


def _positions(first: int, count: int, n: int, below: int | None) -> Vertices:
    """The places of some entries of a dense matrix, which lists column after column."""
    top = np.zeros(n, np.int64) if below is None else np.arange(n) + below
    ends = np.cumsum(n - top)
    index = np.arange(first, first + count)
    column = np.searchsorted(ends, index, side="right")
    return np.column_stack([n - (ends[column] - index), column]).astype(np.int32)


def _is_edge(rows: Rows, column: int, values: int, edge_above: float | None) -> Bools:
    if not values:
        return np.ones(len(rows), np.bool_)
    value = rows.numbers(column)
    if values == 2:
        value = np.hypot(value, rows.numbers(column + 1))
    return np.asarray(value != 0 if edge_above is None else value > edge_above)
