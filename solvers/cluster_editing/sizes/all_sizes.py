"""Exact pricing for all sizes at once, where their floors lie on a line."""

import math

import numpy as np
from scipy.sparse.csgraph import connected_components

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.instance import Signs
from boundbook.solvers.cluster_editing.pricing.compatibility import incompatible_pairs
from boundbook.solvers.cluster_editing.pricing.multipliers import GRID
from boundbook.solvers.cluster_editing.pricing.subproblem import PricingResult
from boundbook.solvers.cluster_editing.set_partitioning import listing
from boundbook.solvers.cluster_editing.set_partitioning.prices import APART, Prices
from boundbook.solvers.context import Context

MAX_VERTICES = 300
"""Of a part. The search's memory can grow with their cube."""


def price_all_sizes(
    signs: Signs, prices: Floats, floor: float, max_work: int, context: Context
) -> PricingResult:
    """Look for a cluster whose `Σ prices − Σ signs` is below `floor`. All are on the grid.

    `lowest` is 0 if there is none, and otherwise −∞, as when `max_work` is too little.
    """
    n, work = len(signs), 0
    if (prices < floor).any():
        return PricingResult(np.eye(n, dtype=np.bool_)[prices < floor], -math.inf)
    # Each member of a cheapest cluster is worth its price, and so it lies within one part.
    apart = incompatible_pairs(signs, prices)
    count, part_of = connected_components(~apart, directed=False)
    found = np.zeros((0, n), np.bool_)
    if np.bincount(part_of).max() > MAX_VERTICES:
        return PricingResult(found, -math.inf)
    weights = np.where(apart, APART, GRID * signs.astype(np.int64))
    for part in (part_of == number for number in range(count)):
        if part.sum() == 1:
            continue
        problem = _without_cuts(weights[np.ix_(part, part)], prices[part], floor)
        search = listing.new_listing(problem, 1, float(GRID), 0, context.rng)
        ending = listing.advance(search, min(max_work - work, 2**60), context.stop)
        work += int(search.state[listing.WORK])
        if ending == listing.PROFITABLE:
            found = _spread(search.inside, part)
        if ending != listing.COMPLETE:
            return PricingResult(found, -math.inf, work)
    return PricingResult(found, 0.0, work)


def _without_cuts(weights: Ints, prices: Floats, floor: float) -> Prices:
    """Prices at which a cluster's profit is by how much it is below the floor."""
    triples, starts = np.zeros((0, 3), np.int64), np.zeros(len(prices) + 1, np.int64)
    whole, cluster = (GRID * prices).astype(np.int64), -int(GRID * floor)
    return Prices(weights, whole, cluster, triples, np.zeros(0, np.int64), starts, triples)


def _spread(inside: Bools, part: Bools) -> Bools:
    cluster = np.zeros((1, len(part)), np.bool_)
    cluster[0, part] = inside
    return cluster
