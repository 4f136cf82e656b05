"""Separates the kite inequalities by the paper's O(n³) dynamic program.

For distinct u, v, w < j:  y(j) + Σ x(i, j) ≥ x(u, w) + x(v, w) − x(u, v),  over i < j but w.
"""

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.cuts.pairs import Pairs
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import kernel
from boundbook.solvers.lp.rows import VIOLATION, Rows


def kite_cuts(pairs: Pairs, point: Floats, stop: Ints) -> Rows:
    """The most violated kite inequality of each vertex that has one."""
    violations, corners = _best_kites(*pairs.split(point), stop)
    tips = np.flatnonzero(violations > VIOLATION)
    matrix = sparse.lil_array((len(tips), pairs.width))
    for row, j in enumerate(tips):
        u, v, w = corners[j]
        matrix[row, [pairs.y[j], pairs.x[u, v], *np.delete(pairs.x[j, :j], w)]] = 1
        matrix[row, pairs.x[w, [u, v]]] = -1
    return Rows.of(matrix, lower=0)


@kernel
def _best_kites(x: Floats, y: Floats, stop: Ints) -> tuple[Floats, Ints]:
    """For each j, the largest violation and its u, v and w."""
    n = len(x)
    violations = np.zeros(n)
    corners = np.zeros((n, 3), np.int64)
    cover = np.zeros(n)
    for j in range(n):
        cover[j] = y[j]
        for i in range(j):
            cover[j] += x[j, i]
    for w in range(n):
        if stopped(stop):
            break
        # T(j, w), the best x(u, w) + x(v, w) − x(u, v) over u < v < j, grows by one v at a time.
        best, best_u, best_v = -np.inf, 0, 0
        for j in range(1, n):
            v = j - 1
            for u in range(v):
                if x[w, u] + x[w, v] - x[v, u] > best and u != w and v != w:
                    best, best_u, best_v = x[w, u] + x[w, v] - x[v, u], u, v
            if w < j and best - cover[j] + x[w, j] > violations[j]:
                violations[j] = best - cover[j] + x[w, j]
                corners[j, 0], corners[j, 1], corners[j, 2] = best_u, best_v, w
    return violations, corners
