"""A solution's profile, the list of its clusters' sizes, and the limits that branching puts on it.

N(k) is the number of clusters with k vertices or more.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.kernels.jit import hot


class SizeLimit(NamedTuple):
    """fewest ≤ N(size) ≤ most."""

    size: int
    fewest: int
    most: int


@dataclass(frozen=True)
class Profiles:
    """The profiles with `fewest[k]` ≤ N(k) ≤ `most[k]` for each k from 1 to n."""

    fewest: Ints
    most: Ints

    @classmethod
    def within(cls, instance: Instance, limits: tuple[SizeLimit, ...] = ()) -> "Profiles":
        n, p = instance.n, instance.p
        fewest, most = np.zeros(n + 1, np.int64), n // np.maximum(np.arange(n + 1), 1)
        for size, low, high in (SizeLimit(1, p or 1, p or n), *limits):
            fewest[size], most[size] = max(fewest[size], low), min(most[size], high)
        most[0] = most[1]
        return cls(np.maximum.accumulate(fewest[::-1])[::-1].copy(), np.minimum.accumulate(most))

    def cheapest(self, by_size: Floats) -> float:
        """The least sum of `by_size` over a profile's sizes; infinite if there is no profile."""
        table = np.empty((self.most[1] + 1, len(by_size)))
        _fill(table, self.fewest, self.most, by_size)
        return float(table[:, -1].min())

    @cached_property
    def sizes(self) -> Bools:
        """For each size from 0 to n, whether some profile has it.

        Size k occurs if N(k) > c ≥ N(k + 1) for some c. N sums to n, and between its least and
        its greatest form every sum can be had.
        """
        fewest, most, n = self.fewest[1:], self.most[1:], len(self.most) - 1
        c = np.arange(most[0])[:, None]
        least_sum = fewest.sum() + np.maximum(c + 1 - fewest, 0).cumsum(axis=1)
        cut = np.maximum(most - c, 0)
        greatest_sum = most.sum() - cut.sum(axis=1, keepdims=True) + cut.cumsum(axis=1)
        fits = (np.append(fewest[1:], 0) <= c) & (c < most) & (least_sum <= n) & (n <= greatest_sum)
        return np.append(False, fits.any(axis=0) & (fewest <= most).all())


@hot
def _fill(table: Floats, fewest: Ints, most: Ints, by_size: Floats) -> None:
    """A knapsack by falling size: `table[c, t]` is the cheapest c clusters of t vertices in all."""
    n = len(by_size) - 1
    table[:, :] = np.inf
    table[0, 0] = 0.0
    for size in range(n, 0, -1):
        reach = min(len(table) - 1, n // size)
        for count in range(1, reach + 1):
            fewer, row = table[count - 1, : n + 1 - size], table[count, size:]
            for total in range(len(row)):
                row[total] = min(row[total], fewer[total] + by_size[size])
        for count in range(reach + 1):
            if not fewest[size] <= count <= most[size]:
                table[count, :] = np.inf


def most_fractional(sizes: Ints, weights: Floats) -> tuple[int, int, float]:
    """Where to branch on N(k) ≤ c or N(k) > c: k, c, and the fractionality of that range.

    The sizes at which N lies between c and c + 1 form a range, and its fractionality is the sum of
    their distances from a whole number. k is in the middle of the range with the most.
    """
    at_least = np.bincount(sizes, weights)[::-1].cumsum()[::-1]
    whole = at_least.astype(np.int64)
    fractionality = np.abs(at_least - np.round(at_least))
    fractionality[0] = 0
    fractionality[fractionality < 0.02] = 0
    count = int(np.bincount(whole, fractionality).argmax())
    within = np.where(whole == count, fractionality, 0).cumsum()
    return int(np.searchsorted(within, within[-1] / 2)), count, float(within[-1])
