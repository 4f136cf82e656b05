"""Partitions of the vertices into cliques. An independent set has at most one vertex of each."""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.independent_set.arcs import arcs
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

NONE = -1
SPARSE = 0.05
"""Below this density, cliques are small and a cover of the edges by them is too."""
PATIENCE = 200
"""Passes of the iterated greedy without a gain, after which it ends."""


def clique_partition(graph: Graph, stop: Ints) -> Ints:
    """The clique of each vertex, from 0 up. Each grows around a free vertex of least degree.

    Edges that are taken early can break up triangles. So on a sparse graph a second partition
    takes the larger cliques first, and the smaller of the two is returned.
    """
    part = _grown(graph, (False,), stop)
    if graph.density >= SPARSE or np.bincount(part).min(initial=3) > 2:
        return part
    return min(part, _grown(graph, (True, False), stop), key=np.max)


def _grown(graph: Graph, passes: tuple[bool, ...], stop: Ints) -> Ints:
    """Each of the passes says whether it takes only cliques of three or more."""
    part = np.full(graph.n, NONE, np.int64)
    order = np.argsort(graph.degrees, kind="stable")
    candidates, score = np.zeros((2, graph.n), np.int32)
    marks = np.zeros(graph.n, np.bool_)
    for only_large in passes:
        _grow_cliques(graph.adjacency, order, only_large, part, candidates, score, marks, stop)
    return part


def regrouped(graph: Graph, part: Ints, context: Context) -> Ints:
    """A pass of Culberson's iterated greedy, which never needs more cliques than before."""
    sizes = np.bincount(part)
    ranks = (-np.arange(len(sizes)), -sizes, context.rng.permutation(len(sizes)))
    order = np.argsort(ranks[context.rng.integers(3)][part] * len(sizes) + part, kind="stable")
    fitted = np.full(graph.n, NONE, np.int64)
    size, hits = np.zeros((2, graph.n + 1), np.int32)
    _first_fit(graph.adjacency, order, fitted, size, hits, context.stop)
    return part if context.expired else fitted


class Partition:
    """A partition that improves in resumable steps, and reports its size as a bound."""

    def __init__(self, graph: Graph, context: Context, part: Ints | None = None) -> None:
        self._graph, self._context = graph, context
        self.part = clique_partition(graph, context.stop) if part is None else part
        self._credit = 0.0
        self._vain_passes = 0
        context.bound(self.size)

    @property
    def size(self) -> int:
        return int(self.part.max(initial=-1)) + 1

    @property
    def settled(self) -> bool:
        return self._vain_passes >= PATIENCE

    def advance(self, work: float) -> None:
        self._credit += work
        while self._credit > 0 and not self.settled and not self._context.done:
            self._credit -= 50_000 + 100 * self._graph.n + 8 * self._graph.m
            before = self.size
            self.part = regrouped(self._graph, self.part, self._context)
            self._vain_passes = self._vain_passes + 1 if self.size == before else 0
            self._context.bound(self.size)


@hot
def _grow_cliques(
    graph: Adjacency,
    order: Ints,
    only_large: bool,
    part: Ints,
    candidates: Vertices,
    score: Vertices,
    marks: Bools,
    stop: Ints,
) -> None:
    parts = 0
    for clique in part:
        parts = max(parts, clique + 1)
    for vertex in order:
        if part[vertex] != NONE:
            continue
        count = 0
        if not stopped(stop):
            for neighbour in graph.neighbours[arcs(graph, vertex)]:
                candidates[count] = neighbour
                count += part[neighbour] == NONE
        triangles = _count_neighbours_among(graph, candidates[:count], score, marks)
        if only_large and not triangles:
            continue
        part[vertex] = parts
        while count:
            best = candidates[0]
            for candidate in candidates[:count]:
                best = candidate if score[candidate] > score[best] else best
            part[best] = parts
            count = _keep_adjacent(
                graph.neighbours[arcs(graph, int(best))], candidates[:count], marks
            )
        parts += 1


@inline
def _count_neighbours_among(
    graph: Adjacency, among: Vertices, score: Vertices, marks: Bools
) -> bool:
    """Write the counts to `score`, and say whether any is above 0."""
    has_edge = False
    _mark(marks, among, True)
    for vertex in among:
        total = 0
        for neighbour in graph.neighbours[arcs(graph, int(vertex))]:
            total += marks[np.uint32(neighbour)]
        score[vertex] = total
        has_edge |= total > 0
    _mark(marks, among, False)
    return has_edge


@inline
def _keep_adjacent(neighbours: Vertices, candidates: Vertices, marks: Bools) -> int:
    _mark(marks, neighbours, True)
    kept = 0
    for candidate in candidates:
        candidates[kept] = candidate
        kept += marks[candidate]
    _mark(marks, neighbours, False)
    return kept


@inline
def _mark(marks: Bools, vertices: Vertices, value: bool) -> None:
    for vertex in vertices:
        marks[np.uint32(vertex)] = value


@hot
def _first_fit(
    graph: Adjacency, order: Ints, part: Ints, size: Vertices, hits: Vertices, stop: Ints
) -> None:
    """Neighbours without a part are counted in the last cell of `hits`, whose size stays 0."""
    parts = 0
    for vertex in order:
        if stopped(stop):
            return
        first = parts
        for neighbour in graph.neighbours[arcs(graph, vertex)]:
            clique = part[neighbour]
            hits[clique] += 1
            if hits[clique] == size[clique]:
                first = min(first, clique)
        for neighbour in graph.neighbours[arcs(graph, vertex)]:
            hits[part[neighbour]] = 0
        part[vertex] = first
        size[first] += 1
        parts += first == parts
