"""Telling apart the formats that are only rows of words.

Each needs evidence, and must account for every row and column. What could be two is refused.
"""

from itertools import islice

from boundbook.catalog.formats import adjacency_list, adjacency_matrix
from boundbook.catalog.formats.counted_edgelist import Counts, counts_of
from boundbook.catalog.formats.detection.foreign import refuse_lgl
from boundbook.catalog.formats.detection.metis_header import (
    damaged_metis,
    sound_metis,
    starts_like_metis,
)
from boundbook.catalog.formats.edgelist.column_names import usual_ends
from boundbook.catalog.formats.edgelist.evidence import check_evidence, has_evidence
from boundbook.catalog.formats.edgelist.headers import layout_of
from boundbook.catalog.formats.edgelist.reader import KONECT, SNAP
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import NotAGraph, Unreadable, quoted
from boundbook.catalog.formats.parsing.table import Table, column, filled, is_count
from boundbook.catalog.formats.parsing.values import is_number

_ROWS_TRIED_AS_LISTS = 50_000


def table_format(document: Document, suggested: str | None) -> str:
    if suggested in ("matrix-market", "cp-lib"):
        return suggested  # without its banner, a matrix's size would pass for an edge
    if KONECT.match(document.opening) or SNAP.search(document.opening):
        return "edgelist"
    try:
        table = Table(document)
    except Unreadable as error:
        if suggested is None:
            raise NotAGraph(str(error), error.line) from None
        return suggested
    refuse_lgl(table)
    for recognise in (
        sound_metis,
        _matrix,
        _after_a_count,
        _adjacency_list,
        _counted,
        damaged_metis,
    ):
        if format := recognise(table, suggested):
            return format
    return _edge_list(table, suggested)


def _matrix(table: Table, suggested: str | None) -> str | None:
    table = table.below_title()
    frame = adjacency_matrix.frame_of(table)
    if frame is None or frame.n < 2 or (frame.n < 5 and usual_ends(table.rows[0])):
        return None
    is_evident = adjacency_matrix.is_evident(table, frame)
    if is_evident is None and not usual_ends(table.rows[0]):
        if frame.n > 4 and adjacency_list.is_closed(table):
            return None
        raise Unreadable(
            "is square like an adjacency matrix, but lacks the symmetry or the empty diagonal of"
            " one; choose with --as adjacency-matrix, or name the ends of edges with --columns."
        )
    return "adjacency-matrix" if is_evident else None


def _after_a_count(table: Table, suggested: str | None) -> str | None:
    """The formats that start with the number of vertices alone."""
    first, *rows = (" ".join(row).replace(";", " ").split() for row in table.rows)
    if len(first) != 1 or not is_count(first[0]) or not rows:
        return None
    n, widths = int(first[0]), [len(row) for row in rows]
    are_numbers = all(is_number(cell) for row in rows[:3] for cell in row)
    if are_numbers and len(rows) > 1 and widths[:3] == list(range(n - 1, 0, -1)[: len(widths[:3])]):
        return "cp-lib"
    if len(rows) == min(n, len(rows)) > 2 and all(row[:1] == [str(len(row) - 1)] for row in rows):
        raise Unreadable("is in the LAD format, which is not read; save the graph as an edge list.")
    if widths[0] == 3 and all(map(is_count, rows[0][:2])):
        return "similarity"
    _, text = next(islice(table.document.lines(), n + 1, None), (0, ""))
    values = text.replace(";", " ").split()
    is_edge_list = n == 3 and set(widths) == {2}
    if n > 2 and len(values) == n - 1 and all(map(is_number, values)) and not is_edge_list:
        return "jena"
    return suggested if suggested == "jena" else None


