"""Saving rows, or the whole warehouse, to a file."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pyarrow as pa

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.warehouse.definitions import PUBLIC_VIEWS
from boundbook.catalog.warehouse.engine import Warehouse
from boundbook.catalog.warehouse.output.tables import csv_parts, render
from boundbook.catalog.warehouse.snapshot.stored_tables import with_rows

_TEXT_FORMATS = {".json": "json", ".md": "markdown", ".tex": "latex", ".txt": "table"}
_SUFFIXES = [".csv", ".parquet", *_TEXT_FORMATS]


def save_rows(rows: pa.Table, file: Path) -> None:
    """The file's suffix chooses the format."""
    suffix = file.suffix.lower()
    if suffix not in _SUFFIXES:
        raise UsageError(f"{file}: end the name with one of {', '.join(_SUFFIXES)}.")
    with replacing(file) as draft:
        if suffix == ".parquet":
            import pyarrow.parquet

            pyarrow.parquet.write_table(rows.replace_schema_metadata(), draft)
            return
        parts = csv_parts(rows) if suffix == ".csv" else [render(rows, _TEXT_FORMATS[suffix])]
        with draft.open("w", encoding="utf-8", newline="") as stream:
            stream.writelines(parts)


def save_views(warehouse: Warehouse, view: str | None, file: Path) -> None:
    """One view, or all of them as the tables of a DuckDB file."""
    if view is not None and view not in PUBLIC_VIEWS:
        raise UsageError(unknown("view", view, PUBLIC_VIEWS))
    if file.suffix.lower() == ".duckdb":
        _save_duckdb(warehouse, [view] if view else PUBLIC_VIEWS, file)
    elif view is None:
        raise UsageError(
            f"{file}: only a .duckdb file holds every view; or name one, as in `runs`."
        )
    else:
        save_rows(warehouse.query(f"FROM {view}"), file)


def _save_duckdb(warehouse: Warehouse, views: list[str], file: Path) -> None:
    warehouse.prepare(" ".join(views))  # at once, so that all show the same moment
    try:
        with replacing(file) as draft, duckdb.connect(draft) as duck:
            for view in views:
                described = warehouse.query(f"DESCRIBE {view}").to_pylist()
                columns = (f'"{each["column_name"]}" {each["column_type"]}' for each in described)
                duck.execute(f"CREATE TABLE {view} ({', '.join(columns)})")
                with_rows(duck, f"INSERT INTO {view}", warehouse.query(f"FROM {view}"))
    except duckdb.IOException as error:
        raise BoundbookError(f"{file}: {error}") from None


@contextmanager
def replacing(file: Path) -> Iterator[Path]:
    """Where to write, so that the file appears whole or stays as it was."""
    if not file.parent.is_dir():
        raise BoundbookError(f"{file}: the folder {file.parent} does not exist.")
    if file.is_dir():
        raise BoundbookError(f"{file}: is a folder; name a file.")
    if file.is_file():
        with file.open("rb") as old:
            if old.read(15) == b"SQLite format 3":
                raise BoundbookError(f"{file}: is a database, and is kept; choose another name.")
    with tempfile.TemporaryDirectory(dir=file.parent, prefix=".boundbook-") as folder:
        draft = Path(folder, f"draft{file.suffix}")
        yield draft
        draft.replace(file)
