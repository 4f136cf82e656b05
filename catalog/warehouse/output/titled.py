"""Several tables as one text: under their titles for people, as one set of rows for programs."""

import json
from collections.abc import Sequence
from typing import NamedTuple

import pyarrow as pa

from boundbook.catalog.common.arrow import column
from boundbook.catalog.common.text import printable
from boundbook.catalog.warehouse.output import escape
from boundbook.catalog.warehouse.output.tables import csv_parts, render

NAME_COLUMN = "table"
"""In JSON and CSV, it says which table a row is from."""


class Titled(NamedTuple):
    name: str
    title: str
    rows: pa.Table


def render_titled(tables: Sequence[Titled], format: str) -> str:
    if format == "json":
        return _json(tables)
    if format == "csv":
        return _csv(tables)
    return "\n".join(_under_title(table, format) for table in tables)


def _under_title(table: Titled, format: str) -> str:
    title, body = " ".join(table.title.split()), render(table.rows, format)
    if format == "latex":
        caption = rf"\caption{{{escape.latex(title)}}}"
        return "\n".join([r"\begin{table}", r"\centering", caption, body + r"\end{table}", ""])
    if format == "markdown":
        return f"### {escape.markdown(title)}\n\n{body}"
    return f"{printable(title)} [{table.name}]\n\n{body}"


def _json(tables: Sequence[Titled]) -> str:
    lines = [
        json.dumps({NAME_COLUMN: table.name, **row})
        for table in tables
        for row in json.loads(render(table.rows, "json"))
    ]
    return "[\n" + ",\n".join(lines) + "\n]\n" if lines else "[]\n"


def _csv(tables: Sequence[Titled]) -> str:
    """The columns of all tables, each empty in the rows of those that lack it."""
    names = list(dict.fromkeys(name for table in tables for name in table.rows.column_names))
    lines: list[str] = []
    for name, _, rows in tables:
        cells = [rows[each] if each in rows.column_names else pa.nulls(len(rows)) for each in names]
        widened = pa.table([column(str, [name] * len(rows)), *cells], [NAME_COLUMN, *names])
        header, *body = csv_parts(widened)
        lines += body if lines else [header, *body]
    return "".join(lines)
