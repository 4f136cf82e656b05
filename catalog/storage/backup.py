"""A copy of a whole database as one SQLite file, made safely while others write."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from sqlalchemy import Connection, Table, delete, insert, select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.storage.sqlite_files import copy_sqlite


def back_up(database: Database, target: Path) -> None:
    """The file appears whole or not at all, and never takes another's place."""
    if any(Path(f"{target}{ending}").exists() for ending in ("", "-wal")):
        raise BoundbookError(f"{target}: is there already, and is kept; choose another name.")
    if not target.parent.is_dir():
        raise BoundbookError(f"{target}: the folder {target.parent} does not exist.")
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".boundbook-") as folder:
        draft = Path(folder, "draft.db")
        if database.is_sqlite:
            copy_sqlite(Path(str(database)), draft)
        else:
            with open_database(draft) as copy, database.read() as old, copy.write() as new:
                new.execute(delete(schema.ledger))
                copy_tables(old, new, schema.metadata.sorted_tables)
        draft.replace(target)


def copy_tables(source: Connection, target: Connection, tables: Iterable[Table]) -> None:
    for table in tables:
        found = source.execute(select(table).execution_options(yield_per=200))
        for rows in found.mappings().partitions():
            target.execute(insert(table), [dict(row) for row in rows])
