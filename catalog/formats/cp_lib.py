"""Sørensen and Letchford's CP-Lib: n, then the upper triangle of edge weights, row by row."""

import math
from collections.abc import Iterator
from typing import IO

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.pair_values import WordValues
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.rows import rows_of
from boundbook.catalog.formats.writing import Labels, losses, spelled_weights
from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    edges = Edges(options.model_copy(update={"edge_weights": True}))
    line = n = done = 0
    widths = [np.empty(0, np.int64)]
    for rows in rows_of(document, comments=b"#%"):
        if not line:
            rows[:1].require(rows.width[:1] == 1, "is not just the number of vertices")
            line = int(rows.line[0])
            n, _ = declared_size(rows.spelled(0)[0], "0", line)
            declared_size(str(n), str(math.comb(n, 2)), line)
            rows, row_ends = rows[1:], np.cumsum(np.arange(n - 1, 0, -1))
        is_inside = done + np.cumsum(rows.width) <= math.comb(n, 2)
        rows.require(is_inside, f"goes beyond the upper triangle of {n} vertices")
        row, words = rows.words_from(0)
        place = done + np.arange(len(words))
        first = np.searchsorted(row_ends, place, side="right")
        pairs = np.column_stack([first, n - (row_ends[first] - place)]).astype(np.int32)
        values = WordValues(rows, words, rows.line[row])
        edges.add(pairs, values, is_edge=values.floats > 0)
        widths.append(rows.width)
        done += len(words)
    if not line:
        raise Unreadable("has no line with the number of vertices.")
    if done < math.comb(n, 2):
        raise Unreadable(
            f"{n} vertices have {math.comb(n, 2)} pairs, but the file has {done} weights,"
            " so it is cut short; fetch it again.",
            line,
        )
    if not _is_upper_triangle(np.concatenate(widths), row_ends):
        raise Unreadable(
            f"the lines are not the rows of an upper triangle, of {n - 1}, {n - 2}… weights.", line
        )
    graph = edges.graph(n) if n > 1 else Graph.from_weighted_pairs(n, [], [])
    yield edges.parsed(graph, used_edge_above=True)


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    limits.check_room(graph.n, math.comb(graph.n, 2))
    stream.write(b"%d\n" % graph.n)
    for vertex, row in enumerate(graph.weight_matrix()[:-1]):
        stream.write(b" ".join(spelled_weights(row[vertex + 1 :])) + b"\n")
    lost = losses(graph, labels, holds_edge_weights=True)
    if graph.edge_weights is None:
        lost.append("a graph without edge weights, so an edge weighs 1 and any other pair -1")
    return lost


def _is_upper_triangle(widths: Ints, row_ends: Ints) -> bool:
    """Each row ends a line, or the lines are filled evenly. A lower triangle does neither."""
    is_filled = (widths[:-1] == widths[:1]).all() and (widths[-1:] <= widths[:1]).all()
    return bool(is_filled or np.isin(row_ends, np.cumsum(widths)).all())
