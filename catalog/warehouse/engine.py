"""Read-only SQL over the views."""

import re
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import Any, Literal, Self, TypeVar

import duckdb
import pyarrow as pa

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage.database import Database
from boundbook.catalog.warehouse import definitions
from boundbook.catalog.warehouse.snapshot import stored_tables as stored
from boundbook.catalog.warehouse.snapshot.transfer import State, Transfer

T = TypeVar("T")
Parameters = Sequence[Any] | Mapping[str, Any] | None


def sealed_duckdb() -> duckdb.DuckDBPyConnection:
    """Empty stored tables in a DuckDB that can reach no file, network or Python variable."""
    duck = duckdb.connect(
        config={
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "python_enable_replacements": False,
            "temp_directory": "",
        }
    )
    duck.execute("SET enable_external_access = false; SET lock_configuration = true")
    stored.create_tables(duck)
    definitions.create_macros(duck)
    return duck


class Warehouse:
    """A snapshot of a database, which threads may share.

    A table is copied when a query first needs it. Later changes are seen after `refresh`.
    Unless `cached` is off, large tables are kept on disk for the next process.
    """

    def __init__(self, database: Database, cached: bool = True) -> None:
        self.database = database
        self._cached = cached
        self.version = 0
        """Rises whenever the snapshot changes."""
        self._duck = sealed_duckdb()
        self._states: dict[str, State] = {}
        self._ready: set[str] = set()
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._duck.close()

    def refresh(self) -> bool:
        """Fetch what has changed in the database, and say whether anything had."""
        with self._lock:
            return self._synchronise(set(self._states))

    def query(self, sql: str, parameters: Parameters = None) -> pa.Table:
        """The rows of one SELECT, with values for its `?` or `$name` placeholders."""
        with self.session() as session:
            return session.query(sql, parameters)

    @contextmanager
    def session(self) -> Iterator["Session"]:
        """For a question that takes several steps. It serves one thread at a time."""
        with self._lock:
            cursor = self._duck.cursor()
        with cursor:
            yield Session(cursor, self.prepare)

    def prepare(self, sql: str) -> None:
        """Copy the tables and create the views that a query needs."""
        with self._lock:
            needed = definitions.mentioned(sql)
            tables = {name for name in stored.TABLES if f"stored.{name}" in needed}
            if tables - self._states.keys():
                # All together, or a new table could refer to rows that an old one lacks.
                self._synchronise(tables | set(self._states))
            missing = [name for name in needed if name not in self._ready]
            definitions.create_views(self._duck, missing)
            self._ready.update(missing)

    def _synchronise(self, tables: set[str]) -> bool:
        # Closing the cursor undoes whatever was not committed.
        with self.database.read() as connection, self._duck.cursor() as cursor:
            cursor.begin()
            states = Transfer(connection, cursor, self._cached).synchronise(tables, self._states)
            cursor.commit()
        changed = any(states[name] != state for name, state in self._states.items())
        self._states = states
        self.version += changed
        if changed:
            self._ready -= definitions.KEPT_AS_TABLES
        return changed


class Session:
    """Queries, and temporary tables that they alone see."""

    def __init__(self, cursor: duckdb.DuckDBPyConnection, prepare: Callable[[str], None]) -> None:
        self._cursor = cursor
        self._prepare = prepare

    def query(self, sql: str, parameters: Parameters = None) -> pa.Table:
        with self._reading(sql):
            return self._interruptibly(
                lambda: self._cursor.sql(sql, params=parameters or None).to_arrow_table()
            )

    def keep(self, name: str, sql: str, kind: Literal["TABLE", "VIEW"] = "TABLE") -> None:
        """Give the rows of a SELECT a name."""
        with self._reading(sql):
            statement = f"CREATE OR REPLACE TEMP {kind} {name} AS {sql}"
            self._interruptibly(lambda: self._cursor.execute(statement))

    def add(self, name: str, rows: pa.Table) -> None:
        stored.with_rows(self._cursor, f"CREATE OR REPLACE TEMP TABLE {name} AS", rows)

    def _interruptibly(self, work: Callable[[], T]) -> T:
        """DuckDB can miss Ctrl-C in a thread that works on the query, so this one only waits."""
        if threading.current_thread() is not threading.main_thread():
            return work()
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(work)
            try:
                while not future.done():
                    wait([future], 0.1)
                return future.result()
            finally:
                while not future.done():
                    self._cursor.interrupt()
                    wait([future], 0.05)

    @contextmanager
    def _reading(self, sql: str) -> Iterator[None]:
        if re.search("[\ud800-\udfff]", sql):
            raise BoundbookError("the query has bytes that are not UTF-8; type it again.")
        try:
            statements = self._cursor.extract_statements(sql)
            if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
                raise BoundbookError("the views can only be read: give one SELECT statement.")
            self._prepare(sql)
            self._cursor.execute("BEGIN TRANSACTION READ ONLY")
            yield
            self._cursor.commit()
        except duckdb.Error as error:
            with suppress(duckdb.Error):
                self._cursor.rollback()
            raise BoundbookError(_explain(error)) from None


def _explain(error: duckdb.Error) -> str:
    if isinstance(error, duckdb.PermissionException):
        return "a query can read the views, but no files; `--to FILE` saves its rows."
    cause = re.split(r"\n+LINE \d+:", str(error))[0].strip()
    if missing := re.match(r"Catalog Error: Table with name (.*) does not exist", cause):
        return f"there is no view {missing[1]}. Choose from: {', '.join(definitions.PUBLIC_VIEWS)}."
    return cause
