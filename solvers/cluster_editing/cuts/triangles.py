"""Separates the triangle inequalities (3), (4) and (2), or its lifted form (28)."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.cuts.pairs import Pairs
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import kernel
from boundbook.solvers.lp.rows import VIOLATION, Rows


def triangle_cuts(pairs: Pairs, point: Floats, lifted: bool, limit: int, context: Context) -> Rows:
    """Up to `limit` violated rows x(apex, i) + x(apex, j) − x(i, j) ≤ 1, the worst first.

    Lifting adds the apex's y where it is the last of the three.
    """
    together, leads = pairs.split(point)
    order = context.rng.permutation(pairs.n)
    apex, i, j = _violated(together, leads * lifted, order, limit, context.stop).T
    return Rows.from_terms(
        pairs.width,
        (1, pairs.x[apex, i]),
        (1, pairs.x[apex, j]),
        (-1, pairs.x[i, j]),
        (lifted & (apex > i) & (apex > j), pairs.y[apex]),
        upper=1,
    )


def conflict_bound(instance: Instance, context: Context) -> int:
    """The number of some induced paths of three vertices that share no pair. Each needs an edit."""
    edges, n = instance.graph.matrix().astype(np.float64), instance.n
    order = np.argsort(instance.graph.degrees, kind="stable")
    return len(_violated(edges, np.zeros(n), order, instance.graph.m + 1, context.stop))


@kernel
def _violated(x: Floats, y: Floats, order: Ints, limit: int, stop: Ints) -> Ints:
    """Triples by falling violation. They share no pair, or one move would mend many at once."""
    found = np.empty((limit, 3), np.int64)
    used = np.zeros(x.shape, np.bool_)
    mates = np.empty(len(x), np.uint64)
    count = 0
    threshold = 0.75
    while threshold >= VIOLATION:
        worst_left = 0.0
        for apex in order:
            if stopped(stop):
                break
            # With x(apex, j) = 0 the row is implied by (21).
            degree = 0
            for vertex in order:
                if x[apex, vertex] > 0 and not used[apex, vertex]:
                    mates[degree] = vertex
                    degree += 1
            for first in range(degree):
                i = np.int64(mates[first])
                if used[apex, i]:
                    continue
                lift = y[apex] if i < apex else 0.0
                for j in mates[first + 1 : degree]:
                    violation = x[apex, i] + x[apex, j] - x[i, j] + lift * (j < apex) - 1
                    if violation <= VIOLATION or used[apex, j] or used[i, j]:
                        continue
                    if violation < threshold:
                        worst_left = max(worst_left, violation)
                        continue
                    used[apex, i] = used[apex, j] = used[i, j] = True
                    used[i, apex] = used[j, apex] = used[j, i] = True
                    found[count, 0], found[count, 1], found[count, 2] = apex, i, j
                    count += 1
                    if count == limit:
                        return found
                    break
        threshold = max(worst_left / 3, VIOLATION) if worst_left else 0.0
    return found[:count]
