"""Rows as text: for a terminal, a program, a spreadsheet, a web page or a paper."""

import csv
import io
import itertools
import json
import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import asdict
from datetime import datetime
from decimal import Decimal
from typing import Any

import pyarrow as pa
from rich.cells import cell_len

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.common.text import printable
from boundbook.catalog.warehouse.output import escape
from boundbook.catalog.warehouse.output.latex import Column, Text, fitted_table
from boundbook.catalog.warehouse.output.layout import Layout

Cell = tuple[int, str]
"""A row's number and a column's name."""


def render(rows: pa.Table, format: str) -> str:
    """JSON and CSV have every column and digit. The other formats are for people to read."""
    if format not in _FORMATS:
        raise UsageError(unknown("format", format, _FORMATS))
    return _FORMATS[format](rows)


def with_brief(rows: pa.Table, columns: Sequence[str]) -> pa.Table:
    """Note the columns to show to people, where all would be too wide."""
    return _with_note(rows, b"brief", list(columns))


def with_best(rows: pa.Table, cells: Collection[Cell]) -> pa.Table:
    """Note the cells that Markdown and LaTeX set in bold."""
    return _with_note(rows, b"best", sorted(cells))


def with_layout(rows: pa.Table, layout: Layout) -> pa.Table:
    """In LaTeX, a table with a layout is also made to fit the page."""
    return _with_note(rows, b"layout", asdict(layout))


def layout_of(rows: pa.Table) -> Layout | None:
    return Layout(**noted) if (noted := _note(rows, b"layout")) else None


def brief_columns(rows: pa.Table) -> list[str]:
    names: list[str] = rows.column_names
    return [name for name in _note(rows, b"brief") if name in names] or names


def best_cells(rows: pa.Table) -> set[Cell]:
    return {(number, column) for number, column in _note(rows, b"best")}


def is_numeric(kind: pa.DataType) -> bool:
    """Whether a column of this type is set flush right."""
    tests = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal)
    return any(test(kind) for test in tests)


def _with_note(rows: pa.Table, key: bytes, value: object) -> pa.Table:
    return rows.replace_schema_metadata({**(rows.schema.metadata or {}), key: json.dumps(value)})


def _note(rows: pa.Table, key: bytes) -> Any:
    return json.loads((rows.schema.metadata or {}).get(key, "[]"))


def _values(rows: pa.Table) -> Iterator[tuple[Any, ...]]:
    for batch in rows.to_batches(10_000):
        try:
            columns = [column.to_pylist() for column in batch.columns]
        except OverflowError:
            raise BoundbookError("a date is too far off to print; cast it to VARCHAR.") from None
        yield from zip(*columns, strict=True)


def _plain(value: Any) -> Any:
    """The nearest thing that JSON can hold."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return value.isoformat() if isinstance(value, datetime) else str(value)


def _json(rows: pa.Table) -> str:
    names: list[str] = []
    for name in rows.column_names:
        while name in names:  # a join can give two columns one name
            name += "_"
        names.append(name)
    lines = [json.dumps(dict(zip(names, map(_plain, row), strict=True))) for row in _values(rows)]
    return "[\n" + ",\n".join(lines) + "\n]\n" if lines else "[]\n"


def _exact(value: Any) -> str:
    if type(value) in (int, float):
        return repr(value)
    value = _plain(value)
    if isinstance(value, str):
        return value
    return "" if value is None else json.dumps(value, ensure_ascii=False)


def csv_parts(rows: pa.Table) -> Iterator[str]:
    """Line by line, so that a large view is never one string."""
    line = io.StringIO()
    writer = csv.writer(line)  # with its own line end, it quotes a lone carriage return too
    for row in itertools.chain([rows.column_names], _values(rows)):
        writer.writerow([escape.spreadsheet(v) if isinstance(v, str) else _exact(v) for v in row])
        yield line.getvalue().removesuffix("\r\n") + "\n"
        line.seek(0)
        line.truncate()


def _csv(rows: pa.Table) -> str:
    return "".join(csv_parts(rows))


def readable(value: Any) -> str:
    """One value, with no more digits than a reader wants."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        if value and abs(value) < 0.001:
            return f"{value:.1e}"
        return f"{value:.3f}" if abs(value) < 100 else f"{value:.1f}"
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    return _exact(value)


