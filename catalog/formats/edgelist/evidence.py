"""Whether a table is an edge list: its layout must account for every row and column."""

import re
from itertools import islice

from boundbook.catalog.formats.edgelist import column_names
from boundbook.catalog.formats.edgelist.layout import Layout
from boundbook.catalog.formats.edgelist.other_readings import (
    could_be_lists,
    kind_of,
    rival_ends,
    shared_labels,
    starts_with_index,
    starts_with_times,
)
from boundbook.catalog.formats.parsing.reading import Unreadable, quoted
from boundbook.catalog.formats.parsing.table import (
    Table,
    are_distinct,
    column,
    filled,
    is_count,
    is_serial,
)
from boundbook.catalog.formats.parsing.values import is_number

_ROWS_SEARCHED = 1_000_000
_CHOOSE = "name the columns of the ends with --columns, or take the first two with --as edgelist."


def has_evidence(layout: Layout, table: Table) -> bool:
    """Whether the content alone speaks for edges: named ends, numbered ones, or ends that recur."""
    rows = layout.sample
    if layout.is_named:
        return True
    if layout.width < 2 or len(rows[0]) < 2:
        return False
    if all(kind_of(column(rows, end)) == "whole" for end in layout.ends):
        return layout.width < 5 or bool(layout.header)
    # A row that is damaged or cut short should be refused, not make the whole pass for prose.
    if 5 * sum(len(row) != layout.width for row in rows[:-1]) > len(rows) or layout.width > 4:
        return False
    shapes = {re.sub(r"\d+|^[^\W\d]$", "0", label) for label in layout.labels}  # as v1, v2 or a, b
    if shared_labels(rows, layout.ends) or (len(shapes) == 1 and "0" in shapes.pop()):
        return True
    if all(kind_of(column(rows, place)) == "whole" for place in range(1, layout.width)):
        ends = layout.ends[: 1 if layout.width == 2 else 2]  # or it lists a number for each name
    else:
        ends = layout.ends
    seen: set[str] = set()
    for _, row in islice(table.all_rows(layout.delimiter), _ROWS_SEARCHED):
        labels = {row[end] for end in ends if end < len(row)}
        if labels & seen:
            return True
        seen |= labels
    return False


def check_evidence(layout: Layout) -> None:
    """Refuse a table that has another reading as good as this one."""
    _check_cells(layout)
    _check_top(layout)
    if layout.header and column_names.are_defaults(layout.header) and could_be_lists(layout):
        raise Unreadable(
            f"{layout.shown(layout.header)} could head edges, or lists of neighbours; choose with"
            f" {layout.option_for(layout.ends)}, or take it out and give --as adjacency-list.",
            layout.header_line,
        )
    if layout.is_named:
        return
    if len(layout.sample) > 2 and {*layout.labels} <= {"0", "1"}:
        raise Unreadable(
            "has only 0 and 1 in its first columns, as a matrix does, but is not square, so it is"
            " no adjacency matrix; it may be cut short.",
            layout.first_line,
        )
    (_check_under_header if layout.header else _check_without_header)(layout)


def _check_cells(layout: Layout) -> None:
    """An end is one label: neither a piece of one, nor a list of them."""
    firsts, seconds = (column(layout.sample, end) for end in layout.ends)
    cut = [
        cell
        for cell in firsts
        if len(re.findall(r"[(\[{]", cell)) > len(re.findall(r"[)\]}]", cell))
    ]
    if 2 * len(cut) > len(firsts) or (cut and firsts[0].startswith("[[")):
        raise Unreadable(
            f"{quoted(cut[0])} opens a bracket that the separator cuts off, as in a tuple; leave"
            " out the brackets around an edge, and put a label with the separator in quotes.",
            layout.first_line,
        )
    lists = [cell for cell in seconds if _is_list(cell, {*firsts})] if are_distinct(firsts) else []
    if lists and 4 * len(lists) >= len(seconds):
        raise Unreadable(
            f"the cell {quoted(lists[0])} seems to list several neighbours; give each a row or a"
            " cell of its own, or choose --as edgelist if it is one label."
        )


