"""Find violated cuts greedily, among the pairs that the LP's point partly joins."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.cluster_editing.sparse.pairs import Lists, Pairs
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import inline, kernel
from boundbook.solvers.kernels.random import below

PLACE_BITS = 9
SPARE = 2**PLACE_BITS - 1
"""The place of each vertex that is no candidate."""
ONE = 1024 << PLACE_BITS
"""x is held in fixed point, above a candidate's place. So the least key names its candidate."""
TOLERANCE = ONE // 100
LEAST_GAIN = ONE // 33
LEAST_HUB_GAIN = ONE // 3
"""Each hub lets in many more leaves, and large cuts are dear."""
TRIES = 4
MAX_PARTNERS = 2_000
"""Only so many of a vertex's partners are looked at, or one hub could take quadratic time."""
TAKEN = 2**29
Keys = NDArray[np.int32]


class _Support(NamedTuple):
    """For each vertex its partners, to which it is partly joined, and x for those pairs."""

    start: Ints
    end: Ints
    others: Vertices
    joined: Keys


class _Cut(NamedTuple):
    """A cut that grows from one pair, among the partners of its ends."""

    candidates: Vertices
    place: Vertices
    pull: Keys
    """By place: x to the leaves less x to the hubs, plus the place."""
    barred: Keys
    """By place: `TAKEN` for a member, and 0 for the others."""
    members: Vertices
    signs: NDArray[np.int8]


@kernel
def separate(pairs: Pairs, max_members: int, room: int, random: Words, stop: Ints) -> Lists:
    """Violated cuts with at most `room` members in all. A hub is left at its first failure."""
    n, support = len(pairs.start) - 1, _support(pairs)
    candidates, pull, barred = np.zeros((3, SPARE + 1), np.int32)
    members, signs = np.empty(max_members, np.int32), np.empty(max_members, np.int8)
    cut = _Cut(candidates, np.full(n, SPARE, np.int32), pull, barred, members, signs)
    cuts = Lists(
        np.zeros(room // 3 + 1, np.int64), np.empty(room, np.int32), np.empty(room, np.int8)
    )
    count, end, offset = 0, 0, below(random, n)
    for turn in range(n):
        hub = (turn + offset) % n
        near = support.others[support.start[hub] : support.end[hub]]
        for _ in range(min(TRIES + len(near) // max_members, len(near) - 1)):
            if stopped(stop) or end + max_members > room:
                break
            size = _grow(support, cut, hub, near[below(random, len(near))], random)
            if not size:
                break
            for index in range(size):
                cuts.items[end + index], cuts.signs[end + index] = members[index], signs[index]
            count, end = count + 1, end + size
            cuts.start[count] = end
    return Lists(cuts.start[: count + 1], cuts.items[:end], cuts.signs[:end])


@kernel
def _support(pairs: Pairs) -> _Support:
    n = len(pairs.start) - 1
    start = np.zeros(n + 2, np.int64)
    for u in range(n):
        for pair in range(pairs.start[u], pairs.start[u + 1]):
            if pairs.centre[pair] > 0:
                start[u + 2] += 1
                start[pairs.later[pair] + 2] += 1
    for u in range(n):
        start[u + 2] += start[u + 1]
    others, joined = np.empty(start[-1], np.int32), np.empty(start[-1], np.int32)
    for u in range(n):
        for pair in range(pairs.start[u], pairs.start[u + 1]):
            if pairs.centre[pair] > 0:
                v, x = pairs.later[pair], int(pairs.centre[pair] * (ONE >> PLACE_BITS) + 0.5)
                others[start[u + 1]], others[start[v + 1]] = v, u
                joined[start[u + 1]] = joined[start[v + 1]] = x << PLACE_BITS
                start[u + 1] += 1
                start[v + 1] += 1
    return _Support(start[:n], np.minimum(start[1:-1], start[:n] + MAX_PARTNERS), others, joined)


@inline
def _grow(support: _Support, cut: _Cut, hub: int, leaf: int, random: Words) -> int:
    """Add the best hubs and leaves to a first pair. Return the size, or 0 if it is not violated."""
    count = _enlist(cut, _enlist(cut, 0, hub), leaf)
    for vertex in (np.int32(hub), np.int32(leaf)):
        near = support.others[support.start[vertex] : support.end[vertex]]
        # Ties go to the first candidate, so the list starts at random.
        offset = below(random, len(near))
        for index in range(offset - len(near), offset - len(near) + min(len(near), SPARE // 2 - 1)):
            count = _enlist(cut, count, near[index])
    # The hub has place 0, and the leaf place 1.
    size, excess, place, sign = 0, 0, 0, -1
    while size < len(cut.members):
        gain = _gain(cut, place, sign)
        if size >= 2 and (gain <= LEAST_GAIN or cut.barred[place]):
            break
        excess += gain
        _add(support, cut, size, place, sign)
        size += 1
        place, sign = (1, 1) if size == 1 else _best(cut, count)
    for vertex in cut.candidates[:count]:
        cut.place[vertex] = SPARE
    return size if excess > TOLERANCE else 0


@inline
def _enlist(cut: _Cut, count: int, vertex: int) -> int:
    if cut.place[vertex] != SPARE:
        return count
    cut.candidates[count], cut.place[vertex] = vertex, count
    cut.pull[count], cut.barred[count] = count, 0
    return count + 1


@inline
def _gain(cut: _Cut, place: int, sign: int) -> int:
    """What a new member adds to the cut's violation. A hub raises its right side by 1."""
    pull: int = cut.pull[place] - place
    return -pull if sign > 0 else pull - ONE


@inline
def _add(support: _Support, cut: _Cut, size: int, place: int, sign: int) -> None:
    vertex = cut.candidates[place]
    cut.members[size], cut.signs[size], cut.barred[place] = vertex, sign, TAKEN
    for arc in range(np.uint64(support.start[vertex]), np.uint64(support.end[vertex])):
        cut.pull[np.uint32(cut.place[np.uint32(support.others[arc])])] += sign * support.joined[arc]


@inline
def _best(cut: _Cut, count: int) -> tuple[int, int]:
    """The place and the sign of the best new member."""
    lowest, highest = np.int32(2**31 - 1), np.int32(-(2**31))
    for place in range(count):
        lowest = min(lowest, np.int32(cut.pull[place] + cut.barred[place]))
        highest = max(highest, np.int32(cut.pull[place] - cut.barred[place]))
    if -lowest >= highest - ONE - LEAST_HUB_GAIN:
        return int(lowest & SPARE), 1
    return int(highest & SPARE), -1