def _adjacency_list(table: Table, suggested: str | None) -> str | None:
    if suggested == "metis" and starts_like_metis(table):
        return None
    widths = {len(filled(row)) for row in table.rows}
    if adjacency_list.has_colons(table):
        rows = [row for _, row in islice(adjacency_list.lists_of(table), len(table.rows))]
        is_arrow = all("->" in text for text in table.texts)
        if is_arrow and len(widths) == 1:
            return None
        neighbours = {cell for row in rows for cell in row[1:]}
        is_marked = all(map(is_count, column(rows, 0))) or bool(neighbours & {*column(rows, 0)})
    else:
        is_marked = any(text.startswith("GMT ") for _, text in table.comments)  # by networkx
        if is_marked and widths != {1} and not adjacency_list.is_closed(table, allows_loops=True):
            raise Unreadable(
                "is an adjacency list of networkx, but not every vertex has one row, as when labels"
                " hold spaces or the file is cut short; --as adjacency-list reads it as it is."
            )
    if not (is_marked or suggested == "adjacency-list"):
        if widths <= {2} or not all(row[0] for row in table.rows):
            return None
        could_be_edges = len({len(filled(row)) for row in table.rows[1:]}) == 1 and max(widths) < 5
        # A long edge list should not wait for this test; its reader warns of the same doubt.
        most_rows = _ROWS_TRIED_AS_LISTS if could_be_edges else None
        if not adjacency_list.is_closed(table, most_rows=most_rows):
            return None
        if could_be_edges and len(widths) == 1:
            raise Unreadable(
                "could be an adjacency list, or an edge list with more columns; choose with"
                " --as adjacency-list, or with --columns 1,2 or --columns 2,3."
            )
    if adjacency_list.states_degrees(table):
        raise Unreadable(
            "the second cell of each row could count the neighbours; take that column out, or"
            " choose --as adjacency-list if it is a neighbour."
        )
    return "adjacency-list"


def _counted(table: Table, suggested: str | None) -> str | None:
    counts = counts_of(table)
    body = [filled(row) for row in table.rows[counts.rows :]] if counts else []
    ends = [cell for row in body for cell in row[:2]]
    if (
        not counts
        or not body
        or {len(row) for row in body} - {2, 3}
        or not all(map(is_count, ends))
    ):
        return None
    first, highest = filled(table.rows[0]), max(map(int, ends))
    if len(first) == 3 and first[0] != first[1] and _is_size_of_rectangle(table, first, body):
        cause = "could be an edge, or the size of a matrix that is not square and so is no graph"
        raise Unreadable(
            f"{quoted(' '.join(first))} {cause}; --as edgelist takes it as an edge.", table.lines[0]
        )
    if highest > counts.n:
        return None
    if counts.m is None and table.count - 1 == counts.n > len({*ends}) and highest < counts.n:
        raise Unreadable(
            f"{counts.n} could count the vertices or the edges; choose with --as counted-edgelist"
            " or --as edgelist.",
            table.lines[0],
        )
    if all(len(row) != len(first) for row in body):
        is_metis = suggested == "metis" and len(first) > 1 and not _counts_the_rest(table, counts)
        return None if is_metis else "counted-edgelist"
    if len(first) == 3 and len(body) < 5 and first[0] != first[1] and int(first[2]) > 1:
        return None  # among a few weighted edges, the first may fit by chance
    if _counts_the_rest(table, counts) and not (
        suggested == "metis" and damaged_metis(table, suggested)
    ):
        raise Unreadable(
            f"{quoted(' '.join(first))} could be an edge, or count the vertices and edges;"
            " choose with --as edgelist or --as counted-edgelist.",
            table.lines[0],
        )
    return None


def _counts_the_rest(table: Table, counts: Counts) -> bool:
    edges, m = table.count - counts.rows, counts.m or 0
    return edges == m or (m > counts.n and edges in (2 * m, m / 2))


def _is_size_of_rectangle(table: Table, first: list[str], body: list[list[str]]) -> bool:
    height, width, entries = map(int, first)
    is_inside = all(0 < int(row[0]) <= height and 0 < int(row[1]) <= width for row in body)
    return is_inside and entries == table.count - 1 > 2


def _edge_list(table: Table, suggested: str | None) -> str:
    layout = layout_of(table)
    if not has_evidence(layout, table):
        if suggested not in (None, "edgelist"):
            return suggested
        if suggested is None:
            raise NotAGraph(
                "is in no known graph format; name one with --as, or if it is a table of edges,"
                " name their ends with --columns."
            )
    check_evidence(layout)
    return "edgelist"
