"""Holds one run after another to its limits, from outside the process that it runs in."""

import logging
import queue
import threading
import time
import traceback
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cache

from boundbook.catalog.common import process_tree
from boundbook.catalog.common.status import Status
from boundbook.catalog.runs.implementation import BuiltIn
from boundbook.catalog.runs.machine import this_machine
from boundbook.catalog.runs.outside.program import Program
from boundbook.catalog.runs.process.handle import WorkerGone, WorkerHandle
from boundbook.catalog.runs.process.messages import Ended, Idle, Reported, Tick
from boundbook.catalog.runs.process.transcript import Transcript
from boundbook.catalog.runs.process.verification import Verdict, Verification
from boundbook.catalog.runs.task import Outcome, Progress, Task
from boundbook.solvers.registry import CERTIFYING_SOLVER

BUILT_IN_GRACE = 0.4
OUTSIDE_GRACE = 2.0
CERTIFYING_GRACE = 15.0
"""Seconds past its limit after which a solver is killed. A certificate is yet to be written out."""
_LONGEST_PAUSE = 1800.0
"""Seconds that a worker may take to start, to load a graph or to compile a kernel."""
_SAMPLE_SECONDS = 0.02
_LEAST_VERIFYING_SECONDS = 10.0
"""A user's verifier has the run's time limit, or this if it is more."""
_CHECKING_FACTOR = 10
"""A certificate's check may take this many times as long."""
_PROGRESS_SECONDS = 2.0


class Supervisor:
    """Keeps one worker warm, and replaces it when a run has spoilt it."""

    def __init__(self, hidden_variables: Collection[str] = ()) -> None:
        self._hidden_variables = hidden_variables
        self._worker: WorkerHandle | None = None
        self._verifier: WorkerHandle | None = None

    def run(
        self, task: Task, interrupted: threading.Event, tell: Callable[[Progress], object] = id
    ) -> Outcome:
        """Always gives an outcome: a fault in one run must not end a campaign."""
        try:
            return self._run(task, interrupted, tell)
        except Exception as error:
            self.close()
            message = f"{type(error).__name__}: {error}"
            return Outcome(task.run_id, Status.ERROR, message, log=traceback.format_exc())

    def _run(
        self, task: Task, interrupted: threading.Event, tell: Callable[[Progress], object]
    ) -> Outcome:
        if self._worker and not (
            self._worker.alive and self._worker.threads == task.limits.threads
        ):
            self._end_worker()
        self._worker = self._worker or WorkerHandle(task.limits.threads, self._hidden_variables)
        worker = self._worker
        watch = _Watch(worker, task, interrupted, tell)
        worker.send(task)
        ended = watch.until_the_end()
        if not watch.worker_is_reusable():
            self._end_worker()
            watch.take_last_reports()
        job, log = watch.transcript.to_verify(ended), worker.take_log()
        if job.needs_a_worker:
            seconds = max(_LEAST_VERIFYING_SECONDS, task.limits.seconds)
            seconds *= _CHECKING_FACTOR if job.certificate else 1
            verdict, verifiers_log = self._verify_apart(job, seconds, interrupted)
            log += verifiers_log
            if verdict.fault and interrupted.is_set():
                ended = ended._replace(status=Status.INTERRUPTED)
        else:
            verdict = job.verdict()
        outcome = watch.transcript.outcome(ended, verdict, log)
        outcome.machine = this_machine()
        return outcome

    def _verify_apart(
        self, job: Verification, seconds: float, interrupted: threading.Event
    ) -> tuple[Verdict, str]:
        """In a process that no solver has run in, and whose crash costs this run alone."""
        if not (self._verifier and self._verifier.alive):
            self._verifier = WorkerHandle(1, self._hidden_variables)
        verifier, give_up = self._verifier, time.monotonic() + seconds
        verifier.send(job)
        answer = None
        while answer is None and time.monotonic() < give_up and not interrupted.is_set():
            with suppress(queue.Empty):
                answer = verifier.messages.get(timeout=_SAMPLE_SECONDS)
        if not isinstance(answer, Verdict):
            verifier.kill()
            cause = _cause_of(answer)[1] if answer else f"it did not end within {seconds:g} s"
            cause = "it was interrupted" if interrupted.is_set() else cause
            answer = Verdict(fault=f"the verifier failed: {cause}")
        return answer, verifier.take_log()

    def close(self) -> None:
        self._end_worker()
        if self._verifier:
            self._verifier.kill()
        self._verifier = None

    def _end_worker(self) -> None:
        if self._worker:
            self._worker.kill()
        self._worker = None


class _Watch:
    """One run, from the moment that it is sent."""

    def __init__(
        self,
        worker: WorkerHandle,
        task: Task,
        interrupted: threading.Event,
        tell: Callable[[Progress], object],
    ) -> None:
        self._run_id = task.run_id
        self._tell = tell
        self._told_at, self._told = time.monotonic(), (0, "")
        self._is_program = isinstance(task.config.implementation, Program)
        self.transcript = Transcript(task)
        self._worker = worker
        self._limits = task.limits
        self._interrupted = interrupted
        is_ours = isinstance(task.config.implementation, BuiltIn)
        self._grace = BUILT_IN_GRACE if is_ours else OUTSIDE_GRACE
        if is_ours and task.config.implementation.name == CERTIFYING_SOLVER:
            self._grace = CERTIFYING_GRACE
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
            self._tell_progress()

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
            self._peak_memory = max(self._peak_memory, self._memory_in_use(self._tick))
            self._sampled_at = now
        if self._is_over_memory():
            return Status.MEMORY_LIMIT, None
        # An unread message may be the one that ends or pauses the run, so it buys a moment.
        overrun = self._elapsed() - self._limits.seconds
        if overrun > self._grace + (0 if self._worker.messages.empty() else 0.5):
            return Status.TIME_LIMIT, "killed, as it did not return at its deadline"
        return None

    def _memory_in_use(self, tick: Tick) -> int:
        if self._is_program:  # the worker only reads its output
            return process_tree.resident_memory(process_tree.descendants(tick.worker_id))
        return process_tree.resident_memory(self._worker.processes()) - tick.memory_baseline

    def _tell_progress(self) -> None:
        if time.monotonic() - self._told_at >= _PROGRESS_SECONDS:
            history, log = self.transcript.history, self._worker.end_of_log_so_far
            if (len(history), log) != self._told:
                self._tell(Progress(self._run_id, list(history), log))
            self._told_at, self._told = time.monotonic(), (len(history), log)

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
        cpu = (
            max(0, process_tree.cpu_seconds(processes) - self._tick.cpu_baseline)
            if processes
            else None
        )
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
