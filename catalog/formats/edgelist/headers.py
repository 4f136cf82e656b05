"""Working out an edge list's layout: where its header is, and which columns hold the ends."""

import re
from collections.abc import Iterator
from dataclasses import replace

from boundbook.catalog.formats.edgelist import column_names as names
from boundbook.catalog.formats.edgelist.column_names import Ends
from boundbook.catalog.formats.edgelist.layout import Layout
from boundbook.catalog.formats.edgelist.margins import without_margins
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.formats.parsing.table import (
    BLANKS,
    DELIMITERS,
    Row,
    Table,
    are_distinct,
    cells_of,
    column,
    filled,
    is_count,
    is_serial,
)
from boundbook.catalog.formats.parsing.values import is_number

_TITLE_LINES = 20
_LEAD_IN = re.compile(r"^([\w ]+:|[\w ]*\b(edges|links|arcs|columns|format|is|are))\s+", re.I)
_ARROW = re.compile("<?[-=]+>?|[→←↔–—]")


def layout_of(table: Table) -> Layout:
    """The layout for which there is most evidence; without any, the first two columns."""
    for layout in headed(table):
        if ends := _named_ends(layout, table):
            return without_margins(replace(layout, ends=ends, is_named=True), table)
    first = _under_row(table, 0, table.delimiter)
    if _is_header(first):
        layout = without_margins(first, table)
        if default := names.default_ends(layout.header):
            return replace(layout, ends=default[0], is_named=True)
        return replace(layout, ends=_remaining_ends(layout.header) or (0, 1))
    for layout in commented(table):
        ends = _named_ends(layout, table) or _remaining_ends(layout.header)
        if ends and (ends != (0, 1) or _named_ends(layout, table)):
            return without_margins(replace(layout, ends=ends, is_named=True), table)
    layout = without_margins(_without_header(table), table)
    middles = {row[1] if len(row) > 2 else "" for row in layout.sample}
    if all(map(_ARROW.fullmatch, middles)):
        return replace(layout, ends=(0, 2), is_named=True)
    return layout


def headed(table: Table) -> Iterator[Layout]:
    """Each way to take one of the first rows as the header."""
    for delimiter in dict.fromkeys([table.delimiter, *DELIMITERS]):
        for top, text in enumerate(table.texts[:_TITLE_LINES]):
            if (delimiter == BLANKS or delimiter in text) and (
                not top or text[0] == delimiter or re.search(r"[^\W\d]", text)
            ):
                yield _under_row(table, top, delimiter)


def commented(table: Table) -> Iterator[Layout]:
    """Each way to take a comment as the header. It must have a name for every column."""
    for line, text in reversed(table.comments[-_TITLE_LINES:]):
        for delimiter in dict.fromkeys([table.delimiter, "\t", ",", BLANKS]):
            header = cells_of(_LEAD_IN.sub("", text), delimiter)
            if len(header) == len(table.rows[0]) > 1:
                yield Layout(table.delimiter, table.rows, table.lines[0], header, line)


def _under_row(table: Table, top: int, delimiter: str) -> Layout:
    rows = table.rows
    if delimiter != table.delimiter:
        rows = [cells_of(text, delimiter) for text in table.texts]
    header, sample, line = rows[top], rows[top + 1 :], table.lines[top]
    if _lacks_index_name(header, sample, *table.texts[top : top + 2]):
        header = ["", *header]
    return Layout(delimiter, sample, line + 1, header, line, titles=rows[:top])


def _lacks_index_name(header: Row, rows: list[list[str]], text: str, next_text: str = "") -> bool:
    """R gives its row names no heading, and between blanks pandas's empty one cannot be seen."""
    if not rows or any(len(row) != len(header) + 1 for row in rows):
        return False
    index = column(rows, 0)
    if next_text.startswith('"') or (text[0].isspace() and not next_text[0].isspace()):
        return are_distinct(index)
    is_path = is_serial([*index[:1], *column(rows, 1)])
    return is_serial(index) and not is_path and any(row[-1] for row in rows)


