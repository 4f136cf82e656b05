"""Copies of the database's tables, in the DuckDB schema `stored`."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection
from sqlalchemy import Column, ColumnElement, Connection, Table, case, func, select

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.status import Status
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import in_batches

_NOT_COPIED = (schema.outputs, schema.progress, schema.solver_files)
TABLES = {name: table for name, table in schema.metadata.tables.items() if table not in _NOT_COPIED}
_JSON = {"params", "options", "warnings", "notes", "settings", "changed", "packages", "counters"}
_NEEDLESS = ("request", "damage")
_SQL_TYPES = {int: "BIGINT", float: "DOUBLE", bool: "BOOLEAN", str: "VARCHAR"}
_FETCHED_ROWS = 500  # many more at once would keep the garbage collector busy
_FETCHES_PER_BATCH = 100


def columns_of(table: Table) -> list[Column[Any]]:
    """All but packed values, and those that no view needs."""
    return [c for c in table.c if c.type.python_type is not bytes and c.name not in _NEEDLESS]


def create_tables(duck: DuckDBPyConnection) -> None:
    duck.execute("CREATE SCHEMA stored")
    for name, table in TABLES.items():
        columns = ", ".join(
            f'"{c.name}" {"JSON" if c.name in _JSON else _SQL_TYPES[c.type.python_type]}'
            for c in columns_of(table)
        )
        duck.execute(f"CREATE TABLE stored.{name} ({columns})")


def read(connection: Connection, table: Table, *where: ColumnElement[bool]) -> Iterator[pa.Table]:
    columns = columns_of(table)
    # Types are stated, since a column can begin with any number of NULLs.
    types = {column.name: column.type.python_type for column in columns}
    # Comparisons rely on the order of improvements.
    order = table.primary_key.columns if table is schema.improvements else ()
    query = select(*map(_as_shown, columns)).where(*where).order_by(*order)
    with connection.execute(query) as result:
        fetches = iter(lambda: result.cursor.fetchmany(_FETCHED_ROWS), [])
        while parts := [from_rows(types, rows) for rows in islice(fetches, _FETCHES_PER_BATCH)]:
            yield pa.concat_tables(parts).combine_chunks()


def _as_shown(column: Column[Any]) -> ColumnElement[Any]:
    """The copy differs in two ways, so that no view has to think of them.

    A damaged run is invalid, and the current definition of a user's problem goes by its name alone.
    """
    if column.table is schema.runs:
        damage = schema.runs.c.damage
        if_damaged = {"status": Status.INVALID.value, "verified": False, "message": damage}
        if column.name in (*if_damaged, "lower", "upper"):
            return case((damage.is_(None), column), else_=if_damaged.get(column.name))
    if column.name == "problem" and column.table in (schema.instances, schema.configs):
        own = schema.problems.c
        name = select(own.name).where(own.key == column, own.is_current).scalar_subquery()
        return func.coalesce(name, column)
    return column


def read_keys(connection: Connection, key: Column[Any], values: Iterable[Any]) -> list[pa.Table]:
    """The rows of the key's table that have one of these values."""
    return [
        batch
        for some in in_batches(sorted(set(values) - {None}))
        for batch in read(connection, key.table, key.in_(some))
    ]


def append(duck: DuckDBPyConnection, table: Table, batches: Iterable[pa.Table]) -> int:
    """Returns the number of rows."""
    count = 0
    for batch in batches:
        with_rows(duck, f"INSERT INTO stored.{table.name}", batch)
        count += batch.num_rows
    return count


def with_rows(duck: DuckDBPyConnection, statement: str, rows: pa.Table) -> None:
    """Execute a statement that lacks only its rows."""
    # As a bare stream: for a table, DuckDB would import pyarrow.dataset, and pandas with it.
    duck.register("incoming", rows.__arrow_c_stream__())
    duck.execute(f"{statement} FROM incoming")
    duck.unregister("incoming")
