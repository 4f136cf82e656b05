"""Rows at the edges of a table that are no edges: units below the header, and totals at the end."""

import re
from collections.abc import Sequence
from dataclasses import replace

from boundbook.catalog.formats.edgelist.layout import Layout
from boundbook.catalog.formats.parsing.table import Row, Table, column, is_count
from boundbook.catalog.formats.parsing.values import is_number

TOTAL = re.compile(
    r"((grand|sub) ?)?(totals?|totale|sum|summe|soma|suma|gesamt|count|mean|average|all)\b.{0,20}",
    re.I,
)
_UNIT = re.compile(
    r"[-–:=+ ]*|[(\[<].*[)\]>]|id|name|node|label|text|str(ing)?|int(eger|\d+)?|chr|object", re.I
)
_MISSING = re.compile("na|nan|n/a|null|none", re.I)


def without_margins(layout: Layout, table: Table | None = None) -> Layout:
    """Without `table`, only the sample is trimmed."""
    while len(layout.sample) > 1 and is_total(layout.sample[-1], layout):
        layout = replace(layout, sample=layout.sample[:-1])
    sample = layout.sample
    if layout.header and sample[1:] and (_is_units(layout) or _starts_with_total(layout)):
        start = layout.first_line
        line = next(line for line in table.lines if line >= start) + 1 if table else start
        return replace(layout, sample=layout.sample[1:], units=sample[:1], first_line=line)
    return layout


def is_total(row: Row, layout: Layout) -> bool:
    """Whether an outer row starts with a word like `Total`, and joins no known vertex by name."""
    word = next((cell for cell in row if cell), "")
    ends = [row[end] for end in layout.ends if end < len(row) and row[end] not in ("", word)]
    if not word or is_number(word) or _MISSING.fullmatch(word):
        return False
    others = [each for each in layout.sample if list(each) != list(row)]
    edges = [each for each in others if not TOTAL.fullmatch(next(filter(None, each), ""))]
    known = {cell for each in edges for cell in each}
    if not edges or word in known:
        return False
    if not TOTAL.fullmatch(word):  # in any language, it is the only word among numbers
        is_end = (
            row.index(word) == layout.ends[0]
            and len(row) > 1
            and len(word) > 4
            and word.rstrip(":").isalpha()
        )
        return (
            is_end and len(edges) > 2 and all(map(is_count, replace(layout, sample=edges).labels))
        )
    is_plain = re.fullmatch(r"(?i)(grand )?(totals?|sum|mean|average):?", word) is not None
    return row.index(word) not in layout.ends or all(
        is_number(end) or (is_plain and end not in known) for end in ends
    )


def _starts_with_total(layout: Layout) -> bool:
    return any(map(TOTAL.fullmatch, layout.sample[0])) and is_total(layout.sample[0], layout)


def _is_units(layout: Layout) -> bool:
    first, *rest = layout.sample
    ends = [first[end] if end < len(first) else "" for end in layout.ends]
    labels = replace(layout, sample=rest).labels
    if not labels or {*ends} & {*labels} or any(map(is_number, ends)):
        return False
    if all(map(_UNIT.fullmatch, ends)) and not any(map(_UNIT.fullmatch, labels)):
        return True
    return any(
        _is_word_above_numbers(cell, column(rest, place)) for place, cell in enumerate(first)
    )


def _is_word_above_numbers(cell: str, below: Sequence[str]) -> bool:
    is_word = bool(cell) and not is_number(cell) and not _MISSING.fullmatch(cell)
    return is_word and len(below) > 1 and all(map(is_number, below))