def _named_ends(layout: Layout, table: Table) -> Ends | None:
    header = layout.header
    found = names.usual_ends(header) or ([] if header[0] else names.default_ends(header))
    if not found:
        unusual, twins = names.unusual_ends(header), []
        if not (layout.titles and any(layout.titles[-1][1:])):  # or the row above is an edge
            twins = names.twin_ends(header) or ([] if unusual else names.letter_ends(header))
            twins = [ends for ends in twins if _is_unlike_the_labels(layout, ends)]
        if unusual and twins and twins[0] != unusual[0]:
            options = " or ".join(map(layout.option_for, (unusual[0], twins[0])))
            cause = f"two pairs of columns could be the ends of edges; choose with {options}."
            raise Unreadable(cause, layout.header_line)
        found = unusual or twins
    if not found:
        return None
    if layout.titles and header[0]:
        labels = {label.lower() for label in replace(layout, ends=found[0]).labels}
        if labels & {header[end].lower() for end in found[0]}:
            return None
    # Names may be shared by several vertices, where ids are not.
    best = next((ends for ends in found if not names.is_caption(header[ends[0]])), found[0])
    return found[0] if best == found[0] or _tell_apart(layout, table, found[0], best) else best


def _is_unlike_the_labels(layout: Layout, ends: Ends) -> bool:
    """`node1,node2` or `u,v` is an edge where other vertices are called so too."""
    name = layout.header[ends[0]].lower()
    labels = [label.lower() for label in replace(layout, ends=ends).labels]
    if not labels or (layout.delimiter == BLANKS and len(layout.sample[0]) != layout.width):
        return False
    if names.is_index(layout.header[0]):
        return True
    if len(name) == 1:
        return not any(len(label) == 1 and label.isalpha() for label in labels)
    stem = name.partition("1")[0] if "1" in name else name[:-1]
    alike = re.escape(stem) + (r"\d" if len(stem) == 1 else "")
    return not any(re.match(alike, label) for label in labels)


def _tell_apart(layout: Layout, table: Table, captions: Ends, ids: Ends) -> bool:
    """Whether each vertex has exactly one caption, which no other has."""
    pairs = {
        (row[caption], row[vertex])
        for line, row in table.all_rows(layout.delimiter)
        for caption, vertex in zip(captions, ids, strict=True)
        if line >= layout.first_line and max(caption, vertex) < len(row)
    }
    return all(map(are_distinct, zip(*pairs, strict=True)))


def _is_header(layout: Layout) -> bool:
    """Whether the first row is unlike the rest, though it does not name the ends."""
    first, rest = layout.header, without_margins(layout).sample
    if len(first) < 2 or not rest:
        return False
    index = column(rest, 0) if len(first) > 2 and names.is_index(first[0]) else []
    if index and are_distinct(index) and (not first[0] or is_serial(index)):
        return True
    if names.default_ends(first):
        return not any(map(is_count, layout.labels))
    if any(map(is_number, first[:2])) or {*first[:2]} & {*layout.labels}:
        return False
    return all(map(names.describes_a_thing, first[:2])) or any(
        not is_number(name) and all(place < len(row) and _is_numeric(row[place]) for row in rest)
        for place, name in enumerate(first)
        if name
    )


def _is_numeric(cell: str) -> bool:
    return cell == "NA" or is_number(cell)


def _remaining_ends(header: Row) -> Ends | None:
    """The first two columns that are neither an index nor about the edge, as a weight is."""
    left = [
        place
        for place, name in enumerate(header)
        if not (names.is_index(name) or names.is_about_edge(name))
    ]
    return (left[0], left[1]) if len(left) > 1 else None


def _without_header(table: Table) -> Layout:
    layout = Layout(table.delimiter, table.rows, table.lines[0])
    first, rest = filled(table.rows[0]), replace(layout, sample=table.rows[1:])
    if rest.sample and len(first) < 3 and all(map(is_count, first)):
        are_names = not any(map(is_count, rest.labels))
        if len(first) == 1 or (are_names and int(first[1]) == table.count - 1):
            return replace(rest, first_line=table.lines[0] + 1, counts=first)
    return layout
