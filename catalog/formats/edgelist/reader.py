"""Reading an edge list, with what SNAP and KONECT say in their comments."""

import re
from collections.abc import Iterator

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.formats.edgelist.doubts import comment_doubts, header_doubts, label_doubts
from boundbook.catalog.formats.edgelist.layout import layout_of
from boundbook.catalog.formats.edgelist.records import Batch, Records
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.pair_values import Values
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.solvers.arrays import Ints, Vertices

KONECT = re.compile(
    r"\s*%[ \t]*(sym|asym|bip)\b.*(?:\n%[ \t]*(?P<m>\d+)(?:[ \t]+\d+){0,2}[ \t]*$)?", re.M | re.A
)
SNAP = re.compile(r"^#\s*Nodes:\s*(?P<n>\d+)[\s,]*Edges:\s*(?P<m>\d+)\s*$", re.I | re.M | re.A)


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    layout, konect = layout_of(document), KONECT.match(document.opening)
    value_column = (
        layout.value_column if options.edge_above is not None or options.edge_weights else None
    )
    records = Records(layout, value_column, may_be_ragged=bool(konect))
    parts, chosen, rows = [], [], 0
    for ends, values in records.batches(document):
        ends, values = _without_repeated_header(records, ends, values)
        parts.append(ends)
        chosen.append(values)
        rows += len(ends)
        limits.check_size(edges=rows // 2)
    if not rows:
        raise Unreadable("has a header, but no edges.")
    if konect and konect[1] == "bip":
        labels, pairs = _two_sides(records, parts)
    else:
        labels, pairs = records.codes.vertices(parts)
    first_pair = next(part[0] for part in pairs if len(part)).tolist()
    edges = Edges(options)
    for values in chosen:
        above = options.edge_above
        is_edge = None if values is None or above is None else values.floats > above
        edges.add(pairs.pop(0), values, is_edge)
    graph = edges.graph(len(labels))
    if header := konect or SNAP.search(document.opening):
        line = document.opening.count("\n", 0, header.end()) + 1
        n, m = declared_size(header.groupdict().get("n", "0"), header["m"] or "0", line)
        if m and (value_column is None or rows < m):
            edges.listed = rows
            edges.hold_against(m, graph, line)
        if n > graph.n:
            edges.warnings.append(
                f"the header declares {n} vertices, but only {graph.n} are named."
            )
    doubts = [
        *comment_doubts(records.doubtful_comment, labels),
        *label_doubts(labels),
        *header_doubts(layout, graph, labels, first_pair),
    ]
    edges.warnings += doubts
    yield edges.parsed(graph, labels, used_edge_above=value_column is not None)


def _without_repeated_header(records: Records, ends: Ints, values: Values | None) -> Batch:
    """Tables that were joined end to end repeat their header."""
    header, known = records.layout.header, records.codes.of_text
    codes = [known.get(header[end].encode()) for end in records.layout.ends] if header else [None]
    if None in codes:
        return Batch(ends, values)
    is_edge = (ends != np.array(codes)).any(axis=1)
    if values is not None:
        values = Values([values.texts[row] for row in np.flatnonzero(is_edge).tolist()])
    return Batch(ends[is_edge], values)


def _two_sides(records: Records, parts: list[Ints]) -> tuple[list[str], list[Vertices]]:
    """KONECT numbers each side of a bipartite graph from 1."""
    left, firsts = records.codes.vertices([part[:, 0] for part in parts])
    right, seconds = records.codes.vertices([part[:, 1] for part in parts])
    pairs = [np.column_stack([u, v + len(left)]) for u, v in zip(firsts, seconds, strict=True)]
    return [f"L{label}" for label in left] + [f"R{label}" for label in right], pairs
