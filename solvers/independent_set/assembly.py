"""From what is known of a kernel's components to solutions and bounds for the whole graph."""

from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.components import component_labels, components
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.greedy import greedy_set
from boundbook.solvers.independent_set.partition import clique_partition
from boundbook.solvers.independent_set.reductions.reduce import Reduction
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET

VERTICES_PER_IMPROVEMENT = 5_000
"""Finding an improvement costs at least as much as lifting a solution over this many vertices."""


class Assembly:
    """Keeps a solution and a bound for every component, and reports their sums to the context."""

    def __init__(self, graph: Graph, reduction: Reduction, context: Context) -> None:
        self._n, self._reduction, self._context = graph.n, reduction, context
        kernel = reduction.kernel
        self._label = component_labels(kernel)
        self.count = int(self._label.max()) + 1
        self._chosen = np.zeros(kernel.n, np.bool_)
        self._chosen[greedy_set(kernel)] = True
        part = clique_partition(kernel, context.stop)
        component_of_part = np.zeros(part.max() + 1, np.int64)
        component_of_part[part] = self._label
        self._bounds = np.bincount(component_of_part)
        self._unreported = 1
        self.report()

    def open_components(self) -> Iterator[tuple[Graph, Context]]:
        """The components that are not solved yet, smallest first, each with a context."""
        pieces = components(self._reduction.kernel, self._label)
        for index, (vertices, piece) in enumerate(pieces):
            if self._context.done:
                return
            if np.count_nonzero(self._chosen[vertices]) < self._bounds[index]:
                yield piece, self._context_for(index, vertices, piece)

    def report(self) -> None:
        if self._unreported:
            self._unreported = 0
            chosen, offset = np.flatnonzero(self._chosen), self._reduction.offset
            if len(chosen) + offset > (self._context.value or 0):
                self._context.offer(self._reduction.lift(chosen))
            self._context.bound(offset + int(self._bounds.sum()))

    def _context_for(self, index: int, vertices: Ints, piece: Graph) -> Context:
        def on_solution(solution: Ints) -> None:
            self._chosen[vertices] = False
            self._chosen[vertices[solution]] = True
            self._note_improvement(piece)

        def on_bound(bound: int) -> None:
            self._bounds[index] = bound
            self._note_improvement(piece)

        context = self._context.nested(INDEPENDENT_SET, piece, on_solution, on_bound)
        context.offer(np.flatnonzero(self._chosen[vertices]))
        context.bound(self._bounds[index])
        return context

    def _note_improvement(self, piece: Graph) -> None:
        """Report at once, unless the graph is far larger than the piece."""
        self._unreported += piece.n + VERTICES_PER_IMPROVEMENT
        if self._unreported >= self._n:
            self.report()
