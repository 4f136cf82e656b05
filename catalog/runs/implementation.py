"""What the three kinds of solver have in common: built in, a Python function, or a program."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple, Protocol, cast

from pydantic import BaseModel

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.registry import load_solver


class Call(NamedTuple):
    """One run's arguments, inside its worker."""

    graph: Graph
    parameters: Options
    settings: BaseModel
    scratch: Path


class Timing(NamedTuple):
    """An outside program's own time, or None if it does not report one."""

    own_seconds: float | None


Solve = Callable[[Context], Timing | None]


class Identity(NamedTuple):
    revision: int
    checksum: str | None = None
    origin: str | None = None
    exact: bool | None = None


class Implementation(Protocol):
    """It travels to the worker by pickle."""

    @property
    def name(self) -> str: ...

    @property
    def summary(self) -> str: ...

    @property
    def settings(self) -> type[BaseModel]: ...

    def identity(self, settings: BaseModel) -> Identity: ...

    def prepare(self, call: Call) -> AbstractContextManager[Solve]:
        """Do all that comes before the clock starts, and clean up after it stops."""


@dataclass(frozen=True)
class BuiltIn:
    problem: str
    name: str

    @property
    def summary(self) -> str:
        return load_solver(self.problem, self.name).summary

    @property
    def settings(self) -> type[Options]:
        return load_solver(self.problem, self.name).settings

    def identity(self, settings: BaseModel) -> Identity:
        solver = load_solver(self.problem, self.name)
        return Identity(solver.revision, exact=solver.exact)

    @contextmanager
    def prepare(self, call: Call) -> Iterator[Solve]:
        solver = load_solver(self.problem, self.name)
        yield partial(solver.solve, call.graph, call.parameters, cast(Options, call.settings))
