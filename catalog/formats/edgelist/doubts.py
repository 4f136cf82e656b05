"""Warnings about an edge list that can be read as it stands, but may not mean that."""

import unicodedata
from collections.abc import Iterator

from boundbook.catalog.formats.edgelist.layout import BLANKS, COMMENTS, Layout
from boundbook.catalog.formats.parsing.reading import Unreadable, quoted
from boundbook.catalog.formats.parsing.values import is_number
from boundbook.solvers.graph import Graph


def label_doubts(labels: list[str]) -> Iterator[str]:
    """Labels are kept as text, so a slip of the pen or a missing value makes a vertex."""
    words = [label for label in labels if not (label.isascii() and label.isdigit())]
    if not words:
        return
    first_spelled: dict[str, str] = {}
    for label in labels:
        plain = unicodedata.normalize("NFKC", label).casefold().removesuffix(".0")
        if (other := first_spelled.setdefault(plain, label)) != label:
            yield f"the labels {other!a} and {label!a} look alike, but are two vertices."
            return
    for word in words if len(words) < len(labels) else ():
        if word.lower() in ("nan", "na", "n/a", "null", "none") or (
            is_number(word) and "e" in word.lower()
        ):
            yield f"the label {quoted(word)} among whole numbers is kept as a vertex."
            return


def comment_doubts(line: int | None, labels: list[str]) -> Iterator[str]:
    if line is None or all(map(str.isdigit, labels)):
        return
    advice = "put a label that starts with # or % in double quotes, and a space after a comment's #"
    if any(label.startswith(tuple(COMMENTS)) for label in labels):
        raise Unreadable(f"could be a comment or an edge; {advice}.", line)
    yield f"line {line} was taken as a comment, though it could be an edge; {advice}."


def header_doubts(
    layout: Layout, graph: Graph, labels: list[str], first: list[int]
) -> Iterator[str]:
    """Whatever had to be guessed about the top of the file."""
    advice = "name the columns source and target to be sure"
    if any(any(title[1:]) for title in layout.titles) and layout.delimiter != BLANKS:
        yield "the lines above the header were taken as a title."
    if layout.header:
        shown = quoted(layout.delimiter.join(layout.header))
        if not layout.is_named or any(layout.header[end] in labels for end in layout.ends):
            yield f"{shown} was taken as a header, not as an edge; {advice}."
        return
    ends = [labels[vertex] for vertex in first]
    shown = quoted(layout.delimiter.join(layout.sample[0]))
    if graph.m < 2 or graph.degrees[first[1]] > 1:
        return
    if all(end.isascii() and end.isdigit() and len(end) < 19 for end in ends):
        if first == [graph.n - 2, graph.n - 1] and int(ends[1]) > max(int(ends[0]) + 1, graph.m):
            yield f"{shown} was taken as an edge; if it is a header, edges are missing."
    elif graph.degrees[first[0]] == 1 and not any(map(str.isdigit, "".join(ends))):
        yield f"{shown} was taken as an edge, not as a header; {advice}."
