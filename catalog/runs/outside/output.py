"""From a program's output to a solution and bounds."""

import math
import re

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.runs.outside.description import Output
from boundbook.catalog.runs.outside.solution_forms import clusters_after_edits
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.rounding import round_down, round_up
from boundbook.solvers.problems.definition import Problem, Rejected, whole_numbers


class OutputReader:
    """Reports each solution and bound when its line arrives, so that they carry their times."""

    def __init__(self, output: Output, problem: Problem, graph: Graph) -> None:
        self.seconds: float | None = None
        self._output = output
        self._problem = problem
        self._graph = graph
        self._numbers: list[int] = []
        self._value: int | None = None
        self._optimal = False

    def read(self, line: str, context: Context) -> None:
        output = self._output
        if (text := _capture(output.value, line)) is not None:
            self._value = _integer(text)
        if (text := _capture(output.solution, line)) is not None:
            numbers = [_integer(word) for word in re.split(r"[\s,;]+", text) if word]
            if output.spans_lines:
                self._numbers += numbers
            else:
                self._offer(numbers, context)
        if (text := _capture(output.bound, line)) is not None:
            self._report_bound(text, context)
        if output.seconds and (times := re.search(output.seconds, line)):
            self.seconds = sum(map(_number, times.groups("0")))
        if output.optimal and re.search(output.optimal, line):
            self._optimal = True

    def finish(self, context: Context) -> None:
        """The program ended well, so what it printed is whole."""
        if self._output.spans_lines:
            self._offer(self._numbers, context)
        if context.value is None and context.proved_bound is None and not context.expired:
            raise BoundbookError("no line of the output matches the solution's or bound's pattern")
        if context.value is None:
            return
        if self._value is not None and self._value != context.value:
            raise Rejected(f"it states the value {self._value}; its solution has {context.value}")
        # An exit after the deadline may only be the answer to our request to end.
        if self._optimal or (self._output.optimal_on_exit and not context.expired):
            context.declare_optimal()

    def _offer(self, numbers: list[int], context: Context) -> None:
        values = whole_numbers(numbers)
        if self._output.kind == "parts":
            context.offer(values)
        elif self._output.kind == "vertices":
            count = self._value if self._problem.counts else None
            context.offer(values - self._output.first_vertex, count)
        else:
            context.offer(clusters_after_edits(self._graph, values - self._output.first_vertex))

    def _report_bound(self, text: str, context: Context) -> None:
        if re.fullmatch(r"[+-]?\d+", text.strip()):
            context.bound(int(text))
        elif math.isfinite(bound := _number(text)):
            context.bound(round_down(bound) if self._problem.sense == "max" else round_up(bound))


def _capture(pattern: str | None, line: str) -> str | None:
    match = re.search(pattern, line.rstrip("\n")) if pattern else None
    return match[1] if match else None


def _integer(text: str) -> int:
    if not (match := re.fullmatch(r"([+-]?\d+)(\.0*)?", text.strip())):
        raise Rejected(f"the output has {text!r} where a whole number belongs")
    return int(match[1])


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise Rejected(f"the output has {text!r} where a number belongs") from None
