"""b-colouring: a proper colouring in which each colour has a vertex that sees all the others.

A solution gives each vertex's colour. A kept row is such a colouring followed by one b-vertex
for each of its colours.
"""

from collections.abc import Sequence

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.checks import check_partition, check_subset, numbered
from boundbook.solvers.problems.definition import (
    MarkedVertices,
    Problem,
    Rejected,
    Rows,
    Witness,
    rows_of,
)


def b_vertices(graph: Graph, colouring: Ints) -> Bools:
    """Which vertices of a proper colouring have a neighbour of every other colour."""
    colours = numbered(colouring)
    count = _colours(graph, colouring)
    low, high = graph.edges.T.astype(np.int64)
    seen = np.unique(np.concatenate([low * count + colours[high], high * count + colours[low]]))
    marked: Bools = np.bincount(seen // max(count, 1), minlength=graph.n) == count - 1
    return marked


def _colours(_graph: Graph, colouring: Ints) -> int:
    return len(set(colouring.tolist()))


def _check_colouring(graph: Graph, colouring: Ints) -> Bools:
    check_partition(graph, colouring)
    clashes = graph.edges[colouring[graph.edges[:, 0]] == colouring[graph.edges[:, 1]]]
    if len(clashes):
        raise Rejected(f"adjacent indices {clashes[0, 0]} and {clashes[0, 1]} share a colour")
    marked = b_vertices(graph, colouring)
    lacking = set(colouring.tolist()) - set(colouring[marked].tolist())
    if lacking:
        raise Rejected(f"colour {min(lacking)} has no b-vertex")
    return marked


def _check(graph: Graph, _parameters: object, witness: Witness) -> None:
    _check_colouring(graph, witness.solution)
    seen = set()
    for row in rows_of(witness.kept):
        colouring, chosen = row[: graph.n], row[graph.n :]
        marked = _check_colouring(graph, colouring)
        check_subset(graph, chosen)
        one_each = sorted(colouring[chosen].tolist()) == sorted(set(colouring.tolist()))
        if not one_each or not marked[chosen].all():
            raise Rejected("a kept set is not one b-vertex for each colour")
        key = frozenset(chosen.tolist())
        if key in seen:
            raise Rejected("a set of b-vertices is kept twice")
        seen.add(key)


def _describe(graph: Graph, witness: Witness, labels: Sequence[str]) -> Rows:
    """The best colouring with all its b-vertices; then each kept set, numbered from 1."""
    kept = rows_of(witness.kept)
    colourings = [(witness.solution, b_vertices(graph, witness.solution))]
    colourings += [(row[: graph.n], np.isin(np.arange(graph.n), row[graph.n :])) for row in kept]
    for number, (colouring, marked) in enumerate(colourings):
        which = {"set": number or None} if kept else {}
        for vertex, colour in enumerate((numbered(colouring) + 1).tolist()):
            is_b_vertex = bool(marked[vertex])
            yield {**which, "vertex": labels[vertex], "colour": colour, "b_vertex": is_b_vertex}


B_COLORING = Problem(
    name="b-coloring",
    summary="the most colours in a b-colouring",
    sense="max",
    shape="partition",
    objective=_colours,
    check=_check,
    describe=_describe,
    value_name="colours",
    part_name="colour",
    marked_vertices=MarkedVertices("b-vertex", b_vertices),
)
