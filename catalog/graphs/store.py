"""Putting graphs into the catalogue. A graph is stored once, however many names it has."""

import glob
import json
import logging
import shlex
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, insert, select

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.common.text import printable
from boundbook.catalog.graphs.names import Name
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.codec import pack_graph, pack_labels, unpack_labels
from boundbook.catalog.storage.database import insert_numbered
from boundbook.catalog.storage.keys import canonical_json, graph_hash
from boundbook.solvers.graph import Graph

log = logging.getLogger("boundbook")
MAX_NAME_LENGTH = 300  # two of these, in any script, fit an index entry of PostgreSQL

_NAMED = select(
    schema.names.c.id,
    schema.names.c.graph_hash,
    schema.names.c.labels,
    schema.names.c.checksum,
    schema.names.c.options,
    schema.names.c.notes,
).where(
    schema.names.c.collection == bindparam("collection"), schema.names.c.name == bindparam("name")
)
_STORED = select(schema.graphs.c.hash).where(schema.graphs.c.hash == bindparam("hash"))


class NameTaken(BoundbookError):
    """The name belongs to another graph. Nothing was written, so the transaction can go on."""


@dataclass(frozen=True)
class Origin:
    """Where a name came from."""

    archive: str | None = None
    member: str | None = None
    checksum: str | None = None
    format: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    notes: Mapping[str, Any] = field(default_factory=dict)


class Packed(NamedTuple):
    """A graph ready to be stored: its row of the table `graphs`, and its labels."""

    row: dict[str, Any]
    labels: bytes | None

    @property
    def hash(self) -> str:
        return str(self.row["hash"])


def add_graph(
    connection: Connection,
    graph: Graph,
    name: str,
    collection: str,
    labels: Sequence[str] | None = None,
    origin: Origin | None = None,
) -> Name:
    """Store a graph under a name, unless it is there. Labels default to 1..n."""
    return add_packed(connection, pack(graph, labels), name, collection, origin or Origin())[0]


def pack(graph: Graph, labels: Sequence[str] | None = None) -> Packed:
    """The slow part of storing a graph, which needs no transaction."""
    from boundbook.catalog.graphs.features import features

    if labels is not None and (len(labels) != graph.n or len(set(labels)) != graph.n):
        raise BoundbookError(f"{graph.n} vertices need {graph.n} different labels.")
    is_dense = 4 * graph.m >= graph.n * (graph.n - 1)
    has_complement = is_dense and graph.edge_weights is None
    row = {
        "hash": graph_hash(graph),
        "complement_hash": graph_hash(graph.complement()) if has_complement else None,
        "content": pack_graph(graph),
        **features(graph),
    }
    if labels is None or all(label == str(number) for number, label in enumerate(labels, 1)):
        return Packed(row, None)
    return Packed(row, pack_labels(labels))


def add_packed(
    connection: Connection, packed: Packed, name: str, collection: str, origin: Origin
) -> tuple[Name, bool]:
    """The name, and whether it is new."""
    check_name("collection", collection)
    check_name("graph", name)
    key = {"collection": collection, "name": name}
    sizes = packed.row["vertices"], packed.row["edges"]
    if known := connection.execute(_NAMED, key).first():
        if known.graph_hash != packed.hash:
            raise NameTaken(_why_taken(f"{collection}/{name}", known, origin))
        if known.labels != packed.labels and (
            unpack_labels(known.labels, sizes[0]) != unpack_labels(packed.labels, sizes[0])
        ):
            log.warning(f"{collection}/{name} is stored with other vertex labels, and keeps them.")
        return Name(known.id, collection, name, packed.hash, *sizes), False
    if connection.scalar(_STORED, {"hash": packed.hash}) is None:
        connection.execute(insert(schema.graphs), packed.row)
    row = {
        **key,
        "graph_hash": packed.hash,
        "archive": origin.archive,
        "member": origin.member,
        "checksum": origin.checksum,
        "format": origin.format,
        "options": canonical_json(dict(origin.options)),
        "warnings": json.dumps(list(origin.warnings)),
        "notes": canonical_json(dict(origin.notes)),
        "created_at": time.time(),
        "labels": packed.labels,
    }
    name_id = insert_numbered(connection, schema.names, row)
    return Name(name_id, collection, name, packed.hash, *sizes), True


def how_to_replace(name: str) -> str:
    return f"`boundbook remove --graphs {shlex.quote(glob.escape(name))}` removes it and its runs"


def _why_taken(name: str, known: Any, origin: Origin) -> str:
    replace = f"{how_to_replace(name)}; then import the file again."
    if origin.checksum is None or known.checksum != origin.checksum:
        return (
            f"{name} already names a different graph;"
            " choose another --collection, or `boundbook remove` the old one first."
        )
    same_file = f"{name} already names a different graph, which was read from this same file"
    if json.loads(known.options) != origin.options:
        return (
            f"{same_file} with other options. To keep both, choose another --collection."
            f" If the old reading was wrong, {replace}"
        )
    if "sense" in origin.notes and json.loads(known.notes).get("sense") == origin.notes["sense"]:
        return f"{same_file}, perhaps by another version of HiGHS; choose another --collection."
    return (
        f"{same_file}. The old reading was wrong, so its results are not about this file's graph:"
        f" {replace}"
    )


def check_name(kind: str, name: str) -> None:
    if not name.strip() or len(name) > MAX_NAME_LENGTH or "/" in name or printable(name) != name:
        raise UsageError(
            f"{name!r} cannot name a {kind}:"
            f" use 1 to {MAX_NAME_LENGTH} printable characters, and no slash."
        )
