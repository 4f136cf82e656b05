"""Counts, and then the edges between vertices that count from 0 or from 1.

The counts are `n`, `n m`, n and m on two lines, `n n m` as a matrix has them, or `n m` and a flag.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.pair_values import WordValues
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.table import Table, filled, is_count


class Counts(NamedTuple):
    n: int
    m: int | None
    rows: int  # that they take up


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    table = Table(document)
    counts, line = counts_of(table), table.lines[0]
    if counts is None:
        raise Unreadable("is not like `VERTICES EDGES`.", line)
    n, _ = declared_size(str(counts.n), str(counts.m or 0), line)
    edges, parts = Edges(options), []
    for rows in table.words():
        rows = rows[rows.line > table.lines[counts.rows - 1]]
        rows.require((rows.width == 2) | (rows.width == 3), "is not an edge")
        for some in (rows[rows.width == 2], valued := rows[rows.width == 3]):
            pairs = some.words.value[np.column_stack([some.first, some.first + 1])]
            some.require(
                ((pairs >= 0) & (pairs <= n)).all(axis=1), f"is no edge among {n} vertices"
            )
            weights = edges.weigh(WordValues(some, some.first + 2)) if some is valued else None
            parts.append((pairs.astype(np.int32), weights))
    from_zero = any((pairs == 0).any() for pairs, _ in parts)
    if from_zero and any((pairs == n).any() for pairs, _ in parts):
        raise Unreadable(f"the header declares {n} vertices, but the edges name 0 to {n}.", line)
    while parts:
        pairs, weights = parts.pop()
        edges.add_weighed(pairs - np.int32(not from_zero), weights, is_edge=None)
    graph = edges.graph(n)
    if counts.m is not None:
        edges.hold_against(counts.m, graph, line)
    yield edges.parsed(graph, list(map(str, range(n))) if from_zero else None)


def counts_of(table: Table) -> Counts | None:
    """What the first rows say, if they are counts."""
    first, second = (filled(row) for row in [*table.rows, []][:2])
    if not 1 <= len(first) <= 3 or not all(map(is_count, first)):
        return None
    n, *rest = map(int, first)
    if not rest and len(second) == 1 and is_count(second[0]):
        return Counts(n, int(second[0]), 2)
    if len(rest) == 2 and rest[0] == n and (rest[1] > 1 or table.count == 2):
        return Counts(n, rest[1], 1)
    return Counts(n, rest[0] if rest else None, 1)
