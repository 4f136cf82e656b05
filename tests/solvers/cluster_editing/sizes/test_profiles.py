"""Profiles of cluster sizes, against the list of all ways to write n as a sum."""

import numpy as np
import pytest

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sizes.profiles import Profiles, SizeLimit, most_fractional
from boundbook.solvers.graph import Graph


def sums(n, largest):
    if n == 0:
        yield ()
    for first in range(1, min(n, largest) + 1):
        yield from ((first, *rest) for rest in sums(n - first, first))


def obeys(sizes, limits):
    return all(low <= sum(size >= k for size in sizes) <= high for k, low, high in limits)


@pytest.mark.parametrize("n", [1, 2, 7, 13])
def test_the_sizes_and_the_cheapest_profile_for_every_p(n):
    rng, every = np.random.default_rng(n), list(sums(n, n))
    for p in [None, *range(1, n + 1)]:
        for count in [0, 1, 2, 3] * 10:
            cuts = zip(rng.integers(1, n + 1, count), rng.integers(3, size=count), strict=True)
            limits = tuple(
                SizeLimit(k, 0, c) if rng.random() < 0.6 else SizeLimit(k, c + 1, n)
                for k, c in cuts
            )
            allowed = [each for each in every if p in (None, len(each)) and obeys(each, limits)]
            profiles = Profiles.within(Instance(Graph.from_edges(n, []), p), limits)
            assert set(np.flatnonzero(profiles.sizes)) == {k for each in allowed for k in each}
            prices = rng.integers(-20, 20, n + 1).astype(float)
            cheapest = min((prices[list(each)].sum() for each in allowed), default=np.inf)
            assert profiles.cheapest(prices) == cheapest


def test_the_branch_is_in_the_middle_of_the_most_fractional_range():
    """Half a cluster of 20, and N(3) and N(4) are fractional too."""
    size, count, fractionality = most_fractional(np.array([20, 4, 2]), np.array([0.5, 1.0, 0.5]))
    assert (size, count, fractionality) == (12, 0, 8.0)


def test_whole_counts_are_not_fractional():
    assert most_fractional(np.array([3, 3, 1]), np.array([0.5, 0.5, 2.0]))[2] == 0
