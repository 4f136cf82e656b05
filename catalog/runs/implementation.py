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
from boundbook.solvers.problems.definition import Problem
from boundbook.solvers.registry import load_solver


class Call(NamedTuple):
    """One run's arguments, inside its worker."""

    problem: Problem
    graph: Graph
    parameters: Options
    settings: BaseModel
    seed: int
    threads: int
    time_limit: float
    scratch: Path


class Measured(NamedTuple):
    """What is known of an outside program's run, apart from the worker that started it."""

    seconds: float
    own_seconds: float | None
    """The time that it reports, if it does."""
    peak_memory: int
    advice: str | None = None


Solve = Callable[[Context], Measured | None]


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

    def files(self, settings: BaseModel) -> dict[str, bytes]:
        """A user's own description and sources, by file name."""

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

    def files(self, settings: BaseModel) -> dict[str, bytes]:
        return {}

    @contextmanager
    def prepare(self, call: Call) -> Iterator[Solve]:
        solver = load_solver(self.problem, self.name)
        yield partial(solver.solve, call.graph, call.parameters, cast(Options, call.settings))
