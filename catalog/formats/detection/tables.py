"""Telling apart the formats that are only rows of words. What could be two of them is refused."""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import PurePath

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats import read_graphs
from boundbook.catalog.formats.edgelist.layout import BLANKS, Layout, layout_of
from boundbook.catalog.formats.edgelist.reader import KONECT, SNAP
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import ReadOptions, Unreadable, quoted
from boundbook.catalog.formats.parsing.rows import rows_of
from boundbook.catalog.formats.parsing.values import is_number

_FIRST_TWO = "if its first two columns are the ends of edges, choose --as edgelist."


def table_format(document: Document, suggested: str | None, is_named: bool) -> str | None:
    is_expected = is_named or suggested is not None
    if suggested in ("matrix-market", "cp-lib"):
        return suggested
    try:
        layout = layout_of(document)
    except Unreadable:
        if is_expected and suggested in (None, "edgelist"):
            raise
        return suggested
    if layout.is_named or KONECT.match(document.opening) or SNAP.search(document.opening):
        return "edgelist"
    rows = [[cell for cell in row if cell] for row in (layout.header, *layout.sample) if row]
    if len(rows[0]) == 1 and _is_count(rows[0][0]):
        return _after_a_count(document, rows) or suggested or ("edgelist" if is_named else None)
    starts_with_counts = layout.delimiter == BLANKS and all(map(_is_count, rows[0]))
    if starts_with_counts and (format := _after_counts(document, rows, suggested)):
        return format
    if not _looks_like_edges(layout, document.name):
        if suggested != "edgelist" and (suggested or not is_named):
            return suggested
        if suggested is None and layout.delimiter != "\t" and _reads_like_prose(layout):
            return None
    elif suggested not in (None, "edgelist") and not all(map(_is_count, layout.labels)):
        return suggested
    _refuse_other_tables(layout)
    return "edgelist"


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def _after_a_count(document: Document, rows: Sequence[Sequence[str]]) -> str | None:
    words = [" ".join(row).replace(";", " ").split() for row in rows[1:2]]
    widths = [len(row) for row in rows[1:4]]
    if widths == list(range(int(rows[0][0]) - 1, 0, -1)[:3]) and len(widths) > 1:
        return "cp-lib"
    if words and len(words[0]) == 3 and all(map(_is_count, words[0][:2])):
        return "similarity"
    n = int(rows[0][0])
    _, row = next(islice(document.lines(), n + 1, None), (0, ""))
    values = row.replace(";", " ").split()
    return "jena" if n > 2 and len(values) == n - 1 and all(map(is_number, values)) else None


def _after_counts(
    document: Document, rows: Sequence[Sequence[str]], suggested: str | None
) -> str | None:
    """The format, if the first row is a header of METIS or of a counted edge list."""
    header, body = rows[0], rows[1:]
    if not 2 <= len(header) <= 4 or not all(is_number(cell) for row in body for cell in row):
        return None
    n, m = int(header[0]), int(header[1])
    is_even = all(len(row) == len(header) for row in body)
    fmt = header[2] if len(header) > 2 else "0"
    neighbours = [cell for row in body for cell in row] if int(fmt) == 0 else []
    fits_metis = (
        m <= n * n
        and re.fullmatch("[01]{1,3}", fmt) is not None
        and all(_is_count(cell) and 1 <= int(cell) <= n for cell in neighbours)
    )
    if fits_metis and _is_read(document, "metis"):
        if suggested == "metis" or not is_even:
            return "metis"
        if suggested != "edgelist":
            raise Unreadable(
                "could be an edge list or METIS; choose with --as edgelist or --as metis."
            )
    if suggested == "metis" and (not is_even or (fits_metis and n > 1)):
        return "metis"
    if len(header) == 2 and body and _counts_the_rest(document, n, m, body):
        raise Unreadable(
            f"{quoted(' '.join(header))} could be an edge, or count the vertices and edges;"
            " choose with --as edgelist or --as counted-edgelist.",
            next(number for number, line in document.lines() if line[:1].isdigit()),
        )
    return "metis" if fits_metis and not is_even and suggested is None and m > 0 else None


def _is_read(document: Document, format: str) -> bool:
    try:
        return bool(list(read_graphs(document, format, ReadOptions(weight_scale=1))))
    except BoundbookError:
        return False


def _counts_the_rest(document: Document, n: int, m: int, body: Sequence[Sequence[str]]) -> bool:
    if not all(len(row) > 1 and all(_is_count(c) and int(c) <= n for c in row[:2]) for row in body):
        return False
    edges = sum(map(len, rows_of(document, comments=b"#%"))) - 1
    return edges == m or (m > n and edges in (2 * m, m / 2))


def _looks_like_edges(layout: Layout, file_name: str) -> bool:
    """Whether the content alone is that of an edge list."""
    rows, labels = layout.sample, layout.labels
    if not 2 <= layout.width <= 4:
        return False
    if all(_is_count(cell) for row in rows for cell in row[:2]):
        return len(rows[0]) > 1
    # A last row that is cut short should be refused, not make the whole pass for prose.
    is_even = all(len(row) == layout.width and all(map(is_number, row[2:])) for row in rows[:-1])
    has_names = any(not is_number(row[1]) for row in rows if len(row) > 1)
    is_plain = PurePath(file_name).suffix.lower() in ("", ".txt", ".dat")
    return is_even and has_names and is_plain and len(set(labels)) < len(labels)


def _reads_like_prose(layout: Layout) -> bool:
    """Sentences with a comma each have two columns too, but none of their phrases comes twice."""
    labels = layout.labels
    return len(set(labels)) == len(labels) and any(" " in label for label in labels)


def _refuse_other_tables(layout: Layout) -> None:
    """Refuse a table whose first two columns may not be edges."""
    rows, line = layout.sample, layout.first_line
    filled = max(len(row) - [*map(bool, reversed(row)), True].index(True) for row in rows[:1])
    are_numbers = all(map(_is_count, layout.labels))
    if layout.header:
        kinds = [all(is_number(row[end]) for row in rows if len(row) > 1) for end in (0, 1)]
        are_alike = are_numbers or not any(kinds)
        if (
            not are_alike
            or filled > 3
            or re.match("(?i)id$|instance|weight", layout.header[are_numbers])
        ):
            header = quoted(layout.delimiter.join(layout.header))
            raise Unreadable(f"{header} names no columns source and target; {_FIRST_TWO}", line - 1)
    elif filled == len(rows) > 2 and all(len(row) == filled for row in rows) and _is_matrix(rows):
        raise Unreadable(f"looks like an adjacency matrix, which is not read; {_FIRST_TWO}")
    elif filled > 4 or not (are_numbers or all(map(is_number, filter(None, rows[0][2:])))):
        first = quoted(layout.delimiter.join(rows[0]))
        raise Unreadable(f"{first} is neither an edge nor a known header; {_FIRST_TWO}", line)


def _is_matrix(rows: Sequence[Sequence[str]]) -> bool:
    is_symmetric = [list(row) for row in rows] == [
        list(column) for column in zip(*rows, strict=True)
    ]
    return is_symmetric or all(cell in ("0", "1") for row in rows for cell in row)
