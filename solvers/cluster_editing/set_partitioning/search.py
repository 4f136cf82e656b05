"""The tree of branch-and-price. A node's bounds come from exact pricing alone."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.cluster_editing.annealing.search import Annealing
from boundbook.solvers.cluster_editing.clusters import solution_of
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.rounding import round_to_clusters
from boundbook.solvers.cluster_editing.sdp.subproblem import Decisions, Subproblem
from boundbook.solvers.cluster_editing.set_partitioning import exact_cover, listing
from boundbook.solvers.cluster_editing.set_partitioning.column_generation import ColumnGeneration
from boundbook.solvers.cluster_editing.set_partitioning.master import Inheritance
from boundbook.solvers.cluster_editing.set_partitioning.prices import MAX_PRICE, Prices
from boundbook.solvers.cluster_editing.tree_search.exact import cutoff_below
from boundbook.solvers.cluster_editing.tree_search.warm_start_cache import WarmStartCache
from boundbook.solvers.context import Context
from boundbook.solvers.lp.tree import Node, Tree

MAX_VERTICES = 300
COUNTERS = ("columns", "subset_row_cuts", "pricing_nodes", "listed_clusters")
SLICE = 20_000_000
"""The nanoseconds, about, for which a kernel runs before the search can be paused."""
MAX_LISTED = 1_000_000
LISTED_PER_PAIR = 200
"""A small node is quicker to split than to list so many clusters for."""
COVER_WORK = 2
"""The exact cover may take so many times the work of its listing, and a few slices."""
RETREAT = 0.6
"""After a listing that led nowhere, the next waits for a room that is this much smaller."""
FRACTION = 0.1
"""The root proves the whole number below its estimate, unless that leaves less slack than this."""

Steps = Generator[float, None, bool]


class BranchAndPrice:
    """A search that can be paused at each bound that `tree` yields. It needs a first solution."""

    def __init__(
        self,
        instance: Instance,
        context: Context,
        with_listing: bool = True,
        groups: Ints | None = None,
    ) -> None:
        """With `groups`, it searches only the partitions that keep each of them together."""
        root = Decisions(np.arange(instance.n) if groups is None else groups)
        self.counters = dict.fromkeys(COUNTERS, 0)
        self.work = 0.0
        """An estimate of the seconds spent, which a seed repeats."""
        self.estimate: float | None = None
        """The root's LP by heuristic pricing. It says what may be proved, and is not a bound."""
        self.tree = Tree(self, root, self.cutoff, "depth-first")
        self._instance, self._context = instance, context
        self._descent = Annealing(instance, context)
        self._warm_starts: WarmStartCache[Decisions, Inheritance] = WarmStartCache()
        self._max_room = float(MAX_PRICE) if with_listing else -1.0
        self._last: tuple[Subproblem, ColumnGeneration] | None = None

    def cutoff(self) -> float:
        return cutoff_below(self._value())

    def tighten(self, node: Node[Decisions]) -> Iterator[float]:
        instance, context, self._last = self._instance, self._context, None
        problem = Subproblem(instance, node.state, instance.p or 1)
        if (cost := problem.cost_if_decided()) is not None:
            instance.offer(problem.group_of, context)
            yield cost
            return
        assert context.solution is not None
        start = self._warm_starts.take(node.state) or Inheritance.of(instance, context.solution)
        lp = ColumnGeneration(problem, start, context)
        yield from self._follow(lp.solve_with_cuts())
        self.counters["columns"] += lp.columns
        self.counters["subset_row_cuts"] += lp.cuts
        self._descent.polish(round_to_clusters(problem, lp.master.together(), context.rng))
        if not node.depth:
            self.estimate = lp.master.dual_value
            # A bound for the whole tree, in case the time does not suffice for a proof.
            if self.estimate + instance.unit < self._value():
                yield from self._prove(problem, lp, math.ceil(self.estimate - FRACTION))
        if lp.scale.room(lp.prices(), self._value()) < 0:
            yield from self._prove(problem, lp, self._value())
        if node.bound <= self.cutoff():
            yield from self._list_and_cover(problem, lp)
        self._last = problem, lp
        yield -math.inf

    def branch(self, node: Node[Decisions]) -> list[Decisions]:
        """Join or part the two groups that the LP leaves most in doubt (Ryan and Foster)."""
        if self._last is None:
            return []
        problem, lp = self._last
        together = lp.master.together()
        scores = np.where(problem.undecided, np.nan_to_num(together * (1 - together)), -np.inf)
        u, v = problem.leaders[list(divmod(int(scores.argmax()), len(scores)))].tolist()
        children, start = (
            [node.state.joining(u, v), node.state.parting(u, v)],
            lp.master.inheritance(),
        )
        for child in children:
            self._warm_starts.keep(child, start, start.clusters.nbytes + 2 * start.shares.nbytes)
        return children

    def _prove(self, problem: Subproblem, lp: ColumnGeneration, bound: int) -> Iterator[float]:
        """Yield `bound` if exact pricing confirms it."""
        while (room := lp.scale.room(prices := lp.prices(), bound)) < 0:
            # What the bound leaves over goes into the prices, which makes pricing easier.
            raised = prices.groups + min((-room - 1) // problem.order, MAX_PRICE)
            search, ending = yield from self._list(lp, prices._replace(groups=raised), 1, 0)
            if ending == listing.COMPLETE:
                yield bound
            if ending != listing.PROFITABLE or not lp.master.add(search.inside[None]):
                return
            yield from self._follow(lp.solve())

    def _list_and_cover(self, problem: Subproblem, lp: ColumnGeneration) -> Iterator[float]:
        """Yield the best value, if all clusters that a better solution could use give none."""
        capacity = min(MAX_LISTED, LISTED_PER_PAIR * problem.order**2)
        while 0 <= (room := lp.scale.room(prices := lp.prices(), self._value())) < self._max_room:
            search, ending = yield from self._list(lp, prices, -room, capacity)
            if ending == listing.PROFITABLE and lp.master.add(search.inside[None]):
                yield from self._follow(lp.solve())
                continue
            if ending == listing.COMPLETE and (yield from self._cover(problem, lp, search)):
                yield self._value()
            else:
                self._max_room = RETREAT * room
            return

    def _list(
        self, lp: ColumnGeneration, prices: Prices, floor: int, capacity: int
    ) -> Generator[float, None, tuple[listing.Listing, int]]:
        context, unit = self._context, self._instance.unit * lp.scale.factor
        search = listing.new_listing(prices, floor, max(1.0, unit), capacity, context.rng)
        ending, state = listing.PAUSED, search.state
        while ending == listing.PAUSED and not context.done:
            before = state.copy()
            ending = listing.advance(search, SLICE, context.stop)
            done = (state - before).tolist()
            self.work += 1e-9 * done[listing.WORK]
            self.counters["pricing_nodes"] += done[listing.NODES]
            self.counters["listed_clusters"] += done[listing.LISTED]
            yield -math.inf
        return search, ending

    def _cover(self, problem: Subproblem, lp: ColumnGeneration, listed: listing.Listing) -> Steps:
        """Offer each partition that fits in the room, and say whether that was finished."""
        prices, count = listed.prices, listed.state[listing.LISTED]
        singletons = exact_cover.pack(np.eye(problem.order, dtype=np.bool_))
        clusters: Words = np.concatenate([singletons, listed.clusters[:count]])
        losses: Ints = np.concatenate([prices.groups + prices.cluster, -listed.profits[:count]])
        cover = exact_cover.new_cover(prices, clusters, losses)
        allowed = 1e-9 * (COVER_WORK * listed.state[listing.WORK] + 5 * SLICE) + self.work
        while self.work < allowed and not self._context.done:
            before, room = cover.state[exact_cover.WORK], lp.scale.room(prices, self._value())
            ending = exact_cover.advance(cover, max(room, -1), SLICE, self._context.stop)
            self.work += 2e-4 + 1e-9 * float(cover.state[exact_cover.WORK] - before)
            if ending == exact_cover.COMPLETE:
                return True
            if ending == exact_cover.FOUND:
                solution = solution_of(exact_cover.found_clusters(cover))[problem.group_of]
                self._instance.offer(solution, self._context)
            yield -math.inf
        return False

    def _follow(self, rounds: Iterator[float]) -> Iterator[float]:
        for work in rounds:
            self.work += work
            yield -math.inf

    def _value(self) -> int:
        assert self._context.value is not None
        return self._context.value
