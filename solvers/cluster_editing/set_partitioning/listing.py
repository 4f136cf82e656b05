"""Exact pricing: a branch-and-bound that lists every cluster whose profit reaches a floor.

The list is complete only if no cluster has a profit above 0, and the search ends at one that has.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.cluster_editing.set_partitioning.low_rank import (
    Iterates,
    inherit,
    new_iterates,
    step,
)
from boundbook.solvers.cluster_editing.set_partitioning.polynomial import (
    NOWHERE,
    Polynomial,
    new_polynomial,
    restrict,
)
from boundbook.solvers.cluster_editing.set_partitioning.prices import Prices, flip
from boundbook.solvers.cluster_editing.set_partitioning.pricing_bound import (
    Workspace,
    is_negative,
    new_workspace,
)
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

PAUSED, COMPLETE, PROFITABLE, FULL = range(4)
LEVEL, IS_NEW, PROFIT, LISTED, NODES, WORK = range(6)
STEPS_PER_TRY = 4
MAX_STEPS, ROOT_STEPS = 40, 200
PATIENCE = 3
"""A node is split unless so many more tries at the last one's pace would close it."""
NEEDED_MARGIN = 0.02
"""For each candidate, about how far below 0 the estimate must be for a proof."""


class Listing(NamedTuple):
    """Level k has k chosen groups. It goes on without a group once the next level has tried it."""

    prices: Prices
    floor: int
    inside: Bools
    gains: Ints
    chosen: Ints
    candidates: Ints
    counts: Ints
    """Level k has the first `counts[k]` of `candidates[k]`."""
    place: Ints
    """Each group's among the candidates of the current node, or NOWHERE."""
    kept: Ints
    polynomial: Polynomial
    iterates: Iterates
    workspace: Workspace
    clusters: Words
    profits: Ints
    state: Ints
    """The cells LEVEL to WORK. Work is about a nanosecond."""


def new_listing(
    prices: Prices, floor: int, unit: float, capacity: int, rng: np.random.Generator
) -> Listing:
    """A search for at most `capacity` clusters. It leaves out the singletons."""
    n = len(prices.groups)
    chosen, counts, place, kept = np.full((4, n + 1), NOWHERE)
    counts[0] = n
    return Listing(
        *(prices, floor, np.zeros(n, np.bool_), -prices.groups),
        *(chosen, np.tile(np.arange(n), (n + 1, 1)), counts, place[:n], kept),
        *(
            new_polynomial(prices, unit),
            new_iterates(n, len(prices.triples), rng),
            new_workspace(n),
        ),
        *(np.zeros((capacity, bits.words_for(n)), np.uint64), np.zeros(capacity, np.int64)),
        np.array([0, 0, -prices.cluster, 0, 0, 0]),
    )


@hot
def advance(listing: Listing, work: int, stop: Ints) -> int:
    """Search for about so much more work. If it ends PROFITABLE, the cluster is `inside`."""
    state, end = listing.state, listing.state[WORK] + work
    while state[WORK] < end and not stopped(stop):
        level = state[LEVEL]
        place = _examine(listing, level, level - state[IS_NEW])
        state[IS_NEW] = place != NOWHERE
        if place == NOWHERE and level == 0:
            return COMPLETE
        state[LEVEL] += -1 if place == NOWHERE else 1
        if place != NOWHERE:
            listing.chosen[level] = listing.candidates[level, place]
        group = listing.chosen[level - 1 if place == NOWHERE else level]
        state[PROFIT] += flip(listing.prices, listing.inside, listing.gains, group)
        if place != NOWHERE and level > 0 and state[PROFIT] >= listing.floor:
            if state[PROFIT] > 0:
                return PROFITABLE
            if state[LISTED] == len(listing.profits):
                return FULL
            for member in listing.chosen[: level + 1]:
                bits.add(listing.clusters[state[LISTED]], member)
            listing.profits[state[LISTED]] = state[PROFIT]
            state[LISTED] += 1
    return PAUSED


@inline
def _examine(listing: Listing, level: int, source: int) -> int:
    """Make the node from what `source` has left. Return a place to branch on, or NOWHERE."""
    listing.state[NODES] += 1
    count = listing.counts[level] = _take_candidates(listing, level, source)
    listing.state[WORK] += 1_000 + 4 * count * count
    if count <= 2:
        # The iterates are left behind, which no bound depends on.
        return 0 if count else NOWHERE
    polynomial, candidates = listing.polynomial, listing.candidates[level, :count]
    polynomial.constant[0] = (listing.state[PROFIT] - listing.floor) / polynomial.unit
    restrict(polynomial, listing.prices, candidates, listing.place, listing.inside, listing.gains)
    inherit(listing.iterates, source, level, listing.kept[:count], listing.state[NODES])
    if _closes(listing, level):
        return NOWHERE
    # A candidate that is in doubt, and that the others pull at hard.
    best, most = 0, -1.0
    for place in range(count):
        doubt = 1 - listing.iterates.vectors[level, place, 0] ** 2
        score = doubt * listing.iterates.sums.diagonal[place] ** 4
        if score > most:
            best, most = place, score
    return best


@inline
def _take_candidates(listing: Listing, level: int, source: int) -> int:
    """Keep the candidates that can add enough to a cluster, and note their old places."""
    place, old = listing.place, listing.candidates[source, : listing.counts[source]]
    place[:] = NOWHERE
    for index in range(len(old)):
        place[old[index]] = NOWHERE if old[index] == listing.chosen[source] else index
    if level != source:
        listing.chosen[level] = NOWHERE
    dropped = True
    while dropped:
        dropped = False
        for group in old:
            if place[group] != NOWHERE and _adds_too_little(listing, group):
                place[group], dropped = NOWHERE, True
    count = 0
    for index in range(len(old)):
        group = old[index]
        if place[group] != NOWHERE:
            listing.kept[count], listing.candidates[level, count] = index, group
            place[group] = count
            count += 1
    return count


@inline
def _adds_too_little(listing: Listing, group: int) -> bool:
    """The rest of a cluster has no profit, so each member must add at least the floor."""
    prices, place, inside = listing.prices, listing.place, listing.inside
    most, weights = listing.gains[group], prices.weights[group]
    if most >= listing.floor:
        return False
    for other in range(len(weights)):
        most += max(weights[other], 0) if place[other] != NOWHERE else 0
    for index in range(prices.starts[group], prices.starts[group + 1]):
        first, second = prices.others[index, 0], prices.others[index, 1]
        # A triple costs the group nothing if both others turn out to be inside.
        if (inside[first] and place[second] != NOWHERE) or (
            inside[second] and place[first] != NOWHERE
        ):
            most += prices.others[index, 2]
    too_little: bool = most < listing.floor
    return too_little


@inline
def _closes(listing: Listing, level: int) -> bool:
    """Step, and now and then try the mean of all multipliers but the first."""
    polynomial, iterates, is_root = listing.polynomial, listing.iterates, listing.state[NODES] == 1
    count, summed, last = polynomial.sizes[0], 0.0, np.inf
    for done in range(ROOT_STEPS if is_root else MAX_STEPS):
        kept = 1.0 if done > 1 else 0.0
        summed = kept * summed + step(iterates, polynomial, level, kept)
        listing.state[WORK] += count * (60 + 2 * count) + 30 * polynomial.sizes[1]
        if (done + 1) % STEPS_PER_TRY == 0:
            mean = summed / done
            if mean < 0 and is_negative(polynomial, iterates.sums, 1 / done, listing.workspace):
                return True
            if not is_root and mean + NEEDED_MARGIN * count > PATIENCE * (last - mean):
                break
            last = mean
    return False
