"""Warnings about an edge list that can be read as it stands, but may not mean that."""

import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from boundbook.catalog.formats.edgelist.column_names import default_ends, twin_ends
from boundbook.catalog.formats.edgelist.layout import Layout
from boundbook.catalog.formats.edgelist.other_readings import kind_of, rival_ends, simpler_ends
from boundbook.catalog.formats.parsing.reading import Unreadable, quoted
from boundbook.catalog.formats.parsing.table import (
    BLANKS,
    COMMENTS,
    column,
    filled,
    is_count,
    is_serial,
)
from boundbook.catalog.formats.parsing.values import is_number
from boundbook.solvers.graph import Graph

_WHOLE_IN_FLOATS = re.compile(r"\d{1,20}(\.\d{0,20})?(e\+?\d\d?)?", re.A)


class Outline(NamedTuple):
    """What only the whole file shows."""

    graph: Graph
    labels: list[str]
    rows: int
    first: list[int]  # the vertices of the first row
    is_first_repeated: bool
    has_distinct_firsts: bool  # no two rows start with the same vertex


def label_doubts(labels: list[str]) -> Iterator[str]:
    """Labels are kept as text, so a slip of the pen or a missing value makes a vertex."""
    words = [label for label in labels if not (label.isascii() and label.isdigit())]
    if not words:
        return
    first_spelled: dict[str, str] = {}
    for label in labels:
        if (other := first_spelled.setdefault(_plain(label), label)) != label:
            yield f"the labels {other!a} and {label!a} look alike, but are two vertices."
            return
    numbers = len(labels) - len(words)
    for word in words if numbers else ():
        if _plain(word).isdigit() and "e" in word.lower():
            yield f"the label {quoted(word)} among whole numbers is kept so, not as {_plain(word)}."
            return
        if word.lower() in ("nan", "na", "n/a", "null", "none") or len(words) < min(5, numbers / 2):
            yield f"the label {quoted(word)} among whole numbers is kept as a vertex."
            return


def comment_doubts(comment: tuple[int, bytes] | None, labels: list[str]) -> Iterator[str]:
    if comment is None or all(map(str.isdigit, labels)):
        return
    line, text = comment
    advice = "put a label that starts with # or % in double quotes, and a space after a comment's #"
    if text.rstrip().endswith(b"}") or any(label.startswith(tuple(COMMENTS)) for label in labels):
        raise Unreadable(f"could be a comment or an edge; {advice}.", line)
    yield f"line {line} was taken as a comment, though it could be an edge; {advice}."


def margin_doubts(layout: Layout, total_lines: list[int]) -> Iterator[str]:
    if any(any(title[1:]) for title in layout.titles) and layout.delimiter != BLANKS:
        yield "the lines above the header were taken as a title."
    for row in layout.units:
        if any(map(str.isalnum, "".join(row))):
            yield f"{layout.shown(row)} was taken as a row of units, not as an edge."
    for line in total_lines:
        yield f"line {line} was taken as a row of totals, not as an edge."


def header_doubts(layout: Layout, outline: Outline, has_comments: bool) -> Iterator[str]:
    """Whatever had to be guessed about the first row."""
    graph, labels, rows, first, *_ = outline
    if layout.header:
        is_label = any(layout.header[end] in labels for end in layout.ends)
        if not layout.is_named or (is_label and layout.header[0]):
            yield (
                f"{layout.shown(layout.header)} was taken as a header, not as an edge;"
                f" {layout.option_for(layout.ends)} confirms the columns of the ends."
            )
        return
    if graph.m < 2 and not default_ends(layout.sample[0]):
        return
    row, ends = layout.sample[0], [labels[vertex] for vertex in first]
    as_edge = f"{layout.shown(row)} was taken as an edge"
    is_alone = [graph.degrees[vertex] <= 1 for vertex in first]
    if default_ends(row):
        is_like_pandas = layout.delimiter != BLANKS or (is_alone[0] and graph.m > 3)
        if is_like_pandas and rows > 1 and not has_comments and not outline.is_first_repeated:
            yield (
                f"{as_edge}, but pandas writes such a header; --columns 0,1 takes it as the header,"
                " and --columns 1,2 as an edge."
            )
    elif all(map(is_count, ends)) and is_count(labels[-1]):
        if _could_count(outline, *map(int, ends)):
            yield (
                f"{as_edge}; if it counts the vertices and edges, edges are missing or extra."
                " Choose with --columns 1,2 or --as counted-edgelist."
            )
    elif (all(is_alone) and _stands_apart(ends, labels)) or _is_out_of_turn(layout, outline):
        yield (
            f"{as_edge}, not as a header; --columns {','.join(ends)} takes it as the header,"
            " and --columns 1,2 as an edge."
        )


