"""From the names that a user gives to problems and solvers."""

from pathlib import Path

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.runs.implementation import BuiltIn, Implementation
from boundbook.catalog.runs.outside.description import read_description, shipped_descriptions
from boundbook.catalog.runs.outside.function import (
    FileFunction,
    InstalledFunction,
    installed_functions,
)
from boundbook.catalog.runs.outside.program import Program
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Problem
from boundbook.solvers.registry import solver_names


def find_problem(name: str) -> Problem:
    if name not in PROBLEMS:
        raise UsageError(unknown("problem", name, PROBLEMS))
    return PROBLEMS[name]


def find_solver(problem: str, name: str, folder: Path = Path()) -> Implementation:
    """By its name, as `file.py:function`, or as `program.toml`. Paths start in `folder`."""
    find_problem(problem)
    file, _, function = name.rpartition(":")
    if file.endswith(".py"):
        return FileFunction.read(problem, folder / typed_path(file), function)
    if name.endswith(".py"):
        raise UsageError(f"{name}: name the function too, as {name}:FUNCTION.")
    if name.endswith(".toml"):
        path = (folder / typed_path(name)).absolute()
        return Program(read_description(path, problem), path.parent, folder.absolute())
    if name in solver_names(problem):
        return BuiltIn(problem, name)
    if path_of := shipped_descriptions(problem).get(name):
        return Program(read_description(path_of, problem), path_of.parent, folder.absolute())
    if target := installed_functions(problem).get(name):
        return InstalledFunction(problem, name, target)
    raise UsageError(f"problem {problem}: {unknown('solver', name, named_solvers(problem))}")


def named_solvers(problem: str) -> list[str]:
    """Those that need no file: built in, shipped descriptions and installed functions."""
    named = [*solver_names(problem), *shipped_descriptions(problem), *installed_functions(problem)]
    return list(dict.fromkeys(named))
