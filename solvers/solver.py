"""The solver contract: a function, the type of its settings, and a revision."""

import inspect
import typing
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, ParamSpec

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options

P = ParamSpec("P")


@dataclass(frozen=True)
class Solver(Generic[P]):
    """`function(graph, <the problem's parameters>, settings, context)`, with what is known of it.

    It reports through the context and returns on the deadline with what it has. With one thread
    and one seed it repeats its search exactly, so it shares out effort by work done, not by time.
    """

    function: Callable[P, None]
    revision: int
    """Raised when the search or a default changes, so that older runs no longer count as done."""
    exact: bool
    """Whether, with its default settings and time enough, it always ends in a proof."""

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> None:
        self.function(*args, **kwargs)

    @property
    def settings(self) -> type[Options]:
        model: type[Options] = typing.get_type_hints(self.function).get("settings", Options)
        return model

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.function) or "").partition("\n\n")[0].replace("\n", " ")

    def solve(self, graph: Graph, parameters: Options, settings: Options, context: Context) -> None:
        function: Callable[..., None] = self.function
        function(graph, **dict(parameters), settings=settings, context=context)


def solver(*, revision: int, exact: bool) -> Callable[[Callable[P, None]], Solver[P]]:
    """Make a function a solver. It can still be called as it is written."""
    return lambda function: Solver(function, revision, exact)
