"""The pairs that the sparse LP tracks, and the bound that its cuts prove over all pairs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Adjacency
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import inline, kernel

Singles = NDArray[np.float32]
Codes = NDArray[np.uint32]

UNIT = 2**20
"""Multipliers are whole numbers of these parts of an edit, so the bound has no rounding error."""
ENTERING = int(0.5 * UNIT)
"""A pair without an edge is tracked once its reduced cost is below this."""
LEAVING = int(0.7 * UNIT)
"""It is dropped once its reduced cost is above this, and the LP's point keeps it apart."""
_UNSEEN, _UNTRACKED = -2, -1


class Lists(NamedTuple):
    """A sparse matrix of cuts and vertices, by rows or by columns. A hub has −1, a leaf 1."""

    start: Ints
    items: Vertices
    signs: NDArray[np.int8]


class Pairs(NamedTuple):
    """Vertex u has the pairs `start[u]:start[u + 1]`, each with a later vertex."""

    start: Ints
    later: Vertices
    centre: Singles
    """The point x from which the proximal step starts."""
    target: Singles
    """The centre less the step times the reduced cost. The step ends there, within [0, 1]."""


class Terms(NamedTuple):
    """Cut k has the terms `start[k]:start[k + 1]`, one for each of its tracked pairs."""

    start: Ints
    codes: Codes
    """Twice the pair's number, plus 1 if it is two hubs or two leaves."""


class _Row(NamedTuple):
    """The pairs of one vertex with the later ones. All but `touched` are by the later vertex."""

    touched: Vertices
    charges: Ints
    """The reduced cost, less that of a pair with no edge and in no cut."""
    centre: Singles
    number: Vertices
    """The pair's, or `_UNTRACKED`; `_UNSEEN` if it is not in `touched`."""


def new_pairs(n: int, room: int) -> Pairs:
    centre, target = np.empty(room, np.float32), np.empty(room, np.float32)
    return Pairs(np.zeros(n + 1, np.int64), np.empty(room, np.int32), centre, target)


@kernel
def price(
    adjacency: Adjacency,
    cuts: Lists,
    cuts_at: Lists,
    multipliers: Ints,
    old: Pairs,
    new: Pairs,
    step: float,
    max_terms: int,
    stop: Ints,
) -> tuple[int, Terms]:
    """The sum of all negative reduced costs, and the cuts' terms in the pairs written to `new`.

    The sum is over every pair, tracked or not, but means nothing if the deadline has come.
    Each cut's members must ascend.
    """
    n = len(new.start) - 1
    unseen = np.full(n, _UNSEEN, np.int32)
    row = _Row(np.empty(n + 1, np.int32), np.zeros(n, np.int64), np.zeros(n, np.float32), unseen)
    owners, codes = np.empty(max_terms + 1, np.int32), np.empty(max_terms + 1, np.uint32)
    negative = end = terms = 0
    spare = len(new.later) - len(adjacency.neighbours) // 2
    for u in range(n):
        if stopped(stop):
            break
        edges, known = _touch_tracked(row, adjacency, old, u)
        count = _charge(row, known, cuts, cuts_at, multipliers, u)
        for index in range(count):
            v = row.touched[index]
            reduced = UNIT + row.charges[v]
            negative += min(reduced, 0)
            wanted = reduced < (LEAVING if index < known else ENTERING) or row.centre[v] > 0
            if index < edges or (wanted and spare > 0):
                spare -= index >= edges
                new.later[end], new.centre[end], row.number[v] = v, row.centre[v], end
                new.target[end] = row.centre[v] - step * reduced / UNIT
                end += 1
        new.start[u + 1] = end
        terms = _list_terms(row, cuts, cuts_at, u, owners, codes, terms)
        for v in row.touched[:count]:
            row.charges[v], row.centre[v], row.number[v] = 0, 0, _UNSEEN
    return negative, _by_cut(owners[:terms], codes, len(multipliers))


@inline
def _touch_tracked(row: _Row, adjacency: Adjacency, old: Pairs, u: int) -> tuple[int, int]:
    """Touch the edges, then the other old pairs. Return the number touched after each."""
    edges = 0
    for v in adjacency.neighbours[adjacency.start[u] : adjacency.start[u + 1]]:
        if v > u:
            edges = _touch(row, edges, v, -2 * UNIT)
    count = edges
    for pair in range(old.start[u], old.start[u + 1]):
        count = _touch(row, count, old.later[pair], 0)
        row.centre[old.later[pair]] = old.centre[pair]
    return edges, count


@inline
def _charge(row: _Row, count: int, cuts: Lists, cuts_at: Lists, multipliers: Ints, u: int) -> int:
    for index in range(cuts_at.start[u], cuts_at.start[u + 1]):
        cut = cuts_at.items[index]
        share, cell = multipliers[cut] * cuts_at.signs[index], np.uint64(cuts.start[cut + 1] - 1)
        while cuts.items[cell] > u:
            count = _touch(row, count, cuts.items[cell], -share * cuts.signs[cell])
            cell -= np.uint64(1)
    return count


@inline
def _touch(row: _Row, count: int, later: int, charge: int) -> int:
    """Add to a pair's reduced cost, and return the new number of touched pairs."""
    # Writing before the test spares a branch, and unsigned indices spare the test for a sign.
    v = np.uint32(later)
    row.touched[np.uint64(count)] = v
    is_new: bool = row.number[v] == _UNSEEN
    row.number[v] = _UNTRACKED
    row.charges[v] += charge
    return count + is_new


@inline
def _list_terms(
    row: _Row, cuts: Lists, cuts_at: Lists, u: int, owners: Vertices, codes: Codes, count: int
) -> int:
    """Append the terms of the row's tracked pairs, as far as they fit, and return the new count."""
    for index in range(cuts_at.start[u], cuts_at.start[u + 1]):
        cut = cuts_at.items[index]
        cell = np.uint64(cuts.start[cut + 1] - 1)
        while cuts.items[cell] > u:
            pair = row.number[np.uint32(cuts.items[cell])]
            owners[np.uint64(count)] = cut
            codes[np.uint64(count)] = 2 * pair + (cuts.signs[cell] == cuts_at.signs[index])
            count += (pair >= 0) & (count + 1 < len(codes))
            cell -= np.uint64(1)
    return count


@kernel
def _by_cut(owners: Vertices, codes: Codes, cuts: int) -> Terms:
    start = np.zeros(cuts + 2, np.int64)
    for cut in owners:
        start[cut + 2] += 1
    for cut in range(cuts):
        start[cut + 2] += start[cut + 1]
    ordered = np.empty(len(owners), np.uint32)
    for index in range(len(owners)):
        ordered[start[owners[index] + 1]] = codes[index]
        start[owners[index] + 1] += 1
    return Terms(start[:-1], ordered)
