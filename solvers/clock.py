"""A run's clock. It stands still while kernels are compiled or loaded."""

import math
import threading
import time
from collections.abc import Callable
from typing import Self

import numpy as np


class Pauses:
    """The time that this process has spent in the compiler. Pauses may nest and overlap."""

    def __init__(self) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self.compilations = 0
        self._lock = threading.Lock()
        self._depth = 0
        self._paused = (0.0, 0.0)
        self._frozen: tuple[float, float] | None = None

    def __enter__(self) -> None:
        self.begin()

    def __exit__(self, *_: object) -> None:
        self.end()

    @property
    def active(self) -> bool:
        return self._frozen is not None

    def now(self) -> tuple[float, float]:
        """Wall and CPU seconds from some origin, less the pauses."""
        with self._lock:
            return self._frozen or self._less(self._paused)

    def begin(self) -> None:
        with self._lock:
            self._depth += 1
            if self._depth > 1:
                return
            self._frozen = self._less(self._paused)
        self.on_change()

    def end(self) -> None:
        with self._lock:
            self._depth -= 1
            if self._depth > 0 or self._frozen is None:
                return
            self._paused, self._frozen = self._less(self._frozen), None
        self.on_change()

    @staticmethod
    def _less(seconds: tuple[float, float]) -> tuple[float, float]:
        return time.perf_counter() - seconds[0], time.process_time() - seconds[1]


PAUSES = Pauses()


class Clock:
    """Measures a run, and raises the flag `stop` when its time is up.

    Kernels cannot ask for the time portably, so they watch the flag, which a thread raises.
    """

    def __init__(self, limit: float = math.inf) -> None:
        self.limit = limit
        self.stop = np.zeros(1, np.int64)
        self._origin = PAUSES.now()
        self._closed = threading.Event()

    def __enter__(self) -> Self:
        if not self.expired and math.isfinite(self.limit):
            threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()

    @property
    def elapsed(self) -> float:
        return PAUSES.now()[0] - self._origin[0]

    @property
    def cpu_seconds(self) -> float:
        return PAUSES.now()[1] - self._origin[1]

    @property
    def remaining(self) -> float:
        return 0.0 if self.stop[0] else max(0.0, self.limit - self.elapsed)

    @property
    def expired(self) -> bool:
        if self.remaining == 0:
            self.expire()
        return bool(self.stop[0])

    def expire(self) -> None:
        self.stop[0] = 1

    def _watch(self) -> None:
        while not self.expired and not self._closed.wait(min(self.remaining + 1e-4, 3600)):
            pass
