"""The rows behind `graphs`, `runs`, `bounds` and `claims list`."""

from collections.abc import Sequence

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.warehouse import definitions
from boundbook.catalog.warehouse.clauses import BY_INSTANCE
from boundbook.catalog.warehouse.engine import Warehouse, sealed_duckdb
from boundbook.catalog.warehouse.output.tables import with_brief
from boundbook.catalog.warehouse.selection import Selection
from boundbook.catalog.warehouse.snapshot import stored_tables as stored

_BRIEF_GRAPH = "collection name vertices edges density degeneracy total_weight probable_duplicate"
_BRIEF_RUN = "run_id graph problem params config seed status lower upper seconds"
_BRIEF_BOUND = (
    "collection graph problem params lower upper published_lower published_upper standing"
)
_BRIEF_CLAIM = "graph problem params lower upper method attached citation"


def list_graphs(warehouse: Warehouse, selection: Selection) -> pa.Table:
    sql = f"FROM graphs WHERE {selection.of_graphs(warehouse)} ORDER BY collection, name"
    return with_brief(warehouse.query(sql), _BRIEF_GRAPH.split())


def list_runs(warehouse: Warehouse, selection: Selection) -> pa.Table:
    sql = f"FROM runs WHERE {selection.of_runs(warehouse)} ORDER BY started_at, run_id"
    return with_brief(warehouse.query(sql), _BRIEF_RUN.split())


def list_bounds(warehouse: Warehouse, selection: Selection, only_open: bool = False) -> pa.Table:
    where = selection.of_instances(warehouse) + (" AND NOT closed" if only_open else "")
    rows = warehouse.query(f"FROM bounds WHERE {where} ORDER BY problem, collection, {BY_INSTANCE}")
    return with_brief(rows, _BRIEF_BOUND.split())


def list_published(warehouse: Warehouse, selection: Selection, only_open: bool = False) -> pa.Table:
    where = selection.of_claims(warehouse) + (" AND NOT closed" if only_open else "")
    rows = warehouse.query(f"FROM published_bounds WHERE {where} ORDER BY problem, {BY_INSTANCE}")
    return with_brief(rows, [name for name in rows.column_names if name != "citation"])


def list_claims(warehouse: Warehouse, selection: Selection) -> pa.Table:
    order = f"citation, problem, {BY_INSTANCE}, method, claim_id"
    rows = warehouse.query(f"FROM claims WHERE {selection.of_claims(warehouse)} ORDER BY {order}")
    return with_brief(rows, _BRIEF_CLAIM.split())


def graphs_where(database: Database, condition: str) -> set[tuple[str, str]]:
    """The collection and name of each row of the view `graphs` that meets an SQL condition."""
    with Warehouse(database) as warehouse:
        where = Selection(where=condition).of_graphs(warehouse)
        rows = warehouse.query(f"SELECT collection, name FROM graphs WHERE {where}")
    return set(zip(rows["collection"].to_pylist(), rows["name"].to_pylist(), strict=True))


def run_rows(database: Database, run_ids: Sequence[str]) -> pa.Table:
    """These rows of the view `runs`, in this order. No other run is read."""
    with sealed_duckdb() as duck:
        with database.read() as connection:
            runs = stored.read_keys(connection, schema.runs.c.id, run_ids)
            stored.append(duck, schema.runs, runs)
            for reference in ("instance_id", "name_id", "config_id", "machine_id"):
                (foreign,) = schema.runs.c[reference].foreign_keys
                values = (value for batch in runs for value in batch[reference].to_pylist())
                key = foreign.column
                stored.append(duck, key.table, stored.read_keys(connection, key, values))
        definitions.create_views(duck, definitions.sources(["runs"]))
        asked = from_rows({"place": int, "run_id": str}, list(enumerate(run_ids)))
        stored.with_rows(duck, "CREATE TABLE asked AS", asked)
        rows = duck.sql("SELECT runs.* FROM runs JOIN asked USING (run_id) ORDER BY place")
        return with_brief(rows.to_arrow_table(), _BRIEF_RUN.split())
