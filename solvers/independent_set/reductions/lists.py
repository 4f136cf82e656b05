"""Adjacency lists from which vertices can be removed, and in which two can be merged."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.jit import hot, inline

USED, LOW, HEAD, TAIL = range(4)
"""The cells of `Lists.sizes`: the end of the lists, the height of `low`, the ends of `changed`."""


class Lists(NamedTuple):
    """A list may still name removed vertices. One that outgrows its room moves to the end."""

    entries: Vertices
    start: Ints
    end: Ints
    room_end: Ints
    degree: Ints
    alive: Bools
    low: Vertices
    """A stack of the vertices whose degree fell to 2 or less."""
    changed: Vertices
    """A circular queue of the other vertices whose neighbourhood changed."""
    waiting: Bools
    """Row 0 marks the vertices in `low`, and row 1 those in `changed`."""
    sizes: Ints


def new_lists(graph: Graph) -> Lists:
    start, neighbours = graph.adjacency
    entries = np.empty(3 * len(neighbours), np.int32)
    entries[: len(neighbours)] = neighbours
    is_low = graph.degrees <= 2
    by_degree = np.argsort(graph.degrees, kind="stable").astype(np.int32)
    low_count = np.count_nonzero(is_low)
    return Lists(
        *(entries, start[:-1].copy(), start[1:].copy(), start[1:].copy(), graph.degrees.copy()),
        alive=np.ones(graph.n, np.bool_),
        low=np.roll(by_degree[::-1], low_count),
        changed=by_degree,
        waiting=np.stack([is_low, ~is_low]),
        sizes=np.array([len(neighbours), low_count, low_count, graph.n], np.int64),
    )


def remaining_graph(lists: Lists) -> Graph:
    """The living vertices, numbered in their old order."""
    edges = np.empty((lists.degree[lists.alive].sum() // 2, 2), np.int32)
    _write_edges(lists, np.cumsum(lists.alive) - 1, edges)
    return Graph.from_edges(int(np.count_nonzero(lists.alive)), edges)


@hot
def _write_edges(lists: Lists, number: Ints, edges: Vertices) -> None:
    count = 0
    for vertex in range(len(number)):
        if lists.alive[vertex]:
            for other in lists.entries[lists.start[vertex] : lists.end[vertex]]:
                if other > vertex and lists.alive[other]:
                    edges[count, 0], edges[count, 1] = number[vertex], number[other]
                    count += 1


@hot
def live_neighbours(lists: Lists, vertex: int) -> slice:
    """Clear a list of removed vertices, and give its place in `entries`."""
    start = end = lists.start[vertex]
    if lists.end[vertex] - start > lists.degree[vertex]:
        for other in lists.entries[start : lists.end[vertex]]:
            lists.entries[end] = other
            end += lists.alive[other]
        lists.end[vertex] = end
    return slice(start, lists.end[vertex])


@inline
def next_vertex(lists: Lists) -> int:
    """A vertex to look at again, one of low degree if there is any, or -1."""
    sizes, vertex = lists.sizes, -1
    if sizes[LOW]:
        sizes[LOW] -= 1
        vertex = lists.low[sizes[LOW]]
        lists.waiting[0, vertex] = False
    elif sizes[HEAD] < sizes[TAIL]:
        vertex = lists.changed[sizes[HEAD] % len(lists.changed)]
        sizes[HEAD] += 1
        lists.waiting[1, vertex] = False
    return vertex


@hot
def remove(lists: Lists, vertex: int) -> None:
    lists.alive[vertex] = False
    for other in lists.entries[lists.start[vertex] : lists.end[vertex]]:
        if lists.alive[other]:
            lists.degree[other] -= 1
            _requeue(lists, other)


@inline
def make_room(lists: Lists, vertex: int, more: int) -> bool:
    """Let a list grow by `more` entries, unless the space is used up."""
    start, end, used = lists.start[vertex], lists.end[vertex], lists.sizes[USED]
    if end + more <= lists.room_end[vertex]:
        return True
    room = 2 * (end - start + more)
    if used + room > len(lists.entries):
        return False
    for offset in range(end - start):
        lists.entries[used + offset] = lists.entries[start + offset]
    lists.start[vertex], lists.end[vertex] = used, used + end - start
    lists.room_end[vertex] = lists.sizes[USED] = used + room
    return True


@inline
def merge(lists: Lists, kept: int, merged: int) -> None:
    """Give `kept`, which has the room, the neighbours of a vertex that is not adjacent to it."""
    for other in lists.entries[live_neighbours(lists, merged)]:
        if find(lists, other, kept) >= 0:
            lists.degree[other] -= 1
        else:
            lists.entries[find(lists, other, merged)] = kept
            lists.entries[lists.end[kept]] = other
            lists.end[kept] += 1
            lists.degree[kept] += 1
        _requeue(lists, other)
    lists.alive[merged] = False
    _requeue(lists, np.int32(kept))  # type: ignore[arg-type]


@inline
def find(lists: Lists, vertex: int, wanted: int) -> int:
    """The entry for `wanted` in a vertex's list, or -1."""
    for entry in range(lists.start[vertex], lists.end[vertex]):
        if lists.entries[entry] == wanted:
            return entry
    return -1


@inline
def _requeue(lists: Lists, vertex: int) -> None:
    sizes = lists.sizes
    if lists.degree[vertex] <= 2:
        if not lists.waiting[0, vertex]:
            lists.waiting[0, vertex] = True
            lists.low[sizes[LOW]] = vertex
            sizes[LOW] += 1
    elif not lists.waiting[1, vertex]:
        lists.waiting[1, vertex] = True
        lists.changed[sizes[TAIL] % len(lists.changed)] = vertex
        sizes[TAIL] += 1
