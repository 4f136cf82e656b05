"""Multipliers of inequalities: rounded to whole numbers, evaluated exactly, and written out."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.certificate import line
from boundbook.solvers.cluster_editing.certificate.node import Node

MAX_MAGNITUDE = 2.0**60
"""Half of what the checker allows, so that an estimate in floats is good enough."""
MAX_ENTRIES = 8_000_000
"""With more, a line could be too long for the checker."""
FIRST_SCALE = 64


@dataclass(frozen=True)
class Multipliers:
    """For the inequalities aᵀXa ≥ least(Σa), and for the one against crowding."""

    vectors: sparse.csr_array
    """A row a of whole numbers for each of `values`."""
    values: Floats
    factor: Floats
    """Dense rows a, each with the multiplier 1."""
    crowding: float = 0.0

    @classmethod
    def none(cls, order: int) -> "Multipliers":
        return cls(sparse.csr_array((0, order)), np.zeros(0), np.zeros((0, order)))

    def rounded(self, node: Node, goal: float, limit: float = MAX_MAGNITUDE) -> "Rounded":
        """Round coarsely, which keeps the certificate small, but so that the bound exceeds `goal`.

        If no rounding within the `limit` on magnitudes does that, the finest is returned.
        """
        sizes = np.asarray(abs(self.vectors).sum(axis=1))
        magnitude = (
            1
            + 2 * node.instance.total_weight
            + (self.values * (1 + sizes) ** 2).sum()
            + ((1 + np.abs(self.factor).sum(axis=1)) ** 2).sum()
            + self.crowding * node.order**2
        )
        # Rounding at most doubles a number, and so at most quadruples a term.
        if not 4 * magnitude <= limit:
            return Rounded.of(Multipliers.none(node.order), node, 1)
        finest = math.isqrt(int(limit / (4 * magnitude)))
        # The rotation leaves FᵀF as it is, and half of F zero.
        exact = replace(self, factor=np.asarray(np.linalg.qr(self.factor, mode="r")))
        scale = min(finest, FIRST_SCALE)
        while not (rounded := Rounded.of(exact, node, scale)).exceeds(goal) and scale < finest:
            scale = min(finest, 8 * scale)
        return rounded


@dataclass(frozen=True)
class Rounded:
    """Multipliers in parts of `scale`, and what the checker will make of them."""

    node: Node
    scale: int
    vectors: sparse.csr_array
    values: Ints
    factor: Ints
    crowding: int

    @classmethod
    def of(cls, multipliers: Multipliers, node: Node, scale: int) -> "Rounded":
        values = np.rint(scale * multipliers.values).astype(np.int64)
        lengths = np.diff(multipliers.vectors.indptr)
        kept = np.flatnonzero((values > 0) & (lengths > 0) & (lengths.cumsum() <= MAX_ENTRIES))
        factor = np.rint(scale * multipliers.factor).astype(np.int64)
        return cls(
            node,
            scale,
            multipliers.vectors[kept].astype(np.int64),
            values[kept],
            factor[factor.any(axis=1)],
            max(0, round(scale * multipliers.crowding)),
        )

    @property
    def denominator(self) -> int:
        return 2 * self.scale**2

    @property
    def bound(self) -> int:
        return -(-self.priced[0] // self.denominator)

    def exceeds(self, goal: float) -> bool:
        return self.priced[0] > goal * self.denominator

    @cached_property
    def priced(self) -> tuple[int, Ints]:
        """The bound's numerator, and the reduced costs."""
        node, scale, shares = self.node, self.scale, self.scale * self.values
        reduced = scale**2 * node.costs.astype(np.int64) + scale * self.crowding
        reduced -= (self.vectors.T @ self.vectors.multiply(shares[:, None]).tocsr()).toarray()
        reduced -= self.factor.T @ self.factor
        numerator = (
            self.denominator * int(node.offset)
            + int(shares @ _least_squares(self.vectors.sum(axis=1), node.most))
            + int(_least_squares(self.factor.sum(axis=1), node.most).sum())
            - scale * self.crowding * ((node.order - node.fewest + 1) ** 2 + node.fewest - 1)
            + int(reduced.trace())
        )
        reduced[~node.undecided] = 0
        return numerator + int(np.minimum(reduced, 0).sum()), reduced

    def text(self) -> bytes:
        vectors = self.vectors
        rows = self.values, np.diff(vectors.indptr), vectors.indices, vectors.data
        head = line([self.scale]) + line([self.crowding]) + b"".join(map(line, rows))
        return head + line([len(self.factor)]) + b"".join(map(line, self.factor))


def _least_squares(totals: Ints, most: int) -> Ints:
    share, larger = np.divmod(np.abs(totals), most)
    least: Ints = most * share**2 + larger * (2 * share + 1)
    return least
