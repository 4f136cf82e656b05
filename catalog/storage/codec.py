"""Graphs, solutions and labels as stored bytes. Each value starts with its format's number."""

import json
import zlib
from collections.abc import Sequence

import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.edge_weights import EdgeWeights
from boundbook.solvers.graph import Graph

_FORMAT = b"\x01"


def pack_graph(graph: Graph) -> bytes:
    """n, m, the edges and the vertex weights; then any weighted pairs: count, pairs, weights."""
    sizes = np.array([graph.n, graph.m], "<i8")
    parts = [sizes.tobytes(), _pack_pairs(graph.edges), graph.weights.astype("<i8").tobytes()]
    if graph.edge_weights is not None:
        pairs, values = graph.edge_weights
        count = len(values).to_bytes(8, "little")
        parts += [count, _pack_pairs(pairs), values.astype("<i8").tobytes()]
    return _pack(*parts)


def unpack_graph(packed: bytes) -> Graph:
    raw = _unpack(packed)
    n, m = np.frombuffer(raw, "<i8", 2).tolist()
    edges = _unpack_pairs(raw, m, 16)
    weights = np.frombuffer(raw, "<i8", n, 16 + 8 * m).astype(np.int64)
    end = 16 + 8 * m + 8 * n
    if len(raw) == end:
        return Graph(n, edges, weights)
    count = int.from_bytes(raw[end : end + 8], "little")
    values = np.frombuffer(raw, "<i8", count, end + 8 + 8 * count).astype(np.int64)
    return Graph(n, edges, weights, EdgeWeights(_unpack_pairs(raw, count, end + 8), values))


def _pack_pairs(pairs: Vertices) -> bytes:
    """The steps between successive first ends, and then those between second ends."""
    return np.diff(pairs.T, prepend=np.int32(0)).astype("<i4", copy=False).tobytes()


def _unpack_pairs(raw: bytes, count: int, offset: int) -> Vertices:
    pairs = np.empty((count, 2), np.int32)
    np.cumsum(np.frombuffer(raw, "<i4", 2 * count, offset).reshape(2, count), axis=1, out=pairs.T)
    return pairs


def pack_ints(values: Ints) -> bytes:
    return _pack(values.astype("<i8", copy=False).tobytes())


def unpack_ints(packed: bytes) -> Ints:
    return np.frombuffer(_unpack(packed), "<i8").astype(np.int64)


def pack_labels(labels: Sequence[str]) -> bytes:
    return _pack(json.dumps(list(labels), separators=(",", ":")).encode())


def unpack_labels(packed: bytes | None, n: int) -> list[str]:
    """A name without stored labels counts its vertices from 1."""
    if packed is None:
        return [str(vertex) for vertex in range(1, n + 1)]
    labels: list[str] = json.loads(_unpack(packed))
    return labels


def _pack(*parts: bytes) -> bytes:
    compressor = zlib.compressobj(1)
    return b"".join([_FORMAT, *map(compressor.compress, parts), compressor.flush()])


def _unpack(packed: bytes) -> bytes:
    try:
        if packed[:1] == _FORMAT:
            return zlib.decompress(memoryview(packed)[1:])
    except zlib.error:
        pass
    raise BoundbookError("a stored value is damaged; restore the database from a backup.")
