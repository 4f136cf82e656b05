"""Linear inequalities in the entries of X above its diagonal."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Cuts:
    """Rows Σ coefficient·X ≤ limit in whole numbers, each with its multiplier.

    Row r has the terms from `starts[r]` up to `starts[r + 1]`. Cell i·order + j is X(i, j).
    """

    order: int
    starts: Ints
    cells: Ints
    coefficients: Floats
    limits: Floats
    multipliers: Floats

    @classmethod
    def new(
        cls, order: int, lengths: Ints, cells: Ints, coefficients: Floats, limits: Floats
    ) -> "Cuts":
        return cls(order, _starts(lengths), cells, coefficients, limits, np.zeros(len(limits)))

    @classmethod
    def none(cls, order: int) -> "Cuts":
        nothing = np.zeros(0, np.int64)
        return cls.new(order, nothing, nothing, np.zeros(0), np.zeros(0))

    def __len__(self) -> int:
        return len(self.limits)

    def __add__(self, other: "Cuts") -> "Cuts":
        return Cuts(
            self.order,
            np.concatenate([self.starts, self.starts[-1] + other.starts[1:]]),
            np.concatenate([self.cells, other.cells]),
            np.concatenate([self.coefficients, other.coefficients]),
            np.concatenate([self.limits, other.limits]),
            np.concatenate([self.multipliers, other.multipliers]),
        )

    @property
    def lengths(self) -> Ints:
        return self.starts[1:] - self.starts[:-1]

    def only(self, kept: Bools) -> "Cuts":
        terms = np.repeat(kept, self.lengths)
        return Cuts(
            self.order,
            _starts(self.lengths[kept]),
            self.cells[terms],
            self.coefficients[terms],
            self.limits[kept],
            self.multipliers[kept],
        )

    def prices(self) -> Floats:
        """The rows added up by their multipliers, as a symmetric matrix."""
        terms = self.coefficients * np.repeat(self.multipliers, self.lengths)
        upper = np.bincount(self.cells, terms, self.order**2).reshape(self.order, self.order)
        return np.add(upper, upper.T, dtype=float)

    def merged(self, group_of: Ints) -> "Cuts":
        """The same rows once groups are merged, less those that have no term left."""
        order = int(group_of.max()) + 1
        low, high = np.minimum.outer(group_of, group_of), np.maximum.outer(group_of, group_of)
        inside = (low == high).ravel()[self.cells]
        row_of = np.repeat(np.arange(len(self)), self.lengths)
        limits = self.limits - np.bincount(row_of, self.coefficients * inside, len(self))
        terms = self.coefficients * ~inside, (low * order + high).ravel()[self.cells]
        rows = sparse.csr_array((*terms, self.starts.copy()), (len(self), order**2))
        rows.sum_duplicates()
        rows.eliminate_zeros()
        starts, cells = rows.indptr.astype(np.int64), rows.indices.astype(np.int64)
        cuts = Cuts(order, starts, cells, rows.data, limits, self.multipliers)
        return cuts.only(cuts.lengths > 0)


def _starts(lengths: Ints) -> Ints:
    return np.concatenate([np.zeros(1, np.int64), np.cumsum(lengths)])
