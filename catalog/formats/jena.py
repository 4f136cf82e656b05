"""Jena cost matrices: n, a name to a line, and the rows of the upper triangle."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.pair_values import Values
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    lines = document.lines()
    first_line, text = next(lines, (1, ""))
    n, _ = declared_size(text.rstrip(";"), "0", first_line)
    names = [name.rstrip(";") for _, name in islice(lines, n)]
    edges = Edges(options)
    rows = 0
    for line, text in lines:
        values, expected = text.encode().replace(b";", b" ").split(), n - 1 - rows
        if len(values) != max(0, expected):
            raise Unreadable(
                f"has {len(values)} values, but row {rows + 1} of the upper triangle"
                f" of {n} vertices has {max(0, expected)}.",
                line,
            )
        later, row = rows + 1 + np.arange(len(values)), Values(values, line)
        pairs = np.column_stack([np.full(len(later), rows), later]).astype(np.int32)
        edges.add(pairs, row, is_edge=row.floats > (options.edge_above or 0))
        rows += 1
    if len(names) < n or rows < n - 1:
        raise Unreadable(
            f"the header declares {n} vertices, but the file has {len(names)} names and {rows} of"
            f" {n - 1} rows, so it is cut short; fetch it again.",
            first_line,
        )
    if len(set(names)) < n:
        edges.warnings.append("some vertices share a name, so each label ends in its position.")
        names = [f"{name}#{position}" for position, name in enumerate(names, 1)]
    yield edges.parsed(edges.graph(n), names, used_edge_above=True)
