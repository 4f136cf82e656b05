"""Counting the maximal cliques whose weight reaches a threshold.

The value is the count, the solution is the heaviest clique found (empty when the count is 0),
and each kept row is a clique. The graph without vertices has no maximal clique.
"""

from collections.abc import Sequence
from functools import cache, reduce
from operator import and_

import numpy as np
from pydantic import Field

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.definition import Problem, Rejected, Rows, Witness, rows_of

_BITMASK_VERTICES = 20_000
"""Up to here a neighbourhood is an integer's bits; beyond, n such integers would be too large."""


class HeavyCliquesParameters(Options):
    threshold: int = Field(0, ge=0, lt=2**63)
    """The least weight of a clique that counts; 0 counts every maximal clique."""


def _check(graph: Graph, parameters: HeavyCliquesParameters, witness: Witness) -> None:
    cliques = [tuple(sorted(row.tolist())) for row in rows_of(witness.kept)]
    if len(set(cliques)) < len(cliques):
        raise Rejected("a clique is kept twice")
    if len(witness.solution):
        cliques.append(tuple(sorted(witness.solution.tolist())))
    if witness.value < len(set(cliques)):
        raise Rejected(f"{len(set(cliques))} cliques are shown, but {witness.value} counted")
    if witness.value and not len(witness.solution):
        raise Rejected(f"{witness.value} cliques are counted, but the heaviest is not shown")
    _check_cliques(graph, parameters.threshold, cliques)


def _check_cliques(graph: Graph, threshold: int, cliques: list[tuple[int, ...]]) -> None:
    """A set is a maximal clique exactly when its closed neighbourhoods meet in itself."""
    ends = np.concatenate([graph.edges, graph.edges[:, ::-1]])
    ends = ends[np.argsort(ends[:, 0], kind="stable")]
    start = np.searchsorted(ends[:, 0], np.arange(graph.n + 1))
    weights = graph.weights.tolist()

    def as_set(vertices: Sequence[int]) -> int | frozenset[int]:
        if graph.n <= _BITMASK_VERTICES:
            return sum(1 << vertex for vertex in vertices)
        return frozenset(vertices)

    @cache
    def closed_neighbourhood(vertex: int) -> int | frozenset[int]:
        return as_set([vertex, *ends[start[vertex] : start[vertex + 1], 1].tolist()])

    for clique in cliques:
        if not clique or clique[0] < 0 or clique[-1] >= graph.n or len(set(clique)) < len(clique):
            raise Rejected(f"{list(clique)} is not a set of the graph's vertex indices")
        if reduce(and_, map(closed_neighbourhood, clique)) != as_set(clique):
            raise Rejected(f"{list(clique)} is not a maximal clique")
        if sum(weights[vertex] for vertex in clique) < threshold:
            raise Rejected(f"{list(clique)} weighs less than {threshold}")


def _describe(graph: Graph, witness: Witness, labels: Sequence[str]) -> Rows:
    cliques = rows_of(witness.kept) or ([witness.solution] if len(witness.solution) else [])
    for number, clique in enumerate(cliques, 1):
        yield {
            "clique": number,
            "weight": int(graph.weights[clique].sum()),
            "vertices": [labels[vertex] for vertex in sorted(clique.tolist())],
        }


def _cliques_shown(_graph: Graph, clique: Ints) -> int:
    return min(1, len(clique))


HEAVY_CLIQUES = Problem(
    name="heavy-cliques",
    summary="the number of maximal cliques whose weight reaches the threshold",
    sense="max",
    shape="subset",
    objective=_cliques_shown,
    check=_check,
    describe=_describe,
    parameters=HeavyCliquesParameters,
    counts=True,
    uses_weights=True,
    value_name="maximal cliques",
    part_name="heaviest clique",
)
