"""A first solution and bound for each component of a kernel, and the lifting of their union."""

from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.component_totals import ComponentTotals
from boundbook.solvers.components import component_labels
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.partition import SPARSE, clique_partition
from boundbook.solvers.independent_set.local_search.greedy import greedy_set
from boundbook.solvers.independent_set.reductions.reduce import Reduction
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET

VERTICES_PER_IMPROVEMENT = 5_000
"""Finding an improvement costs at least as much as lifting a solution over this many vertices."""


class KernelComponents:
    """Gives each component a greedy set and the bound of a partition into cliques."""

    def __init__(self, graph: Graph, reduction: Reduction, context: Context) -> None:
        kernel = reduction.kernel
        self._label = label = component_labels(kernel)
        chosen = np.zeros(kernel.n, np.bool_)
        chosen[greedy_set(kernel)] = True
        self._part = clique_partition(kernel, context.stop)
        if reduction.steps and graph.density < SPARSE:
            # Folding hides the cliques that a graph was built from.
            carried = reduction.carry(clique_partition(graph, context.stop))
            is_better = self._cliques(carried) < self._cliques(self._part)
            self._part = np.where(is_better[label], kernel.n + carried, self._part)
        bounds = self._cliques(self._part)
        self.totals = ComponentTotals(
            INDEPENDENT_SET,
            kernel,
            label,
            _KernelSet(chosen, reduction),
            context,
            values=np.bincount(label[chosen], minlength=len(bounds)),
            bounds=bounds,
            vertices_per_improvement=VERTICES_PER_IMPROVEMENT,
            vertices_per_report=graph.n,
            offset=reduction.offset,
        )

    def still_open(self) -> Iterator[tuple[Graph, Context, Ints]]:
        """The components that are not solved yet, smallest first, each with its partition."""
        by_component = self._part[np.argsort(self._label, kind="stable")]
        ends = np.cumsum(self.totals.sizes)[self.totals.is_open]
        for (piece, context), end in zip(self.totals.open_components(), ends, strict=False):
            part = np.unique(by_component[end - piece.n : end], return_inverse=True)[1]
            yield piece, context, part

    def _cliques(self, part: Ints) -> Ints:
        """How many each component has."""
        return np.bincount(self._label[np.unique(part, return_index=True)[1]])


class _KernelSet:
    """An independent set of the kernel, which is lifted to the original graph when offered."""

    def __init__(self, chosen: Bools, reduction: Reduction) -> None:
        self._chosen, self._reduction = chosen, reduction

    def part(self, vertices: Ints) -> Ints:
        return np.flatnonzero(self._chosen[vertices])

    def replace_part(self, vertices: Ints, solution: Ints) -> None:
        self._chosen[vertices] = False
        self._chosen[vertices[solution]] = True

    def offer(self, context: Context, value: int) -> None:
        if value + self._reduction.offset > (context.value or 0):
            context.offer(self._reduction.lift(np.flatnonzero(self._chosen)))
