"""Finds the built-in solvers, and imports each only when it is asked for.

The solvers of the problem `some-problem` are listed in `SOLVERS` of `solvers.some_problem`,
as `{"name": "module:function"}`.
"""

import importlib
import pkgutil

from boundbook.solvers.solver import Solver

DEFAULT_SOLVER = "auto"


def solver_names(problem: str) -> list[str]:
    return list(_family(problem))


def load_solver(problem: str, name: str) -> Solver[...]:
    found: Solver[...] = pkgutil.resolve_name(_family(problem)[name])
    return found


def _family(problem: str) -> dict[str, str]:
    package = importlib.import_module(f"boundbook.solvers.{problem.replace('-', '_')}")
    listed: dict[str, str] = package.SOLVERS
    return listed
