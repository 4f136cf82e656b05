"""Calling a solver on a task, in whichever process."""

import json
import tempfile
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.problems.named import definition_of
from boundbook.catalog.runs.implementation import Call, Solve
from boundbook.catalog.runs.process.messages import Ended, Reported
from boundbook.catalog.runs.process.transcript import Transcript
from boundbook.catalog.runs.task import Outcome, Task
from boundbook.catalog.storage.codec import unpack_graph, unpack_ints
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context, Listener, Refused, Report
from boundbook.solvers.problems.definition import Rejected


def call_of(task: Task, scratch: Path) -> Call:
    problem, graph = (
        definition_of(task.config.problem, task.params),
        unpack_graph(task.packed_graph),
    )
    return Call(
        problem,
        graph if problem.uses_edge_weights else graph.without_edge_weights(),
        problem.parameters(**json.loads(task.params)),
        task.config.implementation.settings.model_validate(task.config.settings),
        task.seed,
        task.limits.threads,
        task.limits.seconds,
        scratch,
    )


def attempt(solve: Solve, task: Task, call: Call, clock: Clock, listener: Listener) -> Ended:
    context = Context(call.problem, call.graph, clock, task.seed, task.limits.threads, listener)
    try:
        if task.start is not None:
            context.offer(unpack_ints(task.start))
        measured = solve(context)
    except (Exception, SystemExit) as error:
        return Ended(*failure_of(error), clock.elapsed)
    if measured is None:
        return Ended(Status.TIME_LIMIT if clock.expired else None, None, clock.elapsed)
    status = Status.TIME_LIMIT if measured.seconds >= clock.limit else None
    return Ended(status, measured.advice, measured.seconds, None, measured.peak_memory, measured)


def failure_of(error: BaseException) -> tuple[Status, str]:
    for kind, status in (
        (Refused, Status.REFUSED),
        (Rejected, Status.INVALID),
        (MemoryError, Status.MEMORY_LIMIT),
        (BoundbookError, Status.ERROR),
    ):
        if isinstance(error, kind):
            return status, str(error)
    traceback.print_exception(error)
    return Status.ERROR, f"{type(error).__name__}: {error}"


def run_in_this_process(task: Task) -> Outcome:
    """For a built-in solver, which keeps its deadline. It saves a worker's start."""
    transcript, call = Transcript(task), call_of(task, Path(tempfile.gettempdir()))

    def listen(report: Report, content: Any) -> None:
        transcript.add(Reported(report, content, clock.elapsed))

    # In a thread, since compiled code would not see Ctrl-C.
    with (
        task.config.implementation.prepare(call) as solve,
        Clock(task.limits.seconds) as clock,
        ThreadPoolExecutor(1) as pool,
    ):
        try:
            ended = pool.submit(attempt, solve, task, call, clock, listen).result()
            ended = ended._replace(cpu_seconds=clock.cpu_seconds)
        finally:
            clock.expire()
    outcome = transcript.outcome(ended, transcript.to_verify(ended).verdict())
    outcome.peak_memory = None
    return outcome
