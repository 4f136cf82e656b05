"""The project's own enumeration, as a search that can be paused and split."""

from dataclasses import dataclass, field

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.leaves import Leaves, new_leaves
from boundbook.solvers.heavy_cliques.trunk import Trunk, advance, new_trunk
from boundbook.solvers.weighted_search.exact.frames import give_away
from boundbook.solvers.weighted_search.ranked import (
    Ranked,
    Roots,
    degeneracy_order,
    rank_by,
    roots_of,
)
from boundbook.solvers.weighted_search.tally import Tally


@dataclass
class Enumeration:
    ranked: Ranked
    roots: Roots
    trunk: Trunk
    leaves: Leaves = field(default_factory=new_leaves)

    def advance(self, tally: Tally) -> bool:
        return advance(self.ranked, self.roots, self.trunk, self.leaves, tally)

    def split(self) -> "Enumeration | None":
        part = give_away(self.trunk)
        return None if part is None else Enumeration(self.ranked, self.roots, part)


def enumerations(graph: Graph, count: int, stop: Ints) -> list[Enumeration]:
    """Searches that between them visit every root once."""
    ranked = rank_by(graph, degeneracy_order(graph, stop), stop)
    roots = roots_of(ranked, stop)
    return [Enumeration(ranked, roots, new_trunk(ranked)) for _ in range(count)]
