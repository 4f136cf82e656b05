"""Separates the tree inequalities: p clusters keep at most n − p edges of a spanning tree."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.cuts.pairs import Pairs
from boundbook.solvers.kernels.jit import kernel
from boundbook.solvers.lp.rows import VIOLATION, Rows


def tree_cut(pairs: Pairs, point: Floats, p: int) -> Rows:
    """The most violated tree inequality, if there is one."""
    parents = heaviest_tree(pairs.split(point)[0])
    row = np.zeros(pairs.width)
    row[pairs.x[np.arange(1, pairs.n), parents[1:]]] = 1
    cut = Rows.of([row], upper=pairs.n - p)
    return cut[cut.violations(point) > VIOLATION]


@kernel
def heaviest_tree(x: Floats) -> Ints:
    """Each vertex's parent in a maximum spanning tree rooted at 0, by Prim's algorithm."""
    parents = np.zeros(len(x), np.int64)
    joined = np.zeros(len(x), np.bool_)
    newest = 0
    while newest >= 0:
        joined[newest] = True
        best = -1
        for vertex in range(len(x)):
            if joined[vertex]:
                continue
            if x[newest, vertex] > x[parents[vertex], vertex]:
                parents[vertex] = newest
            if best < 0 or x[parents[vertex], vertex] > x[parents[best], best]:
                best = vertex
        newest = best
    return parents
