"""What a solver reported, and the outcome that follows from the verdict on it."""

import math
import re
from typing import Any

from boundbook.catalog.common.limits import is_late
from boundbook.catalog.common.status import Status
from boundbook.catalog.problems.named import definition_of
from boundbook.catalog.runs.outside.program import Program
from boundbook.catalog.runs.process.messages import Ended, Reported
from boundbook.catalog.runs.process.verification import Verdict, Verification
from boundbook.catalog.runs.task import Certificate, Improvement, Outcome, Task
from boundbook.catalog.storage.codec import pack_ints
from boundbook.solvers.arrays import Ints
from boundbook.solvers.problems.definition import Witness

_OUT_OF_MEMORY = re.compile(
    r"std::bad_alloc|OutOfMemoryError|\bMemoryError|Cannot allocate memory"
    r"|memory allocation of \d+ bytes failed|\b[Oo]ut of memory"
)


class Transcript:
    def __init__(self, task: Task) -> None:
        self._task = task
        if task.own_problem:
            task.own_problem.register()
        self._problem = definition_of(task.config.problem)
        self._solution: Ints | None = None
        self._kept: Ints | None = None
        self._value: int | None = None
        self._bound: int | None = None
        self._certificate: bytes | None = None
        self._infeasible = False
        self._counters: dict[str, Any] = {}
        self.history: list[Improvement] = []

    def add(self, message: Reported) -> None:
        match message.report:
            case "solution":
                self._solution, self._value = message.content
            case "bound":
                self._bound = message.content
            case "infeasible":
                self._infeasible = True
            case "kept":
                self._kept = message.content
            case "counters":
                self._counters.update(message.content)
            case "certificate":
                self._certificate = message.content
        if message.report in ("solution", "bound"):
            bounds = self._problem.lower_and_upper(self._value, self._bound)
            self.history.append(Improvement(message.elapsed, *bounds))

    def to_verify(self, ended: Ended) -> Verification:
        task, witness = self._task, None
        if self._solution is not None and self._value is not None:
            witness = Witness(self._solution, self._value, self._kept)
        certificate = None if ended.status == Status.INTERRUPTED else self._certificate
        instance = task.config.problem, task.own_problem, task.params, task.packed_graph
        return Verification(*instance, witness, self._infeasible, certificate)

    def outcome(self, ended: Ended, verdict: Verdict, log: str = "") -> Outcome:
        """An answer that is rejected keeps its solution to look at, but no bounds."""
        outcome = Outcome(
            self._task.run_id,
            ended.status or Status.FEASIBLE,
            ended.message,
            cpu_seconds=ended.cpu_seconds,
            peak_memory=ended.peak_memory if ended.seconds is not None else None,
            counters={name: _plain(value) for name, value in self._counters.items()},
            solution=None if self._solution is None else pack_ints(self._solution),
            log=log,
        )
        outcome.seconds, outcome.timed_whole = self._time(ended)
        if outcome.status == Status.ERROR and (sign := _OUT_OF_MEMORY.search(log[-2000:])):
            outcome.status = Status.MEMORY_LIMIT
            outcome.message = f"it ran out of memory ({sign[0]}): {outcome.message}"
        if verdict.fault:
            is_stopped = outcome.status == Status.INTERRUPTED
            outcome.status = Status.INTERRUPTED if is_stopped else Status.ERROR
            outcome.message = verdict.fault
        elif rejection := verdict.rejection or self._contradiction(verdict):
            outcome.status, outcome.message = Status.INVALID, rejection
        elif outcome.status != Status.INVALID:
            self._accept(outcome, verdict)
        return outcome

    def _time(self, ended: Ended) -> tuple[float | None, bool]:
        """The run's seconds, and whether they include an outside program's start and input."""
        solver = self._task.config.implementation
        if not isinstance(solver, Program):
            return ended.seconds, False
        own = ended.measured and ended.measured.own_seconds
        if own is None or not 0 <= own < math.inf:
            # A run that was ended early never got to report its time, and is no other kind.
            return ended.seconds, not (solver.description.output.seconds and ended.status)
        # A program that ignores the signal gains no time by its own clock.
        overran = ended.seconds is not None and is_late(ended.seconds, self._task.limits.seconds)
        return max(own, ended.seconds or 0) if overran else own, False

    def _contradiction(self, verdict: Verdict) -> str | None:
        figures = [verdict.certified_bound, *(each for step in self.history for each in step[1:])]
        if any(abs(figure or 0) >= 2**63 for figure in figures):
            return "a bound does not fit into 64 bits"
        value = self._value
        for bound in (self._bound, verdict.certified_bound):
            if value is not None and bound is not None and self._problem.better(value, bound):
                return f"its own solution, {value}, refutes its bound {bound}"
        return None

    def _accept(self, outcome: Outcome, verdict: Verdict) -> None:
        if self._infeasible:
            outcome.status = Status.INFEASIBLE
            return
        outcome.lower, outcome.upper = self._problem.lower_and_upper(self._value, self._bound)
        outcome.verified = self._solution is not None
        if outcome.verified and self._kept is not None:
            outcome.kept = pack_ints(self._kept)
        if self._certificate is not None and verdict.certified_bound is not None:
            checked = verdict.certified_bound, verdict.check_seconds
            outcome.certificate = Certificate(*checked, self._certificate)
        end = outcome.seconds if outcome.seconds is not None else math.inf
        outcome.history = [step._replace(seconds=min(step.seconds, end)) for step in self.history]
        returned = outcome.status in (Status.FEASIBLE, Status.TIME_LIMIT)
        if returned and outcome.verified and outcome.lower == outcome.upper:
            outcome.status = Status.OPTIMAL
        elif outcome.status == Status.FEASIBLE and not outcome.verified:
            outcome.message = outcome.message or "the solver returned without a solution"


def _plain(value: Any) -> Any:
    """A counter as JSON can hold it."""
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return value if value is None or isinstance(value, int | str) else str(value)
