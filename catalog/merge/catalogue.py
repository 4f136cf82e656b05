"""Merging graphs, their names and their lineage."""

import itertools
import logging
from contextlib import suppress
from typing import Any

from sqlalchemy import Connection, RowMapping, select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.text import printable
from boundbook.catalog.graphs.names import load_graph
from boundbook.catalog.graphs.store import pack
from boundbook.catalog.storage.database import Database, insert_missing, insert_numbered
from boundbook.catalog.storage.schema import derivations, graphs, names
from boundbook.solvers.graph import Graph


def merge_catalogue(
    source: Connection, database: Database, title: str
) -> tuple[dict[int, int], int]:
    """Our id for each of the source's names, and how many of them are new."""
    with database.read() as connection:
        stored = set(connection.scalars(select(graphs.c.hash)))
    name_ids, new = {}, 0
    for name_id in source.scalars(select(names.c.id).order_by(names.c.id)).all():
        name = source.execute(select(names).where(names.c.id == name_id)).mappings().one()
        rows = [] if name["graph_hash"] in stored else [_checked_graph(source, name)]
        stored.add(name["graph_hash"])
        with database.write() as target:
            insert_missing(target, graphs, rows)
            name_ids[name_id], is_new = _merge_name(target, name, title)
        new += is_new
    lineage = [
        {**row, "name_id": name_ids[row["name_id"]], "parent_id": name_ids[row["parent_id"]]}
        for row in source.execute(select(derivations)).mappings()
    ]
    with database.write() as target:
        insert_missing(target, derivations, lineage)
    return name_ids, new


def _checked_graph(source: Connection, name: RowMapping) -> dict[str, Any]:
    """Its hash and features are worked out anew, since every bound depends on them."""
    graph = load_graph(source, name["graph_hash"])
    with suppress(ValueError):
        if graph.edge_weights is None:
            packed = pack(Graph.from_edges(graph.n, graph.edges, graph.weights))
        else:
            packed = pack(Graph.from_weighted_pairs(graph.n, *graph.edge_weights, graph.weights))
        if packed.hash == name["graph_hash"]:
            return packed.row
    raise BoundbookError(
        f"the other database's graph {name['name']} does not match its hash; remove it there first."
    )


def _merge_name(target: Connection, name: RowMapping, title: str) -> tuple[int, bool]:
    """A name that we have for another graph goes into a collection of its own: `ours@title`."""
    aside = f"{name['collection']}@{printable(title)}"
    numbered = (f"{aside}-{number}" for number in itertools.count(2))
    for collection in itertools.chain([name["collection"], aside], numbered):
        ours = select(names.c.id, names.c.graph_hash).where(
            names.c.collection == collection, names.c.name == name["name"]
        )
        if (found := target.execute(ours).first()) is None:
            break
        if found.graph_hash == name["graph_hash"]:
            return found.id, False
    if collection != name["collection"]:
        logging.getLogger("boundbook").warning(
            "%s/%s is another graph here; theirs is stored as %s/%s.",
            *(name["collection"], name["name"], collection, name["name"]),
        )
    row = {key: value for key, value in name.items() if key != "id"} | {"collection": collection}
    return insert_numbered(target, names, row), True
