"""Threads that take turns at the tasks of one search.

Work is counted by the kernels, in units of about a nanosecond, so that one thread always takes
the same turns. All bookkeeping happens under one lock, which a task lets go while a kernel runs.
"""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from boundbook.solvers.context import Context

SHORTEST_TURN = 200_000
LONGEST_TURN = 8_000_000

Turn = Callable[[int], int]
"""Does about the given work, and returns how much it did."""


class Crew:
    def __init__(self, context: Context) -> None:
        self.spent = 0
        self._context = context
        self._changed = threading.Condition(threading.Lock())
        self._busy = 0
        self._failed = False

    @contextmanager
    def unlocked(self) -> Iterator[None]:
        """Let the other threads go on. Only for use within a turn."""
        self._changed.release()
        try:
            yield
        finally:
            self._changed.acquire()

    def run(self, choose: Callable[[], Turn | None], work: float) -> None:
        """Take the turns that `choose` hands out, until they or the work run out, or `done`."""
        end, helpers = self.spent + work, self._context.threads - 1
        # An easy graph is solved before a thread could start.
        self._take_turns(choose, min(end, LONGEST_TURN // 4) if helpers else end)
        if not helpers or self.spent >= end or self._context.done:
            return
        with ThreadPoolExecutor(helpers) as pool:
            others = [pool.submit(self._take_turns, choose, end) for _ in range(helpers)]
            self._take_turns(choose, end)
        for other in others:
            other.result()

    def _take_turns(self, choose: Callable[[], Turn | None], end: float) -> None:
        with self._changed:
            try:
                while self.spent < end and not self._context.done and not self._failed:
                    if turn := choose():
                        self._take(turn, end)
                    elif self._busy:
                        self._changed.wait()
                    else:
                        return
            except BaseException:
                self._failed = True
                raise
            finally:
                self._changed.notify_all()

    def _take(self, turn: Turn, end: float) -> None:
        self._busy += 1
        work = turn(int(max(SHORTEST_TURN, min(self.spent // 16, LONGEST_TURN, end - self.spent))))
        self.spent += work
        self._busy -= 1
        self._changed.notify_all()
