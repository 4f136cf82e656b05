"""Annealing proper: sweeps in which each vertex is offered one move."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.annealing.clustering import (
    MAX_TOTAL,
    NONE,
    Clustering,
    affinity,
    attachment,
    best_cluster,
    empty_slot,
    is_alone,
    move,
    random_cluster,
)
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below

FINAL_TEMPERATURE = 0.25
"""The last temperature. A move that costs one edit is then taken once in 55 times."""
_DESCENDING_SWEEPS = 8
"""At most so many. On a large graph, a full descent would hold back the round's gains for long."""
_EXPONENTIAL = -np.log((np.arange(256) + 0.5) / 256)
"""Quantiles of the exponential law: Metropolis's rule without a logarithm for each move."""


@hot
def cool(
    clustering: Clustering, vertices: Ints, keep_count: bool, heat: float, sweeps: int
) -> None:
    """Sweep over `vertices` as the temperature falls from `heat` to its final value, then descend.

    With `keep_count`, a singleton that joins a cluster hands its slot to the weakest vertex.
    """
    # That vertex is tracked in passing, which saves a search per move.
    weakest = NONE
    for sweep in range(sweeps + _DESCENDING_SWEEPS):
        descending, improved = sweep >= sweeps, False
        temperature = 0.0 if descending else heat * (FINAL_TEMPERATURE / heat) ** (sweep / sweeps)
        temperature *= clustering.unit
        for vertex in vertices:
            if stopped(clustering.stop):
                return
            if descending:
                target = _best_target(clustering, vertex, keep_count)
            else:
                target = _random_target(clustering, vertex, keep_count)
            if keep_count:
                weakest = _weaker(clustering, weakest, vertex)
            own = clustering.cluster_of[vertex]
            if target in (NONE, own):
                continue
            change = attachment(clustering, vertex) - affinity(clustering, target, vertex)
            evicts = keep_count and is_alone(clustering, vertex)
            if evicts:
                if weakest == NONE:
                    continue
                change += attachment(clustering, weakest)
                if clustering.cluster_of[weakest] == target:
                    change += clustering.weights[vertex, weakest]
            if change <= temperature * _EXPONENTIAL[below(clustering.random, len(_EXPONENTIAL))]:
                move(clustering, vertex, target)
                if evicts:
                    move(clustering, weakest, own)
                    weakest = vertex
                improved |= change < 0
        if descending and not improved:
            return


@hot
def cool_slowly(clustering: Clustering, heat: float, final: float, sweeps: int) -> int:
    """Offer each vertex its best other cluster, as the temperature falls evenly. Count the moves.

    With few clusters and many vertices, that wastes far fewer offers than a random cluster does.
    """
    moves = 0
    for sweep in range(sweeps):
        if stopped(clustering.stop):
            break
        temperature = clustering.unit * (heat + (final - heat) * sweep / sweeps)
        for vertex in range(len(clustering.cluster_of)):
            allowed = temperature * _EXPONENTIAL[below(clustering.random, len(_EXPONENTIAL))]
            floor = attachment(clustering, vertex) - int(min(allowed, MAX_TOTAL))
            target = best_cluster(clustering, vertex, max(floor, 0))
            if target == NONE and floor <= 0 and not is_alone(clustering, vertex):
                target = empty_slot(clustering)
            if target != NONE:
                move(clustering, vertex, target)
                moves += 1
    return moves


@inline
def _weaker(clustering: Clustering, weakest: int, vertex: int) -> int:
    """The less attached of the two, leaving out singletons; NONE if both are."""
    if weakest == NONE or is_alone(clustering, weakest):
        return NONE if is_alone(clustering, vertex) else vertex
    if is_alone(clustering, vertex):
        return weakest
    return vertex if attachment(clustering, vertex) <= attachment(clustering, weakest) else weakest


@inline
def _random_target(clustering: Clustering, vertex: int, keep_count: bool) -> int:
    """Mostly a neighbour's cluster; otherwise any cluster, or a new one if the count is free."""
    first = clustering.start[vertex]
    degree = clustering.start[vertex + 1] - first
    index = below(clustering.random, degree + degree // 4 + 1)
    if index < degree:
        cluster: int = clustering.cluster_of[clustering.neighbours[first + index]]
        return cluster
    return random_cluster(clustering) if keep_count else empty_slot(clustering)


@inline
def _best_target(clustering: Clustering, vertex: int, keep_count: bool) -> int:
    floor = attachment(clustering, vertex)
    target = best_cluster(clustering, vertex, floor if keep_count else max(floor, 0))
    return empty_slot(clustering) if target == NONE and floor < 0 and not keep_count else target
