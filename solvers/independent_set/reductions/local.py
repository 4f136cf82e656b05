"""The rules that look at one vertex: low degree, folding and domination."""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.reductions.lists import (
    Lists,
    find,
    live_neighbours,
    make_room,
    merge,
    new_lists,
    next_vertex,
    remaining_graph,
    remove,
)
from boundbook.solvers.independent_set.reductions.step import Step
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

HUB_FACTOR = 256
"""A neighbour with this many times a vertex's degree is too dear to read for its sake."""


def apply_local_rules(graph: Graph, stop: Ints) -> tuple[Graph, Step]:
    lists = new_lists(graph)
    taken, marks = np.zeros((2, graph.n), np.bool_)
    folds = np.empty((graph.n // 2, 3), np.int32)
    count = _apply(lists, taken, folds, np.empty(graph.n, np.int32), marks, stop)
    if stop[0] or lists.alive.all():  # past the deadline there is no time to build a graph
        return graph, Step(np.zeros_like(taken), np.arange(graph.n), folds[:0])
    return remaining_graph(lists), Step(taken, np.flatnonzero(lists.alive), folds[:count].copy())


@hot
def _apply(
    lists: Lists, taken: Bools, folds: Vertices, rivals: Vertices, marks: Bools, stop: Ints
) -> int:
    count = 0
    while not stopped(stop):
        vertex = next_vertex(lists)
        if vertex < 0:
            break
        if not lists.alive[vertex]:
            continue
        neighbours = lists.entries[live_neighbours(lists, vertex)]
        if len(neighbours) > 2:
            for rival in rivals[: _dominated(lists, neighbours, rivals, marks)]:
                remove(lists, int(rival))
            continue
        if len(neighbours) == 2:
            kept, merged = int(neighbours[0]), int(neighbours[1])
            if lists.degree[kept] < lists.degree[merged]:
                kept, merged = merged, kept
            if find(lists, merged, kept) < 0:
                # A largest set holds either the vertex or both its neighbours.
                if make_room(lists, kept, lists.degree[merged]):
                    remove(lists, vertex)
                    merge(lists, kept, merged)
                    folds[count, 0], folds[count, 1], folds[count, 2] = vertex, kept, merged
                    count += 1
                continue
        # The neighbours are a clique, so the vertex serves as well as any of them.
        taken[vertex] = True
        remove(lists, vertex)
        for neighbour in neighbours:
            remove(lists, int(neighbour))
    return count


@inline
def _dominated(lists: Lists, neighbours: Vertices, rivals: Vertices, marks: Bools) -> int:
    """Put in `rivals` the neighbours of a vertex that are adjacent to all its others, and count.

    In any independent set the vertex can take the place of such a neighbour.
    """
    count = 0
    for neighbour in neighbours:
        rivals[count] = neighbour
        count += lists.degree[neighbour] >= len(neighbours)
    for neighbour in neighbours:
        if count == 0:
            break
        is_hub = lists.degree[neighbour] > HUB_FACTOR * len(neighbours)
        around = lists.entries[slice(0, 0) if is_hub else live_neighbours(lists, int(neighbour))]
        for other in around:
            marks[np.uint32(other)] = True
        before, count = count, 0
        for rival in rivals[:before]:
            rivals[count] = rival
            count += marks[rival] | (rival == neighbour)
        for other in around:
            marks[np.uint32(other)] = False
    return count
