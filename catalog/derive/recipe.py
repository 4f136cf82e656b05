"""The bases of a family of graphs and of an operation on one."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Annotated, NamedTuple

from pydantic import Field

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options

Seed = Annotated[int, Field(ge=0, lt=2**63)]


class Family(Options):
    """The settings of a generated graph."""

    @abstractmethod
    def name(self) -> str:
        """A name that says the settings."""

    @abstractmethod
    def build(self) -> Graph: ...


class Derived(NamedTuple):
    ending: str  # of its name, after the parent's and `~`
    graph: Graph
    vertices: Ints | None = None  # the parent's vertex behind each of its own, if they differ


class Operation(Options):
    """The settings of a derivation."""

    @abstractmethod
    def apply(self, graph: Graph) -> Iterator[Derived]: ...
