"""A local search for a clique with a vertex of every colour, which would prove itself optimal."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from boundbook.solvers import transversal
from boundbook.solvers.clique.exact.colouring import Colourings
from boundbook.solvers.clique.exact.stepped_task import SteppedTask
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET
from boundbook.solvers.scheduler import SHORTEST_TURN, Scheduler

TIGHT = 1.075
"""With more colours than this for each vertex of the incumbent, such a clique is unlikely."""
MAX_VERTICES, MAX_NON_EDGES = 4096, 1_000_000
"""The search is given the non-edges as a list."""


class ColourfulSearch(SteppedTask):
    def __init__(
        self, matrix: Matrix, colourings: Colourings, scheduler: Scheduler, context: Context
    ) -> None:
        super().__init__(scheduler, context)
        self._matrix, self._colourings = matrix, colourings

    @property
    def is_promising(self) -> bool:
        colours, bound = self._colourings.fewest, self._context.proved_bound or 0
        return (
            colours <= min(bound, TIGHT * (self._context.value or 0))
            and self._matrix.n <= MAX_VERTICES
            and self._non_edges <= MAX_NON_EDGES
            and transversal.fits(self._colourings.colour_of)
        )

    @cached_property
    def _non_edges(self) -> int:
        n = self._matrix.n
        return (n * (n - 1) - int(np.bitwise_count(self._matrix.rows).sum())) // 2

    def _steps(self) -> Iterator[int]:
        # Preparations are charged in advance, so that a short search never makes them.
        yield 30 * self._non_edges
        labels, n = self._matrix.labels, self._matrix.n
        adjacent = np.unpackbits(self._matrix.rows.view(np.uint8), 1, n, bitorder="little")
        complement = Graph.from_matrix(adjacent == 0)
        del adjacent
        inner = self._context.nested(
            INDEPENDENT_SET, complement, lambda rows: self._context.offer(np.sort(labels[rows]))
        )
        while True:
            colour_of = self._colourings.colour_of
            if not transversal.fits(colour_of):
                yield SHORTEST_TURN
                continue
            yield 200_000 + 80 * complement.m
            search = transversal.Transversal(complement, colour_of, inner)
            while colour_of is self._colourings.colour_of:
                search.advance(SHORTEST_TURN)
                yield SHORTEST_TURN
