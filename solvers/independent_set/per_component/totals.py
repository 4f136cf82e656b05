"""A first solution and bound for each component of a kernel, and the lifting of their union."""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.component_totals import ComponentTotals
from boundbook.solvers.components import component_labels
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.partition import clique_partition
from boundbook.solvers.independent_set.local_search.greedy import greedy_set
from boundbook.solvers.independent_set.reductions.reduce import Reduction
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET

VERTICES_PER_IMPROVEMENT = 5_000
"""Finding an improvement costs at least as much as lifting a solution over this many vertices."""


def initial_totals(graph: Graph, reduction: Reduction, context: Context) -> ComponentTotals:
    """Give each component a greedy set and the bound of a partition into cliques."""
    kernel = reduction.kernel
    label = component_labels(kernel)
    chosen = np.zeros(kernel.n, np.bool_)
    chosen[greedy_set(kernel)] = True
    part = clique_partition(kernel, context.stop)
    component_of_part = np.zeros(part.max() + 1, np.int64)
    component_of_part[part] = label
    bounds = np.bincount(component_of_part)
    return ComponentTotals(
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
