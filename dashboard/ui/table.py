"""A table: a page of rows that link to their details, sortable and downloadable as a whole.

It is plain HTML, since Streamlit's grid sorts and downloads only the rows that it was sent.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import Listing
from boundbook.catalog.warehouse.output.tables import csv_parts, is_numeric
from boundbook.dashboard.downloads import offer
from boundbook.dashboard.ui import filters, text
from boundbook.dashboard.ui.latex import Shown, as_latex, plain
from boundbook.dashboard.ui.sorting import Held

Row = Mapping[str, Any]

MOST_LATEX_ROWS = 2000
_LONGEST_LINE = 32
"""Characters. A longer cell is wrapped."""


@dataclass(frozen=True)
class Column:
    name: str
    title: str | None = None
    cell: Callable[[Row], object] | None = None
    """What to show in place of the bare value. A column of empty texts is left out."""


def table(
    key: str,
    rows: Listing | pa.Table,
    columns: Sequence[Column | str],
    *,
    title: str | None = None,
    size: int = 100,
    download: Callable[[], pa.Table] | None = None,
) -> None:
    """`key` names the table in the URL and its files. `download` gives the CSV's rows."""
    source = rows if isinstance(rows, Listing) else Held(rows)
    given = [Column(column) if isinstance(column, str) else column for column in columns]
    order = filters.asked(f"{key}_sort") or ""
    sort, descending = order.removeprefix("-"), order.startswith("-")
    count = source.count()
    start, pager = paged(key, count, size)
    if not count:
        section(key, text.bar(title, pager))
        return

    def whole() -> pa.Table:
        return source.whole(sort, descending)

    def latex() -> str:
        shown = _shown(whole(), given)
        return as_latex([column for column in shown if any(map(plain, column.cells))])

    files = {"tex": latex} if count <= MOST_LATEX_ROWS else {}
    links = offer(key, csv=lambda: csv_parts((download or whole)()), **files)
    shown = _shown(source.part(start, size, sort, descending), given)
    head = line(cell("th", _sorting_link(key, each, order), each.is_numeric) for each in shown)
    cells = ([cell("td", content, each.is_numeric) for content in each.cells] for each in shown)
    section(key, text.bar(title, pager, links), head, map(line, zip(*cells, strict=True)))


def facts(key: str, title: str, values: Mapping[str, object]) -> None:
    """Names beside their values, less those that have none."""
    known = {name: value for name, value in values.items() if value not in (None, "")}
    if not known:
        return
    spelled = [text.spell(value) for value in known.values()]
    columns = [Shown("name", "name", list(known), False), Shown("value", "value", spelled, False)]

    def as_rows() -> pa.Table:
        bare = [plain(v) if isinstance(v, str) else str(v) for v in known.values()]
        return pa.table({"name": list(known), "value": bare})

    links = offer(key, csv=lambda: csv_parts(as_rows()), tex=lambda: as_latex(columns))
    pair = Markup('<tr class="bb-fact"><td>{}</td><td>{}</td></tr>')
    section(key, text.bar(title, links), lines=map(pair.format, known, spelled))


def section(key: str, bar: Markup, head: str = "", lines: Iterable[Markup] = ()) -> None:
    grid = Markup(
        '<div class="bb-scroll">'
        '<table class="bb-table"><thead>{}</thead><tbody>{}</tbody></table>'
        "</div>"
    )
    body = Markup().join(lines)
    block = Markup('<section data-table="{}">{}{}</section>')
    text.show(block.format(key, bar, body and grid.format(head, body)))


def line(cells: Iterable[Markup]) -> Markup:
    return Markup("<tr>{}</tr>").format(Markup().join(cells))


def cell(tag: str, content: str, is_number: bool) -> Markup:
    is_long = len(content) > _LONGEST_LINE and len(plain(content)) > _LONGEST_LINE
    kind = "bb-number" if is_number else "bb-long" if is_long else ""
    return Markup('<{0} class="{1}">{2}</{0}>').format(tag, kind, content)


def paged(key: str, count: int, size: int) -> tuple[int, Markup]:
    """The first row of the page that is asked for, and the line that leads to the others."""
    key = f"{key}_{filters.PAGE}"
    try:
        page = max(1, min(int(filters.asked(key) or 1), -(-count // size)))
    except ValueError:
        page = 1
    start = (page - 1) * size
    parts: list[str] = [f"{count:,} rows" if count != 1 else "1 row"]
    if count > size:
        parts = [f"{start + 1:,}–{min(start + size, count):,} of {count:,} rows"]
    if page > 1:
        parts.append(filters.link_here("previous", {key: str(page - 1)}))
    if start + size < count:
        parts.append(filters.link_here("next", {key: str(page + 1)}))
    return start, Markup('<p class="bb-remark bb-pager">{}</p>').format(Markup(" · ").join(parts))


def _shown(rows: pa.Table, columns: Sequence[Column]) -> list[Shown]:
    numbers = {field.name for field in rows.schema if is_numeric(field.type)}
    records = rows.to_pylist()
    filled = [
        Shown(
            column.name,
            column.title or column.name.replace("_", " "),
            [text.spell(column.cell(row) if column.cell else row[column.name]) for row in records],
            column.name in numbers,
        )
        for column in columns
    ]
    return [column for column in filled if any(column.cells)]


def _sorting_link(key: str, column: Shown, order: str) -> Markup:
    arrow = {column.name: " ▴", f"-{column.name}": " ▾"}.get(order, "")
    following = f"-{column.name}" if order == column.name else column.name
    changes = {f"{key}_sort": following, f"{key}_{filters.PAGE}": None}
    return filters.link_here(column.title + arrow, changes)