def shown_columns(rows: pa.Table) -> list[Column]:
    """The columns for people, as plain text."""
    best, names, layout = best_cells(rows), brief_columns(rows), layout_of(rows)
    if names != rows.column_names:
        rows = rows.select(names)
    spell = _in_a_paper if layout and layout.groups else readable
    layout = layout or Layout()
    marks = {(row, column): mark for row, column, mark in layout.marks}
    texts = {(row, column): text for row, column, text in layout.texts}
    values = list(zip(*_values(rows), strict=True)) or [()] * len(names)
    return [
        Column(
            layout.groups.get(name, ""),
            layout.titles.get(name, name),
            [
                Text(texts.get(cell) or spell(value), cell in best, marks.get(cell, ""))
                for cell, value in zip(
                    ((row, name) for row in itertools.count()), own, strict=False
                )
            ],
            is_numeric(kind),
        )
        for name, kind, own in zip(names, rows.schema.types, values, strict=True)
    ]


def _in_a_paper(value: Any) -> str:
    if isinstance(value, float) and 0 < value < 0.005:
        return "<0.01"
    if isinstance(value, float):
        return f"{value:.2f}" if abs(value) < 100 else f"{value:.1f}"
    return "-" if value is None else readable(value)


def _cells(
    columns: Sequence[Column], safe: Callable[[str], str], bold: str = "{}"
) -> tuple[list[list[str]], list[bool]]:
    """The header and the rows as escaped text, and whether each column holds numbers."""

    def spelled(text: Text) -> str:
        return (bold if text.is_bold else "{}").format(safe(text.plain)) + safe(text.mark)

    lines = [[safe(column.title), *map(spelled, column.cells)] for column in columns]
    return list(map(list, zip(*lines, strict=True))), [column.is_numeric for column in columns]


def _aligned(lines: list[list[str]], numeric: list[bool]) -> list[list[str]]:
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]

    def padded(text: str, width: int, right: bool) -> str:
        padding = " " * (width - cell_len(text))
        return padding + text if right else text + padding

    return [list(map(padded, line, widths, numeric)) for line in lines]


def _table(rows: pa.Table) -> str:
    columns = shown_columns(rows)
    lines, numeric = _cells(columns, printable)
    groups = [
        list(g) for _, g in itertools.groupby(range(len(columns)), lambda i: columns[i].group)
    ]
    titles = [printable(columns[group[0]].group) for group in groups]
    for group, title in zip(groups, titles, strict=True):  # make room for a long title
        width = sum(max(cell_len(line[i]) for line in lines) + 2 for i in group) - 2
        first = max(cell_len(line[group[0]]) for line in lines) + max(0, cell_len(title) - width)
        lines[0][group[0]] = lines[0][group[0]].rjust(first) if title else lines[0][group[0]]
    header, *body = _aligned(lines, numeric)
    rule = ["-" * cell_len(title) for title in header]
    above = [
        title + " " * (cell_len("  ".join(header[i] for i in group)) - cell_len(title))
        for group, title in zip(groups, titles, strict=True)
    ]
    if (layout := layout_of(rows)) and layout.has_total:
        body.insert(-1, rule)
    every = [*[above] * any(titles), header, rule, *body]
    return "".join("  ".join(line).rstrip() + "\n" for line in every)


def _markdown(rows: pa.Table) -> str:
    columns = [c._replace(title=f"{c.group} {c.title}".lstrip()) for c in shown_columns(rows)]
    lines, numeric = _cells(columns, escape.markdown, "**{}**")
    header, *body = _aligned(lines, numeric)
    rule = [
        "-" * max(2, cell_len(title) - 1) + (":" if right else "-")
        for title, right in zip(header, numeric, strict=True)
    ]
    return "".join(f"| {' | '.join(line)} |\n" for line in [header, rule, *body])


def _latex(rows: pa.Table) -> str:
    if layout := layout_of(rows):
        return fitted_table(shown_columns(rows), layout.keys, layout.has_total)
    lines, numeric = _cells(shown_columns(rows), escape.latex, r"\textbf{{{}}}")
    header, *body = (" & ".join(line) + r" \\" for line in _aligned(lines, numeric))
    columns = "".join("r" if right else "l" for right in numeric)
    opening = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", header, r"\midrule"]
    return "\n".join([*opening, *body, r"\bottomrule", r"\end{tabular}", ""])


_FORMATS = {"table": _table, "json": _json, "csv": _csv, "markdown": _markdown, "latex": _latex}
