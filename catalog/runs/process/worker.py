"""The worker process. Tasks arrive on standard input, messages leave on standard output.

Whatever a solver prints, from Python or not, goes to standard error and becomes the run's log.
"""

import faulthandler
import io
import os
import pickle
import sys
import threading
import time
from pathlib import Path
from typing import Any, BinaryIO

import numpy.ma  # noqa: F401  Numba would import it at its first call, on that run's clock.

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.runs.implementation import Call, Solve
from boundbook.catalog.runs.outside.program import Program
from boundbook.catalog.runs.process.attempt import attempt, call_of, failure_of
from boundbook.catalog.runs.process.memory import MemoryMeter
from boundbook.catalog.runs.process.messages import END_OF_LOG, Ended, Idle, Reported, Tick
from boundbook.catalog.runs.process.verification import Verdict, Verification
from boundbook.catalog.runs.task import Task
from boundbook.solvers.clock import PAUSES, Clock
from boundbook.solvers.context import Report

_MOST_LEFT_BEHIND = 256 * 2**20


def main() -> None:
    tasks, messages = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if isinstance(sys.stderr, io.TextIOWrapper):  # the log is read as UTF-8 in every locale
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.stdout = sys.stderr
    faulthandler.enable()
    worker = _Worker(messages, Path(sys.argv[1]))
    while tasks.peek(1):
        job = pickle.load(tasks)
        if isinstance(job, Verification):
            worker.verify(job)
        else:
            worker.serve(job)
    os._exit(0)  # without waiting for threads that a solver left running


class _Worker:
    def __init__(self, messages: BinaryIO, scratch: Path) -> None:
        self._messages = messages
        self._scratch = scratch
        self._sending = threading.Lock()
        self._memory = MemoryMeter()
        self._left_behind = 0

    def serve(self, task: Task) -> None:
        try:
            ended = self._run(task)
        except (Exception, SystemExit) as error:
            ended = Ended(*failure_of(error))
        self._send(ended)
        sys.stderr.flush()
        os.write(2, END_OF_LOG)
        self._left_behind += self._memory.tidy()
        busy = any(not t.daemon and t is not threading.main_thread() for t in threading.enumerate())
        self._send(Idle(self._left_behind < _MOST_LEFT_BEHIND and not busy))

    def verify(self, job: Verification) -> None:
        try:
            verdict = job.verdict()
        except (Exception, SystemExit) as error:
            verdict = Verdict(fault=f"the verifier failed: {failure_of(error)[1]}")
        self._send(verdict)
        sys.stderr.flush()
        os.write(2, END_OF_LOG)

    def _run(self, task: Task) -> Ended:
        if task.own_problem:
            task.own_problem.register()
        implementation = task.config.implementation
        settings = implementation.settings.model_validate(task.config.settings)
        if implementation.identity(settings)[:2] != task.config.identity[:2]:
            raise BoundbookError(f"{implementation.name} differs from the one that was planned")
        self._memory.start()
        call = call_of(task, self._scratch)
        with implementation.prepare(call) as solve:
            return self._time(solve, task, call)

    def _time(self, solve: Solve, task: Task, call: Call) -> Ended:
        def cpu_seconds() -> float:
            return clock.cpu_seconds + _children_cpu() - children_before

        def tick() -> None:
            self._memory.set_paused(PAUSES.active)
            compiling = PAUSES.compilations > compilations_before
            not_ours = time.process_time() + _children_cpu() - cpu_seconds()
            baselines = self._memory.baseline, not_ours
            self._send(Tick(clock.elapsed, PAUSES.active, compiling, *baselines, os.getpid()))

        def listen(report: Report, content: Any) -> None:
            if report == "log":
                print(content, file=sys.stderr, flush=True)
            else:
                self._send(Reported(report, content, clock.elapsed))

        children_before, compilations_before = _children_cpu(), PAUSES.compilations
        with Clock(task.limits.seconds) as clock:
            PAUSES.on_change = tick
            tick()
            ended = attempt(solve, task, call, clock, listen)
            cpu = cpu_seconds()
            PAUSES.on_change = lambda: None
        is_program = isinstance(task.config.implementation, Program)
        memory = ended.peak_memory if is_program else self._memory.peak()
        return ended._replace(cpu_seconds=cpu, peak_memory=memory)

    def _send(self, message: object) -> None:
        content = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        with self._sending:
            self._messages.write(content)
            self._messages.flush()


def _children_cpu() -> float:
    times = os.times()
    return times.children_user + times.children_system
