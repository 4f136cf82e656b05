"""The search of one adjacency matrix: an exact search and its auxiliary tasks."""

from boundbook.solvers.clique.exact.colouring import Colourings
from boundbook.solvers.clique.exact.exact_search import ExactSearch, Order
from boundbook.solvers.clique.exact.parts_bound import PartsBound
from boundbook.solvers.clique.exact.symmetry import Symmetries
from boundbook.solvers.clique.exact.upper_bound_probing import UpperBoundProbing
from boundbook.solvers.clique.local_search.colourful_search import ColourfulSearch
from boundbook.solvers.clique.local_search.tabu_searches import TabuSearches
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.context import Context
from boundbook.solvers.scheduler import SHORTEST_TURN, Scheduler, Turn


class DenseSearch:
    def __init__(self, matrix: Matrix, scheduler: Scheduler, context: Context) -> None:
        matrix = matrix.by_degeneracy()
        orders = [Order("degeneracy", matrix, sort_from=1)]
        self._context = context
        self.tabu_searches = TabuSearches(matrix, scheduler, context)
        self.colourings = Colourings(matrix, orders, scheduler, context)
        self.parts = PartsBound(matrix, self.colourings, scheduler, context)
        self.colourful = ColourfulSearch(matrix, self.colourings, scheduler, context)
        self.symmetries = Symmetries(orders, scheduler, context)
        self.probing = UpperBoundProbing(orders, self.colourings.fewest, scheduler, context)
        self.proof = ExactSearch(orders, 0, scheduler, context)

    @property
    def upper(self) -> int:
        """No clique of the matrix is larger than both this and the incumbent."""
        if self.proof.finished:
            return 0
        return min(self.probing.upper, self.colourings.fewest, self.parts.upper)

    def choose(self) -> Turn | None:
        """The next turn. A thread for which the tree has no branch yet runs a short tabu search."""
        if self.upper <= (self._context.value or 0):
            return None
        self.probing.upper = min(self.upper, self._context.proved_bound or self.upper)
        if self.tabu_searches.spent < max(self._allowance(pace=2, part=1 / 32), SHORTEST_TURN // 2):
            return self.tabu_searches.turn
        if self.colourings.ready and self.colourings.spent < self._allowance(pace=1, part=1 / 96):
            return self.colourings.turn
        colourful = self.colourful
        is_due = colourful.ready and colourful.spent < self._allowance(pace=8, part=1 / 3)
        if is_due and colourful.is_promising:
            return colourful.turn
        pace = 2 if self.parts.is_promising else 1 / 8
        if self.parts.ready and self.parts.spent < self._allowance(pace, part=1 / 64):
            return self.parts.turn
        # Most graphs are seen at once to have no symmetry, so a large share costs them nothing.
        if self.symmetries.ready and self.symmetries.spent < self._allowance(pace=2, part=1 / 8):
            return self.symmetries.turn
        if self.probing.ready and self.probing.spent < self._allowance(pace=2, part=1 / 96):
            return self.probing.turn
        return self.proof.turn if self.proof.ready else self._fill_in

    def _fill_in(self, _work: int) -> int:
        return self.tabu_searches.turn(2 * SHORTEST_TURN)

    def _allowance(self, pace: float, part: float) -> float:
        """A task may work `pace` times as much as the tree, up to a `part` of the tree's total.

        So its work comes first, when it is worth most, and is a small part of a search that ends.
        """
        spent = self.proof.spent
        return min(pace * spent, part * (spent + self.proof.remaining))
