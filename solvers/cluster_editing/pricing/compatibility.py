"""The pairs that cannot share a cheapest cluster, for lack of common neighbours."""

import numpy as np

from boundbook.solvers.arrays import Bools, Floats
from boundbook.solvers.cluster_editing.instance import Signs


def incompatible_pairs(signs: Signs, attachments: Floats) -> Bools:
    """The pairs in no cluster in which each member's signs add up to at least its `attachments`.

    The sums of two members together are at most twice their own sign and common neighbours.
    """
    needed = (attachments[:, None] + attachments) / 2 - signs
    np.fill_diagonal(needed, -np.inf)
    incompatible = np.zeros(signs.shape, np.bool_)
    while True:
        edges = ((signs > 0) & ~incompatible).astype(np.float32)
        found: Bools = edges @ edges < needed
        if np.array_equal(found, incompatible):
            return found
        incompatible = found
