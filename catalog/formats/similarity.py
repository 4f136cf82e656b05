"""Similarity lists: n, then `u v value` for each pair."""

import math
from collections.abc import Iterator

import numpy as np

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.pair_values import WordValues
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.rows import Rows


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    n = None
    edges, others = Edges(options), Edges()
    for line, block in document.blocks():
        rows = Rows.of(line, block.replace(b";", b" "))
        rows = rows[~rows.starting_with(b"#%\n")]
        if n is None:
            if not len(rows):
                continue
            rows[:1].require(rows.width[:1] == 1, "is not just the number of vertices")
            n, _ = declared_size(rows.spelled(0)[0], "0", int(rows.line[0]))
            rows = rows[1:]
        rows.require(rows.width == 3, "is not like `VERTEX VERTEX VALUE`")
        pairs, values = rows.pairs(0, n), WordValues(rows, rows.first + 2)
        is_edge = values.floats > (options.edge_above or 0)
        edges.add(pairs, values, is_edge)
        others.add(pairs[~is_edge])
    if n is None:
        raise Unreadable("has no line with the number of vertices.")
    graph, absent = edges.graph(n), others.graph(n)
    both = np.intersect1d(graph.edges.view(np.int64), absent.edges.view(np.int64), True)
    if len(both):
        u, v = both[:1].view(np.int32) + 1
        raise Unreadable(f"the pair {u} {v} has one value above the threshold and one not.")
    if (listed := graph.m + absent.m) < math.comb(n, 2):
        rest = "weigh 0" if options.edge_weights else "are taken as no edges"
        edges.warnings.append(
            f"lists {listed} of the {math.comb(n, 2)} pairs, and the rest {rest};"
            " check that it is not cut short."
        )
    yield edges.parsed(graph, used_edge_above=True)
