"""From what is known of the components to solutions and bounds for the whole graph."""

from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.cluster_editing.without_p.linear import pack_stars, relocate
from boundbook.solvers.components import component_labels, components
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING

FIRST_SWEEPS = 10
VERTICES_PER_IMPROVEMENT = 2_000
"""Finding an improvement costs at least as much as reporting a solution of this many vertices."""


class Assembly:
    """Keeps a solution and a bound for every component, and reports their sums to the context."""

    def __init__(self, graph: Graph, context: Context) -> None:
        self._graph, self._context = graph, context
        self._label = component_labels(graph)
        self.sizes = np.bincount(self._label)
        clusters = np.arange(graph.n)
        relocate(graph.adjacency, clusters, FIRST_SWEEPS, new_state(context.rng), context.stop)
        member = np.zeros(graph.n, np.int64)
        member[clusters] = np.arange(graph.n)
        self._clusters = member[clusters]
        """Each cluster is named by a vertex of its component."""
        self._values = self._sums(_edits_at(graph, clusters)) // 2
        self._bounds = np.zeros_like(self._values)
        self._report()
        self._bounds = self._sums(pack_stars(graph, context.stop))
        self._report()

    @property
    def is_open(self) -> Bools:
        return self._bounds < self._values

    def open_components(self, among: Bools) -> Iterator[tuple[Graph, Context]]:
        """Those of the components that are not solved yet, smallest first, each with a context."""
        indices = np.flatnonzero(among & self.is_open)
        if self._context.done or not len(indices):
            return
        # Leaving out the others at once saves a step of Python for each.
        chosen = np.flatnonzero(np.isin(self._label, indices))
        graph = self._graph if len(chosen) == self._graph.n else self._graph.induced(chosen)
        pieces = components(graph, np.searchsorted(indices, self._label[chosen]))
        for index, (vertices, piece) in zip(indices.tolist(), pieces, strict=True):
            if self._context.expired:
                break
            yield piece, self._context_for(index, chosen[vertices], piece)
        self._report()

    def _context_for(self, index: int, vertices: Ints, piece: Graph) -> Context:
        def on_solution(clusters: Ints) -> None:
            assert context.value is not None
            self._clusters[vertices] = vertices[np.unique(clusters, return_inverse=True)[1]]
            self._values[index] = context.value
            self._note_improvement(piece)

        def on_bound(bound: int) -> None:
            self._bounds[index] = bound
            self._note_improvement(piece)

        context = self._context.nested(CLUSTER_EDITING, piece, on_solution, on_bound)
        context.offer(np.searchsorted(vertices, self._clusters[vertices]), self._values[index])
        context.bound(self._bounds[index])
        return context

    def _note_improvement(self, piece: Graph) -> None:
        """Report at once, unless the graph is far larger than the piece."""
        self._unreported += piece.n + VERTICES_PER_IMPROVEMENT
        if self._unreported >= self._graph.n:
            self._report()

    def _report(self) -> None:
        self._unreported = 0
        self._context.offer(self._clusters.copy(), self._values.sum())
        self._context.bound(self._bounds.sum())

    def _sums(self, at_vertices: Ints) -> Ints:
        return np.bincount(self._label, at_vertices).astype(np.int64)


def _edits_at(graph: Graph, clusters: Ints) -> Ints:
    """The edited pairs at each vertex."""
    kept = graph.edges[clusters[graph.edges[:, 0]] == clusters[graph.edges[:, 1]]]
    inside = np.bincount(kept.ravel(), minlength=graph.n)
    edits: Ints = graph.degrees + np.bincount(clusters)[clusters] - 1 - 2 * inside
    return edits
