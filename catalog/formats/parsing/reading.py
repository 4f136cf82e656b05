"""What every reader takes, gives and raises."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Annotated, Any

from pydantic import Field, field_validator

from boundbook.catalog.common.errors import BoundbookError
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options

DROPPED_EDGE_WEIGHTS = "dropped_edge_weights"
"""The key of the note that a graph's file has edge weights, which were not kept."""


class ReadOptions(Options):
    edge_above: float | None = None
    """A pair is an edge when its value is above this; in similarity data, 0 by default."""
    weight_scale: Annotated[float, Field(gt=0)] | None = None
    """Multiply the weights that are kept by this, and round them to the nearest integer."""
    edge_weights: bool = False
    """Keep the weights of pairs. The edges are then the pairs that weigh more than 0."""
    columns: str | None = None
    """A table's columns with the two ends, and perhaps the weight: names, or places from 1."""
    rounds: Annotated[int, Field(ge=0)] = 0
    """Rounds of clique cuts on an integer program."""

    @field_validator("columns")
    @classmethod
    def _check_columns(cls, columns: str | None) -> str | None:
        names = ["A", "B"] if columns is None else column_list(columns)
        if not (2 <= len(set(names)) == len(names) <= 3 and all(names)):
            raise ValueError("give two different columns as A,B, or with the weight's as A,B,W")
        return columns


def column_list(columns: str) -> list[str]:
    return [name.strip() for name in columns.split(",")]


@dataclass(frozen=True)
class Parsed:
    """One graph of a file. Without labels, its vertices count from 1."""

    graph: Graph
    labels: Sequence[str] | None = None
    warnings: Sequence[str] = ()
    notes: Mapping[str, Any] = field(default_factory=dict)
    ending: str = ""  # what its name has after the file's, in a file of many graphs
    used_edge_above: bool = False


class Unreadable(BoundbookError):
    """A file is refused. Whoever knows its name adds that to the message."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


class NotAGraph(Unreadable):
    """Nothing says that the file was meant as a graph, so in a folder it is skipped."""


def numbered(graphs: Iterable[Parsed]) -> Iterator[Parsed]:
    """A file's graphs, with the endings -1, -2… if there are several."""
    remaining = iter(graphs)
    first_two = list(islice(remaining, 2))
    if not first_two:
        raise Unreadable("holds no graph.")
    for number, parsed in enumerate(chain(first_two, remaining), 1):
        yield replace(parsed, ending=f"-{number}") if len(first_two) > 1 else parsed


def quoted(text: str) -> str:
    """Enough of a file's text to find it by."""
    return repr(text if len(text) <= 40 else text[:40] + "…")
