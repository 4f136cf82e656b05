"""Separation and lifting of odd holes (Pereira, section 3.5)."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices, Words
from boundbook.solvers.independent_set.lagrangian.cut_pool import MAX_LIFTED
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, contains, lowest_bit
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below

NONE = -1
MAX_TRIES = 50
"""Odd cycles to examine in one tree."""
MAX_LENGTH = 1_000
"""Looking for chords takes the square of a cycle's length, and long holes cut off little."""
MAX_LIFTING_STEPS = 2_000


class Holes(NamedTuple):
    queue: Vertices
    parent: Vertices
    layer: Vertices
    found: Vertices
    """A cycle, then its hole, then the lifted cut with each vertex as often as its coefficient."""
    lifted: Vertices
    coefficient: Ints
    conflicts: Words
    """For each place in `lifted`, the places of its neighbours."""
    open_places: Words
    weight: Ints
    """With `open_places`, the stack of the search for a heaviest independent set."""


def new_holes(n: int) -> Holes:
    queue, parent, layer = np.zeros((3, n), np.int32)
    coefficient, weight = np.zeros((2, MAX_LIFTED + 1), np.int64)
    conflicts, open_places = np.zeros((2, MAX_LIFTED + 1), np.uint64)
    found, lifted = np.zeros(n + MAX_LIFTED**2, np.int32), np.zeros(MAX_LIFTED, np.int32)
    return Holes(queue, parent, layer, found, lifted, coefficient, conflicts, open_places, weight)


@hot
def violated_hole(holes: Holes, rows: Words, chosen: Bools, random: Words, stop: Ints) -> int:
    """Put an odd hole of the support in `found` and give its length, or 0.

    An edge within one layer of a breadth-first tree closes an odd cycle.
    """
    reached = _layered_tree(holes, rows, chosen, random, stop)
    tries = 0
    for place in range(reached):
        if stopped(stop):
            break
        vertex = holes.queue[place]
        for other in holes.queue[place + 1 : reached]:
            if holes.layer[other] != holes.layer[vertex]:
                break
            if holes.parent[other] != holes.parent[vertex] and contains(rows[vertex], other):
                length = _close_cycle(holes, vertex, other)
                length = _cut_chords(holes.found, length, rows) if length <= MAX_LENGTH else 0
                if length >= 5:
                    return length
                tries += 1
                if tries == MAX_TRIES:
                    return 0
    return 0


@inline
def _layered_tree(holes: Holes, rows: Words, chosen: Bools, random: Words, stop: Ints) -> int:
    """Order the support in `queue` from a random root, and count the vertices that it reaches."""
    queue, count = holes.queue, 0
    for vertex in range(len(chosen)):
        if chosen[vertex]:
            queue[count] = vertex
            count += 1
    if count == 0:
        return 0
    root = below(random, count)
    queue[0], queue[root] = queue[root], queue[0]
    holes.parent[queue[0]], holes.layer[queue[0]] = NONE, 0
    head, reached = 0, 1
    while head < reached and not stopped(stop):
        parent = queue[head]
        head += 1
        for place in range(reached, count):
            child = queue[place]
            if contains(rows[parent], child):
                holes.parent[child], holes.layer[child] = parent, holes.layer[parent] + 1
                queue[place], queue[reached] = queue[reached], child
                reached += 1
    return reached


@inline
def _close_cycle(holes: Holes, left: int, right: int) -> int:
    """Write the way up from `left` to the common ancestor and down to `right`."""
    height, one, other = 0, left, right
    while one != other:
        height, one, other = height + 1, holes.parent[one], holes.parent[other]
    for step in range(height + 1):
        holes.found[step], holes.found[2 * height - step] = left, right
        left, right = holes.parent[left], holes.parent[right]
    return 2 * height + 1


@inline
def _cut_chords(cycle: Vertices, length: int, rows: Words) -> int:
    """A chord splits an odd cycle in an odd and an even one. Keep the odd, until none is left."""
    while True:
        first, last = _chord(cycle, length, rows)
        if first == NONE:
            return length
        if (last - first) % 2 == 0:
            source, target, length = first, 0, last - first + 1
        else:
            source, target, length = last, first + 1, length - (last - first - 1)
        for step in range(length - target):
            cycle[target + step] = cycle[source + step]


@inline
def _chord(cycle: Vertices, length: int, rows: Words) -> tuple[int, int]:
    for first in range(length):
        for last in range(first + 2, length - (first == 0)):
            if contains(rows[cycle[first]], cycle[last]):
                return first, last
    return NONE, NONE


@hot
def lift(holes: Holes, rows: Words, length: int) -> int:
    """Lift the other vertices into a hole one by one, (25) to (27), and give the cut's new size."""
    if length >= MAX_LIFTED:
        return length
    for place in range(length):
        vertex = holes.found[place]
        _include(holes, place, vertex, 1, _places_near(holes, place, rows[vertex]))
    count = size = length
    for vertex in range(len(rows)):
        near = _places_near(holes, count, rows[vertex])
        # With fewer than three neighbours in the hole, a vertex leaves room for its full limit.
        if _fewer_than_three(near & (bit(length) - ONE)):
            continue
        coefficient = length // 2 - _heaviest(holes, (bit(count) - ONE) & ~near, length // 2)
        if coefficient > 0:
            _include(holes, count, vertex, coefficient, near)
            for _ in range(coefficient):
                holes.found[size] = vertex
                size += 1
            count += 1
            if count == MAX_LIFTED:
                break
    return size


@inline
def _fewer_than_three(places: np.uint64) -> bool:
    places &= places - ONE
    return bool(places & (places - ONE) == ZERO)


@inline
def _places_near(holes: Holes, count: int, row: Words) -> np.uint64:
    near = ZERO
    for place in range(count):
        if contains(row, holes.lifted[place]):
            near |= bit(place)
    return near


@inline
def _include(holes: Holes, place: int, vertex: int, coefficient: int, near: np.uint64) -> None:
    holes.lifted[place], holes.coefficient[place] = vertex, coefficient
    holes.conflicts[place] = near
    for other in range(place):
        if near & bit(other):
            holes.conflicts[other] |= bit(place)


@inline
def _heaviest(holes: Holes, places: np.uint64, limit: int) -> int:
    """The weight of a heaviest independent set, or `limit`, which is safe, if that takes long."""
    holes.open_places[0], holes.weight[0] = places, 0
    best = depth = 0
    for _ in range(MAX_LIFTING_STEPS):
        while holes.open_places[depth] == ZERO:
            if depth == 0:
                return best
            depth -= 1
        place = lowest_bit(holes.open_places[depth])
        holes.open_places[depth] &= ~bit(place)
        holes.open_places[depth + 1] = holes.open_places[depth] & ~holes.conflicts[place]
        holes.weight[depth + 1] = holes.weight[depth] + holes.coefficient[place]
        depth += 1
        best = max(best, holes.weight[depth])
        if best == limit:
            break
    return limit
