"""Storing derived graphs with their lineage."""

import json
import logging
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.options import chosen
from boundbook.catalog.derive.operations import Complement, Components, Core, Shuffle, Weights
from boundbook.catalog.derive.recipe import Operation
from boundbook.catalog.formats.parsing.reading import DROPPED_EDGE_WEIGHTS
from boundbook.catalog.graphs.names import Name, load_graph, load_labels
from boundbook.catalog.graphs.store import Origin, add_packed, pack
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database, insert_missing
from boundbook.catalog.storage.keys import params_json

log = logging.getLogger("boundbook")
OPERATIONS: dict[str, type[Operation]] = {
    "complement": Complement,
    "weights": Weights,
    "shuffle": Shuffle,
    "components": Components,
    "core": Core,
}


def check_derivation(operation: str, settings: Mapping[str, Any]) -> Operation:
    """Raise `UsageError` unless the operation exists and takes these settings."""
    return chosen("operation", OPERATIONS, operation, settings)


def derive(
    database: Database, operation: str, parents: Sequence[Name], settings: Mapping[str, Any]
) -> list[Name]:
    """The derived graphs, new or not. A refusal is raised once the other parents are done."""
    recipe = check_derivation(operation, settings)
    children, refusals = [], []
    for parent in parents:
        try:
            children += _derive_from(database, parent, operation, recipe)
        except BoundbookError as error:
            refusals.append(f"{parent}: {operation}: {error}")
    if refusals:
        done = [f"The other {len(parents) - len(refusals)} are done."] if children else []
        raise BoundbookError("\n".join(refusals + done))
    return children


def _derive_from(database: Database, parent: Name, operation: str, recipe: Operation) -> list[Name]:
    notes_of_parent = select(schema.names.c.notes).where(schema.names.c.id == parent.id)
    removed = BoundbookError("the graph has been removed meanwhile.")
    with database.read() as connection:
        if (notes := connection.scalar(notes_of_parent)) is None:
            raise removed
        graph, labels = (
            load_graph(connection, parent.graph_hash),
            load_labels(connection, parent.id),
        )
    packs = {}
    for ending, child, vertices in recipe.apply(graph):
        kept = labels if vertices is None else [labels[vertex] for vertex in vertices.tolist()]
        packs[f"{parent.name}~{ending}"] = pack(child, kept)
    if not packs:
        log.warning(f"Warning: {parent}: {operation} leaves no vertex, so nothing is stored.")
    lineage = {
        "parent_id": parent.id,
        "operation": operation,
        "params": params_json(recipe.model_dump()),
    }
    inherited = {DROPPED_EDGE_WEIGHTS: True} if DROPPED_EDGE_WEIGHTS in json.loads(notes) else {}
    origin = Origin(format="derived", notes=inherited)
    with database.write() as connection:
        if connection.scalar(notes_of_parent) is None:
            raise removed
        children = [
            add_packed(connection, packed, name, parent.collection, origin)[0]
            for name, packed in packs.items()
        ]
        rows = [{"name_id": child.id, **lineage} for child in children]
        insert_missing(connection, schema.derivations, rows)
    return children
