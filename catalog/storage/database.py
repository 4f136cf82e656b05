"""A database, and its transactions."""

import importlib
import secrets
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, Self, TypeVar

from sqlalchemy import URL, Connection, Engine, Table, create_engine, event, update
from sqlalchemy.exc import DBAPIError, IntegrityError

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage import schema

T = TypeVar("T")

_KEYS_PER_STATEMENT = 10_000
_LOCK_SECONDS = 600
_WRITER_LOCK = 0x626F756E64  # any number that no other program on the server is likely to take


class Database:
    """SQLite or PostgreSQL. Readers never wait, and writers take turns on both."""

    def __init__(self, url: URL, read_only: bool = False) -> None:
        self.url = url
        self.read_only = read_only
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.engine = _sqlite_engine(url, read_only) if self.is_sqlite else _server_engine(url)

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

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """One consistent view of the database."""
        begin = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"
        with self._transaction("BEGIN" if self.is_sqlite else begin) as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """All or nothing. Keep it short: every other writer waits."""
        if self.read_only:
            raise BoundbookError(f"{self}: opened for reading only.")
        lock = f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})"
        with self._transaction("BEGIN IMMEDIATE" if self.is_sqlite else lock) as connection:
            yield connection

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Connection]:
        try:
            with self.engine.begin() as connection:
                connection.exec_driver_sql(begin)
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
        return f"{self}: {cause}."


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


def _sqlite_engine(url: URL, read_only: bool) -> Engine:
    def connect() -> sqlite3.Connection:
        return sqlite3.connect(
            Path(str(url.database)).as_uri() + ("?mode=ro" if read_only else ""),
            uri=True,
            timeout=_LOCK_SECONDS,
            isolation_level=None,  # `Database` begins each transaction itself
            check_same_thread=False,
        )

    engine = create_engine(url, creator=connect, hide_parameters=True)
    event.listen(engine, "connect", lambda raw, _: raw.execute("PRAGMA foreign_keys = ON"))
    return engine


def _server_engine(url: URL) -> Engine:
    try:
        return create_engine(
            url, hide_parameters=True, pool_pre_ping=True, connect_args={"connect_timeout": 10}
        )
    except ImportError:
        raise BoundbookError(
            "PostgreSQL needs an extra: run pip install '.[postgresql]' in boundbook's folder."
        ) from None
