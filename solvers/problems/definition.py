"""What a problem consists of. The rest of boundbook knows nothing else about any problem."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options

END_OF_ROW = -1

Rows = Iterator[dict[str, Any]]


class Rejected(Exception):
    """The verifier's reason to reject an answer. Vertices in it are indices from 0."""


class Witness(NamedTuple):
    """A solution, the value claimed for it, and the rows that an enumeration kept."""

    solution: Ints
    value: int
    kept: Ints | None = None


class SameQuestion(NamedTuple):
    """Another problem whose optimum gives this one's, so that the two share their bounds."""

    problem: str
    on_complement: bool = False
    """The other problem is asked of the graph's complement."""
    subtracted_from: Literal["vertices", "positive_weight"] | None = None
    """This problem's value is that number of the graph less the other problem's value. The
    positive weight of a graph without edge weights is its number of edges."""

    def total(self, graph: Graph) -> int:
        """What the two problems' values add up to, where one is subtracted from it."""
        return graph.n if self.subtracted_from == "vertices" else graph.positive_weight


class MarkedVertices(NamedTuple):
    """Vertices that a drawing of a partition singles out, such as the b-vertices."""

    name: str
    find: Callable[[Graph, Ints], Bools]


@dataclass(frozen=True)
class Problem:
    name: str
    summary: str
    sense: Literal["max", "min"]
    shape: Literal["subset", "partition"]
    """A solution lists some vertices, or gives every vertex the number of its part."""
    objective: Callable[[Graph, Ints], int]
    check: Callable[[Graph, Any, Witness], None]
    """Raises `Rejected` unless the witness is feasible under these parameters."""
    describe: Callable[[Graph, Witness, Sequence[str]], Rows]
    """A verified witness as rows of a table, in the user's vertex labels."""
    parameters: type[Options] = Options
    has_solution: Callable[[Graph, Any], bool] = lambda _graph, _parameters: True
    counts: bool = False
    """The value is the number of things found, of which the solution is only one."""
    uses_weights: bool = False
    """Whether vertex weights matter. If not, graphs that differ only in them share their bounds."""
    uses_edge_weights: bool = False
    """Whether the weights of pairs matter. If not, the problem sees only the edges."""
    same_question: SameQuestion | None = None
    parameters_restrict: bool = False
    """A solution under any parameters is also one, of the same value, without parameters."""
    value_name: str = "objective"
    """What the value is, as on the axis of a chart."""
    part_name: str = "solution"
    """What the subset is called, or one part of the partition."""
    parts_are_clusters: bool = False
    """Edges belong inside the parts. A drawing then marks the edits, and a solution may be given
    as a list of them. Any other partition is drawn as a colouring."""
    marked_vertices: MarkedVertices | None = None
    listed_only_if_used: bool = False
    """Listings of all bounds leave it out until it is run, as they would only repeat others."""

    @property
    def title(self) -> str:
        """The name, without the checksum that follows it in a user's own problem."""
        return self.name.partition("@")[0]

    def better(self, value: int, than: int) -> bool:
        return value > than if self.sense == "max" else value < than

    def lower_and_upper(
        self, value: int | None, bound: int | None
    ) -> tuple[int | None, int | None]:
        """Order a solution's value and a proved bound. The same call turns them back."""
        return (value, bound) if self.sense == "max" else (bound, value)

    def verify(self, graph: Graph, parameters: Options, witness: Witness) -> None:
        """Raise `Rejected` unless the witness is feasible and has the value that it claims."""
        self.check(graph, parameters, witness)
        if not self.counts and (value := self.objective(graph, witness.solution)) != witness.value:
            raise Rejected(f"the solution has the value {value}, not {witness.value}")


def whole_numbers(values: ArrayLike) -> Ints:
    """A copy as a flat array of integers. Anything else is rejected, never rounded."""
    array = np.array(list(values) if isinstance(values, set | frozenset) else values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise Rejected("a solution must be a flat sequence of integers")
    return array.astype(np.int64, copy=False)


def rows_of(kept: Ints | None) -> list[Ints]:
    """Split what an enumeration kept at its end marks."""
    if kept is None or not len(kept):
        return []
    if kept[-1] != END_OF_ROW:
        raise Rejected("the last kept row has no end mark")
    ends = np.flatnonzero(kept == END_OF_ROW).tolist()
    return [kept[start + 1 : end] for start, end in zip([-1, *ends], ends, strict=False)]
