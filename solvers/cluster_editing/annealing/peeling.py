"""Reach p clusters from fewer, by peeling singletons off all clusters at once.

A clique loses s − 1 edges with its first vertex, s − 2 with its second, and so on. So it pays to
dissolve some clusters wholly and to spare the others, which no greedy choice of vertices sees.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.annealing.clustering import (
    Clustering,
    attachment,
    empty_slot,
    move,
)
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below


class Chains(NamedTuple):
    """The space in which `peel` works. Each cluster of two or more vertices has a chain."""

    members: Ints
    """The chains one after another, each with its vertices in the order of their leaving."""
    ends: Ints
    """Chain c is `members[ends[c]:ends[c + 1]]`."""
    losses: Ints
    """Beside each member, what its leaving costs once those before it have left."""
    cheapest: NDArray[np.int32] | Ints
    """[c, k]: the least cost of k singletons from the chains before c."""
    never: int
    """The cost of what cannot be done."""


def new_chains(n: int, p: int, weighted: bool = False) -> Chains:
    members, ends, losses = np.zeros((3, n + 1), np.int64)
    cheapest = np.zeros((n // 2 + 1, p), np.int64 if weighted else np.int32)
    return Chains(members, ends, losses, cheapest, 2**62 if weighted else 2**30)


@hot
def peel(clustering: Clustering, chains: Chains, p: int) -> None:
    """Make up p clusters with the cheapest choice of a prefix from each chain: a knapsack."""
    wanted = p - clustering.used[0]
    if wanted <= 0:
        return
    count = _list_members(clustering, chains)
    cheapest, ends = chains.cheapest, chains.ends
    for singles in range(wanted + 1):
        cheapest[0, singles] = chains.never if singles else 0
    for chain in range(count):
        _order(clustering, chains, ends[chain], ends[chain + 1], wanted)
        _extend(chains, chain, wanted)
    for chain in range(count - 1, -1, -1):
        index, goal = ends[chain], cheapest[chain + 1, wanted]
        while cheapest[chain, wanted] != goal:
            move(clustering, chains.members[index], empty_slot(clustering))
            goal -= chains.losses[index]
            index += 1
            wanted -= 1


@inline
def _list_members(clustering: Clustering, chains: Chains) -> int:
    """Fill `members` and `ends`, and return the number of chains."""
    next_free, count = chains.losses, 0
    for cluster in clustering.slots[: clustering.used[0]]:
        if clustering.sizes[cluster] > 1:
            next_free[cluster] = chains.ends[count]
            chains.ends[count + 1] = chains.ends[count] + clustering.sizes[cluster]
            count += 1
    for vertex in range(len(clustering.cluster_of)):
        cluster = clustering.cluster_of[vertex]
        if clustering.sizes[cluster] > 1:
            chains.members[next_free[cluster]] = vertex
            next_free[cluster] += 1
    return count


@inline
def _order(clustering: Clustering, chains: Chains, first: int, end: int, wanted: int) -> None:
    """Order a cluster by repeatedly removing its least attached vertex. Ties fall at random."""
    members, losses = chains.members, chains.losses
    for index in range(first, end):
        other = first + below(clustering.random, index - first + 1)
        members[index], members[other] = members[other], members[index]
    for index in range(first, end):
        losses[index] = attachment(clustering, members[index])
    for index in range(first, min(end - 1, first + wanted)):
        weakest, least = index, losses[index]
        for other in range(index + 1, end):
            if losses[other] < least:
                weakest, least = other, losses[other]
        members[index], members[weakest] = members[weakest], members[index]
        losses[index], losses[weakest] = least, losses[index]
        weights = clustering.weights[members[index]]
        for other in range(index + 1, end):
            losses[other] -= weights[members[other]]


@inline
def _extend(chains: Chains, chain: int, wanted: int) -> None:
    """Fill the knapsack's next row. A chain's last vertex stays, as a singleton if need be."""
    before, first, loss = chains.cheapest[chain], chains.ends[chain], 0
    for singles in range(wanted + 1):
        chains.cheapest[chain + 1, singles] = before[singles]
    for taken in range(1, min(chains.ends[chain + 1] - first, wanted + 1)):
        loss += chains.losses[first + taken - 1]
        after = chains.cheapest[chain + 1, taken : wanted + 1]
        for singles in range(len(after)):
            after[singles] = min(after[singles], after.dtype.type(before[singles] + loss))
