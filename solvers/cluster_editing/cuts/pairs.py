"""The variables in which cuts are stated: an x for each pair, then a y for each vertex."""

import numpy as np

from boundbook.solvers.arrays import Floats


class Pairs:
    """x is 1 for a pair in one cluster, and y for a leader, the first vertex of its cluster."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.first, self.second = np.triu_indices(n, 1)
        self.count = len(self.first)
        self.width = self.count + n
        self.x = np.zeros((n, n), np.int64)
        """The column of each pair, whichever way round."""
        self.x[self.first, self.second] = self.x[self.second, self.first] = np.arange(self.count)
        self.y = np.arange(self.count, self.width)

    def split(self, point: Floats) -> tuple[Floats, Floats]:
        """x as a symmetric matrix with a zero diagonal, and y."""
        together = point[self.x]
        np.fill_diagonal(together, 0)
        return together, point[self.count :]
