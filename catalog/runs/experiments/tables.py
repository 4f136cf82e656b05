"""The tables of an experiment file: its queries, over exactly the runs that it asks for."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.runs.experiments.file_keys import Table
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.storage.database import Database
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.definitions import PUBLIC_VIEWS
from boundbook.catalog.warehouse.output.titled import NAME_COLUMN, Titled, render_titled

ALL = "all"
_REQUESTED = {"place": int, "run_id": str, "graph": str, "collection": str, "config": str}
# A run that an earlier command made may be stored under another name or label than this file's.
_RESULTS = """
SELECT
    requested.*,
    runs.* EXCLUDE (run_id, graph, collection, config),
    features.* EXCLUDE (hash)
FROM requested
JOIN runs USING (run_id)
JOIN (SELECT DISTINCT hash, vertices, edges, density, density_class FROM graphs) AS features
    ON hash = graph_hash
ORDER BY place
"""


class ExperimentTables:
    def __init__(self, path: Path, tables: Sequence[Table], asked: Sequence[str]) -> None:
        """`asked` names the tables to print, or is `all`: those that have a title."""
        self._path, self._tables = path, tables
        taken = {ALL, "requested", "results", *PUBLIC_VIEWS}
        for table in tables:
            if table.name in taken:
                raise BoundbookError(f"{path}: table {table.name}: the name is taken; change it.")
            taken.add(table.name)
        titled = [table.name for table in tables if table.title]
        if not titled:
            raise UsageError(f"{path}: has no [[table]] with a title; leave out --table.")
        for name in set(asked) - {ALL, *(table.name for table in tables)}:
            raise UsageError(f"{path}: {unknown('table', name, [ALL, *titled])}")
        self._asked = {*asked, *(titled if ALL in asked else ())}

    def check(self, database: Database) -> None:
        """Try every query on no runs, so that a mistake shows before the campaign."""
        self.fill(database, [], {})

    def render(
        self, database: Database, plan: Sequence[Request], run_ids: Mapping[str, str], format: str
    ) -> str:
        return render_titled(self.fill(database, plan, run_ids), format)

    def fill(
        self, database: Database, plan: Sequence[Request], run_ids: Mapping[str, str]
    ) -> list[Titled]:
        """`run_ids` has the run of each request that has one, by the request's key."""
        requested = [
            (place, run_id, each.name.name, each.name.collection, each.label or each.config.label)
            for place, each in enumerate(plan, 1)
            if (run_id := run_ids.get(each.key))
        ]
        filled = []
        with Warehouse(database) as warehouse, warehouse.session() as session:
            session.add("requested", from_rows(_REQUESTED, requested))
            session.keep("results", _RESULTS)
            for table in self._tables:
                try:
                    session.keep(f'"{table.name}"', table.sql)
                    if table.name in self._asked:
                        rows = session.query(f'FROM "{table.name}"')
                        if NAME_COLUMN in rows.column_names:
                            raise BoundbookError(f"the column name {NAME_COLUMN!r} is taken.")
                        filled.append(Titled(table.name, table.title or table.name, rows))
                except BoundbookError as error:
                    raise BoundbookError(f"{self._path}: table {table.name}: {error}") from None
        return filled
