"""The catalogue: graphs, their names and their lineage."""

from typing import Any, NamedTuple

from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.graphs.names import load_graph, load_labels
from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse.browse.listing import Listing
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.clauses import equal, like
from boundbook.solvers.graph import Graph

DENSITY_CLASSES = ["sparse", "medium", "dense"]
ORIGINS = {"original": "parent IS NULL", "derived": "parent IS NOT NULL"}
_FULL_NAME = "collection || '/' || name"
# After a removal or a merge, a parent can be in another collection than its child.
_PARENTS = """
    SELECT child.collection, child.name, parent.collection AS parent_collection
    FROM stored.derivations d
    JOIN stored.names child ON child.id = d.name_id
    JOIN stored.names parent ON parent.id = d.parent_id
"""


def collections(live: LiveWarehouse) -> list[str]:
    return live.values("SELECT DISTINCT collection FROM stored.names ORDER BY 1")


def graph_condition(collection: str | None, search: str | None) -> str | None:
    """A condition on `collection` and `name`; None if it would always hold."""
    if collection is None and search is None:
        return None
    named = like("name", search)
    if search and "/" in search:
        named = f"({named} OR {like(_FULL_NAME, search)})"
    return f"{equal(collection=collection)} AND {named}"


def graphs(
    live: LiveWarehouse,
    *,
    search: str | None = None,
    origin: str | None = None,
    fewest_vertices: float | None = None,
    most_vertices: float | None = None,
    **columns: str | None,
) -> Listing:
    """`columns` are columns of the view `graphs`, with the values to have."""
    conditions = [equal(**columns), graph_condition(None, search) or "true"]
    if origin is not None:
        conditions.append(ORIGINS.get(origin, "false"))
    if fewest_vertices is not None:
        conditions.append(f"vertices >= {float(fewest_vertices)}")
    if most_vertices is not None:
        conditions.append(f"vertices <= {float(most_vertices)}")
    sql = f"""
        SELECT
            collection, name, vertices, edges, density, max_degree, degeneracy, components,
            total_weight, weighted_pairs, positive_weight, parent, parent_collection, operation,
            hash
        FROM graphs LEFT JOIN ({_PARENTS}) USING (collection, name) WHERE {" AND ".join(conditions)}
    """
    return Listing(live, sql, "collection, name")


def described(live: LiveWarehouse, collection: str, name: str) -> dict[str, Any]:
    """A row of the view `graphs`."""
    found = live.records(f"FROM graphs WHERE {equal(collection=collection, name=name)}")
    if not found:
        raise BoundbookError(f"there is no graph {collection}/{name} in this database.")
    return found[0]


def family(live: LiveWarehouse, collection: str, name: str) -> Listing:
    """A graph's ancestors, the graph, and all that descends from it, in the order of a tree."""
    sql = f"""
        WITH RECURSIVE
        chosen AS (SELECT id FROM stored.names WHERE {equal(collection=collection, name=name)}),
        ancestors (id, generation) AS (
            SELECT id, 0 FROM chosen
            UNION ALL
            SELECT d.parent_id, a.generation - 1
            FROM ancestors a JOIN stored.derivations d ON d.name_id = a.id
        ),
        descendants (id, path) AS (
            SELECT id, []::BIGINT[] FROM chosen
            UNION ALL
            SELECT d.name_id, list_append(s.path, d.name_id)
            FROM descendants s JOIN stored.derivations d ON d.parent_id = s.id
        ),
        relatives AS (
            SELECT id, generation, []::BIGINT[] AS path FROM ancestors WHERE generation < 0
            UNION ALL
            SELECT id, len(path), path FROM descendants
        )
        SELECT
            row_number() OVER (ORDER BY r.path, r.generation) AS place,
            r.generation - min(r.generation) OVER () AS depth,
            n.collection, n.name, d.operation, d.params, g.vertices, g.edges
        FROM relatives r
        JOIN stored.names n USING (id)
        JOIN stored.graphs g ON g.hash = n.graph_hash
        LEFT JOIN stored.derivations d ON d.name_id = n.id
    """
    return Listing(live, sql, "place")


class Labelled(NamedTuple):
    graph: Graph
    labels: list[str]


def labelled(live: LiveWarehouse, collection: str, name: str) -> Labelled:
    names = schema.names.c
    with live.database.read() as connection:
        query = select(names.id, names.graph_hash)
        row = connection.execute(query.filter_by(collection=collection, name=name)).first()
        if row is None:
            raise BoundbookError(f"the graph {collection}/{name} is no longer in the database.")
        return Labelled(load_graph(connection, row.graph_hash), load_labels(connection, row.id))
