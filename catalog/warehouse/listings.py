"""The rows behind `graphs`, `runs`, `bounds` and `claims list`."""

from collections.abc import Sequence

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.warehouse import definitions
from boundbook.catalog.warehouse.clauses import BY_INSTANCE, among
from boundbook.catalog.warehouse.engine import Warehouse, sealed_duckdb
from boundbook.catalog.warehouse.output.tables import with_brief
from boundbook.catalog.warehouse.selection import Selection
from boundbook.catalog.warehouse.snapshot import stored_tables as stored

_SMALL_TABLES = (
    *("claims", "configs", "derivations", "graphs"),
    *("instances", "machines", "names", "problems"),
)
_BRIEF_GRAPH = "collection name vertices edges density degeneracy total_weight probable_duplicate"
_BRIEF_RUN = "run_id graph problem params config seed status lower upper seconds"
_BRIEF_BOUND = (
    "collection graph problem params lower upper published_lower published_upper standing"
)
_OF_A_RUN_IF_SO = "refuted refuted_by disputed late imported certified"
"""Columns that people are shown only where some row has something to say in them."""
_OF_A_BOUND_IF_SO = "relative_to certified certified_bound"
_BRIEF_CLAIM = "graph problem params lower upper method attached citation"


def list_graphs(warehouse: Warehouse, selection: Selection) -> pa.Table:
    sql = f"FROM graphs WHERE {selection.of_graphs(warehouse)} ORDER BY collection, name"
    return _briefly(warehouse.query(sql), _BRIEF_GRAPH, "weighted_pairs")


def list_runs(warehouse: Warehouse, selection: Selection) -> pa.Table:
    sql = f"FROM runs WHERE {selection.of_runs(warehouse)} ORDER BY started_at, run_id"
    return brief_runs(warehouse.query(sql))


def list_bounds(warehouse: Warehouse, selection: Selection, only_open: bool = False) -> pa.Table:
    where = selection.of_instances(warehouse) + (" AND NOT closed" if only_open else "")
    view = bounds_view(selection.problem)
    rows = warehouse.query(f"FROM {view} WHERE {where} ORDER BY problem, collection, {BY_INSTANCE}")
    return _briefly(rows, _BRIEF_BOUND, _OF_A_BOUND_IF_SO)


def bounds_view(problem: str | None) -> str:
    """A problem that is asked for by name is listed, whether or not it has been used."""
    return "bounds" if problem is None else "(SELECT * EXCLUDE (listed) FROM internal.all_bounds)"


def brief_runs(rows: pa.Table) -> pa.Table:
    has_versions = set(rows["version"].unique().to_pylist()) - {1}
    always = _BRIEF_RUN.replace("config", "config version") if has_versions else _BRIEF_RUN
    return _briefly(rows, always, _OF_A_RUN_IF_SO)


def _briefly(rows: pa.Table, always: str, if_so: str) -> pa.Table:
    telling = [name for name in if_so.split() if any(rows[name].unique().to_pylist())]
    return with_brief(rows, [*always.split(), *telling])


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
    """These rows of the view `runs`, in this order. Only runs that bear on them are read."""
    with sealed_duckdb() as duck, database.read() as connection:
        for name in _SMALL_TABLES:
            stored.append(duck, stored.TABLES[name], stored.read(connection, stored.TABLES[name]))
        first_steps = definitions.sources(["internal.questions"])
        definitions.create_views(duck, first_steps)
        asked = stored.read_keys(connection, schema.runs.c.id, run_ids)
        own = {each for batch in asked for each in batch["instance_id"].to_pylist()}
        related = duck.sql(f"""
            SELECT instance_id FROM internal.questions
            SEMI JOIN (FROM internal.questions WHERE {among("instance_id", own)})
                USING (family, flipped, problem)
        """).fetchall()
        instances = own | {instance for (instance,) in related}
        runs = stored.read_keys(connection, schema.runs.c.instance_id, instances)
        stored.append(duck, schema.runs, runs)
        numbers = (each for batch in asked for each in batch["number"].to_pylist())
        checked = stored.read_keys(connection, schema.certificates.c.run_number, numbers)
        stored.append(duck, schema.certificates, checked)
        later_steps = [view for view in definitions.sources(["runs"]) if view not in first_steps]
        definitions.create_views(duck, later_steps)
        places = from_rows({"place": int, "run_id": str}, list(enumerate(run_ids)))
        stored.with_rows(duck, "CREATE TABLE asked AS", places)
        rows = duck.sql("SELECT runs.* FROM runs JOIN asked USING (run_id) ORDER BY place")
        return brief_runs(rows.to_arrow_table())
