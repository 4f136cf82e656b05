"""Find violated cuts by local search on their coefficients, starting from stars."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Floats, Ints, Words
from boundbook.solvers.cluster_editing.without_p.ascent import Cuts, adjust, clip
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below

MAX_STEPS = 32
"""The most changes to a cut's coefficients, by 1 each. It limits their number and their size."""
UNIT = 1023
"""The search counts in these parts of 1. Whole numbers let its loops use vector instructions."""
VERTEX_BITS = 12
Int32s = NDArray[np.int32]


class _Search(NamedTuple):
    point: NDArray[np.int16]
    """x in units, symmetric, with 1 on the diagonal."""
    coefficients: Int32s
    pull: Int32s
    """`point` times `coefficients`. Raising one adds its pull to the slack; lowering, 1 − pull."""
    near: Int32s
    random: Words


def separate(target: Floats, tries: int, tolerance: float, random: Words, stop: Ints) -> Cuts:
    """Try so many cuts around each vertex, and return those that are violated.

    Each gets its multiplier at once and moves the target, so that the next are different.
    """
    n, room = len(target), tries * len(target)
    start, vertices = np.zeros(room + 1, np.uint32), np.empty(room * MAX_STEPS, np.uint32)
    cuts = Cuts(start, vertices, np.empty(len(vertices)), np.zeros(room))
    coefficients, pull, near = np.zeros((3, n), np.int32)
    search = _Search(np.empty((n, n), np.int16), coefficients, pull, near, random)
    count = _separate(search, cuts, target, tries, int(tolerance * UNIT), stop)
    end = start[count]
    return Cuts(start[: count + 1], vertices[:end], cuts.coefficients[:end], cuts.pushes[:count])


@hot
def _separate(
    search: _Search, cuts: Cuts, target: Floats, tries: int, tolerance: int, stop: Ints
) -> int:
    n, count = len(target), 0
    for u in range(n):
        search.point[u, u] = UNIT
        for v in range(u):
            _copy(search, target, u, v)
    for hub in range(n):
        near = 0
        for v in range(n):
            search.near[near] = v
            near += (search.point[hub, v] > 0) & (v != hub)
        if near < 2 or stopped(stop):
            continue
        for _ in range(min(tries, 2 * near)):
            leaf = search.near[below(search.random, near)]
            if _grow(search, hub, leaf, tolerance) < -tolerance:
                _record(search, cuts, count, target)
                count += 1
    return count


@inline
def _grow(search: _Search, hub: int, leaf: int, tolerance: int) -> int:
    """Descend from the star with one leaf, and return the slack of the cut that is reached."""
    search.coefficients[:] = 0
    search.pull[:] = 0
    slack = _change(search, hub, -1) + _change(search, leaf, 1)
    for _ in range(MAX_STEPS - 2):
        vertex = _least(search.pull)
        if search.pull[vertex] >= -tolerance // 4:
            break
        slack += _change(search, vertex, 1)
    return slack


@inline
def _change(search: _Search, vertex: int, sign: int) -> int:
    """Add ±1 to a coefficient, and return what that adds to the slack."""
    pull, row = search.pull, search.point[vertex]
    added: int = pull[vertex] if sign > 0 else UNIT - pull[vertex]
    search.coefficients[vertex] += sign
    for other in range(len(pull)):
        pull[other] += sign * row[other]
    return added


@inline
def _least(values: Int32s) -> int:
    """Where the least value is. The index rides in the low bits, so no branch is needed."""
    least = np.int32(2**31 - 1)
    for index in range(len(values)):
        least = min(least, np.int32((values[index] << VERTEX_BITS) + index))
    where: int = least & (2**VERTEX_BITS - 1)
    return where


@inline
def _record(search: _Search, cuts: Cuts, cut: int, target: Floats) -> None:
    first = end = np.int64(cuts.start[cut])
    for vertex in range(len(target)):
        if search.coefficients[vertex]:
            cuts.vertices[end], cuts.coefficients[end] = vertex, search.coefficients[vertex]
            end += 1
    cuts.start[cut + 1] = end
    adjust(cuts, cut, target)
    for i in range(first, end):
        for j in range(first, i):
            _copy(search, target, cuts.vertices[i], cuts.vertices[j])


@inline
def _copy(search: _Search, target: Floats, u: int, v: int) -> None:
    search.point[u, v] = search.point[v, u] = np.int16(clip(target[u, v]) * UNIT + 0.5)
