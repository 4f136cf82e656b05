"""Choosing graphs by name, and loading them."""

import re
from collections.abc import Sequence
from fnmatch import translate
from typing import NamedTuple

from sqlalchemy import Connection, select

from boundbook.catalog.common.errors import BoundbookError, unknown
from boundbook.catalog.storage.codec import unpack_graph, unpack_labels
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.schema import graphs, names
from boundbook.solvers.graph import Graph


class Name(NamedTuple):
    """One name of a stored graph."""

    id: int
    collection: str
    name: str
    graph_hash: str
    vertices: int
    edges: int

    def __str__(self) -> str:
        return f"{self.collection}/{self.name}"


NAMES = select(
    names.c.id,
    names.c.collection,
    names.c.name,
    names.c.graph_hash,
    graphs.c.vertices,
    graphs.c.edges,
).join_from(names, graphs)
"""The query whose rows make a `Name`."""


def select_names(database: Database, patterns: Sequence[str]) -> list[Name]:
    """The names that match any pattern, by collection and name.

    A pattern without `/` matches names, and `COLLECTION/NAME` matches both. No patterns means all.
    A pattern that matches nothing is an error.
    """
    with database.read() as connection:
        every = sorted((Name(*row) for row in connection.execute(NAMES)), key=lambda n: n[1:3])
    if not every:
        raise BoundbookError(f"{database}: has no graphs; add some with `boundbook import FILE`.")
    chosen: set[Name] = set()
    for pattern in patterns or ["*"]:
        found = matching(every, pattern)
        if not found:
            known = {str(name) if "/" in pattern else name.name for name in every}
            raise BoundbookError(f"no graph matches: {unknown('name', pattern, known)}")
        chosen.update(found)
    return [name for name in every if name in chosen]


def matching(candidates: Sequence[Name], pattern: str) -> list[Name]:
    """A name also matches itself, even with `[`, `?` or `/` in it."""
    matches = re.compile(translate(pattern)).match
    spell = str if "/" in pattern else lambda name: name.name
    return [
        each for each in candidates if pattern in (each.name, str(each)) or matches(spell(each))
    ]


def load_packed_graph(connection: Connection, graph_hash: str) -> bytes:
    content: bytes | None = connection.scalar(
        select(graphs.c.content).where(graphs.c.hash == graph_hash)
    )
    if content is None:
        raise BoundbookError(f"the graph {graph_hash[:12]} is no longer in the database.")
    return content


def load_graph(connection: Connection, graph_hash: str) -> Graph:
    return unpack_graph(load_packed_graph(connection, graph_hash))


def load_labels(connection: Connection, name_id: int) -> list[str]:
    """The label of each vertex under this name."""
    query = select(names.c.labels, graphs.c.vertices).join_from(names, graphs)
    return unpack_labels(*connection.execute(query.where(names.c.id == name_id)).one())
