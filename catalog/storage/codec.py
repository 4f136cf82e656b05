"""Graphs, solutions and labels as stored bytes. Each value starts with its format's number."""

import json
import zlib
from collections.abc import Sequence

import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph

_FORMAT = b"\x01"


def pack_graph(graph: Graph) -> bytes:
    """n and m; the steps between successive first ends, then second ends; the weights."""
    steps = np.diff(graph.edges.T, prepend=np.int32(0)).astype("<i4", copy=False)
    sizes = np.array([graph.n, graph.m], "<i8")
    return _pack(sizes.tobytes(), steps.tobytes(), graph.weights.astype("<i8").tobytes())


def unpack_graph(packed: bytes) -> Graph:
    raw = _unpack(packed)
    n, m = np.frombuffer(raw, "<i8", 2).tolist()
    steps = np.frombuffer(raw, "<i4", 2 * m, 16).reshape(2, m)
    edges = np.empty((m, 2), np.int32)
    np.cumsum(steps, axis=1, out=edges.T)
    return Graph(n, edges, np.frombuffer(raw, "<i8", n, 16 + 8 * m).astype(np.int64))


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