def _check_top(layout: Layout) -> None:
    """Words in the first rows only, above whole numbers, are what is left of some header."""
    is_numbered = [
        all(is_number(row[end]) or row[end] == "NA" for end in layout.ends if end < len(row))
        for row in layout.sample
    ]
    top = is_numbered.index(True) if True in is_numbered else 0
    if (
        0 < top < 4
        and len(is_numbered) >= top + 3
        and all(is_numbered[top:])
        and not layout.is_named
    ):
        shown = layout.shown(layout.sample[0])
        raise Unreadable(
            f"{shown} is neither an edge nor a known header; {_CHOOSE}", layout.first_line
        )


def _is_list(cell: str, firsts: set[str]) -> bool:
    if cell in firsts:
        return False
    if cell[0] in "[{" and not any(first[0] in "[{" for first in firsts):
        return True
    parts = re.split(r"\s*[,;|]\s*|\s+", cell)
    is_numbered = all(map(is_count, [*firsts, *parts]))
    return len(parts) > 1 and (is_numbered or any(part in firsts for part in parts))


def _check_under_header(layout: Layout) -> None:
    header, rows = filled(layout.header), layout.sample
    firsts, seconds = (column(rows, end) for end in layout.ends)
    first, second = (layout.header[end] for end in layout.ends)
    unexplained = [
        name
        for name in header
        if not (column_names.is_index(name) or column_names.is_about_edge(name))
    ]
    are_numbers = kind_of(layout.labels) == "whole"
    is_about_rows = are_distinct(firsts) and (
        (layout.ends != (0, 1) and not shared_labels(rows, layout.ends))
        or (len(unexplained) > 2 and is_serial(firsts) and re.search("(?i)id$|^n[or]?$", first))
    )
    is_rivalled = rival_ends(layout) and (layout.ends != (0, 1) or starts_with_times(rows))
    if (
        kind_of(firsts) != kind_of(seconds)
        or kind_of(firsts) == "fraction"
        or len(unexplained) > (3 if layout.ends == (0, 1) else 2)
        or re.match("(?i)id$|instance|weight", second if are_numbers else first)
        or is_about_rows
        or (not layout.header[0] and layout.ends[0] == 0)
        or (not layout.header[0] and kind_of(column(rows, 0)) == "text" and are_numbers)
        or is_rivalled
    ):
        cause = f"{layout.shown(header)} names no columns source and target; {_CHOOSE}"
        raise Unreadable(cause, layout.header_line)


def _check_without_header(layout: Layout) -> None:
    rows, line = layout.sample, layout.first_line
    first = filled(rows[0])
    kinds = [kind_of(column(rows, place)) for place in range(len(first))]
    if len(kinds) < 2:
        return  # the reader says what the row lacks
    rival = rival_ends(layout) if len(kinds) > 2 else None
    if len(kinds) > 2 and starts_with_index(rows, kinds):
        rival = 1, 2
    elif rival and kinds[0] == kinds[1] and not starts_with_times(rows):
        rival = None  # a weighted star looks so too, and gets a warning
    if rival:
        raise Unreadable(
            f"the ends of {layout.shown(first)} could be in more than one pair of columns; choose"
            f" with --columns 1,2 or {layout.option_for(rival)}, or with --as adjacency-list.",
            line,
        )
    extras = [cell for cell in first[2:] if cell and cell != "NA" and not cell.startswith("{")]
    is_explained = kinds[:2] == ["whole"] * 2 or all(map(is_number, extras))
    if (
        len(first) > 4
        or not is_explained
        or (len(kinds) > 2 and kinds[0] != kinds[1] and "fraction" in kinds[:2])
    ):
        raise Unreadable(
            f"{layout.shown(first)} is neither an edge nor a known header; {_CHOOSE}", line
        )
