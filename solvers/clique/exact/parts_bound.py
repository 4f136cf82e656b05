"""An upper bound from a partition of the vertices: the sum of the parts' clique numbers.

A colouring is the case where each is 1. This bound is far better where the graph is joined together
from small pieces that need many more colours than they have vertices in a clique.
"""

from collections.abc import Generator, Iterator
from functools import cached_property

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.clique.exact.clustering import cluster_non_edges
from boundbook.solvers.clique.exact.colouring import Colourings
from boundbook.solvers.clique.exact.stepped_task import SteppedTask
from boundbook.solvers.clique.exact.tree import Tree
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.context import Context
from boundbook.solvers.scheduler import SHORTEST_TURN, Scheduler

SPARSEST = 0.5
"""A graph of two or more like pieces, with most edges between them, is denser than this."""
RESOLUTIONS = (0.2, 0.1, 0.3, 0.15, 0.05, 0.25, 0.02, 0.4)
"""How rich in non-edges a part must be, from 0 (like the graph) to 1 (an independent set)."""
ROUNDS = 64
"""At most. Once each resolution has had one, more follow only while the bound is promising."""
TRIAL, NEAR = 4_000_000, 1.1
CONTRAST = 3
"""A part *stands out* if non-edges are so many times as frequent inside it as to the outside."""
WORK_IF_STANDING_OUT, WORK_OTHERWISE = 500_000_000, 200_000
PART_COST = 50_000


class PartsBound(SteppedTask):
    def __init__(
        self, matrix: Matrix, colourings: Colourings, scheduler: Scheduler, context: Context
    ) -> None:
        super().__init__(scheduler, context)
        self.upper = matrix.n
        self._matrix, self._colourings = matrix, colourings

    @property
    def is_promising(self) -> bool:
        """Whether the bound is untried, or beats the colourings and is near the best of all."""
        best = self._context.proved_bound or self._matrix.n
        is_good = self.upper < self._colourings.fewest and self.upper <= NEAR * best
        return is_good or self.spent < TRIAL

    @cached_property
    def _degrees(self) -> Ints:
        degrees: Ints = np.bitwise_count(self._matrix.rows).sum(axis=1, dtype=np.int64)
        return degrees

    def _steps(self) -> Iterator[int]:
        matrix, rng = self._matrix, np.random.default_rng(self._context.seed)
        density = int(self._degrees.sum()) / max(1, matrix.n * (matrix.n - 1))
        if density < SPARSEST:
            return
        for index in range(ROUNDS):
            if index >= len(RESOLUTIONS) and not self.is_promising:
                return
            price = 1 - density * (1 - RESOLUTIONS[index % len(RESOLUTIONS)])
            part_of = yield from cluster_non_edges(matrix.rows, price, rng, self._context.stop)
            yield from self._add_up(part_of)

    def _add_up(self, part_of: Ints) -> Iterator[int]:
        sizes = np.bincount(part_of)
        parts = np.split(np.argsort(part_of, kind="stable"), np.cumsum(sizes[sizes > 0])[:-1])
        total = 0
        for index, part in enumerate(parts):
            if total + len(parts) - index >= self.upper or len(part) == len(part_of):
                return
            total += yield from self._clique_number(part)
        self.upper = min(self.upper, total)

    def _clique_number(self, part: Ints) -> Generator[int, None, int]:
        """Or the part's size, if that takes too long to find."""
        induced = self._matrix.reordered(part)
        tree = Tree(induced.rows, induced.labels, sort_from=0)
        largest, budget = (
            0,
            WORK_IF_STANDING_OUT if self._stands_out(part, induced) else WORK_OTHERWISE,
        )
        yield PART_COST
        while not tree.finished:
            if budget <= 0:
                return len(part)
            size, work = tree.find_larger(largest, SHORTEST_TURN, self._context.stop)
            largest, budget = max(largest, size), budget - work
            yield work + 3_000
        return largest

    def _stands_out(self, part: Ints, induced: Matrix) -> bool:
        size, others = len(part), self._matrix.n - len(part)
        inner_arcs = int(np.bitwise_count(induced.rows).sum())
        missing_inside = size * (size - 1) - inner_arcs
        missing_outside = size * others - (int(self._degrees[part].sum()) - inner_arcs)
        return missing_inside * others >= CONTRAST * missing_outside * (size - 1)
