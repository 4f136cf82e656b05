"""The project's own enumeration, as a search that can be paused and split."""

from dataclasses import dataclass, field

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.multiword_search import MultiwordState, advance, new_state
from boundbook.solvers.heavy_cliques.single_word_search import SubtreeBuffer, new_subtree_buffer
from boundbook.solvers.weighted_search.exact.frames import split_off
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
    state: MultiwordState
    buffer: SubtreeBuffer = field(default_factory=new_subtree_buffer)

    def advance(self, tally: Tally) -> bool:
        return advance(self.ranked, self.roots, self.state, self.buffer, tally)

    def split(self) -> "Enumeration | None":
        part = split_off(self.state)
        return None if part is None else Enumeration(self.ranked, self.roots, part)


def enumerations(graph: Graph, count: int, stop: Ints) -> list[Enumeration]:
    """Searches that between them visit every root once."""
    ranked = rank_by(graph, degeneracy_order(graph, stop), stop)
    roots = roots_of(ranked, stop)
    return [Enumeration(ranked, roots, new_state(ranked)) for _ in range(count)]
