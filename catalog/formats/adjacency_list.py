"""Adjacency lists: each row has a vertex, perhaps a colon, and then neighbours."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from boundbook.catalog.formats.edgelist.doubts import label_doubts
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges
from boundbook.catalog.formats.parsing.labels import Codes
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable, quoted
from boundbook.catalog.formats.parsing.table import BLANKS, Table, cells_of, is_count

_ROWS_AT_ONCE = 1 << 12
_WITH_COLON = re.compile(r"\s*(?:([^:]*[^:\s])\s*(?::|->)(?!\S)|(\d+):(?=[\d,; ]*$))(.*)")
_WEIGHTED = re.compile(r"[(\[{']|.*([)\]}]|:-?\d{1,3}(\.\d*)?)$")


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    codes, heads, parts = Codes(), [], []
    rows = lists_of(Table(document))
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        heads.append(codes.encode(row[0].encode() for _, row in batch))
        neighbours = codes.encode(label.encode() for _, row in batch for label in row[1:])
        degrees = [len(row) - 1 for _, row in batch]
        parts.append(np.column_stack([np.repeat(heads[-1], degrees), neighbours]))
    labels, (owners, *pairs) = codes.vertices([np.concatenate(heads), *parts])
    for vertex in np.setdiff1d(np.arange(len(labels)), owners)[:1].tolist():
        if _WEIGHTED.match(labels[vertex]):
            cause = "has no row, and looks like a weight or attributes, which are not read here"
            raise Unreadable(f"the neighbour {quoted(labels[vertex])} {cause}; use an edge list.")
    edges = Edges()
    edges.warnings += label_doubts(labels)
    for part in pairs:
        edges.add(part)
    yield edges.parsed(edges.graph(len(labels)), labels)


def lists_of(table: Table) -> Iterator[tuple[int, list[str]]]:
    """The rows: a vertex, and then its neighbours."""
    with_colons = has_colons(table)
    heads = (match[1] or "" for match in map(_WITH_COLON.match, table.texts) if match)
    usual = "," if any(" " in head for head in heads) else BLANKS
    for line, text in table.filled_lines():
        if not with_colons:
            row = cells_of(text, table.delimiter)
        elif match := _WITH_COLON.match(text):
            listed = re.sub(r"^\[(.*)\]$|^\{([^:]*)\}$", r"\1\2", match[3].strip(" \t;,"))
            delimiter = next((sign for sign in ",;" if sign in listed), usual)
            row = [(match[1] or match[2]).strip('"'), *cells_of(listed, delimiter)]
        else:
            raise Unreadable(f"{quoted(text)} lacks the colon after its vertex.", line)
        if not row or not row[0]:
            raise Unreadable(f"{quoted(text)} does not start with a vertex.", line)
        yield line, [cell for cell in row if cell]


def has_colons(table: Table) -> bool:
    return all(map(_WITH_COLON.match, table.texts))


def is_closed(table: Table, allows_loops: bool = False, most_rows: int | None = None) -> bool:
    """Whether each vertex has exactly one row, and none lists itself or a neighbour twice."""
    heads: set[str] = set()
    neighbours: set[str] = set()
    for _, (head, *listed) in lists_of(table):
        if len(heads) == most_rows:
            return False
        if head in heads or (len({head, *listed}) <= len(listed) and not allows_loops):
            return False
        heads.add(head)
        neighbours.update(listed)
    return bool(neighbours) and neighbours <= heads


def states_degrees(table: Table) -> bool:
    """Whether the second cell of each row could be the number of those that follow."""
    rows = [row for _, row in islice(lists_of(table), len(table.rows))]
    return all(len(row) > 1 and is_count(row[1]) and int(row[1]) == len(row) - 2 for row in rows)
