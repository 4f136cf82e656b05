"""Creating a database, and upgrading one from an older revision of the schema.

Alembic takes over a second to import, so it is loaded only to upgrade.
"""

import logging
import secrets
import sqlite3
import time
from contextlib import closing
from pathlib import Path

from sqlalchemy import Column, Connection, MetaData, String, Table, insert, inspect, select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.sqlite_files import copy_sqlite

MIGRATIONS = Path(__file__).parents[2] / "migrations"

_version = Table("alembic_version", MetaData(), Column("version_num", String(32), primary_key=True))
_log = logging.getLogger("boundbook")


def known_revisions() -> list[str]:
    """Oldest first. A revision's file is named after it: `0001_first_tables.py`."""
    return sorted(file.name.partition("_")[0] for file in MIGRATIONS.glob("versions/[0-9]*.py"))


def bring_up_to_date(database: Database, back_up: bool = True) -> None:
    if database.read_only and database.is_missing:
        raise BoundbookError(f"{database}: no such database.")
    with database.read() as connection:
        revision = stored_revision(database, connection)
    if revision == known_revisions()[-1]:
        return
    if database.read_only:
        state = "is empty" if revision is None else "was written by an older boundbook"
        raise BoundbookError(f"{database}: {state}; run `boundbook upgrade` on it first.")
    if revision is None:
        _create(database)
    else:
        _upgrade(database, back_up)


def stored_revision(database: Database, connection: Connection) -> str | None:
    """None for an empty database. One that this program cannot read is refused."""
    tables = set(inspect(connection).get_table_names())
    if not tables:
        return None
    revision: str | None = None
    if {_version.name, schema.ledger.name} <= tables:
        revision = connection.scalar(select(_version))
    if revision is None:
        raise BoundbookError(f"{database}: holds another program's tables; choose another --db.")
    if revision not in known_revisions():
        raise BoundbookError(
            f"{database}: written by a newer boundbook (revision {revision}; this one knows up to"
            f" {known_revisions()[-1]}). Upgrade the program; the database was not changed."
        )
    return revision


def _create(database: Database) -> None:
    if database.is_sqlite:
        _use_write_ahead_log(database)
    with database.write() as connection:
        if stored_revision(database, connection) is None:
            schema.metadata.create_all(connection)
            _version.create(connection)
            connection.execute(insert(_version).values(version_num=known_revisions()[-1]))
            connection.execute(insert(schema.ledger).values(id=1, generation=secrets.token_hex(8)))


def _use_write_ahead_log(database: Database) -> None:
    # SQLite does not wait for its lock here, and another command may be creating the same file.
    for attempts_left in reversed(range(100)):
        try:
            with closing(sqlite3.connect(str(database))) as connection:
                connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.Error as error:
            if not attempts_left or "locked" not in str(error):
                raise BoundbookError(f"{database}: {error}.") from None
            time.sleep(0.05)


def _upgrade(database: Database, back_up: bool) -> None:
    with database.write() as connection:
        revision = stored_revision(database, connection)
        if revision == known_revisions()[-1]:
            return
        tag = f"{revision}_{time.strftime('%Y%m%d_%H%M%S')}"
        backup = _back_up(database, connection, tag) if back_up else None
        if database.is_sqlite:
            # Alembic rebuilds a table to alter it, which would cascade to its children. The
            # setting cannot change inside a transaction.
            for statement in ("COMMIT", "PRAGMA foreign_keys = OFF", "BEGIN IMMEDIATE"):
                connection.exec_driver_sql(statement)
        migrate(connection)
        if database.is_sqlite and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            raise BoundbookError(f"{database}: the upgrade would break a reference; it is undone.")
    database.close()  # so that the next connection enforces foreign keys again
    if backup:
        _log.warning("%s: upgraded from revision %s; the backup is %s.", database, revision, backup)


def migrate(connection: Connection) -> None:
    """Run the revisions that the database lacks, inside the connection's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")


def _back_up(database: Database, connection: Connection, tag: str) -> str:
    if database.is_sqlite:
        target = Path(f"{database}.backup_{tag}")
        copy_sqlite(Path(str(database)), target)
        return str(target)
    quote = connection.dialect.identifier_preparer.quote
    backup = quote(f"backup_{tag}")
    connection.exec_driver_sql(f"CREATE SCHEMA {backup}")
    for table in map(quote, inspect(connection).get_table_names()):
        connection.exec_driver_sql(f"CREATE TABLE {backup}.{table} AS TABLE {table}")
    return f"the schema {backup}"
