"""Looks for multipliers that bound a polynomial, by a low-rank semidefinite relaxation.

Each s becomes a unit vector, and 1 becomes the first axis. A step adjusts the multipliers of the
four inequalities (1 ± s)(1 ± s') ≥ 0 of every pair, and then turns each vector to its best
direction, as in Wang, Chang and Kolter, "The Mixing method". No bound rests on this module.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.set_partitioning.polynomial import Polynomial
from boundbook.solvers.cluster_editing.set_partitioning.pricing_bound import (
    BOTH,
    FIRST,
    NEITHER,
    SECOND,
    Multipliers,
    charge_triple,
)
from boundbook.solvers.kernels.float_lanes import (
    LANES,
    FloatLanes,
    Singles,
    load,
    multiply_add,
    padded,
    positive_part,
    spread,
    store,
    total,
)
from boundbook.solvers.kernels.jit import hot, inline

PAIR_STEP, TRIPLE_STEP = 0.35, 0.1
NOISE = 0.04
"""A node shakes the vectors that it inherits, or they would soon span too few dimensions."""
NOISE_ROWS = 256


class Iterates(NamedTuple):
    """A level for each number of chosen groups, and the space in which a step works."""

    vectors: Singles
    """[level, place]."""
    by_pair: Singles
    """[level, place, inequality, place]."""
    by_triple: Floats
    """[level, row in the prices]: the shares of its four lower estimates, which add up to 1."""
    sums: Multipliers
    """Over the steps of a node. Their mean bounds far better than the last ones do."""
    axes: Singles
    """The transposed vectors."""
    linear: Floats
    pairs: Singles
    """With `linear`, the coefficients in s of 4 times the Lagrangian."""
    noise: Singles
    first_axis: Singles


def new_iterates(n: int, cuts: int, rng: np.random.Generator) -> Iterates:
    noise = padded(NOISE_ROWS, LANES)
    noise[:] = rng.normal(0, NOISE, noise.shape)
    sums = Multipliers(padded(n, 4, n), np.zeros((cuts, 4)), np.zeros(n + 1))
    # The deep levels are seldom reached, and take no memory until then.
    levels = padded(n + 1, n, LANES), padded(n + 1, n, 4, n), np.zeros((n + 1, cuts, 4))
    levels[2][0] = 1 / 4
    first_axis = np.eye(LANES, dtype=np.float32)[0]
    return Iterates(*levels, sums, padded(LANES, n), np.zeros(n), padded(n, n), noise, first_axis)


@hot
def inherit(iterates: Iterates, source: int, level: int, places: Ints, salt: int) -> None:
    """Start a level from the ascending `places` of a level, which may be the same one."""
    count = len(places)
    width = (count + LANES - 1) // LANES * LANES
    for i in range(count):
        shake = load(iterates.noise[(7 * salt + 13 * i) % NOISE_ROWS], 0)
        _set_vector(iterates, level, i, load(iterates.vectors[source, places[i]], 0) + shake)
        for kind in range(4):
            old, new = iterates.by_pair[source, places[i], kind], iterates.by_pair[level, i, kind]
            for j in range(count):
                new[j] = old[np.uint64(places[j])]
            for j in range(count, width):
                new[j] = 0
    # A zero vector violates no inequality, so the padding keeps its multipliers at 0.
    iterates.axes[:, count:width] = 0
    for cut in range(iterates.by_triple.shape[1]):
        for kind in range(4):
            iterates.by_triple[level, cut, kind] = iterates.by_triple[source, cut, kind]


@hot
def step(iterates: Iterates, polynomial: Polynomial, level: int, kept: float) -> float:
    """Return an estimate of 4 times the bound. `kept` is 1 to add to the sums, 0 to begin them."""
    value = 4 * polynomial.constant[0]
    for place in range(polynomial.sizes[0]):
        value += _adjust_row(iterates, polynomial, level, place, kept)
    for index in range(polynomial.sizes[1]):
        _adjust_triple(iterates, polynomial, level, index, kept)
        value -= polynomial.penalties[index]
    estimate: float = value + _turn_vectors(iterates, level, polynomial.sizes[0], kept)
    return estimate


@inline
def _adjust_row(
    iterates: Iterates, polynomial: Polynomial, level: int, i: int, kept: float
) -> float:
    """Adjust the multipliers of one candidate's pairs, and return its part of the constant."""
    vector, own, sums = (
        iterates.vectors[level, i],
        iterates.by_pair[level, i],
        iterates.sums.by_pair[i],
    )
    one, mine, keep = spread(1), spread(vector[0]), spread(kept)
    linear = constant = spread(0)
    for j in range(0, polynomial.sizes[0], LANES):
        even = odd = spread(0)
        for axis in range(0, LANES, 2):
            even = multiply_add(spread(vector[axis]), load(iterates.axes[axis], j), even)
            odd = multiply_add(spread(vector[axis + 1]), load(iterates.axes[axis + 1], j), odd)
        alike, unlike, theirs = one + (even + odd), one - (even + odd), load(iterates.axes[0], j)
        both = _adjust(own[BOTH], sums[BOTH], j, alike + (mine + theirs), keep)
        first = _adjust(own[FIRST], sums[FIRST], j, unlike + (mine - theirs), keep)
        second = _adjust(own[SECOND], sums[SECOND], j, unlike - (mine - theirs), keep)
        neither = _adjust(own[NEITHER], sums[NEITHER], j, alike - (mine + theirs), keep)
        both = both + load(polynomial.pairs[i], j)
        store(iterates.pairs[i], j, (both + neither) - (first + second))
        linear = linear + ((both + first) - (second + neither))
        constant = constant + ((both + first) + (second + neither))
    iterates.linear[i] = 2 * polynomial.linear[i] + total(linear)
    part: float = 2 * polynomial.linear[i] + total(constant) / 2
    return part


