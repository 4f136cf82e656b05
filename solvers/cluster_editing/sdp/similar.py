"""Merges groups that are nearly twins, for the search over at most p clusters."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.subproblem import add_up
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline


def merge_similar(instance: Instance, group_of: Ints, stop: Ints) -> Ints:
    """Larger groups. Some best partition into at most p clusters keeps them, if one keeps these."""
    weights = add_up(instance.signs.astype(float), group_of).astype(np.int64)
    np.fill_diagonal(weights, 0)
    leader = np.arange(len(weights))
    _merge(weights, np.bincount(group_of), leader, stop)
    return np.unique(leader[group_of], return_inverse=True)[1]


@hot
def _merge(weights: Ints, sizes: Ints, leader: Ints, stop: Ints) -> None:
    """A group that has joined another is left with no size and no weights."""
    changed = True
    while changed:
        changed = False
        for u in range(len(sizes)):
            for v in range(0 if stopped(stop) else u):
                if weights[u, v] > 0 and _are_similar(weights, sizes, u, v):
                    _join(weights, sizes, leader, u, v)
                    changed = True


@inline
def _are_similar(weights: Ints, sizes: Ints, u: int, v: int) -> bool:
    """Whether, wherever they are apart, one of the two can move to the other at no cost."""
    tie, difference = weights[u, v] * (sizes[u] + sizes[v]), 0
    for other in range(len(sizes)):
        difference += abs(weights[u, other] * sizes[v] - weights[v, other] * sizes[u])
    # The sum has taken in the tie itself, at u and at v.
    similar: bool = difference - tie <= tie
    return similar


@inline
def _join(weights: Ints, sizes: Ints, leader: Ints, u: int, v: int) -> None:
    for other in range(len(sizes)):
        total = 0 if other in (u, v) else weights[u, other] + weights[v, other]
        weights[u, other] = weights[other, u] = total
        weights[v, other] = weights[other, v] = 0
        if leader[other] == v:
            leader[other] = u
    sizes[u], sizes[v] = sizes[u] + sizes[v], 0
