"""Upper bounds for a search that may not finish: prove that no clique exceeds k, for falling k.

Lowering the target by one multiplies the size of the tree, so the last probe costs about as much as
all earlier ones together. The bound that it proves is far below any colouring bound.
"""

from boundbook.solvers.clique.exact.exact_search import ExactSearch, Order
from boundbook.solvers.context import Context
from boundbook.solvers.scheduler import SHORTEST_TURN, Scheduler


class UpperBoundProbing:
    def __init__(
        self, orders: list[Order], upper: int, scheduler: Scheduler, context: Context
    ) -> None:
        self.upper = upper
        """No clique is larger than both this and the incumbent. The caller may lower it."""
        self.spent = 0
        self._orders, self._scheduler, self._context = orders, scheduler, context
        self._proof: ExactSearch | None = None
        self._stride = 1

    @property
    def ready(self) -> bool:
        # The last step, down to the incumbent, is the main proof.
        return self._gap > 1 and (self._proof is None or self._proof.ready)

    @property
    def _gap(self) -> int:
        return self.upper - (self._context.value or 0)

    def turn(self, work: int) -> int:
        if self._proof is None or not 0 < self.upper - self._proof.target < self._gap:
            self._stride = max(1, min(self._stride, self._gap // 2))
            self._proof = ExactSearch(
                self._orders, self.upper - self._stride, self._scheduler, self._context
            )
        proof = self._proof
        work = proof.turn(work) + SHORTEST_TURN // 8
        self.spent += work
        if proof.finished:
            self.upper = min(self.upper, proof.target)
        if proof is self._proof:
            self._adapt_stride(proof)
        return work

    def _adapt_stride(self, proof: ExactSearch) -> None:
        """Aim at proofs that each cost as much as all the earlier ones."""
        earlier = self.spent - proof.spent + SHORTEST_TURN
        if proof.finished:
            if proof.spent < earlier / 3:
                self._stride *= 2
            elif proof.spent > earlier:
                self._stride //= 2
            self._proof = None
        elif self._stride > 1 and proof.spent > earlier / 4 and proof.remaining > 3 * earlier:
            self._stride //= 2
            self._proof = None
