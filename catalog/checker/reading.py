"""What the checker reads: a graph, and the lines of a certificate."""

import gzip
import io
import zlib
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

INFINITE = 2**63 - 1
MAX_VERTICES = 2**26
MAX_LINE_BYTES = 2**26
MAX_TEXT_BYTES = 2**32


class Refusal(Exception):
    """What was to be checked does not hold, or is beyond the checker's limits."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Refusal(otherwise)


class PlainGraph(NamedTuple):
    """A graph on the vertices 0..n-1. Each edge is one row (u, v) with u < v, and so is each pair.

    `weights` belong to the vertices, and are not negative. With edge weights, `pairs[i]` weighs
    `values[i]`, any other pair weighs 0, and the edges are the pairs that weigh more than 0.
    """

    n: int
    edges: NDArray[np.integer]
    weights: NDArray[np.int64]
    pairs: NDArray[np.integer] | None = None
    values: NDArray[np.int64] | None = None


def neighbour_sets(graph: PlainGraph) -> dict[int, set[int]]:
    neighbours: dict[int, set[int]] = {v: set() for v in range(graph.n)}
    for u, v in graph.edges.tolist():
        neighbours[u].add(v)
        neighbours[v].add(u)
    return neighbours


def read_dimacs(lines: Iterable[str]) -> PlainGraph:
    """Read `p edge n m`, `n v weight`, and either `e u v` or `e u v weight`. Loops are dropped."""
    rows = (words for line in lines if (words := line.split()) and not words[0].startswith("c"))
    header = next(rows, [])
    require(len(header) == 4 and header[0] == "p", "the graph does not start with `p edge n m`")
    n, m = _whole(header[2], 0, MAX_VERTICES), _whole(header[3], 0, INFINITE)
    weights: dict[int, int] = {}
    pairs: dict[tuple[int, int], int] = {}
    widths: Counter[int] = Counter()
    for kind, *words in rows:
        require((kind, len(words)) in (("n", 2), ("e", 2), ("e", 3)), "the graph has an odd line")
        if kind == "n":
            weight = _whole(words[1], 0, INFINITE)
            first_given = weights.setdefault(_whole(words[0], 1, n) - 1, weight)
        else:
            u, v = sorted(_whole(word, 1, n) - 1 for word in words[:2])
            written = words[2].replace("inf", str(INFINITE)) if words[2:] else "1"
            weight = _whole(written, -INFINITE, INFINITE)
            first_given = pairs.setdefault((u, v), weight) if u != v else weight
            widths[len(words)] += 1
        require(weight == first_given, "the graph gives two weights to one vertex or pair")
    require(len(widths) < 2, "some of the graph's edges have a weight, and some have none")
    listed = widths.total()  # some headers count each edge from both its ends
    require(listed >= m or 2 * listed == m, "the graph is cut short: its header has more edges")
    ends = np.array(list(pairs), np.int64).reshape(-1, 2)
    values = np.array(list(pairs.values()), np.int64)
    vertex_weights = np.array([weights.get(v, 1) for v in range(n)], np.int64)
    graph = PlainGraph(n, ends[values > 0], vertex_weights)
    return graph._replace(pairs=ends, values=values) if 3 in widths else graph


def _whole(word: str, least: int, most: int) -> int:
    number = int(word)
    require(least <= number <= most, "a number in the graph is out of range")
    return number


class Lines:
    """A certificate is text, compressed by gzip. It is read once, a line at a time."""

    def __init__(self, certificate: bytes) -> None:
        self.count = 0
        self._bytes = 0
        self._text = io.BufferedReader(gzip.GzipFile(fileobj=io.BytesIO(certificate)))

    def words(self) -> list[bytes]:
        self.count += 1
        try:
            line = self._text.readline(MAX_LINE_BYTES)
        except (OSError, EOFError, zlib.error) as error:
            raise Refusal(f"the certificate cannot be unpacked: {error}") from None
        self._bytes += len(line)
        require(line.endswith(b"\n"), "the certificate ends too early, or the line is too long")
        require(self._bytes <= MAX_TEXT_BYTES, "the certificate is too long")
        return line.split()

    def numbers(self, least: int = 0, most: int = INFINITE, count: int | None = None) -> list[int]:
        """The next line, as Python's integers, which cannot overflow."""
        numbers = list(map(int, self.words()))
        require(count is None or len(numbers) == count, "the line has too few or too many numbers")
        in_range = not numbers or (least <= min(numbers) and max(numbers) <= most)
        require(in_range, "a number is out of range")
        return numbers

    def number(self, least: int = 0, most: int = INFINITE) -> int:
        return self.numbers(least, most, count=1)[0]
