"""From a program's output to a solution and bounds."""

import math
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.runs.outside.description import Output
from boundbook.catalog.runs.outside.solution_forms import clusters_after_edits
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.checks import check_subset
from boundbook.solvers.problems.definition import Problem, Rejected, whole_numbers

_TOLERANCE, _RELATIVE_TOLERANCE = 1e-5, 1e-9
"""However many digits it has, a number from floating point is trusted no further."""


class OutputReader:
    """Reports each solution and bound when its line arrives, so that they carry their times."""

    def __init__(self, output: Output, problem: Problem, graph: Graph) -> None:
        self.seconds: float | None = None
        self._output = output
        self._problem = problem
        self._graph = graph
        self._numbers: list[int] = []
        self._value: str | None = None
        self._optimal = False
        self._reported = False

    def read(self, line: str, context: Context) -> None:
        output = self._output
        if (text := _capture(output.value, line)) is not None:
            self._value = text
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

    @property
    def has_answer(self) -> bool:
        return self._reported or bool(self._numbers)

    def finish(self, context: Context) -> None:
        """The program ended well, so what it printed is whole."""
        if self._output.spans_lines:
            self._offer(self._numbers, context)
        if context.value is None and context.proved_bound is None and not context.expired:
            raise BoundbookError("no line of the output matches the solution's or bound's pattern")
        if context.value is None:
            return
        if self._value is not None:
            least, most = _range_of(self._value)
            if not least <= context.value <= most:
                raise Rejected(
                    f"it states the value {self._value.strip()}; its solution has {context.value}"
                )
        # An exit after the deadline may only be the answer to our request to end.
        if self._optimal or (self._output.optimal_on_exit and not context.expired):
            context.declare_optimal()

    def _offer(self, numbers: list[int], context: Context) -> None:
        values, self._reported = whole_numbers(numbers), True
        vertices = values - self._output.first_vertex
        if self._output.kind == "parts":
            context.offer(values)
        elif self._output.kind == "edits":
            context.offer(clusters_after_edits(self._graph, vertices))
        elif self._output.left_out:
            check_subset(self._graph, vertices)
            context.offer(np.setdiff1d(np.arange(self._graph.n), vertices))
        else:
            counts = self._problem.counts and self._value is not None
            context.offer(vertices, _integer(str(self._value)) if counts else None)

    def _report_bound(self, text: str, context: Context) -> None:
        if math.isfinite(_number(text)):
            least, most = _range_of(text)
            context.bound(math.floor(most) if self._problem.sense == "max" else math.ceil(least))
            self._reported = True


def _range_of(text: str) -> tuple[Fraction, Fraction]:
    """What a printed number may stand for: 1.23457e+06 is anything from 1234565 to 1234575."""
    if re.fullmatch(r"[+-]?\d+", text.strip()):
        return Fraction(text), Fraction(text)
    if not math.isfinite(approximate := _number(text)):
        raise Rejected(f"the output has {text!r} where a value belongs")
    printed = Decimal(text.strip())
    last_digit = Fraction(10) ** max(-30, min(30, int(printed.as_tuple().exponent)))
    doubt = max(last_digit / 2, Fraction(_TOLERANCE + _RELATIVE_TOLERANCE * abs(approximate)))
    return Fraction(approximate) - doubt, Fraction(approximate) + doubt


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
