"""Adds up the solutions and bounds of a graph's components, and reports the totals."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.components import components
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.definition import Problem


class JointSolution(Protocol):
    """A solution for the whole graph, which is read and replaced one component at a time."""

    def part(self, vertices: Ints) -> Ints:
        """The solution of the component with these vertices, in the component's numbering."""

    def replace_part(self, vertices: Ints, solution: Ints) -> None:
        """Take over a component's solution, which is in the component's numbering."""

    def offer(self, context: Context, value: int) -> None:
        """Offer the whole solution, whose components' values add up to `value`."""


class ComponentTotals:
    """Keeps a value and a bound for every component, and reports their sums to the context.

    `label` is each vertex's component, and `offset` is added to the sum of the bounds.

    A report takes time linear in the size of the whole solution, so improvements of small
    components are batched. Each counts as its component's vertices plus `vertices_per_improvement`,
    and a report is made once they add up to `vertices_per_report`.
    """

    def __init__(
        self,
        problem: Problem,
        graph: Graph,
        label: Ints,
        solution: JointSolution,
        context: Context,
        *,
        values: Ints,
        bounds: Ints,
        vertices_per_improvement: int,
        vertices_per_report: int,
        offset: int = 0,
    ) -> None:
        self._problem, self._graph, self._label = problem, graph, label
        self._solution, self._context = solution, context
        self._values, self._offset = values, offset
        self._vertices_per_improvement = vertices_per_improvement
        self._vertices_per_report = vertices_per_report
        self.sizes = np.bincount(label)
        self.set_bounds(bounds)

    @property
    def is_open(self) -> Bools:
        """For each component, whether a gap remains between its value and its bound."""
        is_open: Bools = self._bounds != self._values
        return is_open

    def set_bounds(self, bounds: Ints) -> None:
        """Replace the bounds of all components, and report at once."""
        self._bounds, self._unreported = bounds, 1
        self.report()

    def open_components(self, among: Bools | None = None) -> Iterator[tuple[Graph, Context]]:
        """The components that are not solved yet, smallest first, each with a context."""
        indices = np.flatnonzero(self.is_open if among is None else among & self.is_open)
        if self._context.done or not len(indices):
            return
        # Leaving out the others at once saves a step of Python for each.
        chosen = np.flatnonzero(np.isin(self._label, indices))
        graph = self._graph if len(chosen) == self._graph.n else self._graph.induced(chosen)
        pieces = components(graph, np.searchsorted(indices, self._label[chosen]))
        for index, (vertices, piece) in zip(indices.tolist(), pieces, strict=True):
            if self._context.done:
                break
            yield piece, self._context_for(index, chosen[vertices], piece)
        self.report()

    def report(self) -> None:
        """Pass on the totals, if anything has changed since the last report."""
        if self._unreported:
            self._unreported = 0
            self._solution.offer(self._context, int(self._values.sum()))
            self._context.bound(self._offset + int(self._bounds.sum()))

    def _context_for(self, index: int, vertices: Ints, piece: Graph) -> Context:
        def on_solution(solution: Ints) -> None:
            assert context.value is not None
            self._solution.replace_part(vertices, solution)
            self._values[index] = context.value
            self._note_improvement(piece)

        def on_bound(bound: int) -> None:
            self._bounds[index] = bound
            self._note_improvement(piece)

        context = self._context.nested(self._problem, piece, on_solution, on_bound)
        context.offer(self._solution.part(vertices), self._values[index])
        context.bound(self._bounds[index])
        return context

    def _note_improvement(self, piece: Graph) -> None:
        """Report at once, unless the graph is far larger than the piece."""
        self._unreported += piece.n + self._vertices_per_improvement
        if self._unreported >= self._vertices_per_report:
            self.report()