def column_doubts(layout: Layout, outline: Outline) -> Iterator[str]:
    """Whatever had to be guessed about the columns of a table that does not name them."""
    rows = [filled(row) for row in layout.sample]
    if layout.is_named or not column(rows, 2):
        return
    taken = f"the ends were taken as {layout.option_for(layout.ends)} says"
    is_like_labels = kind_of(column(rows, 2)) == kind_of(layout.labels) == "whole"
    is_like_labels &= is_serial(column(rows, 0)) or bool({*column(rows, 2)} & {*layout.labels})
    is_like_labels &= not layout.header
    if is_like_labels and outline.has_distinct_firsts and all(map(_has_no_loop, rows)):
        yield (
            f"{taken}; if the first is an index, give --columns 2,3, and if the rows list"
            " neighbours, --as adjacency-list."
        )
    elif rival := rival_ends(layout) or simpler_ends(layout):
        yield f"{taken}; {layout.option_for(rival)} would fit too."


def zero_doubts(layout: Layout) -> Iterator[str]:
    """A matrix in long form lists the pairs that are no edges too."""
    if layout.weight_column is not None:
        values = column(layout.sample, layout.weight_column)
        if any(value.lower() == "false" or _is_zero(value) for value in values):
            yield "rows with the value 0 are edges too; --edge-above 0 leaves them out."


def _has_no_loop(row: list[str]) -> bool:
    """Whether its second and third cells could be the ends of an edge."""
    return len(row) > 2 and row[1] != row[2]


def _is_zero(text: str) -> bool:
    return is_number(text) and float(text.replace(",", ".")) == 0


def _plain(label: str) -> str:
    plain = unicodedata.normalize("NFKC", label).casefold()
    if not plain.isdigit() and _WHOLE_IN_FLOATS.fullmatch(plain):
        value = Decimal(plain)
        return str(int(value)) if value == int(value) else plain
    return plain.removesuffix(".0").removesuffix(".")


def _could_count(outline: Outline, n: int, m: int) -> bool:
    """Whether the first row is nearly a count: no later label is above n, and m is out of place."""
    graph, labels, rows, first, *_ = outline
    last_three = range(max(0, graph.n - 3), graph.n)
    later = [v for v in last_three if v not in first or graph.degrees[v] > 1]
    highest = int(labels[later[-1]]) if later else 0
    if m >= highest and n > m and n == rows - 1:  # the edges come first
        return True
    is_near = abs(m - (rows - 1)) <= rows // 8
    return n >= highest and (m > n + 1 or (is_near and rows > 7))


def _is_out_of_turn(layout: Layout, outline: Outline) -> bool:
    """Whether a row like `node1,node2` stands above one that would be sorted before it."""
    first, *rest = layout.sample
    return (
        bool(twin_ends(first))
        and not outline.is_first_repeated
        and column(rest, 0)[:1] < [first[0]]
    )


def _stands_apart(ends: list[str], labels: list[str]) -> bool:
    """Whether these are words, or else are built otherwise than the rest."""
    shapes = {re.sub(r"\d+", "0", label) for label in labels[:1000] if label not in ends}
    return not any(map(str.isdigit, "".join(ends))) or not any(
        re.sub(r"\d+", "0", end) in shapes for end in ends
    )
