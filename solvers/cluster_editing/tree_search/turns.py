"""Exact searches in turns, with most of the work going to the one whose bound is best."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.context import Context
from boundbook.solvers.lp.tree import Tree

TURN = 0.05
"""The least work of a turn. A unit of work is counted, not timed, and takes about a second."""
LEAD = 4
"""The leader gets so many times the work of each other search."""
FRUITLESS = 5
"""The work of one that has no bound yet counts for more and more, up to so many times."""


@dataclass
class Search:
    name: str
    tree: Tree[Any]
    work: Callable[[], float]
    hopeless: Callable[[], bool] = lambda: False
    """Whether it cannot end in a proof as things stand."""
    bound: float = 0.0
    charged: float = 0.0
    """Its work, of which the leader pays only a part."""
    ended: bool = False
    _bounds: Iterator[float] = field(init=False)

    def __post_init__(self) -> None:
        self._bounds = self.tree.solve()

    def take_turn(self, context: Context, leading: bool) -> float:
        """Return the work done."""
        start, paused = self.work(), False

        def pause() -> bool:
            # Remembered, since a solution from another thread can end the hopelessness.
            nonlocal paused
            paused = context.done or self.hopeless() or self.work() >= start + TURN
            return paused

        self.bound = exact.follow(self._bounds, context, pause, self.bound)
        self.ended = self.hopeless() or not paused
        rate = 1 / LEAD if leading else 1 if self.bound else min(1 + start, FRUITLESS)
        self.charged += rate * (self.work() - start)
        return self.work() - start


def next_turn(searches: list[Search]) -> tuple[Search, bool]:
    """Whose turn it is, and whether it leads. The first of the list leads until it has a bound."""
    first = searches[0]
    leader = first if first.bound == 0 else max(searches, key=lambda search: search.bound)
    chosen = min(searches, key=lambda search: search.charged + (search is not leader) * TURN)
    return chosen, chosen is leader
