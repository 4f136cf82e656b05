"""A task that one thread at a time works on, written as a generator."""

import weakref
from abc import ABC, abstractmethod
from collections.abc import Iterator

from boundbook.solvers.context import Context
from boundbook.solvers.scheduler import Scheduler


class SteppedTask(ABC):
    def __init__(self, scheduler: Scheduler, context: Context) -> None:
        self.spent = 0
        self.ready = True
        """False while a thread is at it, and once it has ended."""
        self._scheduler, self._context = scheduler, context
        # Through a proxy, or a cycle would keep the graph in memory long after its search.
        self._generator = type(self)._steps(weakref.proxy(self))

    def turn(self, work: int) -> int:
        self.ready, spent, has_ended = False, 0, False
        with self._scheduler.unlocked():
            try:
                while spent < work and not self._context.done:
                    spent += next(self._generator)
            except StopIteration:
                has_ended = True
        self.ready = not has_ended
        self.spent += spent
        return spent

    @abstractmethod
    def _steps(self) -> Iterator[int]:
        """Yield the work of each short step. The scheduler's lock is not held."""
