"""A bound on a cluster's missing edges for exact pricing, from a few primal-dual steps.

The missing edges are divided among independent sets. A cluster with j vertices of one set pays
j(j − 1) for them, which is at least y·j − refund(y) for any y. So each set may add its y to the
keys of its vertices, if the bound gives back the refund. Any such multipliers are valid; the steps
(Chambolle and Pock's) only make them good.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Floats, Ints, Words
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.jit import hot, inline

GRID = 2**18
"""Multipliers are multiples of 1 / GRID. If the prices are too, all their sums are exact."""
_STEP = 2.0
"""Of the multipliers. The shares' steps follow from it."""


class Sets(NamedTuple):
    """Set i has `members[ends[i] : ends[i + 1]]`, and the multiplier `by_set[i]`."""

    members: NDArray[np.uint32]
    ends: NDArray[np.uint32]
    by_set: Floats
    length: Ints
    """One cell: the number of sets."""


class Multipliers(NamedTuple):
    """The multipliers of a search, and their part for one node. Other arrays are by vertex."""

    whole: Sets
    part: Sets
    origins: Ints
    """For each set of the part, its number in the whole."""
    by_price: Ints
    unused: Words
    """The missing edges that are in no set yet, and a spare row, in the order `by_price`."""
    costs: Floats
    """What a candidate adds by its price and by its missing edges to the chosen."""
    keys: Floats
    shares: Floats
    """How much of a candidate the LP takes."""
    ahead: Floats
    steps: Floats
    threshold: Floats
    """One cell: the multiplier of the cluster's size."""


def new_multipliers(prices: Floats) -> Multipliers:
    n = len(prices)
    pairs = n * (n - 1) // 2
    whole, part = (
        Sets(
            np.empty(2 * pairs + 1, np.uint32),
            np.zeros(pairs + 1, np.uint32),
            np.empty(pairs),
            np.zeros(1, np.int64),
        )
        for _ in range(2)
    )
    unused = np.empty((n + 1, bits.words_for(n)), np.uint64)
    by_price, origins = np.argsort(prices, kind="stable"), np.empty(pairs, np.int64)
    costs, keys, shares, ahead, steps = np.zeros((5, n))
    return Multipliers(
        whole, part, origins, by_price, unused, costs, keys, shares, ahead, steps, np.zeros(1)
    )


@hot
def divide(state: Multipliers, adjacency: Words, candidates: Words) -> None:
    """Put each missing edge among the candidates into one set, greedily from cheap vertices."""
    order, unused, sets = state.by_price, state.unused, state.whole
    unused[:, :] = 0
    for first in range(len(order)):
        if bits.contains(candidates, order[first]):
            neighbours = adjacency[order[first]]
            for second in range(first + 1, len(order)):
                vertex = order[second]
                if bits.contains(candidates, vertex) > bits.contains(neighbours, vertex):
                    bits.add(unused[first], second)
    count, end, fitting = 0, 0, unused[len(order)]
    for first in range(len(order)):
        while _lowest(unused[first]) >= 0:
            fitting[:] = ~bits.ZERO
            start, member = end, first
            while member >= 0:
                for earlier in range(start, end):
                    bits.remove(unused[sets.members[earlier]], member)
                sets.members[end] = member
                end += 1
                for word in range(len(fitting)):
                    fitting[word] &= unused[member, word]
                member = _lowest(fitting)
            taken = 0.0
            for index in range(start, end):
                sets.members[index] = order[sets.members[index]]
                taken += state.shares[sets.members[index]]
            sets.by_set[count], sets.ends[count + 1] = max(0.0, 2 * taken - 1), end
            count += 1
    sets.length[0], state.part.length[0] = count, 0


@hot
def _lowest(bitset: Words) -> int:
    for word in range(len(bitset)):
        if bitset[word]:
            return 64 * word + bits.lowest_bit(bitset[word])
    return -1


@hot
def restrict(state: Multipliers, candidates: Words, listed: Ints) -> int:
    """Take the part of the sets that has two candidates or more, and return its length."""
    whole, part = state.whole, state.part
    for index in range(state.part.length[0]):
        whole.by_set[state.origins[index]] = part.by_set[index]
    state.steps[:] = 1.0
    count, end = 0, 0
    for origin in range(whole.length[0]):
        start = end
        for index in range(whole.ends[origin], whole.ends[origin + 1]):
            part.members[end] = whole.members[index]
            end += bits.contains(candidates, whole.members[index])
        if end - start < 2:
            end = start
            continue
        for index in range(start, end):
            state.steps[part.members[index]] += 1
        state.origins[count], part.by_set[count] = origin, whole.by_set[origin]
        count += 1
        part.ends[count] = end
    part.length[0] = count
    for vertex in listed:
        state.steps[vertex] = 0.9 / (_STEP * state.steps[vertex])
        state.ahead[vertex] = state.shares[vertex]
    return end


@hot
def improve(state: Multipliers, listed: Ints, wanted: int) -> float:
    """One step. It sets the candidates' keys, and returns the sum of the refunds."""
    part, ahead, keys = state.part, state.ahead, state.keys
    refunds, reach, surplus = 0.0, 0.0, -float(wanted)
    for vertex in listed:
        keys[vertex] = state.costs[vertex]
        surplus += ahead[vertex]
        reach += state.steps[vertex]
    for index in range(part.length[0]):
        start, end = part.ends[index], part.ends[index + 1]
        if end - start == 2:
            first, second = part.members[start], part.members[end - np.uint32(1)]
            y = part.by_set[index] + _STEP / 2 * (ahead[first] + ahead[second] - 1)
            y = part.by_set[index] = _on_grid(min(max(y, 0.0), 2.0))
            keys[first] += y
            keys[second] += y
            refunds += y
            continue
        taken, step = 0.0, _STEP / (end - start)
        for place in range(start, end):
            taken += ahead[part.members[place]]
        pushed = min(max(part.by_set[index] + step * taken, 0.0), (end - start - 1) * (2 + step))
        j = np.floor(pushed / (2 + step))
        y = part.by_set[index] = 2 * j + _on_grid(max(0.0, pushed - j * (2 + step) - step))
        for place in range(start, end):
            keys[part.members[place]] += y
        # y·i − i(i − 1) is greatest at i = j + 1, since y lies between 2j and 2j + 2.
        refunds += (j + 1) * (y - j)
    state.threshold[0] -= 0.3 * surplus / reach
    for vertex in listed:
        share = state.shares[vertex] + state.steps[vertex] * (state.threshold[0] - keys[vertex])
        share = min(max(share, 0.0), 1.0)
        ahead[vertex], state.shares[vertex] = 2 * share - state.shares[vertex], share
    return refunds


@inline
def _on_grid(value: float) -> float:
    rounded: float = np.floor(value * GRID) / GRID
    return rounded
