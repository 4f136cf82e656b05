"""A run's own memory, as its worker sees it."""

import gc
import os
import re
from contextlib import suppress
from pathlib import Path

import psutil

from boundbook.catalog.common.allocator import return_free_memory

_WORTH_RETURNING = 4 * 2**20


class MemoryMeter:
    """Counts what a run adds to its worker: not the interpreter, the compiler or earlier runs."""

    def __init__(self) -> None:
        self._process = psutil.Process()
        self._paused_at: int | None = None
        self._peak = 0
        self.baseline = self.resident()

    def resident(self) -> int:
        return self._process.memory_info().rss

    def start(self) -> None:
        self.baseline, self._peak = self.resident(), 0
        _reset_high_water_mark()

    def set_paused(self, paused: bool) -> None:
        if paused and self._paused_at is None:
            self._peak, self._paused_at = self.peak(), self.resident()
        elif not paused and self._paused_at is not None:
            return_free_memory()
            self.baseline += self.resident() - self._paused_at
            self._paused_at = None
            _reset_high_water_mark()

    def peak(self) -> int:
        return max(self._peak, (_high_water_mark() or self.resident()) - self.baseline)

    def tidy(self) -> int:
        """Give back what the run freed, lest the next one use it unseen. Returns what stays."""
        if self.resident() - self.baseline > _WORTH_RETURNING:
            gc.collect()
            return_free_memory()
        return max(0, self.resident() - self.baseline)


def _reset_high_water_mark() -> None:
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_bytes(b"5")


def _high_water_mark() -> int | None:
    """Linux knows the exact peak. Elsewhere the supervisor's samples have to do."""
    with suppress(OSError):
        if os.access("/proc/self/clear_refs", os.W_OK):
            match = re.search(rb"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_bytes())
            return int(match[1]) * 1024 if match else None
    return None
