"""Annealing on adjacency lists: each group in turn draws its cluster from the Boltzmann law."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats, Ints, Vertices, Words
from boundbook.solvers.cluster_editing.sparse.groups import Groups
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below, new_state, uniform

FINAL_TEMPERATURE = 0.12
FROZEN = 0.01
"""At this temperature a group takes a best cluster, and ties fall at random."""
_MAX_LOSS = 255
"""A cluster that is worse than the best by more is as likely as one worse by this much."""


class _State(NamedTuple):
    cluster_of: Vertices
    sizes: Ints
    """The vertices in each slot."""
    empty: Ints
    """A stack of the empty slots. The last cell is its height."""
    links: Vertices
    """The edges from the moving group to each slot; all 0 between moves."""
    candidates: Vertices
    gains: Ints
    odds: Floats
    """By loss, at the present temperature."""
    random: Words


def schedule(heat: float, sweeps: int) -> Floats:
    return np.append(np.geomspace(heat, FINAL_TEMPERATURE, sweeps), FROZEN)


def cool(
    groups: Groups,
    clusters: Ints,
    temperatures: Floats,
    rng: np.random.Generator,
    stop: Ints,
    p: int | None = None,
    bonus: int = 0,
) -> Ints:
    """Sweep once at each temperature. Clusters are numbered below p, or below the groups' number.

    So there are at most p of them. Each counts as `bonus` edits saved, which makes for more.
    """
    slots = p or len(clusters)
    sizes = np.bincount(clusters, groups.sizes, slots).astype(np.int64)
    unused = np.flatnonzero(sizes == 0)
    empty = np.zeros(slots + 2, np.int64)
    empty[: len(unused)], empty[-1] = unused, len(unused)
    links, candidates = np.zeros((2, slots + 3), np.int32)
    state = _State(
        clusters.astype(np.int32),
        sizes,
        empty,
        links,
        candidates,
        np.zeros(slots + 3, np.int64),
        np.zeros(_MAX_LOSS + 1),
        new_state(rng),
    )
    _sweep(groups, state, rng.permutation(len(clusters)), temperatures, bonus, stop)
    return state.cluster_of.astype(np.int64)


@hot
def _sweep(
    groups: Groups, state: _State, order: Ints, temperatures: Floats, bonus: int, stop: Ints
) -> None:
    sizes, empty = state.sizes, state.empty
    for temperature in temperatures:
        for loss in range(len(state.odds)):
            state.odds[loss] = np.exp(-loss / temperature)
        reach = min(_MAX_LOSS, int(8 * temperature) + 1)
        for group in order:
            if stopped(stop):
                return
            own = state.cluster_of[group]
            sizes[own] -= groups.sizes[group]
            empty[empty[-1]] = own
            empty[-1] += sizes[own] == 0
            target = _draw(state, *_weigh(groups, state, group, bonus, reach))
            empty[-1] -= sizes[target] == 0
            sizes[target] += groups.sizes[group]
            state.cluster_of[group] = target


@inline
def _weigh(groups: Groups, state: _State, group: int, bonus: int, reach: int) -> tuple[int, int]:
    """List the clusters within about `reach` of the best. Return their number and the best gain."""
    candidates, gains, links, sizes = state.candidates, state.gains, state.links, state.sizes
    # Writing before the test spares a branch, and unsigned indices spare the test for a sign.
    found = 1
    for arc in range(np.uint64(groups.start[group]), np.uint64(groups.start[group + 1])):
        cluster = np.uint32(state.cluster_of[np.uint32(groups.neighbours[arc])])
        candidates[np.uint64(found)] = cluster
        found += links[cluster] == 0
        links[cluster] += groups.edges[arc]
    if state.empty[-1]:
        candidates[0], best = state.empty[state.empty[-1] - 1], bonus
    else:
        # All p clusters are in use, so the group may have to join one with no neighbour.
        own, other = state.cluster_of[group], below(state.random, len(sizes))
        candidates[0] = other if sizes[other] < sizes[own] else own
        best = -groups.sizes[group] * sizes[candidates[0]]
    gains[0], kept = best, 1
    for index in range(1, found):
        cluster = np.uint32(candidates[index])
        gain = 2 * links[cluster] - groups.sizes[group] * sizes[cluster]
        links[cluster] = 0
        candidates[np.uint64(kept)], gains[np.uint64(kept)] = cluster, gain
        kept += gain >= best - reach
        best = max(best, gain)
    return kept, best


@inline
def _draw(state: _State, count: int, best: int) -> int:
    total = 0.0
    for index in range(count):
        state.gains[index] = loss = min(best - state.gains[index], _MAX_LOSS)
        total += state.odds[np.uint64(loss)]
    left, chosen = uniform(state.random) * total, 0
    for index in range(count - 1):
        left -= state.odds[np.uint64(state.gains[index])]
        chosen += left >= 0
    cluster: int = state.candidates[chosen]
    return cluster
