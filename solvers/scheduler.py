"""Shares the tasks of one search among threads, a time slice at a time.

A slice is measured in work, which kernels count in units of about a nanosecond, so a run on one
thread is repeatable. All bookkeeping happens under one lock, which a task releases while its
kernel runs.
"""

import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

from boundbook.solvers.context import Context

SHORTEST_TURN = 200_000
LONGEST_TURN = 8_000_000

Turn = Callable[[int], int]
"""One slice of a task: it does about the given work, and returns how much it did."""


class Scheduler:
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
        """Run the turns from `choose` until none is left, `work` is spent or the run is done."""
        end, threads = self.spent + work, self._context.threads

        def until(limit: float) -> Callable[[], bool]:
            return lambda: self.spent >= limit or self._context.done

        if threads > 1:
            # An easy graph is solved before a thread could start.
            warm_up = min(end, LONGEST_TURN // 4)
            self._take_turns(choose, until(warm_up), warm_up)
        if not until(end)():
            self._run_threads(threads, partial(self._take_turns, choose, until(end), end))

    def run_all(self, choose: Callable[[], Turn | None], threads: int) -> None:
        """Run turns until `choose` has none and no thread is busy. It must watch the deadline."""
        self._run_threads(threads, partial(self._take_turns, choose, lambda: False, math.inf))

    @staticmethod
    def _run_threads(threads: int, loop: Callable[[], None]) -> None:
        if threads == 1:
            loop()
            return
        with ThreadPoolExecutor(threads - 1) as pool:
            others = [pool.submit(loop) for _ in range(threads - 1)]
            loop()
        for other in others:
            other.result()

    def _take_turns(
        self, choose: Callable[[], Turn | None], should_stop: Callable[[], bool], end: float
    ) -> None:
        """The loop of one thread. An exception in any thread ends them all."""
        with self._changed:
            try:
                while not should_stop() and not self._failed:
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
