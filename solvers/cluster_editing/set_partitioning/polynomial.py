"""What is left of the pricing problem at a node: a polynomial in its candidates.

A candidate's variable is x = (1 + s)/2 with s = ±1, and candidates are numbered by their places.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.set_partitioning.prices import Prices
from boundbook.solvers.kernels.float_lanes import LANES, Singles, padded
from boundbook.solvers.kernels.jit import hot, inline

SINGLE_EPSILON = 2.0**-23
"""Twice the relative error of one rounding to single precision."""
DEEPEST = 4
"""No weight counts as below this many times minus the greatest. Raising one is always safe."""
NOWHERE = -1


class Polynomial(NamedTuple):
    """`constant` + Σ linear·x + Σ pairs·x·x, less a penalty for each triple that has two x = 1.

    It is at least the profit less the floor, in units. The last sum takes each pair once.
    """

    unit: float
    least_weight: int
    constant: Floats
    """One cell."""
    linear: Floats
    pairs: Singles
    triples: Ints
    """The places of a triple's candidates, and then its row in the prices."""
    penalties: Floats
    sizes: Ints
    """The numbers of candidates and of triples."""


def new_polynomial(prices: Prices, unit: float) -> Polynomial:
    n, cuts = len(prices.groups), len(prices.triples)
    least = -DEEPEST * max(int(prices.weights.max()), int(unit))
    arrays = np.zeros(1), np.zeros(n), padded(n, n), np.zeros((cuts, 4), np.int64), np.zeros(cuts)
    return Polynomial(unit, least, *arrays, np.zeros(2, np.int64))


@hot
def restrict(
    polynomial: Polynomial,
    prices: Prices,
    candidates: Ints,
    place: Ints,
    inside: Bools,
    gains: Ints,
) -> None:
    """Write all but the constant, which this may only add to."""
    count, scale = len(candidates), 1 / polynomial.unit
    for i in range(count):
        weights, row = prices.weights[candidates[i]], polynomial.pairs[i]
        polynomial.linear[i] = gains[candidates[i]] * scale
        for j in range(count):
            row[j] = max(weights[np.uint64(candidates[j])], polynomial.least_weight) * scale
        for j in range(count, (count + LANES - 1) // LANES * LANES):
            row[j] = 0
    whole = 0
    for cut in range(len(prices.triples)):
        a, b, c = prices.triples[cut, 0], prices.triples[cut, 1], prices.triples[cut, 2]
        i, j, k = place[a], place[b], place[c]
        missing, penalty = (i == NOWHERE) + (j == NOWHERE) + (k == NOWHERE), prices.penalties[cut]
        if missing == 0:
            row_of_places = polynomial.triples[whole]
            row_of_places[0], row_of_places[1], row_of_places[2], row_of_places[3] = i, j, k, cut
            polynomial.penalties[whole] = penalty * scale
            whole += 1
        elif missing == 1:
            # With the third inside, the gains charge each of the two, and both pay only once.
            change = penalty if inside[a] or inside[b] or inside[c] else -penalty
            _add(polynomial, k if i == NOWHERE else i, k if j == NOWHERE else j, change * scale)
    polynomial.sizes[0], polynomial.sizes[1] = count, whole


@inline
def _add(polynomial: Polynomial, i: int, j: int, change: float) -> None:
    """The constant takes up the rounding errors."""
    before = polynomial.pairs[i, j]
    polynomial.pairs[i, j] = polynomial.pairs[j, i] = before + change
    polynomial.constant[0] += SINGLE_EPSILON * (2 * abs(before) + abs(change))
