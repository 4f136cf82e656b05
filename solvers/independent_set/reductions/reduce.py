"""Applies all the reduction rules in rounds, while a round removes enough vertices."""

from dataclasses import dataclass

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.reductions.crown import remove_crown
from boundbook.solvers.independent_set.reductions.local import apply_local_rules
from boundbook.solvers.independent_set.reductions.step import Step
from boundbook.solvers.independent_set.reductions.unconfined import remove_unconfined

SMALL, LEAST_PROGRESS = 2_000, 0.01
"""A round reads the whole graph, so it must remove this share of the vertices beyond `SMALL`."""


@dataclass
class Reduction:
    """A graph's independence number is that of its `kernel` plus `offset`, and at most `bound`."""

    kernel: Graph
    offset: int
    bound: int
    steps: list[Step]

    def lift(self, vertices: Ints) -> Ints:
        """From an independent set of the kernel, one of the graph with `offset` more vertices."""
        lifted = np.asarray(vertices, np.int64)
        for step in reversed(self.steps):
            lifted = step.lift(lifted)
        return lifted

    def carry(self, part: Ints) -> Ints:
        """From a partition of the graph into cliques, one of the kernel with as good a bound."""
        for step in self.steps:
            part = step.carry(part)
        return np.unique(part, return_inverse=True)[1]

    def shrink(self, smaller: Graph, step: Step) -> None:
        if smaller.n < self.kernel.n:
            self.kernel = smaller
            self.offset += step.gain
            self.bound = min(self.bound, self.offset + smaller.n)
            self.steps.append(step)


def reduce(graph: Graph, context: Context) -> Reduction:
    """Shrink a graph. The deadline only makes the kernel larger."""
    reduction = Reduction(graph, 0, graph.n, [])
    while reduction.kernel.n and not context.expired:
        before = reduction.kernel.n
        enough = before - 1 - int(LEAST_PROGRESS * max(0, before - SMALL))
        reduction.shrink(*apply_local_rules(reduction.kernel, context.stop))
        if reduction.kernel.n <= enough or context.expired:
            continue
        smaller, step, lp_bound = remove_crown(reduction.kernel, context.stop)
        reduction.bound = min(reduction.bound, reduction.offset + lp_bound)
        reduction.shrink(smaller, step)
        if reduction.kernel.n > enough:
            reduction.shrink(*remove_unconfined(reduction.kernel, context.stop))
        if reduction.kernel.n > enough:
            break
    return reduction
