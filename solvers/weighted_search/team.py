"""Runs resumable searches on threads, slice by slice, and moves work to the idle ones."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

from boundbook.solvers.context import Context
from boundbook.solvers.weighted_search.tally import Tally


class Search(Protocol):
    def advance(self, tally: Tally) -> bool:
        """Work for one slice, and say whether nothing is left."""

    def split(self) -> "Search | None":
        """Give up a part of what is left, if any can be spared."""


class Sink(Protocol):
    """Turns tallies into reports. It is where the two problems differ."""

    @property
    def satisfied(self) -> bool:
        """Whether the user's target is reached."""

    def new_tally(self) -> Tally: ...

    def absorb(self, tally: Tally) -> None:
        """Take a slice's findings, and make the tally ready for the next slice."""


def explore(
    searches: Sequence[Search],
    sink: Sink,
    context: Context,
    after_slice: Callable[[], None] = lambda: None,
) -> bool:
    """Run the searches, one thread each, and say whether all came to their end."""
    team = _Team(len(searches), sink, context, after_slice)
    with ThreadPoolExecutor(len(searches)) as threads:
        others = [threads.submit(team.work, search) for search in searches[1:]]
        team.work(searches[0])
        for other in others:
            other.result()
    return team.unfinished == 0


class _Team:
    def __init__(
        self, size: int, sink: Sink, context: Context, after_slice: Callable[[], None]
    ) -> None:
        self.unfinished = size
        self._size = size
        self._sink = sink
        self._context = context
        self._after_slice = after_slice
        self._spare: list[Search] = []
        self._disbanded = False
        self._changed = threading.Condition()

    def work(self, search: Search | None) -> None:
        try:
            tally = self._sink.new_tally()
            while search is not None:
                finished = search.advance(tally)
                with self._changed:
                    self._sink.absorb(tally)
                    self._after_slice()
                    self.unfinished -= finished
                    search = self._next(None if finished else search)
        finally:
            # Whatever ends one thread, be it the deadline or an exception, ends them all.
            with self._changed:
                self._disbanded = True
                self._changed.notify_all()

    def _next(self, search: Search | None) -> Search | None:
        if self._disbanded or not self.unfinished or self._context.done:
            return None
        if search is None:
            self._changed.wait_for(lambda: self._spare or self._disbanded)
            return None if self._disbanded else self._spare.pop()
        if self.unfinished < self._size and (part := search.split()) is not None:
            self.unfinished += 1
            self._spare.append(part)
            self._changed.notify()
        return search
