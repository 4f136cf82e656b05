"""A table of a page as LaTeX: the same columns, in the same order, with the same words."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from boundbook.catalog.warehouse.output.latex import Column, Text, fitted_table

_NAMING_A_ROW = {"graph", "name", "problem", "params", "group", "config", "run_id"}
_MOST_REPEATED = 3


class Shown(NamedTuple):
    name: str
    title: str
    cells: Sequence[str]
    is_numeric: bool


def as_latex(columns: Sequence[Shown]) -> str:
    """Where it is too wide and is split, each part starts with the columns that name a row."""
    naming = [column.name in _NAMING_A_ROW for column in columns[:_MOST_REPEATED]]
    printed = [
        Column("", plain(title), [Text(plain(c), "<strong>" in escape(c)) for c in cells], numeric)
        for _, title, cells, numeric in columns
    ]
    return fitted_table(printed, max(1, [*naming, False].index(False)), has_total=False)


def plain(content: str) -> str:
    """Without asides, and without what is struck out, which print would show as true."""
    if not isinstance(content, Markup):
        return content
    kept = re.sub("<s[ >].*?</s>", "–", re.sub("<small>.*?</small>", "", content, flags=re.DOTALL))
    return Markup(kept).striptags()
