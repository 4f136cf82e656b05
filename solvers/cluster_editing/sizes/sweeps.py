"""Heuristic pricing for all sizes at once: grow and shrink clusters, with swaps at each size."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints, Words
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing.multipliers import GRID
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import mix

_VERTEX = 2**10
_INSIDE = 2**58
_SEEN = 2**16
_SIZE, _COST, _HASH, _ENTERING, _LEAVING, _FOUND = range(6)


class _Walk(NamedTuple):
    by_pair: Ints
    keys: Ints
    """A vertex's marginal cost, then its number, in one integer; plus `_INSIDE` for a member.

    So the least key is the best vertex to add, and the greatest is the best to remove.
    """
    state: Ints


class _Record(NamedTuple):
    allowed: Bools
    rules: Ints
    """A row for each restriction: its two vertices, and how many of them a cluster may not have."""
    wanted: Ints
    """For each size, the cost below which a cluster is kept."""
    cheapest: Ints
    seen: Words
    clusters: Bools
    costs: Ints


class SweepResult(NamedTuple):
    clusters: Bools
    costs: Floats
    cheapest: Floats
    """For each size, the least cost that was seen."""


class Sweeps:
    """The heuristic for one node. A walk may break a restriction on a pair, at a large cost."""

    def __init__(self, instance: Instance, restrictions: Restrictions, allowed: Bools) -> None:
        n = instance.n
        by_pair, self._by_vertex, penalty = -instance.signs.astype(np.int64), np.zeros(n), n * n
        for u, v in restrictions.apart:
            by_pair[[u, v], [v, u]] += penalty
        for u, v in restrictions.together:
            by_pair[[u, v], [v, u]] -= 2 * penalty
            self._by_vertex[[u, v]] += penalty
        self._by_pair = by_pair * (GRID * _VERTEX)
        rules = [(*pair, 2) for pair in restrictions.apart]
        rules += [(*pair, 1) for pair in restrictions.together]
        self._rules = np.array(rules, np.int64).reshape(-1, 3)
        self._allowed = allowed[: np.flatnonzero(allowed)[-1] + 1]

    def sweep(self, prices: Floats, wanted: Floats, starts: Bools, stop: Ints) -> SweepResult:
        """Clusters whose `Σ prices − Σ signs` is below `wanted[size]`."""
        n = len(prices)
        empty = ((prices + self._by_vertex) * GRID).astype(np.int64) * _VERTEX + np.arange(n)
        walk = _Walk(self._by_pair, empty.copy(), np.zeros(6, np.int64))
        record = _Record(
            self._allowed,
            self._rules,
            (wanted * GRID).astype(np.int64),
            np.full(n + 1, _INSIDE),
            np.zeros(_SEEN, np.uint64),
            np.empty((30 * n, n), np.bool_),
            np.empty(30 * n, np.int64),
        )
        _sweep_each(walk, record, empty, starts, stop)
        found = walk.state[_FOUND]
        return SweepResult(
            record.clusters[:found], record.costs[:found] / GRID, record.cheapest / GRID
        )


@hot
def _sweep_each(walk: _Walk, record: _Record, empty: Ints, starts: Bools, stop: Ints) -> None:
    for index in range(2 * len(starts)):
        if stopped(stop):
            return
        walk.state[:_FOUND] = 0
        for vertex in range(len(empty)):
            walk.keys[vertex] = empty[vertex]
        for vertex in range(len(empty)):
            if starts[index // 2, vertex]:
                _flip(walk, vertex)
        _sweep(walk, record, index % 2 == 1)


@inline
def _sweep(walk: _Walk, record: _Record, grow: bool) -> None:
    """Go through the sizes, up to a cluster that another sweep in this direction has reached."""
    state, largest = walk.state, len(record.allowed) - 1
    while state[_SIZE] > 0:
        size = state[_SIZE]
        if size <= largest and record.allowed[size]:
            _swap(walk)
            if _is_new(record, state[_HASH]):
                _note(walk, record)
            if not _is_new(record, state[_HASH] + 1 + grow):
                return
        if grow and size >= largest:
            return
        _flip(walk, state[_ENTERING] if grow else state[_LEAVING])


@inline
def _swap(walk: _Walk) -> None:
    """Add the best vertex and remove the worst, in both orders, as long as that gains."""
    state = walk.state
    while state[_SIZE] < len(walk.keys):
        before = state[_COST]
        for step in (_ENTERING, _LEAVING, _LEAVING, _ENTERING):
            _flip(walk, state[step])
        if state[_COST] >= before:
            return


@hot
def _flip(walk: _Walk, vertex: int) -> None:
    keys, state, by_pair = walk.keys, walk.state, walk.by_pair[vertex]
    inside = _is_inside(walk, vertex)
    sign = -1 if inside else 1
    state[_SIZE] += sign
    state[_COST] += sign * ((keys[vertex] - inside * _INSIDE) // _VERTEX)
    state[_HASH] ^= np.int64(mix(np.uint64(vertex + 1)))
    keys[vertex] += sign * _INSIDE
    least, greatest = 2 * _INSIDE, -_INSIDE
    for other in range(len(keys)):
        key = keys[other] - by_pair[other] if inside else keys[other] + by_pair[other]
        keys[other] = key
        least, greatest = min(least, key), max(greatest, key)
    state[_ENTERING], state[_LEAVING] = least % _VERTEX, greatest % _VERTEX


@inline
def _is_inside(walk: _Walk, vertex: int) -> int:
    return 1 if walk.keys[vertex] > _INSIDE // 2 else 0


@inline
def _is_new(record: _Record, hashed: int) -> bool:
    slot = hashed % _SEEN
    new: bool = record.seen[slot] != np.uint64(hashed)
    record.seen[slot] = hashed
    return new


@inline
def _note(walk: _Walk, record: _Record) -> None:
    for rule in record.rules:
        if _is_inside(walk, rule[0]) + _is_inside(walk, rule[1]) == rule[2]:
            return
    size, cost, found = walk.state[_SIZE], walk.state[_COST], walk.state[_FOUND]
    record.cheapest[size] = min(record.cheapest[size], cost)
    if cost < record.wanted[size] and found < len(record.costs):
        for vertex in range(len(walk.keys)):
            record.clusters[found, vertex] = _is_inside(walk, vertex)
        record.costs[found] = cost
        walk.state[_FOUND] += 1
