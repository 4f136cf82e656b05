"""The parts that a certificate bounds one by one: the components, or with p the whole graph."""

from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above
from boundbook.solvers.cluster_editing.sdp.solver import MAX_VERTICES as MAX_VERTICES_WITH_P
from boundbook.solvers.cluster_editing.without_p.solve import MAX_VERTICES
from boundbook.solvers.components import component_labels, components
from boundbook.solvers.context import Context

REPORTED_SHARE = 0.01
"""A better solution is passed on at once if its piece has this share of the vertices."""


class Pieces:
    """Each piece gets its share of the context's solution, and passes on solutions only."""

    def __init__(self, instance: Instance, context: Context) -> None:
        assert context.solution is not None
        self._instance, self._context = instance, context
        if instance.p is None:
            self._label = component_labels(instance.graph)
        else:
            refuse_above(MAX_VERTICES_WITH_P, instance.n, "rows in its matrix", "leave out p")
            self._label = np.zeros(instance.n, np.int64)
        # A cluster is split along the pieces, which costs nothing, and named by its first vertex.
        names = self._label * instance.n + np.unique(context.solution, return_inverse=True)[1]
        _, firsts, cluster_of = np.unique(names, return_index=True, return_inverse=True)
        self._clusters: Ints = firsts[cluster_of]

    def __iter__(self) -> Iterator[tuple[Ints, Instance, Context]]:
        """The pieces that cost anything and are not too large, smallest first."""
        for vertices, graph in components(self._instance.graph, self._label):
            if self._context.expired:
                return
            if graph.n > MAX_VERTICES:
                self._context.log(f"A component of {graph.n:,} vertices is too large to certify.")
            elif graph.n > 1:
                piece = Instance(graph, self._instance.p, self._instance.weighted)
                if (inner := self._context_for(vertices, piece)).value:
                    yield vertices, piece, inner

    def report(self) -> None:
        self._context.offer(self._clusters.copy())

    def _context_for(self, vertices: Ints, piece: Instance) -> Context:
        def on_solution(clusters: Ints) -> None:
            self._clusters[vertices] = vertices[np.unique(clusters, return_inverse=True)[1]]
            if piece.n >= REPORTED_SHARE * self._instance.n:
                self.report()

        inner = self._context.nested(piece.problem, piece.graph, on_solution)
        inner.offer(np.searchsorted(vertices, self._clusters[vertices]))
        return inner
