"""Certificates for the heaviest clique of a whole graph, of any size."""

from collections.abc import Callable
from functools import partial

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.certificate import CertificateWriter
from boundbook.solvers.certifying import solve_and_prove
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.kernels.degeneracy import cores
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.problems.definition import Problem
from boundbook.solvers.weighted_search.certificate.descent import Descent, Plan
from boundbook.solvers.weighted_search.certificate.tree import (
    MAX_TREE_VERTICES,
    GaveUp,
    HeavierClique,
    Subgraph,
    TreeWriter,
)

CORE_VERTICES = 4096
"""So many of the densest core get one tree. Each of the others is peeled off with its own."""
MAX_VERTICES = 8_000_000
"""One line lists them all, and the checker limits its length."""

Orders = Callable[[float], list[Ints]]
"""The orders of a tree's vertices that are worth trying with an allowance of so many seconds."""


def peeling_only(core: Subgraph, _context: Context) -> Orders:
    orders = [core.peeling_order()]
    return lambda _seconds: orders


def certify_cliques(
    problem: Problem,
    graph: Graph,
    context: Context,
    orders_of: Callable[[Subgraph, Context], Orders] = peeling_only,
) -> None:
    if graph.n > MAX_VERTICES:
        raise Refused(f"a certificate is for at most {MAX_VERTICES:,} vertices, not {graph.n:,}")
    peeling = _Peeling(graph)
    weakest = int(peeling.weight_ahead.max(initial=0))
    writer = CertificateWriter(problem.name)
    writer.line([weakest])
    writer.line(peeling.order)
    context.certify(writer.finish(), weakest)

    def on_clique(vertices: list[int]) -> int:
        context.offer(vertices)
        return context.value or 0

    def prove(allowance: float) -> None:
        core = peeling.subgraph(np.sort(peeling.order[-CORE_VERTICES:]).astype(np.int64))
        orders = orders_of(core, context)

        def plans(seconds: float) -> list[Plan]:
            return [partial(peeling.write, core.select(order)) for order in orders(seconds)]

        descent = Descent(plans, on_clique)
        for proof in descent.proofs(context.value or 0, weakest, allowance, context):
            writer = CertificateWriter(problem.name)
            writer.include(proof.packed)
            context.certify(writer.finish(), proof.bound)

    solve_and_prove(problem, graph, context, prove)


class _Peeling:
    """In the degeneracy order, each clique lies among the later neighbours of its first vertex."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.order = cores(graph).order
        self._rank = np.argsort(self.order)
        low, high = graph.edges.T
        first = np.where(self._rank[low] < self._rank[high], low, high)
        self.weight_ahead = graph.weights.copy()
        np.add.at(self.weight_ahead, first, graph.weights[low + high - first])

    def write(self, core: Subgraph, writer: TreeWriter, bound: int) -> None:
        peeled = self.order[:-CORE_VERTICES]
        writer.line([bound])
        writer.line(peeled)
        for vertex in peeled[self.weight_ahead[peeled] > bound].tolist():
            self._write_cliques_through(vertex, writer, bound)
        if core.weights.sum() > bound:
            writer.line(core.labels[::-1])
            writer.tree(core, bound)

    def _write_cliques_through(self, vertex: int, writer: TreeWriter, bound: int) -> None:
        neighbours = self._graph.neighbours(vertex)
        later = neighbours[self._rank[neighbours] > self._rank[vertex]].astype(np.int64)
        if len(later) > MAX_TREE_VERTICES:
            raise GaveUp
        around = self.subgraph(later)
        around = around.select(around.peeling_order())
        writer.line(around.labels[::-1])
        try:
            writer.tree(around, bound - int(self._graph.weights[vertex]))
        except HeavierClique as found:
            found.vertices.append(vertex)
            raise

    def subgraph(self, vertices: Ints) -> Subgraph:
        """This does not read the whole graph, as `Graph.induced` would."""
        adjacent = np.zeros((len(vertices), len(vertices)), np.bool_)
        _fill_matrix(self._graph.adjacency, vertices, adjacent)
        return Subgraph(adjacent, self._graph.weights[vertices], vertices)


@hot
def _fill_matrix(graph: Adjacency, vertices: Ints, adjacent: Bools) -> None:
    for row in range(len(vertices)):
        neighbours = graph.neighbours[graph.start[vertices[row]] : graph.start[vertices[row] + 1]]
        for column in range(row):
            place = np.searchsorted(neighbours, vertices[column])
            if place < len(neighbours) and neighbours[place] == vertices[column]:
                adjacent[row, column] = adjacent[column, row] = True
