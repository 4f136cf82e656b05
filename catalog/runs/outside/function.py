"""A user's Python function as a solver.

Its first argument is the graph. The others go by name: `context`, the problem's parameters, and
`settings` with a pydantic model as its type. Any further argument is a setting of its own.
"""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from typing import Any

from pydantic import BaseModel, create_model

from boundbook.catalog.problems.named import definition_of
from boundbook.catalog.runs.implementation import Call, Identity, Solve
from boundbook.catalog.user_code.loading import UserCode, blaming
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.options import Options
from boundbook.solvers.solver import Solver

ENTRY_POINTS = "boundbook.solvers"
_VARIADIC = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)


def installed_functions(problem: str) -> dict[str, str]:
    """The targets of the entry points named `PROBLEM.SOLVER`, by solver."""
    prefix = f"{definition_of(problem).title}."
    return {
        point.name.removeprefix(prefix): point.value
        for point in entry_points(group=ENTRY_POINTS)
        if point.name.startswith(prefix)
    }


@dataclass(frozen=True)
class Function:
    problem: str
    name: str
    code: UserCode

    def load(self) -> Callable[..., Any]:
        """It may be written as a built-in solver is, under `@solver`."""
        function: Callable[..., Any] = self.code.load("function", Callable)
        return function.function if isinstance(function, Solver) else function

    def identity(self, settings: BaseModel) -> Identity:
        return Identity(0, self.code.checksum(), self.code.origin)

    def files(self, settings: BaseModel) -> dict[str, bytes]:
        return {self.code.file_name: self.code.source}

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.load()) or "").partition("\n")[0]

    @property
    def settings(self) -> type[BaseModel]:
        with blaming(self.name):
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


@cache
def _settings_of(function: Callable[..., Any], problem: str) -> type[BaseModel]:
    _graph, *arguments = inspect.signature(function).parameters.values()
    taken = {"context", "settings", *definition_of(problem).parameters.model_fields}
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
