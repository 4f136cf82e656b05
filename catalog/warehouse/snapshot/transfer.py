"""Keeping the copied tables equal to the database, by fetching only what changed."""

from collections.abc import Collection
from typing import Any, NamedTuple

from duckdb import DuckDBPyConnection
from sqlalchemy import Connection, Table, func, select

from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse.snapshot import disk_cache as cache
from boundbook.catalog.warehouse.snapshot.stored_tables import TABLES, append, read, read_keys
from boundbook.catalog.warehouse.snapshot.watermark import Watermark, current_watermark


class State(NamedTuple):
    """What a table was copied from. While it stays the same, so does the table."""

    mark: Watermark | None
    """For the tables that grow with the runs."""
    summary: Any


_RUN_NUMBER = {
    schema.runs: schema.runs.c.number,
    schema.improvements: schema.improvements.c.run_number,
    schema.certificates: schema.certificates.c.run_number,
    schema.experiment_runs: schema.experiment_runs.c.run_number,
}
_OF_NAMES = (schema.names, schema.graphs, schema.derivations)


class Transfer:
    """From a transaction of the database into one of DuckDB."""

    def __init__(self, connection: Connection, duck: DuckDBPyConnection, cached: bool) -> None:
        self._connection = connection
        self._duck = duck
        self._mark = current_watermark(connection)
        self._cache = cache.Cache(connection, duck) if cached else None

    def synchronise(self, names: Collection[str], before: dict[str, State]) -> dict[str, State]:
        """Bring these tables up to date, and return the state that each now has."""
        after = {name: self._state(TABLES[name]) for name in names}
        for name, state in after.items():
            table, old = TABLES[name], before.get(name)
            if old is None and self._cache and table in cache.TABLES:
                restored = self._cache.restore(table, self._mark.generation)
                if self._update(table, restored, state) >= cache.WORTH_SAVING:
                    self._cache.save(table, self._mark)
            elif state != old:
                self._update(table, old.mark if old else None, state)
        return after

    def _state(self, table: Table) -> State:
        count = select(func.count()).select_from(table)
        if table is schema.experiment_runs:
            return State(self._mark, self._connection.scalar(count))
        if table in _RUN_NUMBER or table is schema.instances:
            return State(self._mark, None)
        if table in _OF_NAMES:
            # These rows come and go with names, whose ids are never reused.
            newest = self._connection.scalar(select(func.max(schema.names.c.id)))
            return State(None, (self._mark.generation, self._connection.scalar(count), newest))
        return State(None, hash(frozenset(map(tuple, self._connection.execute(select(table))))))

    def _update(self, table: Table, since: Watermark | None, state: State) -> int:
        """Returns the number of rows fetched."""
        if since and since.precedes(self._mark):
            fetched = self._catch_up(table, since)
            # Rows are still missing if an experiment has adopted runs that were done before.
            held = self._duck.execute(f"SELECT count(*) FROM stored.{table.name}").fetchall()
            if state.summary is None or held == [(state.summary,)]:
                return fetched
        self._duck.execute(f"DELETE FROM stored.{table.name}")
        return append(self._duck, table, read(self._connection, table))

    def _catch_up(self, table: Table, since: Watermark) -> int:
        connection, duck = self._connection, self._duck
        if table is schema.instances:
            of_new_runs = select(schema.runs.c.instance_id).where(schema.runs.c.number > since.last)
            fetched = append(duck, table, read(connection, table, table.c.id.in_(of_new_runs)))
            duck.execute(
                "DELETE FROM stored.instances WHERE rowid NOT IN"
                " (SELECT min(rowid) FROM stored.instances GROUP BY id)"
            )
            return fetched
        number = _RUN_NUMBER[table]
        if since.unfinished:
            stale = ", ".join(map(str, since.unfinished))
            duck.execute(f"DELETE FROM stored.{table.name} WHERE {number.name} IN ({stale})")
            append(duck, table, read_keys(connection, number, since.unfinished))
        return append(duck, table, read(connection, table, number > since.last))
