"""Finds the lowest bound on cliques whose proof the checker can confirm in a given time."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from boundbook.solvers.certifying import share_of_time
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.weighted_search.certificate.tree import GaveUp, HeavierClique, TreeWriter

FIRST_ALLOWANCE, GROWTH = 0.05, 8
SHARE_FOR_OPTIMUM = 0.75
"""Of the time. The rest is kept for a weaker bound."""
FINEST_STEP = 200
"""A weaker bound is sought to within one such part of the gap."""

Plan = Callable[[TreeWriter, int], None]
"""Writes a proof of the given bound, or raises `GaveUp` or `HeavierClique`."""


class Proof(NamedTuple):
    bound: int
    packed: bytes
    check_seconds: float


class Descent:
    """`plans(seconds)` are the ways to a proof that are worth trying with that allowance.

    `on_clique` is given each clique that refutes a bound, and returns its weight.
    """

    def __init__(
        self, plans: Callable[[float], list[Plan]], on_clique: Callable[[list[int]], int]
    ) -> None:
        self._plans, self._on_clique = plans, on_clique
        self._lower = self._upper = 0

    def proofs(
        self, lower: int, upper: int, allowance: float, outer: Context | Clock
    ) -> Iterator[Proof]:
        """Proofs of ever lower bounds below `upper`. Some clique is known to weigh `lower`."""
        self._lower, self._upper = lower, upper
        allowances = [allowance]
        while allowances[0] > GROWTH * FIRST_ALLOWANCE:
            allowances.insert(0, allowances[0] / GROWTH)
        with share_of_time(outer, SHARE_FOR_OPTIMUM) as clock:
            for seconds in allowances:
                yield from self._prove_optimum(seconds, clock)
        with share_of_time(outer, 1) as clock:
            for seconds in allowances:
                yield from self._bisect(seconds, clock)

    def _prove_optimum(self, seconds: float, clock: Clock) -> Iterator[Proof]:
        tried = None
        while tried != self._lower and self._lower < self._upper:
            tried = self._lower
            yield from self._attempt(tried, seconds, clock)

    def _bisect(self, seconds: float, clock: Clock) -> Iterator[Proof]:
        failed, step = self._lower, max(1, (self._upper - self._lower) // FINEST_STEP)
        while self._upper - failed > step and not clock.expired:
            # A failure costs the whole allowance and a success mostly little, so lean upward.
            bound = self._upper - max(1, (self._upper - failed) // 3)
            yield from self._attempt(bound, seconds, clock)
            if self._upper > bound:
                failed = max(bound, self._lower - 1)

    def _attempt(self, bound: int, seconds: float, clock: Clock) -> Iterator[Proof]:
        for plan in [] if clock.expired else self._plans(seconds):
            writer = TreeWriter(seconds, clock.stop)
            try:
                plan(writer, bound)
            except GaveUp:
                continue
            except HeavierClique as found:
                self._lower = self._on_clique(found.vertices)
            else:
                self._upper = bound
                yield Proof(bound, writer.finish(), writer.check_seconds)
            return
