"""Shares the work among exact searches and annealing, by what their bounds have shown."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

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
ROUNDS_AT_ONCE = 8


class Portfolio:
    """The search with the smallest gap leads. Branch-and-price is judged by its estimate."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self.searches: list[Search] = []
        self._instance, self._context = instance, context
        self._promises: dict[str, Callable[[], float]] = {}
        self._stop_annealing = np.zeros(1, np.int64) if context.threads > 1 else context.stop
        self._annealing = Annealing(instance, context, self._stop_annealing)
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

        if groups <= MAX_PRICED_GROUPS:
            self.searches.append(Search(name, method.tree, lambda: method.work))
            self._promises[name] = promise

    def run(self, until: Callable[[], bool]) -> None:
        """Give turns until the context is done or `until` holds. Annealing never runs out."""
        with self._annealing_beside():
            while not self._context.done and not until():
                work, least_gap = self._take_turn()
                share = np.clip(least_gap / self._instance.unit / WIDE_GAP, *ANNEALING_SHARES)
                self._annealing_due += work * float(share)
                while self._annealing.work < self._annealing_due and self._anneals_here():
                    self._annealing.run(1)

    def _anneals_here(self) -> bool:
        return not self._context.done and self._stop_annealing is self._context.stop

    def _take_turn(self) -> tuple[float, float]:
        """Return the work of the turn, and the leader's gap."""
        if not (running := [search for search in self.searches if not search.ended]):
            if not self._anneals_here():
                time.sleep(TURN)
            return TURN, math.inf
        search = min(running, key=lambda search: (search.charged, search.work()))
        charged, work = search.charged, search.take_turn(self._context, leading=False)
        least = min(map(self._gap, running))
        share = 0.5 ** (math.log(least / self._gap(search)) / math.log(CLOSE))
        search.charged = charged + work / max(share, 1 / LEAD)
        return work, least

    def _gap(self, search: Search) -> float:
        assert self._context.value is not None
        promised = self._promises.get(search.name, lambda: -math.inf)()
        return max(self._context.value - max(search.bound, promised), self._instance.unit / 2)

    @contextmanager
    def _annealing_beside(self) -> Iterator[None]:
        """With a second thread, anneal there for as long as the block lasts."""
        if self._stop_annealing is self._context.stop:
            yield
            return

        def anneal() -> None:
            while not self._stop_annealing[0] and not self._context.done:
                self._annealing.run(ROUNDS_AT_ONCE)

        self._stop_annealing[0] = 0
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(anneal)
            try:
                yield
            finally:
                self._stop_annealing[0] = 1
        running.result()
