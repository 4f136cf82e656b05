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
_LANES = 16
"""About how many cells of a row can be updated in the time of one scattered cell."""


class Clustering(NamedTuple):
    """Clusters live in n + 1 numbered slots, so that one is always empty."""

    signs: Signs
    start: Ints
    neighbours: NDArray[np.int16]
    """Those of v are `neighbours[start[v]:start[v + 1]]`."""
    cluster_of: Ints
    sizes: Ints
    links: NDArray[np.int16]
    """[c, v]: how many neighbours v has in c."""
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
    clustering = Clustering(
        signs=instance.signs,
        start=np.zeros(n + 1, np.int64),
        neighbours=np.zeros(2 * instance.graph.m + 1, np.int16),
        cluster_of=np.arange(n),
        sizes=sizes,
        links=np.zeros((n + 1, n), np.int16),
        slots=np.arange(n + 1),
        place=np.arange(n + 1),
        used=np.array([n]),
        random=random,
        stop=stop,
    )
    _read_signs(clustering)
    return clustering


@hot
def _read_signs(clustering: Clustering) -> None:
    """Build the adjacency from `signs`. Unlike `Graph.adjacency`, this stops at the deadline.

    The result may then be incomplete, which is safe because no singleton is moved afterwards.
    """
    end = 0
    for vertex in range(len(clustering.signs)):
        for other in range(0 if stopped(clustering.stop) else len(clustering.signs)):
            adjacent = clustering.signs[vertex, other] > 0
            clustering.links[vertex, other] = adjacent
            # Writing before the test spares a branch, and is why `neighbours` has a spare cell.
            clustering.neighbours[end] = other
            end += adjacent
        clustering.start[vertex + 1] = end


@inline
def affinity(clustering: Clustering, cluster: int, vertex: int) -> int:
    """The edits that a singleton saves by joining a cluster: its neighbours less the others."""
    saved: int = 2 * clustering.links[cluster, vertex] - clustering.sizes[cluster]
    return saved


@inline
def attachment(clustering: Clustering, vertex: int) -> int:
    """What it costs to make a singleton of the vertex."""
    return affinity(clustering, clustering.cluster_of[vertex], vertex) + 1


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
    # Affinity to a cluster without a neighbour is negative.
    among_neighbours = floor >= 0 and degree < count
    best, own = NONE, clustering.cluster_of[vertex]
    for index in range(degree if among_neighbours else count):
        if among_neighbours:
            cluster = clustering.cluster_of[clustering.neighbours[first + index]]
        else:
            cluster = clustering.slots[index]
        # A cluster's size bounds its affinity, and asking that first spares a cache miss.
        if clustering.sizes[cluster] < floor or cluster == own:
            continue
        if affinity(clustering, cluster, vertex) >= floor:
            best, floor = cluster, affinity(clustering, cluster, vertex) + 1
    return best


@hot
def move(clustering: Clustering, vertex: int, target: int) -> None:
    source, sizes, used = clustering.cluster_of[vertex], clustering.sizes, clustering.used
    old, new, signs = clustering.links[source], clustering.links[target], clustering.signs[vertex]
    neighbours = clustering.neighbours[clustering.start[vertex] : clustering.start[vertex + 1]]
    if _LANES * len(neighbours) < len(signs):
        for other in neighbours:
            old[other] -= 1
            new[other] += 1
    else:
        for other in range(len(signs)):
            old[other] -= signs[other] > 0
        for other in range(len(signs)):
            new[other] += signs[other] > 0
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