@inline
def _adjust(own: Singles, sums: Singles, j: int, slack: FloatLanes, keep: FloatLanes) -> FloatLanes:
    """Move multipliers against their slacks. The vectors see them a step ahead, as damping."""
    old = load(own, j)
    new = positive_part(multiply_add(spread(-PAIR_STEP), slack, old))
    ahead = positive_part(new + new - old)
    store(own, j, new)
    store(sums, j, multiply_add(keep, load(sums, j), ahead))
    return ahead


@inline
def _adjust_triple(
    iterates: Iterates, polynomial: Polynomial, level: int, index: int, kept: float
) -> None:
    """Shift a triple's shares towards the estimates that are highest at the vectors."""
    places, vectors = polynomial.triples[index], iterates.vectors[level]
    u, v, w = vectors[places[0]], vectors[places[1]], vectors[places[2]]
    uv, uw, vw = _dot(u, v), _dot(u, w), _dot(v, w)
    estimates = (
        2.0 * u[0] + uv + uw - vw,
        2.0 * v[0] + uv + vw - uw,
        2.0 * w[0] + uw + vw - uv,
        2.0 * (u[0] + v[0] + w[0]) - uv - uw - vw,
    )
    shares, sums = iterates.by_triple[level, places[3]], iterates.sums.by_triple[index]
    mean = whole = 0.0
    for kind in range(4):
        mean += shares[kind] * estimates[kind]
    for kind in range(4):
        shares[kind] = max(0.0, shares[kind] + TRIPLE_STEP * (estimates[kind] - mean))
        whole += shares[kind]
    for kind in range(4):
        shares[kind] *= 1 / whole
        sums[kind] = kept * sums[kind] + shares[kind]
    charge_triple(iterates.linear, iterates.pairs, places, shares, polynomial.penalties[index])


@inline
def _turn_vectors(iterates: Iterates, level: int, count: int, kept: float) -> float:
    """The lengths of the pulls on the vectors are the multipliers of s² = 1."""
    vectors, lengths, value, on_axis = iterates.vectors[level], iterates.sums.diagonal, 0.0, 0.0
    for i in range(count):
        row = iterates.pairs[i]
        even = odd = spread(0)
        for j in range(1, count, 2):
            even = multiply_add(spread(row[j - 1]), load(vectors[j - 1], 0), even)
            odd = multiply_add(spread(row[j]), load(vectors[j], 0), odd)
        if count % 2:
            even = multiply_add(spread(row[count - 1]), load(vectors[count - 1], 0), even)
        pull = multiply_add(spread(iterates.linear[i]), load(iterates.first_axis, 0), even + odd)
        length = _set_vector(iterates, level, i, pull)
        lengths[i] = kept * lengths[i] + length
        value += length
        on_axis += iterates.linear[i] * vectors[i, 0]
    lengths[count] = kept * lengths[count] + on_axis
    return (value + on_axis) / 2


@inline
def _set_vector(iterates: Iterates, level: int, i: int, direction: FloatLanes) -> float:
    """Return the length that the direction had."""
    length: float = np.sqrt(total(direction * direction)) + np.float32(1e-9)
    vector = iterates.vectors[level, i]
    store(vector, 0, direction * spread(1 / length))
    for axis in range(LANES):
        iterates.axes[axis, i] = vector[axis]
    return length


@inline
def _dot(first: Singles, second: Singles) -> float:
    return total(load(first, 0) * load(second, 0))
