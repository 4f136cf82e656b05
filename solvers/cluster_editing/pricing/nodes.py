"""The state of exact pricing's search, and the bounding of one of its nodes."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats, Ints, Words
from boundbook.solvers.cluster_editing.pricing import multipliers
from boundbook.solvers.cluster_editing.pricing.multipliers import Multipliers, new_multipliers
from boundbook.solvers.cluster_editing.pricing.subproblem import Subproblem
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.jit import hot, inline

CLOSED, FOUND, AGAIN = -1, -2, -3


class Search(NamedTuple):
    adjacency: Words
    tied: Words
    """For each vertex, its group."""
    barred: Words
    """For each vertex, those that may not join it."""
    prices: Floats
    allowances: Floats
    """How many missing edges each vertex can have in a cheapest cluster."""
    chosen: Words
    """A row per depth, as in `candidates`."""
    candidates: Words
    listed: Ints
    """The current candidates. `keys` and `degrees` go with them."""
    keys: Floats
    degrees: Ints
    scratch: Floats
    found: Words
    multipliers: Multipliers
    steps: int
    """How often a node may improve the multipliers; with 0 it does without their bound."""
    work: Ints
    """One cell, which counts the candidates and pairs that were looked at."""


def new_search(problem: Subproblem, group: Ints, steps: int) -> Search:
    n = len(group)
    words = bits.words_for(n)
    relations = np.zeros((3, n, 64 * words), np.bool_)
    conflicts = problem.restrictions.conflicts(group)[np.ix_(group, group)]
    relations[..., :n] = problem.instance.signs > 0, group[:, None] == group, conflicts
    adjacency, tied, barred = np.packbits(relations, axis=2, bitorder="little").view(np.uint64)
    chosen, candidates = np.zeros((2, n + 2, words), np.uint64)
    allowances, keys, scratch = np.zeros((3, n))
    listed, degrees = np.zeros((2, n), np.int64)
    return Search(
        *(adjacency, tied, barred, problem.by_vertex, allowances, chosen, candidates),
        *(listed, keys, degrees, scratch, np.zeros(words, np.uint64)),
        *(new_multipliers(problem.by_vertex[: n if steps else 0]), steps, np.zeros(1, np.int64)),
    )


@inline
def examine(search: Search, chosen: Words, candidates: Words, size: int, floor: float) -> int:
    """A vertex to branch on, or `CLOSED`, `FOUND`, or `AGAIN` after dropping candidates."""
    taken, count = bits.size(chosen), bits.size(candidates)
    wanted = size - taken
    if not 0 <= wanted <= count:
        return CLOSED
    search.work[0] += 10 * (taken + count)
    spent = 0.0
    for vertex in search.listed[: _list(chosen, search.listed)]:
        missing = taken - 1 - _common(search.adjacency[vertex], chosen)
        to_come = max(0, wanted - _common(search.adjacency[vertex], candidates))
        if missing + to_come > search.allowances[vertex]:
            return CLOSED
        spent += search.prices[vertex] + missing
    if wanted == 0:
        return FOUND if spent < floor else CLOSED
    if not _set_keys(search, chosen, candidates, taken, wanted):
        return AGAIN
    verdict = _apply_keys(search, candidates, count, wanted, floor - spent)
    if verdict < 0 or search.steps == 0:
        return verdict
    return _examine_lp(search, chosen, candidates, wanted, floor - spent)


@hot
def _apply_keys(search: Search, candidates: Words, count: int, wanted: int, room: float) -> int:
    """Bound the node by the smallest keys, and drop the candidates that would exceed `room`."""
    last = _select(search.keys[:count], search.scratch, wanted - 1)
    for index in range(wanted):
        room -= search.scratch[index]
    if room <= 0:
        return CLOSED
    # Of the candidates that the bound takes, the one with the fewest neighbours tests it most.
    branch, fewest = AGAIN, count
    for index in range(count):
        if search.keys[index] <= last:
            if search.degrees[index] < fewest:
                branch, fewest = search.listed[index], search.degrees[index]
        elif search.keys[index] - last >= room:
            drop(search, candidates, search.listed[index])
    return branch if bits.size(candidates) == count else AGAIN


@inline
def _examine_lp(search: Search, chosen: Words, candidates: Words, wanted: int, room: float) -> int:
    """Bound the node by the keys that the Lagrangian multipliers give."""
    state, count, taken = search.multipliers, bits.size(candidates), bits.size(chosen)
    listed = search.listed[:count]
    for vertex in listed:
        missing = taken - _common(search.adjacency[vertex], chosen)
        state.costs[vertex] = search.prices[vertex] + 2 * missing
    steps = search.steps
    if state.whole.length[0] < 0:
        multipliers.divide(state, search.adjacency, candidates)
        steps *= 5
    length, verdict = multipliers.restrict(state, candidates, listed), 0
    for step in range(1, steps + 1):
        refunds = multipliers.improve(state, listed, wanted)
        search.work[0] += count + length
        if step % 5 == 0:
            for index in range(count):
                search.keys[index] = state.keys[listed[index]]
            verdict = _apply_keys(search, candidates, count, wanted, room + refunds)
            if verdict == CLOSED or bits.size(candidates) < 0.9 * count:
                break
    if verdict < 0:
        return verdict
    most = 0.0
    for index in range(count):
        share = state.shares[listed[index]]
        fractionality = (0.02 + min(share, 1 - share)) * (count - search.degrees[index])
        if fractionality > most:
            verdict, most = listed[index], fractionality
    return verdict


@inline
def _set_keys(search: Search, chosen: Words, candidates: Words, taken: int, wanted: int) -> bool:
    """The least that each candidate would add. False if some were dropped instead."""
    complete = True
    for index in range(_list(candidates, search.listed)):
        vertex = search.listed[index]
        search.degrees[index] = _common(search.adjacency[vertex], candidates)
        missing = taken - _common(search.adjacency[vertex], chosen)
        to_come = max(0, wanted - 1 - search.degrees[index])
        search.keys[index] = search.prices[vertex] + (2 * missing + to_come)
        if missing + to_come > search.allowances[vertex]:
            drop(search, candidates, vertex)
            complete = False
    return complete


@inline
def drop(search: Search, candidates: Words, vertex: int) -> None:
    for word in range(len(candidates)):
        candidates[word] &= ~search.tied[vertex, word]


@inline
def _common(first: Words, second: Words) -> int:
    total = 0
    for word in range(len(first)):
        total += bits.popcount(first[word] & second[word])
    return total


@inline
def _list(bitset: Words, vertices: Ints) -> int:
    count = 0
    for index in range(len(bitset)):
        word = bitset[index]
        while word:
            vertices[count] = 64 * index + bits.lowest_bit(word)
            word &= word - bits.ONE
            count += 1
    return count


@inline
def _select(values: Floats, arranged: Floats, rank: int) -> float:
    """The value of that rank, with the smaller ones before it in `arranged` (Hoare's method)."""
    for index in range(len(values)):
        arranged[index] = values[index]
    low, high = 0, len(values) - 1
    while low < high:
        pivot, left, right = arranged[rank], low, high
        while left <= right:
            while arranged[left] < pivot:
                left += 1
            while arranged[right] > pivot:
                right -= 1
            if left <= right:
                arranged[left], arranged[right] = arranged[right], arranged[left]
                left, right = left + 1, right - 1
        if right < rank:
            low = left
        if rank < left:
            high = right
    value: float = arranged[rank]
    return value
