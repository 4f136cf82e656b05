"""Finds the built-in solvers, and imports each only when it is asked for.

The solvers of the problem `some-problem` are listed in `SOLVERS` of `solvers.some_problem`,
as `{"name": "module:function"}`. A problem whose value is some total less another's, as a vertex
cover is what an independent set leaves, has that other problem's solvers.
"""

import functools
import importlib
import pkgutil
from dataclasses import replace
from typing import Any

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import SameQuestion
from boundbook.solvers.solver import Solver

DEFAULT_SOLVER = "auto"
CERTIFYING_SOLVER = "certify"


def solver_names(problem: str) -> list[str]:
    """A user's own problem has none."""
    return list(_family(problem)) if problem in PROBLEMS else []


@functools.cache
def load_solver(problem: str, name: str) -> Solver[...]:
    found: Solver[...] = pkgutil.resolve_name(_family(problem)[name])
    same = _solved_through(problem)
    return found if same is None else _restated(found, same)


def _solved_through(problem: str) -> SameQuestion | None:
    same = PROBLEMS[problem].same_question
    return same if same and same.subtracted_from else None


def _family(problem: str) -> dict[str, str]:
    same = _solved_through(problem)
    module = (same.problem if same else problem).replace("-", "_")
    listed: dict[str, str] = importlib.import_module(f"boundbook.solvers.{module}").SOLVERS
    return listed


def _restated(solver: Solver[...], same: SameQuestion) -> Solver[...]:
    @functools.wraps(solver.function)
    def solve(graph: Graph, *, context: Context, **arguments: Any) -> None:
        def translate(solution: Ints) -> Ints:
            if same.subtracted_from != "vertices":
                return solution
            is_left = np.ones(graph.n, np.bool_)
            is_left[solution] = False
            return np.flatnonzero(is_left)

        other = context.restated(PROBLEMS[same.problem], same.total(graph), translate)
        solver.function(graph, context=other, **arguments)

    return replace(solver, function=solve)
