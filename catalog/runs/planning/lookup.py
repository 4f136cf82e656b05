"""From the names that a user gives to solvers."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.problems.named import definition_of
from boundbook.catalog.runs.implementation import BuiltIn, Implementation
from boundbook.catalog.runs.outside.description import read_description, shipped_descriptions
from boundbook.catalog.runs.outside.function import Function, installed_functions
from boundbook.catalog.runs.outside.program import Program
from boundbook.catalog.user_code.loading import InFile, InMemory, Installed
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.registry import CERTIFYING_SOLVER, DEFAULT_SOLVER, solver_names

GivenSolver = str | Callable[..., Any]


def find_solver(problem: str, name: GivenSolver, folder: Path = Path()) -> Implementation:
    """By its name, as `file.py:function`, as `program.toml`, or the function itself.

    `problem` is a key that `find_problem` gave. Paths start in `folder`.
    """
    if not isinstance(name, str):
        return _given_function(problem, name)
    file, _, function = name.rpartition(":")
    if file.endswith(".py"):
        code = InFile.read(folder / typed_path(file), function)
        return Function(problem, f"{code.file_name}:{function}", code)
    if name.endswith(".py"):
        raise UsageError(f"{name}: name the function too, as {name}:FUNCTION.")
    if name.endswith(".toml"):
        path = (folder / typed_path(name)).absolute()
        return Program(read_description(path, problem), path, folder.absolute())
    if name in solver_names(problem):
        return BuiltIn(problem, name)
    if path_of := shipped_descriptions(problem).get(name):
        return Program(read_description(path_of, problem), path_of, folder.absolute())
    if target := installed_functions(problem).get(name):
        return Function(problem, name, Installed(target))
    raise UsageError(f"problem {definition_of(problem).title}: {_no_such_solver(problem, name)}")


def named_solvers(problem: str) -> list[str]:
    """Those that need no file: built in, shipped descriptions and installed functions."""
    named = [*solver_names(problem), *shipped_descriptions(problem), *installed_functions(problem)]
    return list(dict.fromkeys(named))


def _given_function(problem: str, function: Callable[..., Any]) -> Function:
    if not callable(function):
        raise UsageError(f"a solver is a name or a function, not {function!r}.")
    name = name_of(function)
    return Function(problem, name, InMemory.of(function, name, _plain(function)))


def name_of(solver: GivenSolver) -> str:
    """A function's runs are stored under its name."""
    if isinstance(solver, str):
        return solver
    return getattr(_plain(solver), "__name__", type(_plain(solver)).__name__).strip("<>")


def _plain(function: Callable[..., Any]) -> object:
    return getattr(function, "func", None) or getattr(function, "function", function)


def _no_such_solver(problem: str, name: str) -> str:
    if name == CERTIFYING_SOLVER:
        offered = [each for each in PROBLEMS if name in solver_names(each)]
        return f"there are certificates only for {', '.join(offered)}."
    if name == DEFAULT_SOLVER:
        return "it has no solver of ours; name one, as --solver FILE.py:FUNCTION or PROGRAM.toml."
    return unknown("solver", name, named_solvers(problem))
