"""One application of reduction rules, and how to lift a solution back through it."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.kernels.jit import hot


class Step(NamedTuple):
    taken: Bools
    """The vertices that go into the solution."""
    kept: Ints
    """The old number of each vertex that remains."""
    folds: Vertices
    """Rows (middle, kept, merged): a vertex of degree 2 and its neighbours, which became one."""

    @property
    def gain(self) -> int:
        return int(np.count_nonzero(self.taken)) + len(self.folds)

    def lift(self, vertices: Ints) -> Ints:
        chosen = self.taken.copy()
        chosen[self.kept[vertices]] = True
        _unfold(self.folds, chosen)
        return np.flatnonzero(chosen)

    def carry(self, part: Ints) -> Ints:
        """From a partition into cliques, one of what remains, with at least `gain` fewer.

        The clique of a vertex that is taken goes with it. So does that of a fold's middle, as the
        merged vertex can stand in the clique of either end.
        """
        folded = part.copy()
        _fold_cliques(self.folds, folded)
        return folded[self.kept]


@hot
def _fold_cliques(folds: Vertices, part: Ints) -> None:
    for row in range(len(folds)):
        if part[folds[row, 1]] == part[folds[row, 0]]:
            part[folds[row, 1]] = part[folds[row, 2]]


@hot
def _unfold(folds: Vertices, chosen: Bools) -> None:
    for row in range(len(folds) - 1, -1, -1):
        chosen[folds[row, 2] if chosen[folds[row, 1]] else folds[row, 0]] = True
