"""Proves that no clique exceeds a given size, the floor, in the most promising vertex order."""

import math
from typing import NamedTuple

from boundbook.solvers.arrays import Ints
from boundbook.solvers.clique.exact.tree import Tree
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.scheduler import Scheduler

EARLY_SAMPLING = 2_000_000
"""The first samples decide the most, so up to this much work they get a larger share."""
MARGIN = 1.5
"""Estimates are rough. A change of order must gain this factor, and so must a colouring order."""


class Order(NamedTuple):
    name: str
    matrix: Matrix
    sort_from: int
    orbit_of: Ints | None = None
    """For each of the graph's vertices, if the matrix is known to have symmetries."""

    def new_tree(self) -> Tree:
        tree = Tree(self.matrix.rows, self.matrix.labels, self.sort_from)
        if self.orbit_of is not None:
            tree.use_orbits(self.orbit_of[self.matrix.labels])
        return tree


class _Attempt:
    """The search in one order: the trees that share it, and an estimate of its size."""

    def __init__(self, order: Order, floor: int) -> None:
        self.order = order
        self.floor = floor
        """The floor at the start, which chose the branches near the root."""
        self.idle: list[Tree] = []
        self.trees = 0
        self.spent = 0
        self.estimate = math.inf
        self.sampler: Tree | None = None

    @property
    def remaining(self) -> float:
        # A search that has outrun its estimate is likely to go on for some time yet.
        return max(self.estimate - self.spent, self.spent / 2)


class ExactSearch:
    """The floor is `target` or the incumbent, whichever is higher. Larger cliques are offered.

    `orders` is the caller's list, and may change at any time.
    """

    def __init__(
        self, orders: list[Order], target: int, scheduler: Scheduler, context: Context
    ) -> None:
        self.target = target
        self.finished = False
        self.spent = self.nodes = self._sampled = 0
        self._orders, self._scheduler, self._context = orders, scheduler, context
        self._sampled_floor = self.floor
        self._preferred = _Attempt(orders[0], self.floor)
        self._attempts = [self._preferred]
        self._sampling = False

    @property
    def floor(self) -> int:
        return max(self.target, self._context.value or 0)

    @property
    def order(self) -> Order:
        return self._preferred.order

    @property
    def remaining(self) -> float:
        """An estimate of the work that is left."""
        return 0 if self.finished else self._preferred.remaining

    @property
    def ready(self) -> bool:
        """Whether there is a turn for one more thread."""
        return not self.finished and bool(self._preferred.idle or not self._preferred.trees)

    def turn(self, work: int) -> int:
        due = self.spent // 96 + min(self.spent // 3, EARLY_SAMPLING)
        is_outdated = self._sampled_floor != self.floor
        is_sampling = (self._sampled < due or is_outdated) and not self._sampling
        work = self._sample(work // 2) if is_sampling else self._search(work)
        self.spent += work
        return work

    def _search(self, work: int) -> int:
        attempt, floor = self._preferred, self.floor
        if not attempt.trees:
            attempt.floor, attempt.trees = floor, 1
            attempt.idle.append(attempt.order.new_tree())
        tree = attempt.idle.pop()
        # One tree to spare for each other thread means that none waits for the next split.
        if attempt.trees < 2 * self._context.threads - 1 and (other := tree.split()):
            attempt.idle.append(other)
            attempt.trees += 1
        with self._scheduler.unlocked():
            work, nodes = tree.advance(floor, work, self._context)
        attempt.spent += work
        self.nodes += nodes
        if tree.finished:
            attempt.trees -= 1
            self.finished |= not attempt.trees
        else:
            attempt.idle.append(tree)
        return work

    def _sample(self, work: int) -> int:
        self._renew_attempts()
        self._sampling, floor, before = True, self._sampled_floor, self._sampled
        for attempt in self._attempts:
            if attempt.sampler is None:
                attempt.sampler = attempt.order.new_tree()
                attempt.sampler.dive_only(new_state(self._context.rng))
            with self._scheduler.unlocked():
                spent, _ = attempt.sampler.advance(
                    floor, work // len(self._attempts), self._context
                )
            if math.isfinite(attempt.sampler.estimate):
                attempt.estimate = attempt.sampler.estimate
            self._sampled += spent
        self._sampling = False
        self._choose_preferred()
        return self._sampled - before

    def _renew_attempts(self) -> None:
        """Keep the preferred, the first order and the latest. A new floor voids all samples."""
        kept = {id(attempt.order): attempt for attempt in self._attempts}
        orders = (self._orders[0], self._preferred.order, self._orders[-1])
        self._attempts = [
            kept.get(key) or _Attempt(order, self.floor)
            for key, order in {id(order): order for order in orders}.items()
        ]
        if self._sampled_floor != self.floor:
            self._sampled_floor, self._sampled = self.floor, 0
            for attempt in self._attempts:
                attempt.sampler = None

    def _choose_preferred(self) -> None:
        def penalised(attempt: _Attempt) -> float:
            doubts = (attempt is not self._preferred) + (attempt.order is not self._orders[0])
            return attempt.remaining * MARGIN**doubts

        self._preferred = min(self._attempts, key=penalised)
        stale = self._preferred
        if stale.floor < self._sampled_floor and stale.spent < stale.estimate / 4:
            # A higher floor needs fewer branches near the root, and little is lost.
            self._preferred = _Attempt(stale.order, self._sampled_floor)
            self._preferred.estimate, self._preferred.sampler = stale.estimate, stale.sampler
            self._attempts[self._attempts.index(stale)] = self._preferred
