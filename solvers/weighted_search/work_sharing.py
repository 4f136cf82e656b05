"""Runs resumable searches on threads, slice by slice, and moves work to the idle ones."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from boundbook.solvers.context import Context
from boundbook.solvers.scheduler import Scheduler, Turn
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
    """Run the searches on as many threads, and return whether all of them finished."""
    pool = _SearchPool(searches, sink, context, after_slice)
    pool.scheduler.run_all(pool.choose, threads=len(searches))
    return pool.unfinished == 0


class _SearchPool:
    """The searches that wait for a thread. When there are fewer than threads, one is split."""

    def __init__(
        self,
        searches: Sequence[Search],
        sink: Sink,
        context: Context,
        after_slice: Callable[[], None],
    ) -> None:
        self.scheduler = Scheduler(context)
        self.unfinished = self._threads = len(searches)
        self._sink, self._context, self._after_slice = sink, context, after_slice
        self._unstarted = list(reversed(searches))
        # Both are stacks, so that a thread takes back the search and tally that it has just used.
        self._paused: list[Search] = []
        self._tallies: list[Tally] = []

    def choose(self) -> Turn | None:
        # Every search gets its first slice even after the deadline, so that a bound is reported.
        if self._unstarted:
            return partial(self._run_slice, self._unstarted.pop())
        if self._paused and not self._context.done:
            return partial(self._run_slice, self._paused.pop())
        return None

    def _run_slice(self, search: Search, _work: int) -> int:
        """The tally sets the length of the slice, so the scheduler's count of work is not used."""
        tally = self._tallies.pop() if self._tallies else self._sink.new_tally()
        with self.scheduler.unlocked():
            finished = search.advance(tally)
        self._sink.absorb(tally)
        self._tallies.append(tally)
        self._after_slice()
        if finished:
            self.unfinished -= 1
            return 0
        has_idle_thread = self.unfinished < self._threads and not self._context.done
        if has_idle_thread and (part := search.split()) is not None:
            self.unfinished += 1
            self._paused.append(part)
        self._paused.append(search)
        return 0
