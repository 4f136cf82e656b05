"""The table of a paper, as `boundbook compare --layout instances` prints it."""

from collections.abc import Callable, Sequence
from itertools import groupby
from operator import attrgetter

import pyarrow as pa
import streamlit as st
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import literature
from boundbook.catalog.warehouse.compare import Comparison
from boundbook.catalog.warehouse.compare.paper_table import COLUMNS, LEGEND
from boundbook.catalog.warehouse.output.latex import Column, Text
from boundbook.catalog.warehouse.output.tables import csv_parts, render, shown_columns
from boundbook.dashboard.downloads import offer
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import filters, table, text

_ROWS_ON_A_PAGE = 100


def show(
    comparison: Comparison,
    experiment: str | None,
    make: Callable[[tuple[str, ...], tuple[str, ...]], pa.Table],
) -> None:
    """`make` gives the table for some columns and some published methods."""
    count = len(comparison.cells) // len(comparison.configs)
    if count > table.MOST_LATEX_ROWS:
        text.remark(
            f"These are {count:,} instances, and this table is made for {table.MOST_LATEX_ROWS:,}"
            " at most. Choose fewer, or use boundbook compare --layout instances."
        )
        return
    with st.container(horizontal=True):
        chosen = filters.several("Columns", "column", COLUMNS, "automatic")
        methods = literature.methods(live(), comparison.problem)
        published = filters.several("Published methods", "published", methods, "none")
    rows = make(tuple(chosen), tuple(published))
    columns = shown_columns(rows)
    start, pager = table.paged("paper", count, _ROWS_ON_A_PAGE)
    # The table has the instances in the order of the cells, and then the total.
    ids = comparison.cells["instance_id"].unique().to_pylist()
    config_ids = comparison.config_ids

    def cell(row: int, column: Column) -> Markup:
        content: str = _spelled(column.cells[row])
        if row < count and (column is columns[0] or column.group in config_ids):
            query = {"experiment": experiment, "config_id": config_ids.get(column.group)}
            content = text.link(content, "runs", instance=ids[row], **query)
        return table.cell("td", content, column.is_numeric)

    shown = [*range(start, min(start + _ROWS_ON_A_PAGE, count)), count]
    lines = (table.line(cell(row, column) for column in columns) for row in shown)
    links = offer("paper", csv=lambda: csv_parts(rows), tex=lambda: render(rows, "latex"))
    table.section("paper", text.bar(None, pager, links), _head(columns), lines)
    text.remark(LEGEND)


def _head(columns: Sequence[Column]) -> Markup:
    title = Markup('<th class="bb-group" colspan="{}">{}</th>')
    groups = groupby(columns, attrgetter("group"))
    above = table.line(title.format(len(list(members)), name) for name, members in groups)
    return above + table.line(table.cell("th", c.title, c.is_numeric) for c in columns)


def _spelled(value: Text) -> Markup:
    form = Markup("<strong>{}</strong>{}" if value.is_bold else "{}{}")
    return form.format(value.plain, value.mark)
