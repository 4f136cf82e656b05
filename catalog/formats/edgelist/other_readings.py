"""Signs that a table's edges are not in the columns that its layout has chosen."""

from collections.abc import Sequence

from boundbook.catalog.formats.edgelist import column_names
from boundbook.catalog.formats.edgelist.column_names import Ends
from boundbook.catalog.formats.edgelist.layout import Layout
from boundbook.catalog.formats.parsing.table import (
    Row,
    column,
    filled,
    is_count,
    is_serial,
)
from boundbook.catalog.formats.parsing.values import is_number


def kind_of(cells: Sequence[str]) -> str:
    """`whole`, `fraction` or `text`."""
    cells = [cell for cell in cells if cell != "NA"]
    if all(map(is_count, cells)):
        return "whole"
    if not all(map(is_number, cells)):
        return "text"
    return "whole" if all(float(c.replace(",", ".")).is_integer() for c in cells) else "fraction"


def shared_labels(rows: Sequence[Row], ends: Ends) -> set[str]:
    return {*column(rows, ends[0])} & {*column(rows, ends[1])}


def rival_ends(layout: Layout) -> Ends | None:
    """Two columns that share labels and make no loop, where the chosen ones share none."""
    rows = layout.sample
    if len(rows) < 3 or shared_labels(rows, layout.ends):
        return None
    for ends in ((1, 2), (0, 2), (2, 3), (1, 3)):
        pairs = [(row[ends[0]], row[ends[1]]) for row in rows if len(row) > ends[1]]
        is_named_otherwise = layout.header and any(
            column_names.is_about_edge(name) for name in layout.header[ends[1] : ends[1] + 1]
        )
        if shared_labels(rows, ends) and all(u != v for u, v in pairs) and not is_named_otherwise:
            return ends
    return None


def simpler_ends(layout: Layout) -> Ends | None:
    """Two columns that make a simple graph, where the chosen ones make loops or repeats."""

    def faults(ends: Ends) -> int:
        pairs = [(row[ends[0]], row[ends[1]]) for row in layout.sample if len(row) > ends[1]]
        return len(pairs) - len({(u, v) for u, v in pairs if u != v})

    for ends in ((1, 2), (0, 2)) if layout.ends == (0, 1) and faults(layout.ends) else ():
        fewer = min(len({*column(layout.sample, end)}) for end in ends)
        if not faults(ends) and 2 * len(shared_labels(layout.sample, ends)) >= fewer > 1:
            return ends
    return None


def could_be_lists(layout: Layout) -> bool:
    """Whether the rows are too long or uneven for edges, or list each other as neighbours do."""
    rows = [
        [cell.removesuffix(".0") for cell in filled(row) if cell != "NA"] for row in layout.sample
    ]
    start = layout.ends[0]
    if layout.width - start > 4 or (layout.width - start > 2 and len({*map(len, rows)}) > 1):
        return True
    arcs = {(row[0], cell) for row in rows for cell in row[1:]}
    return layout.width > 2 and len(rows) > 3 and all(u != v and (v, u) in arcs for u, v in arcs)


def starts_with_index(rows: Sequence[Row], kinds: list[str]) -> bool:
    """A weighted path numbers its rows too, and so does a tree whose weights are all alike."""
    firsts, seconds, thirds = (column(rows, place) for place in range(3))
    if len(rows) < 2 or kinds[1] != kinds[2] or len(thirds) < len(rows) or not is_serial(firsts):
        return False
    if kinds[1] == "text":
        return True
    is_path = seconds[:-1] == firsts[1:] and thirds[:-1] != seconds[1:]
    return len(rows) > 2 and not is_path and len({*thirds}) > 1


def starts_with_times(rows: Sequence[Row]) -> bool:
    """Whether the first column is on another scale than the next two, and is no star's centre."""
    firsts, others = column(rows, 0), column(rows, 1) + column(rows, 2)
    if not all(map(is_count, firsts + others)):
        return kind_of(firsts) == kind_of(column(rows, 2)) == "text"
    return len({*firsts}) > 1 and min(map(int, firsts)) > max(map(int, others))
