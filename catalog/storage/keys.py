"""Identities made from content, so that every database gives the same thing the same key.

Stored databases depend on every byte that is hashed here: none of it can ever change.
"""

import hashlib
import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from boundbook.solvers.graph import Graph

KEY_LENGTH = 20


def canonical_json(value: Any) -> str:
    """Sorted keys and no spaces, as in `{"p":6}`."""
    return json.dumps(value, sort_keys=True, separators=(",", ":"), allow_nan=False)


def content_key(*parts: object) -> str:
    """The first hex digits of the SHA-256 of the parts, joined by colons."""
    return hashlib.sha256(":".join(map(str, parts)).encode()).hexdigest()[:KEY_LENGTH]


def params_json(params: Mapping[str, Any]) -> str:
    return canonical_json({name: value for name, value in params.items() if value is not None})


def instance_id(graph_hash: str, problem: str, params: str) -> str:
    """`params` is canonical JSON. The view `best_bounds` computes the same key in SQL."""
    return content_key(graph_hash, problem, params)


def graph_hash(graph: "Graph") -> str:
    """SHA-256 of n and m (8 bytes each), the sorted edges (4 + 4) and the weights (8 each).

    A graph with edge weights goes on with the number of its weighted pairs (8), those pairs,
    sorted (4 + 4), and their weights (8 each). All are little-endian, and vertices count from 0.
    """
    digest = hashlib.sha256(graph.n.to_bytes(8, "little") + graph.m.to_bytes(8, "little"))
    digest.update(graph.edges.astype("<i4", order="C", copy=False).ravel().data)
    digest.update(graph.weights.astype("<i8", order="C", copy=False).data)
    if graph.edge_weights is not None:
        pairs, values = graph.edge_weights
        digest.update(len(values).to_bytes(8, "little"))
        digest.update(pairs.astype("<i4", order="C", copy=False).ravel().data)
        digest.update(values.astype("<i8", order="C", copy=False).data)
    return digest.hexdigest()
