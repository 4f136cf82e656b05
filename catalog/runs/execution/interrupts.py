"""Ctrl-C, or a request to terminate, as a flag, so that it never falls inside a write."""

import signal
import threading
from typing import Any, Self


class Interrupts:
    def __init__(self) -> None:
        self.arrived = False
        self._handlers: dict[int, Any] = {}

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                self._handlers[number] = signal.signal(number, self._note)
        return self

    def __exit__(self, *_: object) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def _note(self, *_: object) -> None:
        self.arrived = True
