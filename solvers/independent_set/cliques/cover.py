"""Kellerman's greedy cover of the edges by cliques (Pereira, Algorithm 1).

Vertices are taken in order. Each joins the cliques that it can, and starts new ones for its
edges to earlier vertices that are still uncovered.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.heap import Heap, new_heap, pop, push
from boundbook.solvers.kernels.jit import hot, inline

NONE = -1


class _Cover(NamedTuple):
    """The memberships of vertex v are the entries `first[v]` to `end[v]`.

    Those of one clique are chained from its `head` through `next_member`.
    """

    first: Ints
    end: Ints
    clique: Vertices
    vertex: Vertices
    next_member: Ints
    head: Ints
    size: Vertices


class _VertexScratch(NamedTuple):
    """What is known during one vertex's turn, and cleared by its end."""

    uncovered: Bools
    """The paper's Γ*: earlier neighbours that share no clique with the vertex yet."""
    overlap: Vertices
    """For each clique, how many of its members are uncovered."""
    touched: Vertices
    bucket: Vertices
    """Cliques by the overlap that they had when last seen, chained through `next_in_bucket`."""
    next_in_bucket: Vertices


def clique_cover(graph: Graph, stop: Ints) -> Any:
    """A sparse 0-1 matrix with a row per clique. If `stop` is raised, it may miss edges."""
    most = graph.m + graph.n
    # A membership per edge and one more always suffice. As many again may be redundant.
    first = 2 * graph.adjacency.start + np.arange(graph.n + 1)
    clique, vertex = np.zeros((2, first[-1]), np.int32)
    size, overlap, touched, next_in_bucket = np.zeros((4, most), np.int32)
    next_member, head = np.empty(first[-1], np.int64), np.empty(most, np.int64)
    cover = _Cover(first, first[:-1].copy(), clique, vertex, next_member, head, size)
    bucket = np.full(graph.n + 1, NONE, np.int32)
    turn = _VertexScratch(np.zeros(graph.n, np.bool_), overlap, touched, bucket, next_in_bucket)
    count = _cover_edges(graph.adjacency, cover, turn, new_heap(most), stop)
    start = np.append(0, np.cumsum(cover.end - first[:-1]))
    entries = np.repeat(first[:-1] - start[:-1], np.diff(start)) + np.arange(start[-1])
    ones = np.ones(len(entries), np.int8)
    cliques = sparse.csc_array((ones, clique[entries], start), shape=(count, graph.n)).tocsr()
    return cliques[size[:count] > 1]


@hot
def _cover_edges(
    graph: Adjacency, cover: _Cover, turn: _VertexScratch, joinable: Heap, stop: Ints
) -> int:
    count = 0
    for vertex in range(len(cover.end)):
        if stopped(stop):
            break
        neighbours = graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]
        left, touched = _find_overlaps(cover, turn, joinable, vertex, neighbours)
        if left == 0:
            cover.head[count] = NONE
            _join(cover, vertex, count)
            count += 1
        left = _join_cliques(cover, turn, joinable, vertex, left, len(neighbours))
        count = _start_cliques(cover, turn, vertex, left, touched, count)
    return count


@inline
def _find_overlaps(
    cover: _Cover, turn: _VertexScratch, joinable: Heap, vertex: int, neighbours: Vertices
) -> tuple[int, int]:
    """Count the earlier neighbours, and the cliques that hold any of them."""
    earlier = touched = joinable.size[0] = 0
    for neighbour in neighbours:
        if neighbour > vertex:
            break
        earlier += 1
        turn.uncovered[neighbour] = True
        for entry in range(cover.first[neighbour], cover.end[neighbour]):
            clique = np.uint32(cover.clique[entry])
            turn.touched[touched] = clique
            touched += turn.overlap[clique] == 0
            turn.overlap[clique] += 1
    for index in range(touched):
        held = int(turn.touched[index])
        if turn.overlap[held] == cover.size[held]:
            push(joinable, -float(held), np.int64(held))  # type: ignore[arg-type]
    return earlier, touched


@inline
def _join_cliques(
    cover: _Cover, turn: _VertexScratch, joinable: Heap, vertex: int, left: int, spare: int
) -> int:
    """Join cliques, oldest first, and say how many neighbours are left uncovered."""
    while left and joinable.size[0]:
        clique = pop(joinable)
        if turn.overlap[clique] == 0:
            if spare == 0:
                continue
            spare -= 1
        left -= turn.overlap[clique]
        entry = cover.head[clique]
        while entry != NONE:
            if turn.uncovered[cover.vertex[entry]]:
                _mark_covered(cover, turn, cover.vertex[entry])
            entry = cover.next_member[entry]
        _join(cover, vertex, clique)
    return left


@inline
def _start_cliques(
    cover: _Cover, turn: _VertexScratch, vertex: int, left: int, touched: int, count: int
) -> int:
    """Copy the largest uncovered part of a clique, with the vertex, until none is left."""
    top = 0
    for index in range(touched - 1, -1, -1):
        top = max(top, _file(turn, turn.touched[index]))
    for overlap in range(top, 0, -1):
        while left and turn.bucket[overlap] != NONE:
            clique = turn.bucket[overlap]
            turn.bucket[overlap] = turn.next_in_bucket[clique]
            if turn.overlap[clique] < overlap:
                _file(turn, clique)
                continue
            cover.head[count] = NONE
            entry = cover.head[clique]
            while entry != NONE:
                member = cover.vertex[entry]
                if turn.uncovered[member]:
                    _mark_covered(cover, turn, member)
                    _join(cover, member, count)
                entry = cover.next_member[entry]
            _join(cover, vertex, count)
            count += 1
            left -= overlap
        turn.bucket[overlap] = NONE
    return count


@inline
def _file(turn: _VertexScratch, clique: int) -> int:
    overlap: int = turn.overlap[clique]
    if overlap:
        turn.next_in_bucket[clique] = turn.bucket[overlap]
        turn.bucket[overlap] = clique
    return overlap


@inline
def _mark_covered(cover: _Cover, turn: _VertexScratch, vertex: int) -> None:
    turn.uncovered[vertex] = False
    for clique in cover.clique[cover.first[vertex] : cover.end[vertex]]:
        turn.overlap[np.uint32(clique)] -= 1


@inline
def _join(cover: _Cover, vertex: int, clique: int) -> None:
    entry = cover.end[vertex]
    cover.end[vertex] += 1
    cover.clique[entry], cover.vertex[entry] = clique, vertex
    cover.next_member[entry], cover.head[clique] = cover.head[clique], entry
    cover.size[clique] += 1
