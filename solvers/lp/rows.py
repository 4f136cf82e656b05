"""Blocks of linear constraints."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from boundbook.solvers.arrays import Bools, Floats, Ints

VIOLATION = 1e-6
"""A row counts as violated from here on: ten times what HiGHS allows a row that it holds."""


@dataclass(frozen=True)
class Rows:
    """`lower ≤ matrix · x ≤ upper`."""

    matrix: sparse.csr_array
    lower: Floats
    upper: Floats

    @classmethod
    def of(
        cls, matrix: object, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf
    ) -> "Rows":
        """From a sparse or dense matrix, and sides for each row or for all."""
        rows = sparse.csr_array(matrix, dtype=np.float64)
        zeros = np.zeros(rows.shape[0])
        return cls(rows, zeros + np.asarray(lower), zeros + np.asarray(upper))

    @classmethod
    def none(cls, width: int) -> "Rows":
        return cls.of((0, width))

    @classmethod
    def from_terms(
        cls,
        width: int,
        *terms: tuple[ArrayLike, ArrayLike],
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
    ) -> "Rows":
        """Rows of one shape. A term is a coefficient and a column, for each row or for all."""
        parts = np.broadcast_arrays(*(part for term in terms for part in term))
        values, columns = (np.stack(parts[start::2], axis=-1).ravel() for start in (0, 1))
        starts = np.arange(0, len(values) + 1, len(terms))
        matrix = sparse.csr_array((values, columns, starts), shape=(len(starts) - 1, width))
        matrix.eliminate_zeros()
        return cls.of(matrix, lower, upper)

    def __len__(self) -> int:
        return len(self.lower)

    def __getitem__(self, chosen: Ints | Bools) -> "Rows":
        return Rows(self.matrix[chosen], self.lower[chosen], self.upper[chosen])

    def __add__(self, other: "Rows") -> "Rows":
        if not self or not other:
            return self or other
        return Rows(
            sparse.vstack([self.matrix, other.matrix], format="csr"),
            np.concatenate([self.lower, other.lower]),
            np.concatenate([self.upper, other.upper]),
        )

    def violations(self, point: Floats) -> Floats:
        """By how much the point misses each row; negative where there is slack."""
        activity: Floats = self.matrix @ point
        return np.maximum(self.lower - activity, activity - self.upper)
