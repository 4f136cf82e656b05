"""Searches for large sets of groups that X keeps further apart than k clusters can.

These are the vectors b of `hypermetric.py` with all entries 1, the general clique inequalities.
"""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.sdp.hypermetric import GROUP_BITS, GROUP_MASK, Fixed
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

ONE = 2**22
"""Coarser than in `hypermetric.py`, so that the sums over `MAX_MEMBERS` fit."""
MAX_MEMBERS = 36
MEMBER = 2**30
PASSES = 4


def spread_sets(together: Floats, seeds: Ints, size: int, stop: Ints) -> tuple[Ints, Floats]:
    """Grow each row of distinct groups into `size` that X joins little. Return them and bᵀXb."""
    x = np.rint(together.clip(0, 1) * (ONE >> GROUP_BITS)).astype(np.int32) << GROUP_BITS
    np.fill_diagonal(x, MEMBER)
    members, joined = np.zeros((len(seeds), size), np.int64), np.full(len(seeds), np.inf)
    members[:, : seeds.shape[1]] = seeds
    _spread(x, members, seeds.shape[1], joined, np.empty(len(x), np.int32), stop)
    return members, size + 2 * joined / ONE


@hot
def _spread(x: Fixed, sets: Ints, given: int, joined: Floats, keys: Fixed, stop: Ints) -> None:
    """A group's key is its x to the members, above its own number. A member's is huge."""
    for row in range(len(sets)):
        if stopped(stop):
            return
        members, total = sets[row], 0
        for group in range(len(keys)):
            keys[group] = group
        for place in range(len(members)):
            if place >= given:
                members[place] = _least(keys)
            total += _enter(x, keys, members[place])
        for _ in range(PASSES):
            before = total
            for place in range(len(members)):
                total -= _leave(x, keys, members[place])
                members[place] = _least(keys)
                total += _enter(x, keys, members[place])
            if total == before:
                break
        joined[row] = total


@inline
def _least(keys: Fixed) -> int:
    least = np.int32(2**31 - 1)
    for group in range(len(keys)):
        least = min(least, keys[group])
    return int(least & GROUP_MASK)


@inline
def _enter(x: Fixed, keys: Fixed, group: int) -> int:
    pull: int = keys[group] - group
    row = x[group]
    for other in range(len(keys)):
        keys[other] += row[other]
    return pull


@inline
def _leave(x: Fixed, keys: Fixed, group: int) -> int:
    row = x[group]
    for other in range(len(keys)):
        keys[other] -= row[other]
    pull: int = keys[group] - group
    return pull
