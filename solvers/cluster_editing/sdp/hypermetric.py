"""Searches for violated inequalities bᵀXb ≥ least(Σb), where b has a few entries ±1.

bᵀXb adds up the squares of b's sums over the clusters. These are whole numbers, so it is least
when Σb is spread evenly.

A vector b is a row of members: v + 1 for b(v) = 1, −v − 1 for b(v) = −1, and then zeros.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.sdp.polytope import Singles
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

Fixed = NDArray[np.int32]
# X is held in fixed point, with a group's number in the bits below. The least of such keys names
# its group, and the processor compares many at once.
GROUP_BITS = 12
GROUP_MASK = 2**GROUP_BITS - 1
ONE = 2**26


def fixed_point(together: Floats) -> Fixed:
    keys: Fixed = np.rint(together.clip(0, 1) * (ONE >> GROUP_BITS)).astype(np.int32) << GROUP_BITS
    return keys


class Vector(NamedTuple):
    """A vector b under local search."""

    x: Fixed
    least: Floats
    """By |Σb|."""
    members: Ints
    pull: Fixed
    """Xb."""
    barred: Fixed
    """Larger than any pull on the members, and 0 elsewhere."""


@hot
def worst_triples(x: Singles, sign: int, sums: Singles, thirds: Fixed, stop: Ints) -> None:
    """For each i < j, the third group k with the least sign·(x(i, k) + x(j, k)), and that sum."""
    n, factor = len(x), np.float32(sign)
    for i in range(n):
        if stopped(stop):
            return
        least, third = sums[i, i + 1 :], thirds[i, i + 1 :]
        for k in range(n):
            own, row = x[i, k], x[k, i + 1 :]
            for j in range(len(row)):
                total = factor * (own + row[j])
                better = total < least[j]
                third[j] = np.int32(k) if better else third[j]
                least[j] = total if better else least[j]


@hot
def grow(vector: Vector, found: Ints, violations: Floats, stop: Ints) -> None:
    """Lengthen each triple of `found`, and keep the vector whose row X lies furthest beyond.

    After each new member, each of the others is exchanged for the best there is.
    """
    members = vector.members
    for row in range(len(found)):
        if stopped(stop):
            return
        vector.pull[:] = 0
        vector.barred[:] = 0
        square, total = 0.0, 0
        for size in range(1, len(members) + 1):
            members[size - 1] = found[row, size - 1] if size <= 3 else _best_member(vector, total)
            square += _enter(vector, members[size - 1])
            total += np.sign(members[size - 1])
            if size <= 3:
                continue
            for place in range(size - 1):
                square -= _leave(vector, members[place])
                total -= np.sign(members[place])
                members[place] = _best_member(vector, total)
                square += _enter(vector, members[place])
                total += np.sign(members[place])
            distance = (vector.least[abs(total)] - square) / np.sqrt(2 * size * (size - 1))
            if distance > violations[row]:
                violations[row] = distance
                for place in range(size):
                    found[row, place] = members[place]


@inline
def _best_member(vector: Vector, total: int) -> int:
    pull, barred = vector.pull, vector.barred
    lowest, highest = np.int32(2**31 - 1), np.int32(-(2**31))
    for group in range(len(pull)):
        key = np.int32(pull[group] + group)
        lowest = min(lowest, np.int32(key + barred[group]))
        highest = max(highest, np.int32(key - barred[group]))
    if_added = vector.least[abs(total + 1)] - 2 * lowest / ONE
    if_subtracted = vector.least[abs(total - 1)] + 2 * highest / ONE
    if if_added > if_subtracted:
        return int(lowest & GROUP_MASK) + 1
    return -int(highest & GROUP_MASK) - 1


@inline
def _enter(vector: Vector, member: int) -> float:
    """Add a member, and return what bᵀXb gains."""
    group, sign = abs(member) - 1, np.sign(member)
    change: float = 1 + 2 * sign * vector.pull[group] / ONE
    _add_row(vector, group, sign)
    vector.barred[group] = 16 * ONE
    return change


@inline
def _leave(vector: Vector, member: int) -> float:
    """Remove a member, and return what bᵀXb loses."""
    group, sign = abs(member) - 1, np.sign(member)
    _add_row(vector, group, -sign)
    vector.barred[group] = 0
    change: float = 1 + 2 * sign * vector.pull[group] / ONE
    return change


@inline
def _add_row(vector: Vector, group: int, sign: int) -> None:
    pull, row = vector.pull, vector.x[group]
    for other in range(len(row)):
        pull[other] += sign * row[other]
