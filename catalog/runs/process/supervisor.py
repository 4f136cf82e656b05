"""Holds one run after another to its limits, from outside the process that it runs in."""

import logging
import queue
import threading
import time
import traceback
from contextlib import suppress
from functools import cache

from boundbook.catalog.common.status import Status
from boundbook.catalog.runs.implementation import BuiltIn
from boundbook.catalog.runs.machine import this_machine
from boundbook.catalog.runs.process import tree
from boundbook.catalog.runs.process.handle import WorkerGone, WorkerHandle
from boundbook.catalog.runs.process.messages import Ended, Idle, Reported, Tick
from boundbook.catalog.runs.process.transcript import Transcript
from boundbook.catalog.runs.task import Outcome, Task
from boundbook.catalog.storage.codec import unpack_graph

BUILT_IN_GRACE = 0.4
OUTSIDE_GRACE = 2.0
"""Seconds past its limit after which a solver is killed."""
_LONGEST_PAUSE = 1800.0
"""Seconds that a worker may take to start, to load a graph or to compile a kernel."""
_SAMPLE_SECONDS = 0.02


class Supervisor:
    """Keeps one worker warm, and replaces it when a run has spoilt it."""

    def __init__(self) -> None:
        self._worker: WorkerHandle | None = None

    def run(self, task: Task, interrupted: threading.Event) -> Outcome:
        """Always gives an outcome: a fault in one run must not end a campaign."""
        try:
            return self._run(task, interrupted)
        except Exception as error:
            self.close()
            message = f"{type(error).__name__}: {error}"
            return Outcome(task.run_id, Status.ERROR, message, log=traceback.format_exc())

    def _run(self, task: Task, interrupted: threading.Event) -> Outcome:
        if self._worker and not (
            self._worker.alive and self._worker.threads == task.limits.threads
        ):
            self.close()
        worker = self._worker = self._worker or WorkerHandle(task.limits.threads)
        watch = _Watch(worker, task, interrupted)
        worker.send(task)
        ended = watch.until_the_end()
        if not watch.worker_is_reusable():
            self.close()
            watch.take_last_reports()
        # The verifier gets a graph of its own, which no solver can have touched.
        outcome = watch.transcript.judge(unpack_graph(task.packed_graph), ended)
        outcome.log, outcome.machine = worker.take_log(), this_machine()
        return outcome

    def close(self) -> None:
        if self._worker:
            self._worker.kill()
        self._worker = None


class _Watch:
    """One run, from the moment that it is sent."""

    def __init__(self, worker: WorkerHandle, task: Task, interrupted: threading.Event) -> None:
        self.transcript = Transcript(task)
        self._worker = worker
        self._limits = task.limits
        self._interrupted = interrupted
        is_ours = isinstance(task.config.implementation, BuiltIn)
        self._grace = BUILT_IN_GRACE if is_ours else OUTSIDE_GRACE
        self._tick: Tick | None = None
        self._ticked_at = self._sampled_at = time.monotonic()
        self._peak_memory = 0
        self._ended_by_itself = False

    def until_the_end(self) -> Ended:
        while True:
            try:
                message = self._worker.messages.get(timeout=_SAMPLE_SECONDS)
            except queue.Empty:
                message = None
            if isinstance(message, Reported):
                self.transcript.add(message)
            elif isinstance(message, Tick):
                self._tick, self._ticked_at = message, time.monotonic()
                if message.compiling:
                    _announce_compiling()
            elif isinstance(message, WorkerGone):
                return self._cut_short(*_cause_of(message))
            elif isinstance(message, Ended):
                self._ended_by_itself = True
                self._peak_memory = max(self._peak_memory, message.peak_memory)
                if self._is_over_memory() and message.status in (None, Status.TIME_LIMIT):
                    message = message._replace(status=Status.MEMORY_LIMIT)
                return message._replace(peak_memory=self._peak_memory)
            if cause := self._reason_to_end():
                return self._cut_short(*cause)

    def worker_is_reusable(self) -> bool:
        if self._ended_by_itself:
            with suppress(queue.Empty):
                message = self._worker.messages.get(timeout=1)
                return message == Idle(reusable=True) and len(self._worker.processes()) == 1
        return False

    def take_last_reports(self) -> None:
        """What a killed worker had sent, but we had not yet read."""
        with suppress(queue.Empty):
            while not self._ended_by_itself:
                message = self._worker.messages.get_nowait()
                if isinstance(message, Reported):
                    self.transcript.add(message)

    def _reason_to_end(self) -> tuple[Status, str | None] | None:
        now = time.monotonic()
        if self._interrupted.is_set():
            return Status.INTERRUPTED, None
        if self._tick is None or self._tick.paused:
            stuck = now - self._ticked_at > _LONGEST_PAUSE
            return (Status.ERROR, "the worker never got ready") if stuck else None
        if now - self._sampled_at >= _SAMPLE_SECONDS:
            used = tree.resident_memory(self._worker.processes()) - self._tick.memory_baseline
            self._peak_memory, self._sampled_at = max(self._peak_memory, used), now
        if self._is_over_memory():
            return Status.MEMORY_LIMIT, None
        # An unread message may be the one that ends or pauses the run, so it buys a moment.
        overrun = self._elapsed() - self._limits.seconds
        if overrun > self._grace + (0 if self._worker.messages.empty() else 0.5):
            return Status.TIME_LIMIT, "killed, as it did not return at its deadline"
        return None

    def _is_over_memory(self) -> bool:
        return self._limits.memory is not None and self._peak_memory > self._limits.memory

    def _elapsed(self) -> float:
        assert self._tick is not None
        running = 0 if self._tick.paused else time.monotonic() - self._ticked_at
        return self._tick.elapsed + running

    def _cut_short(self, status: Status, message: str | None) -> Ended:
        if self._tick is None:
            return Ended(status, message)
        processes = self._worker.processes()
        cpu = max(0, tree.cpu_seconds(processes) - self._tick.cpu_baseline) if processes else None
        return Ended(status, message, self._elapsed(), cpu, self._peak_memory)


def _cause_of(gone: WorkerGone) -> tuple[Status, str]:
    """A crash is the solver's fault; being killed, as when memory runs short, is not."""
    if gone.signal is None:
        return Status.ERROR, f"the worker ended with exit status {gone.code}"
    from_outside = gone.signal.name in ("SIGKILL", "SIGTERM", "SIGHUP", "SIGINT")
    return Status.LOST if from_outside else Status.ERROR, f"the worker died of {gone.signal.name}"


@cache
def _announce_compiling() -> None:
    logging.getLogger("boundbook").info(
        "Compiling solver kernels. This happens once, and is not counted in any run's time."
    )
