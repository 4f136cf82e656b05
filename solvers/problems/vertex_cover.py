"""Minimum vertex cover: what a largest independent set leaves. A solution lists its vertices."""

import numpy as np

from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.checks import check_subset, describe_subset, edges_within
from boundbook.solvers.problems.definition import Problem, Rejected, SameQuestion, Witness


def _check(graph: Graph, _parameters: object, witness: Witness) -> None:
    check_subset(graph, witness.solution)
    missed = edges_within(graph, np.setdiff1d(np.arange(graph.n), witness.solution))
    if len(missed):
        raise Rejected(f"the edge of indices {missed[0, 0]} and {missed[0, 1]} is not covered")


VERTEX_COVER = Problem(
    name="vertex-cover",
    summary="the fewest vertices that touch every edge; weights are ignored",
    sense="min",
    shape="subset",
    objective=lambda _graph, vertices: len(vertices),
    check=_check,
    describe=describe_subset,
    same_question=SameQuestion("independent-set", subtracted_from="vertices"),
    value_name="size of the vertex cover",
    part_name="vertex cover",
    listed_only_if_used=True,
)
