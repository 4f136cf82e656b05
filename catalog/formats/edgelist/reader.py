"""Reading an edge list, with what SNAP and KONECT say in their comments."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.common.text import counted
from boundbook.catalog.formats.edgelist import doubts
from boundbook.catalog.formats.edgelist.attributes import has_weights, with_weight_column
from boundbook.catalog.formats.edgelist.chosen_columns import chosen_layout
from boundbook.catalog.formats.edgelist.headers import layout_of
from boundbook.catalog.formats.edgelist.layout import Layout
from boundbook.catalog.formats.edgelist.records import Records
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.labels import Codes
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.table import Table
from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph

KONECT = re.compile(
    r"\s*%[ \t]*(sym|asym|bip)\b.*(?:\n%[ \t]*(?P<m>\d+)(?:[ \t]+\d+){0,2}[ \t]*$)?", re.M | re.A
)
SNAP = re.compile(r"^#\s*Nodes:\s*(?P<n>\d+)[\s,]*Edges:\s*(?P<m>\d+)\s*$", re.I | re.M | re.A)


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    edges, konect = Edges(options), KONECT.match(document.opening)
    needs_values = options.edge_weights or options.edge_above is not None
    if has_weights(document):
        edges.has_weights = True
        document = with_weight_column(document) if needs_values else document
    table = Table(document)
    layout = chosen_layout(table, options.columns) if options.columns else layout_of(table)
    if konect or SNAP.search(document.opening):
        layout = replace(layout, is_named=layout.is_named or not layout.header)
    value_column = layout.weight_column if options.edge_above is None else layout.value_column
    records = Records(table, layout, value_column, needs_values, may_be_ragged=bool(konect))
    parts, about, rows = [], [], 0
    for ends, values in records.batches():
        above = options.edge_above
        is_edge = None if values is None or above is None else values.floats > above
        parts.append(ends)
        about.append((edges.weigh(values), is_edge))
        rows += len(ends)
        limits.check_size(edges=rows // 2)
    if not rows:
        raise Unreadable("has a header, but no edges.")
    if konect and konect[1] == "bip":
        labels, pairs = _two_sides(records.codes, parts)
    else:
        parts.append(np.array(records.lone, np.int64))
        labels, pairs = records.codes.vertices(parts)
        pairs.pop()
    first_row = _first_row(pairs, len(labels))
    for weights, is_edge in about:
        edges.add_weighed(pairs.pop(0), weights, is_edge)
    graph = edges.graph(len(labels))
    _hold_against_counts(edges, graph, rows, document, layout)
    outline = doubts.Outline(graph, labels, rows, *first_row)
    edges.warnings += _doubts(records, outline, options)
    yield edges.parsed(graph, labels, used_edge_above=value_column is not None)


def _two_sides(codes: Codes, parts: list[Ints]) -> tuple[list[str], list[Vertices]]:
    """KONECT numbers each side of a bipartite graph from 1."""
    left, firsts = codes.vertices([part[:, 0] for part in parts])
    right, seconds = codes.vertices([part[:, 1] for part in parts])
    pairs = [np.column_stack([u, v + len(left)]) for u, v in zip(firsts, seconds, strict=True)]
    return [f"L{label}" for label in left] + [f"R{label}" for label in right], pairs


def _first_row(pairs: list[Vertices], n: int) -> tuple[list[int], bool, bool]:
    """The last fields of an `Outline`. A repeat is looked for only near the top."""
    top = next(part for part in pairs if len(part))
    is_repeated = bool((np.sort(top[1:]) == np.sort(top[0])).all(axis=1).any())
    rows = sum(map(len, pairs))
    are_distinct = rows <= n and len(np.unique(np.concatenate(pairs)[:, 0])) == rows
    return top[0].tolist(), is_repeated, are_distinct


def _hold_against_counts(
    edges: Edges, graph: Graph, rows: int, document: Document, layout: Layout
) -> None:
    if header := KONECT.match(document.opening) or SNAP.search(document.opening):
        line = document.opening.count("\n", 0, header.end()) + 1
        n, m = declared_size(header.groupdict().get("n", "0"), header["m"] or "0", line)
    elif layout.counts:
        line, n, m = layout.first_line - 1, int(layout.counts[0]), 0
        if len(layout.counts) == 1 and n not in (rows, graph.n):
            cause = f"{n} counts neither the {graph.n} vertices nor the {rows} edges below it."
            raise Unreadable(cause, line)
        n = 0 if len(layout.counts) == 1 else n
    else:
        return
    if m and (edges.listed == rows or rows < m):
        edges.listed = rows
        edges.hold_against(m, graph, line)
    if n > graph.n:
        edges.warnings.append(f"the header declares {n} vertices, but only {graph.n} are named.")


def _doubts(records: Records, outline: doubts.Outline, options: ReadOptions) -> Iterator[str]:
    layout = records.layout
    yield from doubts.comment_doubts(records.doubtful_comment, outline.labels)
    yield from doubts.margin_doubts(layout, records.total_lines)
    if records.missing_ends:
        yield (
            f"{counted(records.missing_ends, 'row')} with NA for an end gave no edge;"
            ' write "NA" in quotes if it is a label.'
        )
    elif records.has_bare_na and outline.graph.m > 1:
        yield 'NA was taken as a label, not as a missing end; write "NA" in quotes to be sure.'
    yield from doubts.label_doubts(outline.labels)
    if not options.columns:
        yield from doubts.header_doubts(layout, outline, bool(records.table.comments))
        yield from doubts.column_doubts(layout, outline)
    if options.edge_above is None and not options.edge_weights:
        yield from doubts.zero_doubts(layout)
