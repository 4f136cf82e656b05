"""A database, and its transactions."""

import codecs
import importlib
import logging
import secrets
import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, Self, TypeVar

from sqlalchemy import URL, Connection, Engine, NullPool, Table, create_engine, event, update
from sqlalchemy.exc import DBAPIError, IntegrityError, OperationalError

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.text import storable
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.sqlite_files import checkpoint, is_archived, reading_uri

T = TypeVar("T")

_KEYS_PER_STATEMENT = 10_000
_LOCK_SECONDS = 600
_WRITER_LOCK = 0x626F756E64  # any number that no other program on the server is likely to take
_log = logging.getLogger("boundbook")


class Database:
    """SQLite or PostgreSQL. Readers never wait, and writers take turns on both."""

    def __init__(
        self, url: URL, read_only: bool = False, stand_in: Callable[[], Path | None] = lambda: None
    ) -> None:
        """`stand_in` gives a file to read in place of the database's own, when there is need."""
        self.url = url
        self.read_only = read_only
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.stop_waiting: Callable[[], bool] = lambda: False
        """Asked while waiting for a lock, for callers that have put Ctrl-C off."""
        self._stand_in = stand_in
        self._has_written = False
        self.engine = self._sqlite_engine() if self.is_sqlite else _server_engine(url)

    def __str__(self) -> str:
        """The location, without its password."""
        if self.is_sqlite:
            return str(self.url.database)
        url = self.url
        return str(URL.create("postgresql", url.username, None, url.host, url.port, url.database))

    @property
    def location(self) -> str:
        """What opens this database again. It may hold a password, so never show or store it."""
        return str(self) if self.is_sqlite else self.url.render_as_string(hide_password=False)

    @property
    def is_missing(self) -> bool:
        return self.is_sqlite and not Path(str(self)).exists()

    def reader(self) -> "Database":
        """The same database, through connections that cannot write."""
        return Database(self.url, True, self._stand_in)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.make_whole()
        self.engine.dispose()

    def make_whole(self) -> None:
        """See to it that a copy of the file alone has all that we wrote."""
        if self.is_sqlite and self._has_written:
            self._has_written = False
            with suppress(sqlite3.Error):  # as on a full disk, where the log keeps the changes
                if not checkpoint(Path(str(self))):
                    _log.warning(
                        f"{self}: another program is reading it, so the latest changes are still in"
                        " its -wal file. Copy it with `boundbook backup --to FILE`."
                    )

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """One consistent view of the database."""
        with self._transaction(writing=False) as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """All or nothing. Keep it short: every other writer waits."""
        if self.is_missing and self.read_only:
            raise BoundbookError(f"{self}: there is no database at this path.")
        if self.read_only and self.is_sqlite and is_archived(Path(str(self))):
            raise BoundbookError(
                f"{self}: the file or its folder is read-only;"
                " make a copy to work in with `boundbook backup --to FILE`."
            )
        if self.read_only:
            raise BoundbookError(f"{self}: opened for reading only.")
        with self._transaction(writing=True) as connection:
            yield connection
        self._has_written = True

    @contextmanager
    def _transaction(self, writing: bool) -> Iterator[Connection]:
        try_to_begin = _try_on_sqlite if self.is_sqlite else _try_on_server
        give_up = time.monotonic() + _LOCK_SECONDS
        try:
            with self.engine.begin() as connection:
                # In short tries, since neither driver heeds Ctrl-C while it waits.
                while not try_to_begin(connection, writing):
                    if self.stop_waiting() or time.monotonic() > give_up:
                        raise BoundbookError(f"{self}: another program keeps the database locked.")
                yield connection
        except IntegrityError:
            raise
        except DBAPIError as error:
            raise BoundbookError(self._explain(error.orig)) from None

    def _explain(self, error: BaseException | None) -> str:
        cause = str(error).strip().partition("\n")[0]
        for password in (self.url.password, *self.url.normalized_query.get("password", ())):
            cause = cause.replace(password, "***") if password else cause
        if "full" in cause or "disk I/O" in cause or "No space" in cause:
            cause += "; what was stored before is safe. Free some space and repeat the command"
        if "has no equivalent in encoding" in cause:
            cause += "; choose a name without it, or use a database created with ENCODING 'UTF8'"
        return f"{self}: {cause}."

    def _sqlite_engine(self) -> Engine:
        def connect() -> sqlite3.Connection:
            file = self._stand_in() or Path(str(self))
            return sqlite3.connect(
                reading_uri(file) if self.read_only else file.as_uri(),
                uri=True,
                isolation_level=None,  # `Database` begins each transaction itself
                check_same_thread=False,
            )

        # A reader connects anew each time, and so notices a file that has been replaced.
        pooling = {"poolclass": NullPool} if self.read_only else {}
        engine = create_engine(self.url, creator=connect, hide_parameters=True, **pooling)
        event.listen(engine, "connect", lambda raw, _: raw.execute("PRAGMA foreign_keys = ON"))
        return engine


