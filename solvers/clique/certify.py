"""The largest clique, with a certificate for the upper bound."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.clique.exact.colouring_kernels import Peeling, first_fit, peel
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.kernels.sets import everything
from boundbook.solvers.options import Options
from boundbook.solvers.problems.clique import CLIQUE
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.certificate.tree import Subgraph
from boundbook.solvers.weighted_search.certificate.whole_graph import certify_cliques

WORK_PER_SECOND = 3e7
"""The work on colourings, in nanoseconds, for each second that a check is allowed."""
TIGHT_COLOURING = 1.5
"""With more colours than so many times the best clique, their order has no chance."""


@solver(revision=1, exact=False)
def certify(graph: Graph, settings: Options, context: Context) -> None:
    """Takes a clique from `auto`, and writes a certificate: a tree of colourings and unit
    propagation."""
    unweighted = Graph(graph.n, graph.edges, np.ones(graph.n, np.int64))
    certify_cliques(
        CLIQUE, unweighted, context, lambda core, _: TreeOrders(core, context, context.value or 0)
    )


class TreeOrders:
    """The degeneracy order, and that of the best colouring if it has few colours.

    Greedy colouring in the order of a colouring's classes needs no more colours than it has.
    """

    def __init__(
        self, graph: Subgraph, context: Context, clique_size: int, colours: Ints | None = None
    ) -> None:
        self._context, self._clique_size = context, clique_size
        self._by_degeneracy = graph.peeling_order()
        self._rows = adjacency_bits(Graph.from_matrix(graph.adjacent))
        self._best = self._first_fit(self._by_degeneracy) if colours is None else colours
        self._spent, self._tries = 0, 2

    def __call__(self, seconds: float) -> list[Ints]:
        while self._spent < WORK_PER_SECOND * seconds and not self._context.expired:
            if self._best.max() < self._clique_size:
                break
            self._colour_anew()
        sizes = np.bincount(self._best)
        by_colour = np.lexsort((self._best, -sizes[self._best]))
        if len(sizes) <= self._clique_size:
            return [by_colour]
        is_tight = len(sizes) <= TIGHT_COLOURING * self._clique_size
        return [self._by_degeneracy, by_colour] if is_tight else [self._by_degeneracy]

    def _colour_anew(self) -> None:
        """Peel off large independent sets, and then run Culberson's iterated greedy."""
        (n, words), rng, stop = self._rows.shape, self._context.rng, self._context.stop
        order, trial = np.empty((2, n), np.int64)
        uncoloured, fitting = everything(n, words), everything(n, words)
        peeling = Peeling(self._rows, uncoloured, order, trial, fitting, new_state(rng))
        self._spent += peel(peeling, self._tries, 2**62, stop)
        for _ in range(4 * self._tries):
            if self._context.expired:
                return
            colours = self._first_fit(order)
            self._best = min(self._best, colours, key=_quality)
            order = np.argsort(rng.permutation(colours.max() + 1)[colours], kind="stable")
            self._spent += 40_000 + n * (60 + int(colours.max()) // 2 + words // 2)
        self._tries = min(2 * self._tries, n)

    def _first_fit(self, order: Ints) -> Ints:
        colours = np.empty(len(order), np.int64)
        first_fit(self._rows, order, colours, np.empty_like(self._rows))
        return colours


def _quality(colours: Ints) -> tuple[int, int]:
    """Fewer classes are better, and then less even ones."""
    sizes = np.bincount(colours)
    return len(sizes), -int(sizes @ sizes)
