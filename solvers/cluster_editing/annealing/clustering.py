"""A partition under annealing. Unlike GRASP's, it keeps a list of its non-empty clusters."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.cluster_editing.instance import Instance, Signs
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below

NONE = -1
MAX_TOTAL = 2**59
"""The most that the sizes of the weights add up to here, so that no sum of gains overflows."""
_LANES = 16
"""About how many cells of a row can be updated in the time of one scattered cell."""


class Clustering(NamedTuple):
    """Clusters live in n + 1 numbered slots, so that one is always empty."""

    weights: Signs | Ints
    weighted: bool
    unit: float
    """A typical weight, in which temperatures are measured."""
    start: Ints
    neighbours: NDArray[np.int16]
    """Those of v are `neighbours[start[v]:start[v + 1]]`."""
    cluster_of: Ints
    sizes: Ints
    links: NDArray[np.int16] | Ints
    """[c, v]: how many neighbours v has in c, or if `weighted`, its weights to c added up."""
    slots: Ints
    """The slots in use, then the empty ones."""
    place: Ints
    """Where each slot stands in `slots`."""
    used: Ints
    """One cell: the number of clusters."""
    random: Words
    stop: Ints


def singletons(instance: Instance, random: Words, stop: Ints) -> Clustering:
    n = instance.n
    sizes = np.ones(n + 1, np.int64)
    sizes[n] = 0
    weights, unit = _finite_weights(instance) if instance.weighted else (instance.signs, 1.0)
    clustering = Clustering(
        weights=weights,
        weighted=instance.weighted,
        unit=unit,
        start=np.zeros(n + 1, np.int64),
        neighbours=np.zeros(2 * instance.graph.m + 1, np.int16),
        cluster_of=np.arange(n),
        sizes=sizes,
        links=np.zeros((n + 1, n), np.int64 if instance.weighted else np.int16),
        slots=np.arange(n + 1),
        place=np.arange(n + 1),
        used=np.array([n]),
        random=random,
        stop=stop,
    )
    _read_weights(clustering)
    return clustering


def _finite_weights(instance: Instance) -> tuple[Ints, float]:
    """Weights in which a forbidden pair outweighs all others, and their unit.

    They are scaled down if need be, so they guide the search but do not price its solutions.
    """
    penalty = instance.total_weight + 1
    shift = (penalty * (len(instance.forbidden) + 1) // MAX_TOTAL).bit_length()
    weights = instance.weights.astype(np.int64) >> shift
    first, second = instance.forbidden.T
    weights[first, second] = weights[second, first] = -(penalty >> shift) - 1
    return weights, max(1.0, instance.unit / 2**shift)


@hot
def _read_weights(clustering: Clustering) -> None:
    """Build the adjacency from `weights`. Unlike `Graph.adjacency`, this stops at the deadline.

    The result may then be incomplete, which is safe because no singleton is moved afterwards.
    """
    end = 0
    for vertex in range(len(clustering.weights)):
        for other in range(0 if stopped(clustering.stop) else len(clustering.weights)):
            weight = clustering.weights[vertex, other]
            adjacent = weight > 0
            clustering.links[vertex, other] = weight if clustering.weighted else adjacent
            # Writing before the test spares a branch, and is why `neighbours` has a spare cell.
            clustering.neighbours[end] = other
            end += adjacent
        clustering.start[vertex + 1] = end


@inline
def affinity(clustering: Clustering, cluster: int, vertex: int) -> int:
    """The edits that a singleton saves by joining a cluster: its neighbours less the others."""
    links = clustering.links[cluster, vertex]
    saved: int = links if clustering.weighted else 2 * links - clustering.sizes[cluster]
    return saved


@inline
def attachment(clustering: Clustering, vertex: int) -> int:
    """What it costs to make a singleton of the vertex."""
    return affinity(clustering, clustering.cluster_of[vertex], vertex) + (not clustering.weighted)


@inline
def is_alone(clustering: Clustering, vertex: int) -> bool:
    alone: bool = clustering.sizes[clustering.cluster_of[vertex]] == 1
    return alone


@inline
def empty_slot(clustering: Clustering) -> int:
    slot: int = clustering.slots[clustering.used[0]]
    return slot


@inline
def random_cluster(clustering: Clustering) -> int:
    slot: int = clustering.slots[below(clustering.random, clustering.used[0])]
    return slot


@inline
def best_cluster(clustering: Clustering, vertex: int, floor: int) -> int:
    """The other cluster to which the vertex has most affinity; NONE if that is below `floor`."""
    first, count = clustering.start[vertex], clustering.used[0]
    degree = clustering.start[vertex + 1] - first
    # Affinity to a cluster without a neighbour is never positive.
    among_neighbours = floor >= 0 and degree < count
    best, own = NONE, clustering.cluster_of[vertex]
    for index in range(degree if among_neighbours else count):
        if among_neighbours:
            cluster = clustering.cluster_of[clustering.neighbours[first + index]]
        else:
            cluster = clustering.slots[index]
        # A cluster's size bounds its affinity, and asking that first spares a cache miss.
        if (clustering.sizes[cluster] < floor and not clustering.weighted) or cluster == own:
            continue
        if affinity(clustering, cluster, vertex) >= floor:
            best, floor = cluster, affinity(clustering, cluster, vertex) + 1
    return best


@hot
def move(clustering: Clustering, vertex: int, target: int) -> None:
    source, sizes, used = clustering.cluster_of[vertex], clustering.sizes, clustering.used
    old, new, row = clustering.links[source], clustering.links[target], clustering.weights[vertex]
    neighbours = clustering.neighbours[clustering.start[vertex] : clustering.start[vertex + 1]]
    if clustering.weighted:
        for other in range(len(row)):
            old[other] -= row[other]
        for other in range(len(row)):
            new[other] += row[other]
    elif _LANES * len(neighbours) < len(row):
        for other in neighbours:
            old[other] -= 1
            new[other] += 1
    else:
        for other in range(len(row)):
            old[other] -= row[other] > 0
        for other in range(len(row)):
            new[other] += row[other] > 0
    clustering.cluster_of[vertex] = target
    sizes[target] += 1
    if sizes[target] == 1:
        _put(clustering, target, used[0])
        used[0] += 1
    sizes[source] -= 1
    if sizes[source] == 0:
        used[0] -= 1
        _put(clustering, source, used[0])


@inline
def _put(clustering: Clustering, slot: int, index: int) -> None:
    slots, place = clustering.slots, clustering.place
    displaced = slots[index]
    slots[place[slot]], place[displaced] = displaced, place[slot]
    slots[index], place[slot] = slot, index
