"""Runs on this machine."""

import logging
import queue
import threading

from boundbook.catalog.common.status import Status
from boundbook.catalog.runs.execution.executor import Events
from boundbook.catalog.runs.machine import usable_cores
from boundbook.catalog.runs.process.supervisor import Supervisor
from boundbook.catalog.runs.task import Task


class LocalExecutor:
    """A thread for each job, which supervises one worker process."""

    first_status = Status.RUNNING

    def __init__(self, jobs: int = 1) -> None:
        self.capacity = jobs
        self.events = Events()
        self._tasks: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
        self._interrupted = threading.Event()
        self._threads: list[threading.Thread] = []
        self._warned = False

    def submit(self, task: Task) -> None:
        if self.capacity * task.limits.threads > usable_cores() and not self._warned:
            self._warned = True
            logging.getLogger("boundbook").warning(
                "Warning: %d jobs of %d thread(s) exceed this machine's %d cores, so the recorded"
                " times will be worthless.",
                *(self.capacity, task.limits.threads, usable_cores()),
            )
        if len(self._threads) < self.capacity:
            self._threads.append(threading.Thread(target=self._serve, daemon=True))
            self._threads[-1].start()
        self._tasks.put(task)

    def interrupt(self) -> None:
        self._interrupted.set()

    def close(self) -> None:
        self.interrupt()
        for _ in self._threads:
            self._tasks.put(None)
        for thread in self._threads:
            thread.join()

    def _serve(self) -> None:
        supervisor = Supervisor()
        while task := self._tasks.get():
            self.events.put(supervisor.run(task, self._interrupted, self.events.put))
        supervisor.close()
