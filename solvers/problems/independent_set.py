"""Maximum independent set. A solution lists its vertices."""

from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.checks import check_subset, describe_subset, edges_within
from boundbook.solvers.problems.definition import Problem, Rejected, SameQuestion, Witness


def _check(graph: Graph, _parameters: object, witness: Witness) -> None:
    check_subset(graph, witness.solution)
    inside = edges_within(graph, witness.solution)
    if len(inside):
        raise Rejected(f"not independent: indices {inside[0, 0]} and {inside[0, 1]} are adjacent")


INDEPENDENT_SET = Problem(
    name="independent-set",
    summary="the largest independent set; weights are ignored",
    sense="max",
    shape="subset",
    objective=lambda _graph, vertices: len(vertices),
    check=_check,
    describe=describe_subset,
    same_question=SameQuestion("clique", on_complement=True),
    value_name="size of the independent set",
    part_name="independent set",
)
