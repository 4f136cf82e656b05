"""The exact search for a maximum clique, as an object that can be advanced a little at a time."""

import math

from boundbook.solvers.clique.exact.dense_search import DenseSearch
from boundbook.solvers.clique.sparse.core_split import an_edge, split
from boundbook.solvers.clique.sparse.sparse_search import PeripherySearch
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.scheduler import Scheduler, Turn


class CliqueSearch:
    """Reports cliques and upper bounds to `context`, whose `solved` tells when it has ended.

    Between calls of `advance`, others may offer cliques and bounds to the same context, and the
    search prunes with them.
    """

    def __init__(self, graph: Graph, context: Context) -> None:
        self._context = context
        self._scheduler = Scheduler(context)
        self._core: DenseSearch | None = None
        self._periphery: PeripherySearch | None = None
        context.offer(an_edge(graph))
        # A clique of k vertices has k(k - 1)/2 edges.
        context.bound(min(graph.n, (1 + math.isqrt(1 + 8 * graph.m)) // 2))
        if not context.done and (parts := split(graph, context.stop)):
            self._core = DenseSearch(parts.core, self._scheduler, context)
            if parts.whole is not None:
                self._periphery = PeripherySearch(
                    parts.whole, parts.core.n, self._scheduler, context
                )
            self._report_bound()

    def advance(self, work: float = math.inf) -> None:
        """Search for about `work`, summed over the threads. A unit takes about a nanosecond."""
        self._scheduler.run(self._choose, work)
        self._report_bound()

    @property
    def remaining_work(self) -> float:
        """A rough estimate for the rest of the core's proof; infinite until there is one."""
        if self._context.solved:
            return 0
        return self._core.proof.remaining if self._core else math.inf

    @property
    def colours(self) -> float:
        """The fewest with which the core has been coloured."""
        return self._core.colourings.fewest if self._core else math.inf

    @property
    def counters(self) -> dict[str, int | str]:
        if self._core is None:
            return {"nodes": 0}
        return {
            "nodes": self._core.proof.nodes + (self._periphery.nodes if self._periphery else 0),
            "moves": self._core.tabu_searches.moves,
            "colours": self._core.colourings.fewest,
            "parts_bound": self._core.parts.upper,
            "orbits": self._core.symmetries.orbits,
            "order": self._core.proof.order.name,
        }

    def _choose(self) -> Turn | None:
        """The core goes first, as its cliques prune the periphery. Then both get equal work."""
        self._report_bound()
        if self._core is None or self._context.solved:
            return None
        if self._periphery is None or not self._periphery.ready:
            return self._core.choose()
        if 2 * self._periphery.spent < self._scheduler.spent:
            return self._periphery.turn
        return self._core.choose() or self._periphery.turn

    def _report_bound(self) -> None:
        if self._core is not None:
            upper = max(self._core.upper, self._periphery.upper if self._periphery else 0)
            # The incumbent is read last: other threads prune with it as it rises.
            self._context.bound(max(upper, self._context.value or 0))
