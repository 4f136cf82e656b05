"""For each condition of the rules for cliques, independent sets and b-colourings, a certificate
that only this condition refuses."""

from boundbook.catalog.checker.clique_tree import (
    MAX_DEPTH,
    MAX_RENUMBERING_DEPTH,
    MAX_TREE_VERTICES,
)
from boundbook.solvers.graph import Graph
from tests.support.certificates import Forgery, written


def forged(refusal, problem, n, edges, body):
    """`edges` are pairs of digits, such as "01 12"."""
    pairs = [(int(u), int(v)) for u, v in edges.split()]
    return Forgery(refusal, Graph.from_edges(n, pairs), written(problem, body))


def _listed(count):
    return " ".join(map(str, range(count)))


FALSE_BOUNDS = [
    forged("a clique exceeds the bound", "clique", 1, "", "0;;0;1 0;;"),
    forged("neither paid for nor branched on", "clique", 2, "01", "1;;0 1;;"),
    forged("may meet every class", "clique", 2, "01", "1;;0 1;1 1 0;"),
    forged("the same share", "clique", 5, "01 02 12 04 14 23", "2;;0 1 2 3 4;1 2 0 1 2 2 0 1;"),
    forged("does not list the candidates", "clique", 2, "01", "1;;0 1;0 1;;"),
    forged("not those that are left", "clique", 2, "01", "1;;0;;"),
    forged("are not a clique", "independent-set", 2, "", "1 0 1;"),
    forged("of a funnel are not adjacent", "independent-set", 2, "", "2 0 1;"),
    forged("other neighbours are apart", "independent-set", 4, "01 02 03 12 13", "2 0 1;"),
    forged("not exactly one forced neighbour", "independent-set", 2, "", "3 0 1;1 1;"),
    forged("force exactly one", "independent-set", 5, "01 12 13 23 24", "3 0 1 4;1 1 2 3;1 4;"),
    forged("the last witness", "independent-set", 3, "01 12", "3 0 1;1 1 2;"),
    forged("an edge has one colour", "b-coloring", 2, "01", "0 0;"),
]
"""Without its condition, each establishes a bound that some solution beats."""

FORGERIES = [
    *FALSE_BOUNDS,
    forged("listed twice", "independent-set", 1, "", "0 0 0;2;;"),
    forged(
        "too many vertices",
        "clique",
        MAX_TREE_VERTICES + 1,
        "",
        f"1;;{_listed(MAX_TREE_VERTICES + 1)};;",
    ),
    forged("too deep", "independent-set", 1, "", "0 0;600;" + "1 0;" * (MAX_DEPTH + 1) + ";"),
    forged(
        "renumbered too far",
        "independent-set",
        1,
        "",
        "0 0;1;" + "0 1;" * (MAX_RENUMBERING_DEPTH + 2) + ";",
    ),
]
