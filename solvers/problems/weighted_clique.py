"""Maximum-weight clique. A solution lists its vertices."""

from collections.abc import Sequence

from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.checks import check_clique
from boundbook.solvers.problems.definition import Problem, Rows, Witness


def _describe(graph: Graph, witness: Witness, labels: Sequence[str]) -> Rows:
    for vertex in sorted(witness.solution.tolist()):
        yield {"vertex": labels[vertex], "weight": int(graph.weights[vertex])}


WEIGHTED_CLIQUE = Problem(
    name="weighted-clique",
    summary="the heaviest clique",
    sense="max",
    shape="subset",
    objective=lambda graph, clique: int(graph.weights[clique].sum()),
    check=check_clique,
    describe=_describe,
    uses_weights=True,
    value_name="weight of the clique",
    part_name="clique",
)
