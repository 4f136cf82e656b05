"""What a drawing marks in a graph, and which part of a large graph it shows."""

from typing import Literal, NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.edge_weights import EdgeWeights
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.checks import numbered
from boundbook.solvers.problems.definition import Problem

UNMARKED = -1


class Marking(NamedTuple):
    kind: Literal["plain", "subset", "colouring", "clustering"]
    noun: str
    """What one part is called."""
    parts: Ints
    """Each vertex's part, numbered from 0 as the solution's table numbers them from 1."""
    starred: Bools
    """The vertices that the problem marks, such as b-vertices."""
    starred_name: str = ""

    def restricted(self, vertices: Ints) -> "Marking":
        return self._replace(parts=self.parts[vertices], starred=self.starred[vertices])

    def essentials(self) -> Ints:
        """The vertices that show the solution's value: the subset, or a star of each part."""
        if self.kind == "subset":
            return np.flatnonzero(self.parts != UNMARKED)
        starred = np.flatnonzero(self.starred)
        return starred[np.unique(self.parts[starred], return_index=True)[1]]


def plain(graph: Graph) -> Marking:
    return Marking("plain", "", np.full(graph.n, UNMARKED), np.zeros(graph.n, np.bool_))


def marking_of(graph: Graph, problem: Problem, solution: Ints) -> Marking:
    unmarked = plain(graph)
    if problem.shape == "subset":
        unmarked.parts[solution] = 0
        return unmarked._replace(kind="subset", noun=problem.part_name)
    marking = unmarked._replace(
        kind="clustering" if problem.parts_are_clusters else "colouring",
        noun=problem.part_name,
        parts=numbered(solution),
    )
    if marked := problem.marked_vertices:
        return marking._replace(starred=marked.find(graph, solution), starred_name=marked.name)
    return marking


def strengths(weights: EdgeWeights) -> Floats:
    """The size of each weight, as a share of the largest finite one. An infinite one has 1."""
    sizes = np.abs(weights.values.astype(np.float64))
    shares: Floats = np.minimum(sizes / sizes[weights.is_finite].max(initial=1), 1)
    return shares


def excerpt(graph: Graph, marking: Marking, size: int) -> Ints:
    """Up to `size` vertices: the essential ones, then always the one with most edges to those."""
    essentials = marking.essentials()[:size].tolist()
    pull = graph.degrees / (graph.n + 1)  # below 1, so that degrees only break ties
    chosen = []
    for step in range(min(size, graph.n)):
        vertex = essentials[step] if step < len(essentials) else int(pull.argmax())
        chosen.append(vertex)
        pull[graph.neighbours(vertex)] += 1
        pull[vertex] = -np.inf
    return np.array(chosen, np.int64)


def excerpt_note(graph: Graph, marking: Marking, shown: Ints) -> str:
    if len(shown) == graph.n:
        return ""
    essentials = marking.essentials()
    note = f"{len(shown):,} of the {graph.n:,} vertices"
    if not len(essentials):
        return f"{note}, around the one of highest degree"
    one_of_each = f"a {marking.starred_name} of each {marking.noun}"
    what = f"the {marking.noun}" if marking.kind == "subset" else one_of_each
    if len(essentials) > len(shown):
        return f"{note}: only a part of {what}"
    return f"{note}: {what} and those most joined to it"
