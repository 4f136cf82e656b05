"""Proves that a polynomial is negative everywhere, from multipliers that it does not trust.

docs/solvers/weighted-cluster-editing.md gives the argument, and that for the rounding errors.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.set_partitioning.polynomial import SINGLE_EPSILON, Polynomial
from boundbook.solvers.kernels.float_lanes import (
    LANES,
    Singles,
    load,
    multiply_add,
    padded,
    spread,
    store,
)
from boundbook.solvers.kernels.jit import hot, inline

BOTH, FIRST, SECOND, NEITHER = range(4)
"""The inequality that says: the product for "just these of the pair are inside" is not negative."""
SHARE_OF_CONSTANT = 0.1
"""Of the room that is left to raise the diagonal, the row of the constant 1 gets this much."""
UNDERFLOW = 1e-9


class Multipliers(NamedTuple):
    by_pair: Singles
    """[place, inequality, later place]."""
    by_triple: Floats
    """The proportions in which each triple's penalty is shared among its four lower estimates."""
    diagonal: Floats
    """Twice those of s² = 1: for each candidate, and then for the constant 1."""


class Workspace(NamedTuple):
    linear: Floats
    pairs: Floats
    shares: Floats
    matrix: Singles


def new_workspace(n: int) -> Workspace:
    return Workspace(np.zeros(n), np.zeros((n, n)), np.zeros(4), padded(n + 1, n + 1))


@hot
def is_negative(polynomial: Polynomial, given: Multipliers, scale: float, space: Workspace) -> bool:
    """Whether `scale` times the multipliers proves that the polynomial is below 0 at every x."""
    count, matrix = polynomial.sizes[0], space.matrix
    constant, magnitude = _write_lagrangian(polynomial, given, scale, space)
    trace = -2 * (constant + SINGLE_EPSILON * magnitude + UNDERFLOW)
    # Cholesky's errors come to at most order² roundings of the trace.
    trace *= 1 - (count + 4) ** 2 * SINGLE_EPSILON
    room = trace
    for i in range(count + 1):
        room -= scale * given.diagonal[i]
    if not room > 0:
        return False
    written = 0.0
    for i in range(count):
        for j in range(i + 1, count):
            matrix[i, j] = -space.pairs[i, j]
        matrix[i, count] = -space.linear[i]
        matrix[i, i] = scale * given.diagonal[i] + room * (1 - SHARE_OF_CONSTANT) / count
        written += matrix[i, i]
    matrix[count, count] = trace - written
    return _has_cholesky_factor(matrix, count + 1)


@inline
def _write_lagrangian(
    polynomial: Polynomial, given: Multipliers, scale: float, space: Workspace
) -> tuple[float, float]:
    """Write 4 times the Lagrangian in s. Return its constant, and the sum of its terms' sizes."""
    count, linear = polynomial.sizes[0], space.linear
    constant = 4 * polynomial.constant[0]
    magnitude = abs(constant)
    for i in range(count):
        linear[i] = 2 * polynomial.linear[i]
        constant += linear[i]
        magnitude += 2 * abs(linear[i])
    for i in range(count):
        own, weights, added = given.by_pair[i], polynomial.pairs[i], 0.0
        for j in range(i + 1, count):
            both, neither = scale * abs(own[BOTH, j]), scale * abs(own[NEITHER, j])
            first, second = scale * abs(own[FIRST, j]), scale * abs(own[SECOND, j])
            magnitude += 4 * (abs(weights[j]) + both + neither + first + second)
            both += weights[j]
            space.pairs[i, j] = (both + neither) - (first + second)
            constant += (both + neither) + (first + second)
            added += (both - neither) + (first - second)
            linear[j] += (both - neither) - (first - second)
        linear[i] += added
    for index in range(polynomial.sizes[1]):
        penalty, whole = polynomial.penalties[index], 0.0
        for kind in range(4):
            space.shares[kind] = abs(given.by_triple[index, kind])
            whole += space.shares[kind]
        if whole > UNDERFLOW:
            places = polynomial.triples[index]
            charge_triple(linear, space.pairs, places, space.shares, penalty / whole)
            constant -= penalty
            magnitude += 10 * penalty
    return constant, magnitude


@inline
def charge_triple(
    linear: Floats, pairs: Floats | Singles, places: Ints, shares: Floats, penalty: float
) -> None:
    """Take off the lower estimates of a triple's penalty, all but their constants.

    They are x·y + x·z − y·z, the like for y and for z, and 2(x + y + z − 1) − x·y − x·z − y·z.
    """
    for turn in range(3):
        i, j, k = places[turn], places[(turn + 1) % 3], places[(turn + 2) % 3]
        linear[i] -= 2 * penalty * (shares[turn] + shares[3])
        others = shares[(turn + 1) % 3] + shares[(turn + 2) % 3]
        change = penalty * (others - shares[turn] - shares[3])
        pairs[j, k] -= change
        pairs[k, j] -= change


@inline
def _has_cholesky_factor(matrix: Singles, order: int) -> bool:
    """Overwrite the upper triangle by its factor. The lanes outside it never affect it."""
    for i in range(order):
        row, first = matrix[i], i // LANES * LANES
        for j in range(first, order, LANES):
            rest = load(row, j)
            for k in range(i):
                rest = multiply_add(spread(-matrix[k, i]), load(matrix[k], j), rest)
            store(row, j, rest)
        if not 0 < row[i] < np.inf:
            return False
        inverse = spread(1 / np.sqrt(np.float64(row[i])))
        for j in range(first, order, LANES):
            store(row, j, load(row, j) * inverse)
    return True
