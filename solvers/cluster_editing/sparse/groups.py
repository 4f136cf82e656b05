"""A graph whose vertices stand for groups of vertices that stay together."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.jit import kernel


class Groups(NamedTuple):
    """The neighbours of group v are `neighbours[start[v]:start[v + 1]]`."""

    start: Ints
    neighbours: Vertices
    edges: Vertices
    """Beside each neighbour, the number of edges between the two groups."""
    sizes: Ints


def single_vertices(graph: Graph) -> Groups:
    start, neighbours = graph.adjacency
    return Groups(start, neighbours, np.ones(len(neighbours), np.int32), np.ones(graph.n, np.int64))


def contract(groups: Groups, group_of: Ints) -> Groups:
    """Join the groups that have the same number. The numbers start at 0 and have no gaps."""
    sizes = np.bincount(group_of, groups.sizes).astype(np.int64)
    return _contract(groups, group_of, np.argsort(group_of, kind="stable"), sizes)


@kernel
def _contract(groups: Groups, group_of: Ints, order: Ints, sizes: Ints) -> Groups:
    start = np.zeros(len(sizes) + 1, np.int64)
    neighbours, edges = np.empty_like(groups.neighbours), np.empty_like(groups.edges)
    place, end = np.full(len(sizes), -1), 0
    for member in order:
        tail = group_of[member]
        for arc in range(groups.start[member], groups.start[member + 1]):
            head = group_of[groups.neighbours[arc]]
            if place[head] >= start[tail]:
                edges[place[head]] += groups.edges[arc]
            elif head != tail:
                place[head], neighbours[end], edges[end] = end, head, groups.edges[arc]
                end += 1
        start[tail + 1] = end
    return Groups(start, neighbours[:end], edges[:end], sizes)


def twin_classes(graph: Graph) -> Ints:
    """Number the vertices by their closed neighbourhoods, in time linear in the edges."""
    start, neighbours = graph.adjacency
    tails = np.repeat(np.arange(graph.n, dtype=np.int32), graph.degrees)
    closed = np.concatenate([tails, np.arange(graph.n)]) << 32
    closed |= np.concatenate([neighbours, np.arange(graph.n)])
    closed.sort()
    lists, ends = closed.astype(np.int32).tobytes(), (4 * (start + np.arange(graph.n + 1))).tolist()
    numbers: dict[bytes, int] = {}
    classes = (
        numbers.setdefault(lists[ends[v] : ends[v + 1]], len(numbers)) for v in range(graph.n)
    )
    return np.fromiter(classes, np.int64, graph.n)
