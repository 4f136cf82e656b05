"""The table `stored.built_in_problems`: what the views must know of each problem, as plain data."""

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Problem

_COLUMNS = {
    "problem": str,
    "sign": int,
    "likeness": str,
    "uses_edge_weights": bool,
    "counts": bool,
    "parameters_restrict": bool,
    "listed_only_if_used": bool,
    "question": str,
    "on_complement": bool,
    "subtracted_from": str,
}


def built_in_problems() -> pa.Table:
    return from_rows(_COLUMNS, [_row(problem) for problem in PROBLEMS.values()])


def _row(problem: Problem) -> tuple[object, ...]:
    question, on_complement, subtracted_from = problem, False, None
    while same := question.same_question:
        question = PROBLEMS[same.problem]
        on_complement ^= same.on_complement
        subtracted_from = subtracted_from or same.subtracted_from
    return (
        problem.name,
        1 if problem.sense == "max" else -1,
        "weights" if problem.uses_weights else "edges",
        problem.uses_edge_weights,
        problem.counts,
        problem.parameters_restrict,
        problem.listed_only_if_used,
        question.name,
        on_complement,
        subtracted_from,
    )
