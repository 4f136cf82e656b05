"""Shares the work among exact searches and annealing, by what their bounds have shown."""

import math
import time
from collections.abc import Callable

import numpy as np

from boundbook.solvers.beside import beside
from boundbook.solvers.cluster_editing.annealing.search import Annealing
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.set_partitioning.search import BranchAndPrice
from boundbook.solvers.cluster_editing.tree_search.turns import TURN, Search
from boundbook.solvers.context import Context

LEAD = 20
"""The leader gets so many times the work of each other search, if its gap is far smaller."""
CLOSE = 0.75
"""A search whose gap is to the leader's as 1 is to this gets half of the leader's work."""
MAX_PRICED_GROUPS = 200
EASILY_PRICED_GROUPS = 120
TRUSTED_WORK = 5.0
"""With more groups than that, the estimate of branch-and-price counts only for so much work."""
WIDE_GAP = 200
"""At a gap of so many units no proof is near, and annealing gets as much as the searches do."""
ANNEALING_SHARES = 0.04, 2.0
UNWEIGHTED_SHARES = 0.04, 0.2
"""Without weights, a wide gap is mostly that of a large LP that is still on its way."""
ROUNDS_BESIDE = 4


class Portfolio:
    """The search with the smallest gap leads. Branch-and-price is judged by its estimate."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self.searches: list[Search] = []
        self.least_shares: dict[str, float] = {}
        """By name, the work that a search gets whatever its gap, in multiples of the leader's."""
        self._instance, self._context = instance, context
        self._promises: dict[str, Callable[[], float]] = {}
        self._annealing = Annealing(instance, context)
        self._annealing_due = 0.0

    @property
    def work(self) -> float:
        return self._annealing_due + sum(search.work() for search in self.searches)

    def add_branch_and_price(self, name: str, method: BranchAndPrice) -> None:
        """Add it, unless exact pricing is hopeless at its size."""
        groups = int(method.tree.root.state.group_of.max()) + 1

        def promise() -> float:
            if groups > EASILY_PRICED_GROUPS and method.work > TRUSTED_WORK:
                return -math.inf
            return math.inf if method.estimate is None else method.estimate

        # Without weights, the other searches are much the quicker above the easy size.
        if groups <= (MAX_PRICED_GROUPS if self._instance.weighted else EASILY_PRICED_GROUPS):
            self.searches.append(Search(name, method.tree, lambda: method.work))
            self._promises[name] = promise

    def run(self, until: Callable[[], bool]) -> None:
        """Give turns until the context is done or `until` holds. Annealing never runs out."""
        context, annealing = self._context, self._annealing
        alone = context.threads == 1
        shares = ANNEALING_SHARES if self._instance.weighted else UNWEIGHTED_SHARES
        with beside([] if alone else [lambda: annealing.run(ROUNDS_BESIDE)], context):
            while not context.done and not until():
                work, least_gap = self._take_turn()
                share = np.clip(least_gap / self._instance.unit / WIDE_GAP, *shares)
                self._annealing_due += work * float(share)
                while alone and annealing.work < self._annealing_due and not context.done:
                    annealing.run(1)

    def _take_turn(self) -> tuple[float, float]:
        """Return the work of the turn, and the leader's gap."""
        if not (running := [search for search in self.searches if not search.ended]):
            if self._context.threads > 1:
                time.sleep(TURN)  # Only the other thread has anything left to do.
            return TURN, math.inf
        search = min(running, key=lambda search: (search.charged, search.work()))
        charged, work = search.charged, search.take_turn(self._context, leading=False)
        least = min(map(self._gap, running))
        share = 0.5 ** (math.log(least / self._gap(search)) / math.log(CLOSE))
        search.charged = charged + work / max(share, self.least_shares.get(search.name, 1 / LEAD))
        return work, least

    def _gap(self, search: Search) -> float:
        assert self._context.value is not None
        promised = self._promises.get(search.name, lambda: -math.inf)()
        return max(self._context.value - max(search.bound, promised), self._instance.unit / 2)
