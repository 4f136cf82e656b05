"""A user's Python function as a solver.

Its first argument is the graph. The others go by name: `context`, the problem's parameters, and
`settings` with a pydantic model as its type. Any further argument is a setting of its own.
"""

import hashlib
import inspect
import pkgutil
import sys
import traceback
import types
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from pydantic import BaseModel, create_model

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.runs.implementation import Call, Identity, Solve
from boundbook.catalog.runs.outside.released_imports import allow_released_imports
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.options import Options
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.solver import Solver

ENTRY_POINTS = "boundbook.solvers"
_VARIADIC = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)


def installed_functions(problem: str) -> dict[str, str]:
    """The targets of the entry points named `PROBLEM.SOLVER`, by solver."""
    return {
        point.name.removeprefix(f"{problem}."): point.value
        for point in entry_points(group=ENTRY_POINTS)
        if point.name.startswith(f"{problem}.")
    }


@dataclass(frozen=True)
class _Function:
    problem: str
    name: str

    def load(self) -> Callable[..., Any]:
        raise NotImplementedError

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.load()) or "").partition("\n")[0]

    @property
    def settings(self) -> type[BaseModel]:
        with _blaming(self.name):
            return _settings_of(self.load(), self.problem)

    @contextmanager
    def prepare(self, call: Call) -> Iterator[Solve]:
        function = self.load()
        wanted = list(inspect.signature(function).parameters)[1:]
        for name in call.parameters.model_dump(exclude_defaults=True).keys() - wanted:
            raise Refused(f"{self.name} has no argument `{name}`")
        offered = {**dict(call.settings), **dict(call.parameters), "settings": call.settings}

        def solve(context: Context) -> None:
            available = {**offered, "context": context}
            found = function(call.graph, **{k: available[k] for k in wanted if k in available})
            if found is not None:
                context.offer(found)

        yield solve


@dataclass(frozen=True)
class FileFunction(_Function):
    """It carries the file's text, so what runs is what was checksummed, on any machine."""

    path: Path
    source: bytes
    working_folder: Path = field(default_factory=Path.cwd)

    @classmethod
    def read(cls, problem: str, path: Path, function: str) -> "FileFunction":
        try:
            return cls(problem, f"{path.name}:{function}", path.absolute(), path.read_bytes())
        except OSError as error:
            raise BoundbookError(f"{path}: {error.strerror}.") from None

    def load(self) -> Callable[..., Any]:
        with _blaming(str(self.path)):
            members = vars(_module_from(self.path, self.source, self.working_folder))
        functions = {name: member for name, member in members.items() if callable(member)}
        name = self.name.rpartition(":")[2]
        if name not in functions:
            raise UsageError(f"{self.path}: {unknown('function', name, functions)}")
        return _undecorated(functions[name])

    def identity(self, settings: BaseModel) -> Identity:
        return Identity(0, hashlib.sha256(self.source).hexdigest(), str(self.path))


@dataclass(frozen=True)
class InstalledFunction(_Function):
    target: str

    def load(self) -> Callable[..., Any]:
        with _blaming(self.target):
            allow_released_imports()
            return _undecorated(pkgutil.resolve_name(self.target))

    def identity(self, settings: BaseModel) -> Identity:
        self.load()
        file = Path(inspect.getfile(sys.modules[self.target.partition(":")[0]]))
        return Identity(0, hashlib.sha256(file.read_bytes()).hexdigest(), self.target)


def _undecorated(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function may be written as a built-in solver is, under `@solver`."""
    return function.function if isinstance(function, Solver) else function


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    """A fault in the user's code is an error that names it. What it prints is not our output."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except BoundbookError:
        raise
    except (Exception, SystemExit) as error:
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == place]
        where = f"{place}, line {lines[-1]}" if lines else place
        raise BoundbookError(f"{where}: {type(error).__name__}: {error}") from None


@cache
def _module_from(path: Path, source: bytes, working_folder: Path) -> types.ModuleType:
    module = types.ModuleType(f"boundbook_solver_{hashlib.sha256(source).hexdigest()[:12]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    # The file may import its neighbours, by their own names or through their package. These come
    # last, so that they hide no library.
    above_package = next(folder for folder in path.parents if not (folder / "__init__.py").exists())
    for folder in map(str, (path.parent, above_package, working_folder)):
        if folder not in sys.path:
            sys.path.append(folder)
    allow_released_imports()
    exec(compile(source, path, "exec"), vars(module))
    return module


@cache
def _settings_of(function: Callable[..., Any], problem: str) -> type[BaseModel]:
    _graph, *arguments = inspect.signature(function).parameters.values()
    taken = {"context", "settings", *PROBLEMS[problem].parameters.model_fields}
    fields: dict[str, Any] = {}
    for argument in arguments:
        kind = argument.annotation
        if argument.name == "settings" or argument.name not in taken:
            # With postponed annotations a type is text, which only the function's module can read.
            kind = (
                eval(kind, inspect.unwrap(function).__globals__) if isinstance(kind, str) else kind
            )
        if argument.name == "settings" and isinstance(kind, type) and issubclass(kind, BaseModel):
            return kind
        if argument.name in taken or argument.kind in _VARIADIC:
            continue
        default = ... if argument.default is argument.empty else argument.default
        if kind is argument.empty:
            kind = Any if default in (..., None) else type(default)
        fields[argument.name] = (kind, default)
    return create_model("Settings", __base__=Options, **fields)
