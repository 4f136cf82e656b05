"""McKay's graph6 and sparse6: a graph to a line, six bits to a character."""

import re
from collections.abc import Iterator
from typing import IO

import numpy as np
from numpy.typing import NDArray

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable, numbered
from boundbook.catalog.formats.writing import Labels, losses
from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph

Sixes = NDArray[np.uint8]
_OFFSET = 63
_BITS_AT_ONCE = 6 << 20


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    texts = ((line, re.sub("^>>(graph|sparse)6<<", "", text)) for line, text in document.lines())
    return numbered(_graph(text.encode(), line) for line, text in texts if text)


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    length = _length(graph.n)
    if length > limits.MAX_LINE_BYTES - 8:
        raise limits.TooLarge(
            f"graph6 takes {length >> 20:,} MiB for {graph.n:,} vertices, above the limit of"
            f" {limits.MAX_LINE_BYTES >> 20} for a line; choose another format."
        )
    size = [graph.n] if graph.n < 63 else [63, graph.n >> 12, graph.n >> 6 & 63, graph.n & 63]
    low, high = graph.edges.T.astype(np.int64)
    character, bit = np.divmod(high * (high - 1) // 2 + low, 6)
    sixes = np.zeros(length, np.uint8)
    np.bitwise_or.at(sixes, character, (32 >> bit).astype(np.uint8))
    stream.write(bytes(six + _OFFSET for six in size) + (sixes + _OFFSET).tobytes() + b"\n")
    return losses(graph, labels)


def is_whole_graph(text: str) -> bool:
    """Whether a line has the characters and the length of a graph."""
    if not re.fullmatch(":?[?-~]+", text):
        return False
    n, body = _split(_sixes(text.lstrip(":").encode()))
    return n is not None and (text[0] == ":" or len(body) == _length(n))


def _graph(text: bytes, line: int) -> Parsed:
    is_sparse = text.startswith(b":")
    kind = "sparse6" if is_sparse else "graph6"
    if text[0] in b"&;":
        raise Unreadable("digraph6 and incremental sparse6 are not read; use graph6.", line)
    sixes = _sixes(text[is_sparse:])
    if (sixes > 63).any():
        place = int((sixes > 63).argmax()) + is_sparse
        raise Unreadable(f"character {place + 1}, {chr(text[place])!r}, is not {kind}.", line)
    n, body = _split(sixes)
    if n is None:
        raise Unreadable(f"the {kind} line is cut short in its number of vertices.", line)
    declared_size(str(n), "0", line)
    edges = Edges()
    for pairs in (_sparse_pairs if is_sparse else _dense_pairs)(n, body, line):
        edges.add(pairs)
    return Parsed(edges.graph(n), warnings=edges.warnings)


def _dense_pairs(n: int, body: Sixes, line: int) -> Iterator[Vertices]:
    if len(body) != _length(n):
        counts = f"{_length(n)} characters for the edges of {n} vertices, but has {len(body)}"
        raise Unreadable(f"graph6 needs {counts}; it is damaged or cut short.", line)
    column_starts = np.cumsum(np.arange(n + 1)) - np.arange(n + 1)
    for first in range(0, 6 * len(body), _BITS_AT_ONCE):
        index = first + np.flatnonzero(_bits(body[first // 6 : (first + _BITS_AT_ONCE) // 6]))
        high = np.searchsorted(column_starts, index, side="right") - 1
        if (high >= n).any():
            raise Unreadable("the graph6 line has bits after its last pair; it is damaged.", line)
        yield np.column_stack([index - column_starts[high], high]).astype(np.int32)


def _sparse_pairs(n: int, body: Sixes, line: int) -> Iterator[Vertices]:
    """An item is a bit that steps the current vertex on, then a neighbour or a jump."""
    width = 1 + max(1, (n - 1).bit_length())
    bits = _bits(body)
    items = bits[: len(bits) // width * width].reshape(-1, width)
    steps = np.cumsum(items[:, 0], dtype=np.int64)
    named: Ints = np.zeros(len(items), np.int64)
    for column in items.T[1:]:
        named = 2 * named + column
    current = steps + np.maximum.accumulate(np.concatenate([[0], named - steps]))[:-1]
    inside = int(np.searchsorted(np.maximum(current, named), n))
    padding = bits[inside * width :]
    if n > 1 and (len(padding) >= 6 or not padding[1:].all()):
        raise Unreadable("the sparse6 line does not end as one does; it may be cut short.", line)
    yield np.column_stack([named, current])[:inside][(named <= current)[:inside]].astype(np.int32)


def _sixes(text: bytes) -> Sixes:
    return np.frombuffer(text, np.uint8) - np.uint8(_OFFSET)


def _bits(sixes: Sixes) -> NDArray[np.uint8]:
    return np.unpackbits(sixes).reshape(-1, 8)[:, 2:].ravel()


def _split(sixes: Sixes) -> tuple[int | None, Sixes]:
    """The number of vertices, if it is whole, and the rest."""
    start = sixes[:8].tolist()
    skip, end = (2, 8) if start[:2] == [63, 63] else (1, 4) if start[:1] == [63] else (0, 1)
    n = sum(six << 6 * place for place, six in enumerate(reversed(start[skip:end])))
    return n if len(start) >= end else None, sixes[end:]


def _length(n: int) -> int:
    return (n * (n - 1) // 2 + 5) // 6
