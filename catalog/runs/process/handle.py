"""A worker process as its supervisor holds it: tasks in, messages and a log out."""

import os
import pickle
import queue
import signal
import subprocess
import threading
from collections.abc import Collection
from contextlib import suppress
from typing import IO, Any, NamedTuple

import psutil

from boundbook.catalog.common import process_tree
from boundbook.catalog.runs.process.guardian import SIGNALLED
from boundbook.catalog.runs.process.launch import OUT_OF_REACH_OF_CTRL_C, start
from boundbook.catalog.runs.process.messages import END_OF_LOG
from boundbook.catalog.runs.process.verification import Verification
from boundbook.catalog.runs.task import Task

LOG_BYTES = 2**20
"""Of a longer log, the first and the last half of this are kept."""
_SHOWN_WHILE_RUNNING = 8000
_THREAD_COUNTS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)
_SECRETS = ("BOUNDBOOK_DB", "PGPASSWORD")
"""A solver needs no database, and what it prints is stored."""


class WorkerGone(NamedTuple):
    """The last message: the worker's process has ended."""

    code: int

    @property
    def signal(self) -> signal.Signals | None:
        with suppress(ValueError):
            return signal.Signals(-self.code if self.code < 0 else self.code - SIGNALLED)
        return None


class WorkerHandle:
    def __init__(self, threads: int, hidden: Collection[str] = ()) -> None:
        """`hidden` names environment variables that the worker is not to get."""
        self.threads = threads
        self.messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._tasks: queue.SimpleQueue[Task | Verification | None] = queue.SimpleQueue()
        self._log_so_far = b""
        self._logs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        environment = {
            name: value for name, value in os.environ.items() if name not in {*_SECRETS, *hidden}
        }
        self._guardian = start(
            "boundbook.catalog.runs.process.guardian",
            str(os.getpid()),
            environment | dict.fromkeys(_THREAD_COUNTS, str(threads)),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            **OUT_OF_REACH_OF_CTRL_C,  # which is for the command to handle
        )
        # Each pipe has a thread, so that a worker that hangs can never block its supervisor.
        for serve, pipe in (
            (self._write_tasks, self._guardian.stdin),
            (self._read_messages, self._guardian.stdout),
            (self._read_logs, self._guardian.stderr),
        ):
            threading.Thread(target=serve, args=(pipe,), daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._guardian.poll() is None

    def send(self, task: Task | Verification) -> None:
        self._tasks.put(task)

    def processes(self) -> list[psutil.Process]:
        return process_tree.descendants(self._guardian.pid)

    @property
    def end_of_log_so_far(self) -> str:
        return self._log_so_far[-_SHOWN_WHILE_RUNNING:].decode(errors="replace")

    def take_log(self) -> str:
        """The log of the run that has just ended."""
        with suppress(queue.Empty):
            return self._logs.get(timeout=1).decode(errors="replace")
        return ""

    def kill(self) -> None:
        self._tasks.put(None)
        # The guardian may not have started the worker yet; it ends by itself once that is dead.
        for _ in range(100):
            if not self.alive:
                break
            process_tree.kill_descendants(self._guardian.pid)
            with suppress(subprocess.TimeoutExpired):
                self._guardian.wait(0.05)
        self._guardian.kill()
        self._guardian.wait()

    def _write_tasks(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            while task := self._tasks.get():
                pickle.dump(task, pipe, pickle.HIGHEST_PROTOCOL)
                pipe.flush()

    def _read_messages(self, pipe: IO[bytes]) -> None:
        with pipe, suppress(Exception):  # a worker can die in the middle of a message
            while True:
                self.messages.put(pickle.load(pipe))
        self.messages.put(WorkerGone(self._guardian.wait()))

    def _read_logs(self, pipe: IO[bytes]) -> None:
        log, cut = b"", b"\n[part of the log is left out]\n"
        with pipe:
            while chunk := os.read(pipe.fileno(), 2**16):
                *whole, log = (log + chunk).split(END_OF_LOG)
                for each in whole:
                    self._logs.put(each)
                if len(log) > LOG_BYTES:
                    log = log[: LOG_BYTES // 2] + cut + log[len(cut) - LOG_BYTES // 2 :]
                self._log_so_far = log
        self._logs.put(log)