def _try_on_sqlite(connection: Connection, writing: bool) -> bool:
    connection.exec_driver_sql("PRAGMA busy_timeout = 200")
    try:
        if writing:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql("PRAGMA schema_version")  # waits for the lock, unlike BEGIN
            connection.exec_driver_sql("BEGIN")
    except OperationalError as error:
        if "locked" in str(error.orig):
            return False
        raise
    connection.exec_driver_sql(f"PRAGMA busy_timeout = {_LOCK_SECONDS * 1000}")
    return True


def _try_on_server(connection: Connection, writing: bool) -> bool:
    if not writing:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
    elif not connection.exec_driver_sql(
        f"SELECT pg_try_advisory_xact_lock({_WRITER_LOCK})"
    ).scalar():
        time.sleep(0.005)
        return False
    return True


def fitting_text(connection: Connection, text: str) -> str:
    """A log or a message, with an escape for each letter that the server's encoding lacks."""
    encoding = "utf-8"
    if connection.dialect.name == "postgresql":
        driver: Any = connection.connection.driver_connection
        name = driver.info.parameter_status("server_encoding").replace("WIN", "CP")
        try:
            encoding = "utf-8" if name == "SQL_ASCII" else codecs.lookup(name).name
        except LookupError:
            encoding = "ascii"
    return storable(text).encode(encoding, "backslashreplace").decode(encoding)


def insert_numbered(connection: Connection, table: Table, row: Mapping[str, Any]) -> int:
    """Insert a row, and return the number that it got. SQLite before 3.35 has no RETURNING."""
    key = connection.execute(table.insert(), row).inserted_primary_key
    assert key is not None
    return int(key[0])


def insert_missing(connection: Connection, table: Table, rows: Sequence[Mapping[str, Any]]) -> None:
    """Insert the rows whose keys are not there yet."""
    if rows:
        connection.execute(_insert_or_keep(connection.dialect.name, table), rows)


@cache
def _insert_or_keep(dialect: str, table: Table) -> Any:
    statements = importlib.import_module(f"sqlalchemy.dialects.{dialect}")
    return statements.insert(table).on_conflict_do_nothing()


def in_batches(keys: Iterable[T]) -> Iterator[list[T]]:
    """As many keys at a time as one `IN` may have: both databases limit a statement's values."""
    remaining = iter(keys)
    while batch := list(islice(remaining, _KEYS_PER_STATEMENT)):
        yield batch


def start_generation(connection: Connection) -> None:
    """Tell readers that ended runs were changed or removed. See `schema.ledger`."""
    connection.execute(update(schema.ledger).values(generation=secrets.token_hex(8)))


def _server_engine(url: URL) -> Engine:
    try:
        # Left to itself, the driver would speak the server's encoding, and bytes for SQL_ASCII.
        options = {"connect_timeout": 10, "client_encoding": "utf8"}
        return create_engine(url, hide_parameters=True, pool_pre_ping=True, connect_args=options)
    except ImportError:
        raise BoundbookError(
            "PostgreSQL needs an extra: run pip install '.[postgresql]' in boundbook's folder."
        ) from None
