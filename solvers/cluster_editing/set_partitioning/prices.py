"""The pricing problem, in whole numbers: is there a cluster that weighs more than its price?"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem
from boundbook.solvers.kernels.jit import inline

WEIGHT_BITS = 34
"""Weights are scaled by a power of two, so that their sizes add up to less than 2 to this."""
MAX_PRICE = 2**38
APART = -(2**42)
"""The weight of two groups that must not share a cluster."""


class Duals(NamedTuple):
    """In the instance's weights. Any values give a bound, once pricing has confirmed them."""

    groups: Floats
    cuts: Floats
    cluster: float
    """The price of being a cluster at all, which is 0 without p."""


class Prices(NamedTuple):
    """A cluster's profit is the weight inside it, less the prices of its groups and of itself.

    It also pays for each triple of which it holds two groups or more.
    """

    weights: Ints
    groups: Ints
    cluster: int
    triples: Ints
    penalties: Ints
    starts: Ints
    others: Ints
    """Rows `starts[v]:starts[v + 1]` hold, for each triple of v, the other two and its penalty."""


class Scale:
    """Turns a node's weights and duals into whole numbers, and those back into a bound."""

    def __init__(self, problem: Subproblem) -> None:
        self.factor = 2.0 ** (WEIGHT_BITS - problem.instance.total_weight.bit_length())
        self._problem = problem
        # Rounding weights up can only overstate what a partition saves.
        weights = np.ceil(problem.weights * self.factor).astype(np.int64)
        self._weights = np.where(problem.allowed, weights, APART)

    def prices(self, duals: Duals, triples: Ints) -> Prices:
        """Prices near the duals, at which no singleton has a profit."""
        penalties = np.maximum(self._whole(duals.cuts), 0)
        triples, penalties = triples[penalties > 0], penalties[penalties > 0]
        rotations = np.concatenate([np.roll(triples, shift, axis=1) for shift in range(3)])
        order = np.argsort(rotations[:, 0], kind="stable")
        cluster = int(self._whole(np.array(duals.cluster))) if self._problem.instance.p else 0
        return Prices(
            self._weights,
            np.maximum(self._whole(duals.groups), -cluster),
            cluster,
            triples,
            penalties,
            np.searchsorted(rotations[order, 0], np.arange(self._problem.order + 1)),
            np.column_stack([rotations[:, 1:], np.tile(penalties, 3)])[order],
        )

    def room(self, prices: Prices, value: int) -> int:
        """The most that a solution cheaper than `value` can lose against the prices.

        So if this is negative, and no cluster has a profit, there is no such solution.
        """
        problem = self._problem
        paid = int(prices.groups.sum() + prices.penalties.sum())
        paid += prices.cluster * (problem.instance.p or 0)
        to_save = Fraction(problem.constant) - Fraction(problem.error) - (value - 1)
        return paid - math.ceil(to_save * Fraction(self.factor))

    def _whole(self, values: Floats) -> Ints:
        scaled = np.nan_to_num(values * self.factor).clip(-MAX_PRICE, MAX_PRICE)
        whole: Ints = np.ceil(scaled).astype(np.int64)
        return whole


@inline
def flip(prices: Prices, inside: Bools, gains: Ints, group: int) -> int:
    """Move a group into or out of the cluster, and return the change in profit.

    `gains` holds what each group adds to the profit of the cluster's other groups.
    """
    sign = -1 if inside[group] else 1
    inside[group] = sign > 0
    row = prices.weights[group]
    for other in range(len(row)):
        gains[other] += row[other] if sign > 0 else -row[other]
    for index in range(prices.starts[group], prices.starts[group + 1]):
        first, second = prices.others[index, 0], prices.others[index, 1]
        # A group pays for a triple if just one of the other two is inside.
        penalty = sign * prices.others[index, 2]
        gains[first] += penalty if inside[second] else -penalty
        gains[second] += penalty if inside[first] else -penalty
    change: int = sign * gains[group]
    return change
