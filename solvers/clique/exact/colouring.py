"""Colours the whole graph repeatedly. A colouring gives an upper bound and a vertex order.

Where a graph is made of a few large independent sets, as those from constraint problems and codes
are, the order that keeps them together beats the degeneracy order many times over.
"""

from collections.abc import Generator, Iterator

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.clique.exact.colouring_kernels import Peeling, first_fit, peel
from boundbook.solvers.clique.exact.exact_search import Order
from boundbook.solvers.clique.exact.stepped_task import SteppedTask
from boundbook.solvers.clique.exact.tree import NEVER
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.scheduler import SHORTEST_TURN, Scheduler

PATIENCE = 4
"""The recolourings without gain that end a round, for each try that a class had."""


class Colourings(SteppedTask):
    """Keeps the order of the best colouring so far in `orders`, after the first."""

    def __init__(
        self, matrix: Matrix, orders: list[Order], scheduler: Scheduler, context: Context
    ) -> None:
        super().__init__(scheduler, context)
        self._matrix, self._orders = matrix, orders
        self._blocked = np.empty_like(matrix.rows)
        self.colour_of = self._first_fit(np.arange(matrix.n))
        """For each row, in the first colouring that had the `fewest` colours."""
        self.fewest = int(self.colour_of.max()) + 1
        self._best = (matrix.n + 1, 0)

    def _steps(self) -> Iterator[int]:
        """Rounds of growing effort, in steps that each yield their work."""
        rng, tries = np.random.default_rng(self._context.seed), 2
        while True:
            colours = self._first_fit((yield from self._peel(tries, rng)))
            yield self._consider(colours)
            # Culberson's iterated greedy: class by class, first fit needs no more colours.
            idle = 0
            while idle < PATIENCE * tries:
                used = colours.max() + 1
                colours = self._first_fit(np.argsort(rng.permutation(used)[colours], kind="stable"))
                idle += 1
                yield 20_000 + len(colours) * (30 + int(used) // 2 + self._matrix.words // 2)
                if colours.max() + 1 < used:
                    idle = 0
                    yield self._consider(colours)
            tries = min(3 * tries, self._matrix.n)

    def _peel(self, tries: int, rng: np.random.Generator) -> Generator[int, None, Ints]:
        matrix = self._matrix
        order, trial = np.empty((2, matrix.n), np.int64)
        uncoloured, fitting = matrix.vertices.copy(), matrix.vertices.copy()
        peeling = Peeling(matrix.rows, uncoloured, order, trial, fitting, new_state(rng))
        while uncoloured.any():
            yield peel(peeling, tries, SHORTEST_TURN, self._context.stop)
        return order

    def _first_fit(self, order: Ints) -> Ints:
        colours = np.empty(len(order), np.int64)
        first_fit(self._matrix.rows, order, colours, self._blocked)
        return colours

    def _consider(self, colours: Ints) -> int:
        """Fewer classes are better, and then less even ones."""
        sizes = np.bincount(colours)
        quality = (len(sizes), -int(sizes @ sizes))
        if quality >= self._best:
            return 10_000
        self._best = quality
        if len(sizes) < self.fewest:
            self.colour_of, self.fewest = colours, len(sizes)
        largest_first = np.lexsort((colours, -sizes[colours]))
        matrix = self._matrix.reordered(largest_first)
        self._orders[1:] = [Order("colouring", matrix, NEVER, self._orders[0].orbit_of)]
        return 50_000 + 3 * self._matrix.rows.size
