"""A table: a page of rows that link to their details, sortable and downloadable as a whole.

It is plain HTML, since Streamlit's grid sorts and downloads only the rows that it was sent.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import Listing
from boundbook.catalog.warehouse.output.tables import csv_parts, is_numeric, render
from boundbook.dashboard.downloads import Content, offer
from boundbook.dashboard.ui import filters, text

Row = Mapping[str, Any]

_MOST_LATEX_ROWS = 2000


@dataclass(frozen=True)
class Column:
    name: str
    title: str | None = None
    cell: Callable[[Row], object] | None = None
    """What to show in place of the bare value. A column of empty texts is left out."""


@dataclass(frozen=True)
class _Held:
    """Rows in memory, which answer as a `Listing` does."""

    rows: pa.Table

    def count(self) -> int:
        return len(self.rows)

    def part(self, start: int, size: int, sort: str | None, descending: bool) -> pa.Table:
        return self.whole(sort, descending).slice(start, size)

    def whole(self, sort: str | None, descending: bool) -> pa.Table:
        if sort not in self.rows.column_names or pa.types.is_nested(self.rows[sort].type):
            return self.rows
        keys = {"value": self.rows[sort]}
        if sort == "params":  # p=2 before p=10
            keys = {"length": pc.utf8_length(keys["value"]), **keys}
        order = [(key, "descending" if descending else "ascending") for key in keys]
        return self.rows.take(pc.sort_indices(pa.table(keys), order))


def table(
    key: str,
    rows: Listing | pa.Table,
    columns: Sequence[Column | str],
    *,
    title: str | None = None,
    size: int = 100,
    download: Callable[[], pa.Table] | None = None,
) -> None:
    """`key` names the table in the URL and its files. `download` gives rows beyond those shown."""
    source = rows if isinstance(rows, Listing) else _Held(rows)
    shown = [Column(column) if isinstance(column, str) else column for column in columns]
    order = filters.asked(f"{key}_sort") or ""
    sort, descending = order.removeprefix("-"), order.startswith("-")
    count = source.count()
    page = _page_number(key, last=max(1, -(-count // size)))

    extras, grid = [_pager(key, page, size, count)], Markup()
    if count:
        extras.append(_downloads(key, download or (lambda: source.whole(sort, descending)), count))
        grid = _html(key, source.part((page - 1) * size, size, sort, descending), shown, order)
    text.show(_BLOCK.format(key, text.bar(title, *extras), grid))


def facts(key: str, title: str, values: Mapping[str, object]) -> None:
    """Names beside their values, less those that have none."""
    known = {name: value for name, value in values.items() if value not in (None, "")}
    if not known:
        return

    def as_rows() -> pa.Table:
        bare = [v.striptags() if isinstance(v, Markup) else str(v) for v in known.values()]
        return pa.table({"name": list(known), "value": bare})

    line = Markup("<tr><td>{}</td><td>{}</td></tr>")
    lines = Markup().join(line.format(name, text.spell(value)) for name, value in known.items())
    bar = text.bar(title, _downloads(key, as_rows, len(known)))
    text.show(_BLOCK.format(key, bar, _FRAME.format("bb-facts", "", lines)))


_BLOCK = Markup('<section data-table="{}">{}{}</section>')
_FRAME = Markup(
    '<div class="bb-scroll">'
    '<table class="bb-table {}"><thead>{}</thead><tbody>{}</tbody></table>'
    "</div>"
)


def _html(key: str, rows: pa.Table, columns: Sequence[Column], order: str) -> Markup:
    numbers = {field.name for field in rows.schema if is_numeric(field.type)}

    def cell(tag: str, column: Column, content: object) -> Markup:
        kind = "bb-number" if column.name in numbers else ""
        return Markup('<{0} class="{1}">{2}</{0}>').format(tag, kind, content)

    def header(column: Column) -> Markup:
        arrow = {column.name: " ▴", f"-{column.name}": " ▾"}.get(order, "")
        title = (column.title or column.name.replace("_", " ")) + arrow
        following = f"-{column.name}" if order == column.name else column.name
        changes = {f"{key}_sort": following, f"{key}_{filters.PAGE}": None}
        return cell("th", column, filters.link_here(title, changes))

    records = rows.to_pylist()
    filled = []
    for column in columns:
        texts = [
            text.spell(column.cell(row) if column.cell else row[column.name]) for row in records
        ]
        if any(texts):
            filled.append([header(column), *(cell("td", column, each) for each in texts)])
    head, *body = (
        Markup("<tr>{}</tr>").format(Markup().join(line)) for line in zip(*filled, strict=True)
    )
    return _FRAME.format("", head, Markup().join(body))


def _page_number(key: str, last: int) -> int:
    try:
        return min(max(1, int(filters.asked(f"{key}_{filters.PAGE}") or 1)), last)
    except ValueError:
        return 1


def _pager(key: str, page: int, size: int, count: int) -> Markup:
    parts: list[str] = [f"{count:,} rows" if count != 1 else "1 row"]
    if count > size:
        parts = [f"{(page - 1) * size + 1:,}–{min(page * size, count):,} of {count:,} rows"]
    if page > 1:
        parts.append(filters.link_here("previous", {f"{key}_{filters.PAGE}": str(page - 1)}))
    if page * size < count:
        parts.append(filters.link_here("next", {f"{key}_{filters.PAGE}": str(page + 1)}))
    return Markup('<p class="bb-remark bb-pager">{}</p>').format(Markup(" · ").join(parts))


def _downloads(key: str, rows: Callable[[], pa.Table], count: int) -> Markup:
    formats: dict[str, Content] = {"csv": lambda: csv_parts(rows())}
    if count <= _MOST_LATEX_ROWS:
        formats["tex"] = lambda: render(rows(), "latex")
    return offer(key, **formats)
