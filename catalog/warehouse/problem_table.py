"""The table `stored.built_in_problems`: what the views must know of each problem, as plain data."""

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Problem, SameQuestion

_COLUMNS = {
    "problem": str,
    "maximises": bool,
    "weighted": bool,
    "counts": bool,
    "parameters_restrict": bool,
    "question": str,
    "on_complement": bool,
}


def built_in_problems() -> pa.Table:
    return from_rows(_COLUMNS, [_row(problem) for problem in PROBLEMS.values()])


def _row(problem: Problem) -> tuple[object, ...]:
    same = problem.same_question or SameQuestion(problem.name)
    return (
        problem.name,
        problem.sense == "max",
        problem.uses_weights,
        problem.counts,
        problem.parameters_restrict,
        same.problem,
        same.on_complement,
    )
