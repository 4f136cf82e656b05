"""Adjacency matrices as text: with labels above, at the side, in both places or in neither."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from boundbook.catalog.formats.edgelist.margins import TOTAL
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import declared_size
from boundbook.catalog.formats.parsing.matrix_entries import MatrixEntries
from boundbook.catalog.formats.parsing.pair_values import Values
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable, quoted
from boundbook.catalog.formats.parsing.table import Row, Table, are_distinct, filled, is_count
from boundbook.catalog.formats.parsing.values import is_number
from boundbook.solvers.arrays import Floats

_WORDS = {"true": "1", "false": "0", "": "0", "na": "0", "nan": "0", ".": "0", "-": "0"}
_WIDEST_EDGE_LIST = 4


class Frame(NamedTuple):
    """Where the n × n entries lie in a table."""

    n: int
    top: int  # rows above them
    side: int  # columns before them
    column_labels: Row = ()


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    table = Table(document).below_title()
    frame = frame_of(table)
    if frame is None:
        raise Unreadable(
            f"{table.count} rows of {len(table.rows[-1])} cells are no square matrix of numbers;"
            " the file may be cut short."
        )
    n, top, side, _ = frame
    declared_size(str(n), "0", table.lines[0])
    labels, vertices = _labels(table, frame)
    entries = MatrixEntries(options)
    for vertex, (line, row) in zip(vertices, islice(table.all_rows(), top, None), strict=False):
        if not _is_as_wide(row, side + n):
            raise Unreadable(f"has {len(row) - side} entries, but the matrix has {n} rows.", line)
        cells = row[side : side + n]
        listed = [v for v, cell in enumerate(cells) if cell != "0" or options.edge_above]
        pairs = np.column_stack([np.full(len(listed), vertex), listed]).astype(np.int32)
        entries.add(pairs, Values([_entry(cells[v]).encode() for v in listed], line))
    yield entries.parsed(n, labels)


def frame_of(table: Table) -> Frame | None:
    """The one way in which the table is a square of numbers, if there is any."""
    first, width = table.rows[0], len(table.rows[-1])
    if not table.is_whole and width < len(table.rows) - 1:
        return None
    count, named = table.count, filled(first)
    if count > 1 and len(named) == 1 and named[0] == str(count - 1) and width >= count - 1:
        frames = [Frame(count - 1, 1, 0), Frame(count - 1, 1, 1)]
    else:
        frames = [
            Frame(count - 1, 1, 1, named[len(named) - count + 1 :]),
            Frame(count, 0, 0),
            Frame(count - 1, 1, 0, named),
            Frame(count, 0, 1),
        ]
    return next((frame for frame in frames if _fits(table, frame)), None)


def is_evident(table: Table, frame: Frame) -> bool | None:
    """Whether the frame shows an adjacency matrix; None if the table may as well be another."""
    entries = _sample(table, frame)
    labels = [row[0] for row in table.rows[frame.top :]] if frame.side else []
    is_labelled_alike = bool(labels) and {*labels} <= {*frame.column_labels}
    is_small = frame.n + frame.side <= _WIDEST_EDGE_LIST + bool(frame.top)
    if is_labelled_alike and not (is_small and all(map(is_count, labels))):
        return True
    is_hollow, is_binary = not entries.diagonal().any(), np.isin(entries, (0, 1)).all()
    is_symmetric = np.array_equal(entries, entries.T)
    is_triangular = not (np.tril(entries).any() and np.triu(entries).any())
    if is_hollow and (is_symmetric or is_triangular or is_binary):
        # As an edge list, `0 1` and `1 0` are the same graph, which was always read so.
        return frame.n > 2 or bool(frame.top or frame.side or not entries.any())
    if frame.n < 3 or (is_small and frame.top and all(map(is_number, table.rows[0]))):
        return False
    if is_symmetric and (is_binary or not is_small):
        return True
    return None if is_hollow or is_symmetric or is_binary or not is_small else False


def _fits(table: Table, frame: Frame) -> bool:
    n, top, side, labels = frame
    rows = table.rows[top:]
    if (
        n < 1
        or not _is_as_wide(rows[0], side + n)
        or (labels and len(filled(table.rows[0])) not in (n, side + n))
    ):
        return False
    if n < _WIDEST_EDGE_LIST and not all(_is_as_wide(row, side + n) for row in rows):
        return False
    if labels and not (len(labels) == n and all(labels) and are_distinct(labels)):
        return False
    if side and not are_distinct([row[0] for row in rows]):
        return False
    if side and len(filled(table.rows[0])) > len(labels) > 0 and is_number(table.rows[0][0]):
        # A number in the corner is an entry, unless all else says that it fills the gap.
        is_binary = all(cell in ("0", "1") for row in rows for cell in row[1:])
        if not (n > 3 and is_binary and _are_default(labels)):
            return False
    return all(is_number(_entry(cell)) for row in rows[:20] for cell in row[side : side + 200])


def _is_as_wide(row: Row, width: int) -> bool:
    return len(row) >= width and not any(row[width:])


def _labels(table: Table, frame: Frame) -> tuple[list[str] | None, Sequence[int]]:
    """The labels, and the vertex of each row."""
    columns, line = list(frame.column_labels), table.lines[0]
    rows = [row[0] for _, row in islice(table.all_rows(), frame.top, None)] if frame.side else []
    if TOTAL.fullmatch(last := (columns or rows or [""])[-1]) and last.lower() in ("all", "total"):
        raise Unreadable(f"the last row and column, {quoted(last)}, seem to be totals; drop them.")
    if not are_distinct(rows):
        raise Unreadable("two rows of the matrix have the same label.")
    if not rows or not columns:
        return rows or columns or None, range(frame.n)
    if {*rows} == {*columns}:
        vertex = {label: place for place, label in enumerate(columns)}
        return columns, [vertex[label] for label in rows]
    if _are_default(columns) or list(map(_bare, rows)) == list(map(_bare, columns)):
        return rows, range(frame.n)
    if _are_default(rows) and not all(map(is_count, columns)):
        return columns, range(frame.n)
    odd = next(label for label in rows if label not in columns)
    raise Unreadable(
        f"the row {quoted(odd)} has no column of that name, so this is no adjacency matrix;"
        " write a table of two kinds of things as an edge list.",
        line,
    )


def _are_default(labels: Row) -> bool:
    """Whether pandas or R made them up, as 0, 1, 2… or V1, V2…"""
    return any(
        all(label == f"{prefix}{number}" for number, label in enumerate(labels, start))
        for prefix, start in (("", 0), ("", 1), ("V", 1), ("X", 1))
    )


def _bare(label: str) -> str:
    """Less what R changes to make a column's name."""
    return re.sub(r"^X(?=\d)|\W", "", label)


def _entry(cell: str) -> str:
    return _WORDS.get(cell.lower(), cell)


def _sample(table: Table, frame: Frame) -> Floats:
    """The top left corner. What is no number counts as 0 here, and is refused by the reader."""
    rows = table.rows[frame.top :]
    entries = np.zeros((len(rows), len(rows)))
    for place, row in enumerate(rows):
        cells = map(_entry, row[frame.side : frame.side + len(rows)])
        values = [float(cell.replace(",", ".")) if is_number(cell) else 0 for cell in cells]
        entries[place, : len(values)] = values
    return entries
