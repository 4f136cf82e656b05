"""The search of one adjacency matrix: a proof, and three helpers that share time with it."""

from boundbook.solvers.clique.exact.colouring import Colourings
from boundbook.solvers.clique.exact.exact_search import Order, Proof
from boundbook.solvers.clique.exact.upper_bound_probing import Descent
from boundbook.solvers.clique.local_search.walks import Walks
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.clique.scheduler import SHORTEST_TURN, Crew, Turn
from boundbook.solvers.context import Context


class DenseSearch:
    def __init__(self, matrix: Matrix, crew: Crew, context: Context) -> None:
        matrix = matrix.by_degeneracy()
        orders = [Order("degeneracy", matrix, sort_from=1)]
        self._context = context
        self.walks = Walks(matrix, crew, context)
        self.colourings = Colourings(matrix, orders, crew, context)
        self.descent = Descent(orders, self.colourings.fewest, crew, context)
        self.proof = Proof(orders, 0, crew, context)

    @property
    def upper(self) -> int:
        """No clique of the matrix is larger than both this and the incumbent."""
        return 0 if self.proof.finished else min(self.descent.upper, self.colourings.fewest)

    def choose(self) -> Turn | None:
        """The next turn. A thread for which the proof has no branch yet takes a short walk."""
        if self.upper <= (self._context.value or 0):
            return None
        self.descent.upper = min(self.upper, self._context.proved_bound or self.upper)
        if self.walks.spent < max(self._allowance(pace=2, part=1 / 32), SHORTEST_TURN // 2):
            return self.walks.turn
        if self.colourings.ready and self.colourings.spent < self._allowance(pace=1, part=1 / 96):
            return self.colourings.turn
        if self.descent.ready and self.descent.spent < self._allowance(pace=2, part=1 / 96):
            return self.descent.turn
        return self.proof.turn if self.proof.ready else self._fill_in

    def _fill_in(self, _work: int) -> int:
        return self.walks.turn(2 * SHORTEST_TURN)

    def _allowance(self, pace: float, part: float) -> float:
        """A helper keeps `pace` with the proof until it has had a `part` of the proof's whole work.

        So its work comes first, when it is worth most, and is a small part of a search that ends.
        """
        spent = self.proof.spent
        return min(pace * spent, part * (spent + self.proof.remaining))
