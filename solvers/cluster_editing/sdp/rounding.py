"""From an approximate X to a partition."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem


def round_to_clusters(problem: Subproblem, together: Floats, rng: np.random.Generator) -> Ints:
    """Each vertex's cluster, of at most `problem.most`.

    Pivots are drawn from the groups that X joins to no earlier pivot. Each group then goes with
    the pivot that it is joined to most.
    """
    pivots: list[int] = []
    nearest = np.zeros(problem.order)
    threshold = rng.uniform(0.4, 0.7)
    for group in rng.permutation(problem.order).tolist():
        if nearest[group] < threshold:
            pivots.append(group)
            if len(pivots) == problem.most:
                break
            np.maximum(nearest, together[group], out=nearest)
    clusters: Ints = together[pivots].argmax(axis=0)[problem.group_of]
    return clusters
