"""The problems: each one's parameters, objective and verifier."""

from boundbook.solvers.problems.b_coloring import B_COLORING
from boundbook.solvers.problems.clique import CLIQUE
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING
from boundbook.solvers.problems.heavy_cliques import HEAVY_CLIQUES
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET
from boundbook.solvers.problems.vertex_cover import VERTEX_COVER
from boundbook.solvers.problems.weighted_clique import WEIGHTED_CLIQUE
from boundbook.solvers.problems.weighted_cluster_editing import (
    CLIQUE_PARTITIONING,
    WEIGHTED_CLUSTER_EDITING,
)

PROBLEMS = {
    problem.name: problem
    for problem in (
        CLIQUE,
        WEIGHTED_CLIQUE,
        HEAVY_CLIQUES,
        INDEPENDENT_SET,
        CLUSTER_EDITING,
        WEIGHTED_CLUSTER_EDITING,
        CLIQUE_PARTITIONING,
        B_COLORING,
        VERTEX_COVER,
    )
}


def has_complementary_form(name: str) -> bool:
    """Whether some problem asks the same question of the complement, as with cliques."""
    return any(
        name in (problem.name, same.problem)
        for problem in PROBLEMS.values()
        if (same := problem.same_question) and same.on_complement
    )
