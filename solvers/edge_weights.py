"""Whole weights, of either sign, on the pairs of a graph. A pair that is not listed weighs 0."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boundbook.solvers.arrays import Bools, Ints, Vertices

FORCED = 2**63 - 1
"""The weight that stands for infinity: the two vertices must share a cluster."""
FORBIDDEN = -FORCED
"""The weight that stands for minus infinity: the two vertices must not share a cluster."""
MAX_TOTAL_EDGE_WEIGHT = 2**62
"""The most that the sizes of the finite weights may add up to, so that no sum overflows."""


class EdgeWeights(NamedTuple):
    """Row i of `pairs` weighs `values[i]`, which is never 0. Pairs are ordered as edges are."""

    pairs: Vertices
    values: Ints

    @classmethod
    def from_pairs(cls, n: int, pairs: ArrayLike, values: ArrayLike) -> "EdgeWeights":
        """Take pairs in any order. Loops are dropped, and a repeated pair must keep its weight."""
        ends, weights = np.asarray(pairs).reshape(-1, 2), _whole(values)
        if weights.shape != (len(ends),):
            raise ValueError(f"{weights.size} edge weights for {len(ends)} pairs")
        if ends.size and (ends.min() < 0 or ends.max() >= n):
            raise ValueError(f"a weighted pair has an end outside the graph's {n} vertices")
        is_pair = ends[:, 0] != ends[:, 1]
        ends, weights = np.sort(ends[is_pair].astype(np.int32), axis=1), weights[is_pair]
        order = np.lexsort((ends[:, 1], ends[:, 0]))
        ends, weights = ends[order], weights[order]
        is_repeat = np.zeros(len(ends), np.bool_)
        is_repeat[1:] = (ends[1:] == ends[:-1]).all(axis=1)
        if (clashes := np.flatnonzero(is_repeat & (weights != np.roll(weights, 1)))).size:
            raise TwoWeights(*ends[clashes[0]].tolist())
        kept = ~is_repeat & (weights != 0)
        result = cls(np.ascontiguousarray(ends[kept]), weights[kept])
        if _exact_sum(np.abs(result.values[result.is_finite])) > MAX_TOTAL_EDGE_WEIGHT:
            raise ValueError("the sizes of the edge weights add up to more than 2^62")
        return result

    @property
    def is_finite(self) -> Bools:
        finite: Bools = np.abs(self.values) != FORCED
        return finite

    @property
    def positive_weight(self) -> int:
        """The sum of the finite weights above 0."""
        return int(self.values[self.is_finite & (self.values > 0)].sum())


class TwoWeights(ValueError):
    """One pair was given twice, with different weights."""

    def __init__(self, first: int, second: int) -> None:
        super().__init__(first, second)
        self.pair = first, second

    def __str__(self) -> str:
        return f"the pair {self.pair} has two different weights"


def _whole(values: ArrayLike) -> Ints:
    array = np.asarray(values)
    if array.size and (
        array.dtype.kind not in "iu" or int(array.max()) > FORCED or int(array.min()) < FORBIDDEN
    ):
        raise ValueError("edge weights must be integers of at most 63 bits")
    return array.astype(np.int64)


def _exact_sum(sizes: Ints) -> int:
    return (int((sizes >> 32).sum()) << 32) + int((sizes & 0xFFFFFFFF).sum())
