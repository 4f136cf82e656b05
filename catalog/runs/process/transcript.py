"""What a solver reported, and the verdict on it."""

import json
import math
from typing import Any

from boundbook.catalog.common.status import Status
from boundbook.catalog.runs.outside.program import Program
from boundbook.catalog.runs.process.messages import Ended, Reported
from boundbook.catalog.runs.task import Improvement, Outcome, Task
from boundbook.catalog.storage.codec import pack_ints
from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Rejected, Witness


class Transcript:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._problem = PROBLEMS[task.config.problem]
        self._solution: Ints | None = None
        self._kept: Ints | None = None
        self._value: int | None = None
        self._bound: int | None = None
        self._infeasible = False
        self._counters: dict[str, Any] = {}
        self._history: list[Improvement] = []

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
        if message.report in ("solution", "bound"):
            bounds = self._problem.lower_and_upper(self._value, self._bound)
            self._history.append(Improvement(message.elapsed, *bounds))

    def judge(self, graph: Graph, ended: Ended) -> Outcome:
        """Verify the answer. One that is rejected keeps its solution to look at, but no bounds."""
        own_seconds = ended.timing.own_seconds if ended.timing else None
        if own_seconds is not None and not 0 <= own_seconds < math.inf:
            own_seconds = None
        solver = self._task.config.implementation
        # A run that was ended early never got to report its time, and that makes it no other kind.
        timed_whole = isinstance(solver, Program) and (
            not solver.description.output.seconds or (own_seconds is None and not ended.status)
        )
        outcome = Outcome(
            self._task.run_id,
            ended.status or Status.FEASIBLE,
            ended.message,
            seconds=ended.seconds if own_seconds is None else own_seconds,
            cpu_seconds=ended.cpu_seconds,
            peak_memory=ended.peak_memory if ended.seconds is not None else None,
            timed_whole=timed_whole,
            counters={name: _plain(value) for name, value in self._counters.items()},
            solution=None if self._solution is None else pack_ints(self._solution),
        )
        try:
            self._verify(graph)
        except Rejected as reason:
            outcome.status, outcome.message = Status.INVALID, str(reason)
        if outcome.status != Status.INVALID:
            self._accept(outcome)
        return outcome

    def _verify(self, graph: Graph) -> None:
        parameters = self._problem.parameters(**json.loads(self._task.params))
        if any(abs(bound or 0) >= 2**63 for step in self._history for bound in step[1:]):
            raise Rejected("a bound does not fit into 64 bits")
        if self._infeasible and self._problem.has_solution(graph, parameters):
            raise Rejected("it calls an instance infeasible that has a solution")
        if self._solution is not None and self._value is not None:
            witness = Witness(self._solution, self._value, self._kept)
            self._problem.verify(graph, parameters, witness)
            if self._bound is not None and self._problem.better(self._value, self._bound):
                raise Rejected(f"its own solution, {self._value}, refutes its bound {self._bound}")

    def _accept(self, outcome: Outcome) -> None:
        if self._infeasible:
            outcome.status = Status.INFEASIBLE
            return
        outcome.lower, outcome.upper = self._problem.lower_and_upper(self._value, self._bound)
        outcome.verified = self._solution is not None
        if outcome.verified and self._kept is not None:
            outcome.kept = pack_ints(self._kept)
        end = outcome.seconds if outcome.seconds is not None else math.inf
        outcome.history = [step._replace(seconds=min(step.seconds, end)) for step in self._history]
        returned = outcome.status in (Status.FEASIBLE, Status.TIME_LIMIT)
        if returned and outcome.verified and outcome.lower == outcome.upper:
            outcome.status = Status.OPTIMAL


def _plain(value: Any) -> Any:
    """A counter as JSON can hold it."""
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return value if value is None or isinstance(value, int | str) else str(value)
