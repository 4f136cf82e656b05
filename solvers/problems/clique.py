"""Maximum clique. A solution lists its vertices."""

from boundbook.solvers.problems.checks import check_clique, describe_subset
from boundbook.solvers.problems.definition import Problem

CLIQUE = Problem(
    name="clique",
    summary="the largest clique; weights are ignored",
    sense="max",
    shape="subset",
    objective=lambda _graph, clique: len(clique),
    check=check_clique,
    describe=describe_subset,
    value_name="size of the clique",
    part_name="clique",
)
