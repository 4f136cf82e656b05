"""A line `n m`, then the edges between vertices that count from 0 or from 1."""

from collections.abc import Iterator

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.rows import rows_of


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    line = n = m = 0
    parts = []
    for rows in rows_of(document, comments=b"#%"):
        if not line:
            rows[:1].require(rows.width[:1] == 2, "is not like `VERTICES EDGES`")
            line, (vertices, count) = int(rows.line[0]), rows.spelled(0)
            (n, m), rows = declared_size(vertices, count, line), rows[1:]
        rows.require((rows.width == 2) | (rows.width == 3), "is not an edge")
        pairs = rows.words.value[np.column_stack([rows.first, rows.first + 1])]
        rows.require(((pairs >= 0) & (pairs <= n)).all(axis=1), f"is no edge among {n} vertices")
        parts.append(pairs.astype(np.int32))
        limits.check_size(edges=sum(map(len, parts)) // 2)
    if not line:
        raise Unreadable("has no line like `VERTICES EDGES`.")
    from_zero = any((part == 0).any() for part in parts)
    if from_zero and any((part == n).any() for part in parts):
        raise Unreadable(f"the header declares {n} vertices, but the edges name 0 to {n}.", line)
    edges = Edges()
    while parts:
        edges.add(parts.pop() - np.int32(not from_zero))
    graph = edges.graph(n)
    edges.hold_against(m, graph, line)
    yield Parsed(graph, list(map(str, range(n))) if from_zero else None, edges.warnings)
