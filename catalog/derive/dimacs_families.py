"""The DIMACS families that have a definition, numbered and named as in the DIMACS files."""

import math
from collections.abc import Callable
from itertools import combinations

import numpy as np
from pydantic import Field

from boundbook.catalog.common.limits import check_room
from boundbook.catalog.derive.recipe import Family
from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.graph import Graph


class Hamming(Family):
    """Binary words, adjacent when they differ in at least `distance` places."""

    bits: int = Field(6, ge=1, le=14)
    distance: int = Field(2, ge=1)

    def name(self) -> str:
        return f"hamming{self.bits}-{self.distance}"

    def build(self) -> Graph:
        return _far_apart(np.arange(1 << self.bits), self.distance)


class Johnson(Family):
    """Binary words with `weight` ones, adjacent when they differ in at least `distance` places."""

    bits: int = Field(8, ge=1, le=63)
    weight: int = Field(2, ge=0)
    distance: int = Field(4, ge=1)

    def name(self) -> str:
        return f"johnson{self.bits}-{self.weight}-{self.distance}"

    def build(self) -> Graph:
        n = math.comb(self.bits, self.weight)
        check_room(n, math.comb(n, 2))
        words = map(sum, combinations([1 << bit for bit in range(self.bits)], self.weight))
        return _far_apart(np.array(sorted(words), np.int64), self.distance)


class CFat(Family):
    """Berman and Pelc's ring of n / (c ln n) cliques, each joined to the next."""

    n: int = Field(200, ge=2, le=20_000)
    c: int = Field(1, ge=1, le=20_000)

    def name(self) -> str:
        return f"c-fat{self.n}-{self.c}"

    def build(self) -> Graph:
        parts = max(1, int(self.n / (self.c * math.log(self.n))))
        return _by_rule(self.n, lambda u, later: (later - u + 1) % parts <= 2)


class Mycielski(Family):
    """The graph without triangles that needs `order` + 1 colours."""

    order: int = Field(3, ge=1, le=16)

    def name(self) -> str:
        return f"myciel{self.order}"

    def build(self) -> Graph:
        n, edges = 2, np.array([[0, 1]], np.int32)
        for _ in range(self.order - 1):
            to_shadow = np.array([0, n], np.int32)
            to_apex = np.column_stack([np.arange(n, 2 * n), np.full(n, 2 * n)]).astype(np.int32)
            edges = np.concatenate([edges, edges + to_shadow, edges + to_shadow[::-1], to_apex])
            n = 2 * n + 1
        return Graph.from_edges(n, edges)


class Queen(Family):
    """The squares of a board, adjacent when queens on them attack each other."""

    rows: int = Field(8, ge=1, le=200)
    columns: int | None = Field(None, ge=1, le=200)
    """As many as the rows, by default."""

    def name(self) -> str:
        return f"queen{self.rows}_{self.columns or self.rows}"

    def build(self) -> Graph:
        columns = self.columns or self.rows

        def attacks(square: int, later: Ints) -> Bools:
            down = later // columns - square // columns
            across = abs(later % columns - square % columns)
            return np.asarray((down == 0) | (across == 0) | (down == across))

        return _by_rule(self.rows * columns, attacks)


def _far_apart(words: Ints, distance: int) -> Graph:
    return _by_rule(
        len(words), lambda u, later: np.bitwise_count(words[later] ^ words[u]) >= min(distance, 64)
    )


def _by_rule(n: int, is_adjacent: Callable[[int, Ints], Bools]) -> Graph:
    """`is_adjacent` says which of the later vertices are neighbours of one vertex."""
    parts = [np.empty((0, 2), np.int32)]
    for vertex in range(n):
        later = np.arange(vertex + 1, n)
        later = later[is_adjacent(vertex, later)]
        parts.append(np.column_stack([np.full(len(later), vertex), later]).astype(np.int32))
    return Graph.from_edges(n, np.concatenate(parts))
