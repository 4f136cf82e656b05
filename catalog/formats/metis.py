"""METIS: `n m [fmt [ncon]]`, then a line of neighbours for each vertex, blank if it has none.

The three digits of `fmt` say whether a line starts with a size, whether `ncon` weights follow, and
whether each neighbour has an edge weight after it.
"""

import re
from collections.abc import Iterator
from typing import IO, NamedTuple

import numpy as np

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_count, declared_size
from boundbook.catalog.formats.parsing.pair_values import Values, WordValues
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.rows import Rows, rows_of
from boundbook.catalog.formats.writing import Labels, is_weighted, losses
from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph


class Header(NamedTuple):
    line: int
    n: int
    m: int
    sizes: int
    weights: int
    stride: int  # words for each neighbour


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    header = None
    upward, downward = Edges(options), Edges()
    lines, weights = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    done = 0
    for rows in rows_of(document, comments=b"%", keep_blank=True):
        if header is None:
            if not rows.width.any():
                continue
            rows = rows[int((rows.width > 0).argmax()) :]
            header, rows = _header(rows), rows[1:]
        rows, beyond = rows[: header.n - done], rows[header.n - done :]
        beyond.require(beyond.width == 0, f"is beyond the header's {header.n} vertices")
        arcs, values = _arcs(rows, header, done)
        upward.add(arcs, values, is_edge=arcs[:, 0] <= arcs[:, 1])
        downward.add(arcs[arcs[:, 0] > arcs[:, 1]])
        if header.weights:
            weights.append(rows.weights(header.sizes, options.weight_scale))
        lines.append(rows.line)
        done += len(rows)
    if header is None:
        raise Unreadable("has no METIS header like `VERTICES EDGES`.")
    cut_short = f"the header declares {header.n} vertices, but the file has lines for {done}"
    if done < header.n:
        # Editors drop the blank lines of isolated vertices from the end of a file.
        if header.weights or not upward.listed - upward.loops == downward.listed == header.m:
            raise Unreadable(f"{cut_short}, so it is cut short; fetch it again.", header.line)
        upward.warnings.append(f"{cut_short}; all edges are there, so the rest are isolated.")
    graph = upward.graph(header.n, np.concatenate(weights) if header.weights else None)
    _check_symmetry(graph, downward.graph(header.n), np.concatenate(lines))
    upward.hold_against(header.m, graph, header.line)
    if header.weights > 1:
        upward.warnings.append(f"each vertex has {header.weights} weights; kept the first.")
    yield upward.parsed(graph)


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    weighted, values = is_weighted(graph), _arc_weights(graph)
    fmt = 10 * weighted + (values is not None)
    stream.write(b"%d %d%s\n" % (graph.n, graph.m, b" %d" % fmt if fmt else b""))
    start, neighbours = graph.adjacency
    arcs = neighbours + 1 if values is None else np.column_stack([neighbours + 1, values])
    for vertex, weight in enumerate(graph.weights.tolist()):
        numbers = [weight] * weighted + arcs[start[vertex] : start[vertex + 1]].ravel().tolist()
        stream.write(" ".join(map(str, numbers)).encode() + b"\n")
    return losses(graph, labels, holds_weights=True, holds_edge_weights=values is not None)


def _arc_weights(graph: Graph) -> Ints | None:
    """The weight of each neighbour in turn, if METIS can hold them: it has only positive ones."""
    weights = graph.edge_weights
    if weights is None or not (0 < graph.m == len(weights.values) and weights.is_finite.all()):
        return None
    arcs = np.concatenate([graph.edges, graph.edges[:, ::-1]])
    return np.tile(weights.values, 2)[np.lexsort((arcs[:, 1], arcs[:, 0]))]


def _header(rows: Rows) -> Header:
    words, line = rows.spelled(0), int(rows.line[0])
    fmt = words[2] if len(words) > 2 else "0"
    if not 2 <= len(words) <= 4 or not re.fullmatch("[01]{1,3}", fmt):
        rows.refuse(0, "is not a METIS header like `VERTICES EDGES [FMT [NCON]]`")
    has_sizes, has_weights, has_edge_weights = map(int, fmt.zfill(3))
    ncon = declared_count(words[3], "weights", line) if len(words) > 3 else 0
    if ncon > (1000 if has_weights else 0):
        rows.refuse(0, f"declares {ncon} weights for each vertex, which its FMT does not allow")
    n, m = declared_size(words[0], words[1], line)
    return Header(line, n, m, has_sizes, ncon or has_weights, 1 + has_edge_weights)


def _arcs(rows: Rows, header: Header, first_vertex: int) -> tuple[Vertices, Values | None]:
    leading = header.sizes + header.weights
    rows.require(rows.width >= leading, "lacks the size or weight that the header's FMT declares")
    left_over = (rows.width - leading) % header.stride
    rows.require(left_over == 0, "has a neighbour without the edge weight that FMT declares")
    row, words = rows.words_from(leading, header.stride)
    arcs = np.column_stack([(row + first_vertex).astype(np.int32), rows.vertices(words, header.n)])
    return arcs, WordValues(rows, words + 1, rows.line[row]) if header.stride > 1 else None


def _check_symmetry(upward: Graph, downward: Graph, lines: Ints) -> None:
    if np.array_equal(upward.edges, downward.edges):
        return
    up, down = (g.edges.astype(np.int64) @ np.array([g.n, 1]) for g in (upward, downward))
    odd = int(np.setxor1d(up, down)[0])
    low, high = divmod(odd, upward.n)
    vertex, other = (low, high) if odd in up else (high, low)
    raise Unreadable(
        f"vertex {vertex + 1} lists {other + 1}, but vertex {other + 1} does not list {vertex + 1};"
        " METIS has each edge at both ends, and a blank line is a vertex.",
        int(lines[vertex]),
    )
