"""For each condition of the rules for cluster editing, a certificate that only it refuses."""

from boundbook.solvers.graph import Graph
from tests.support.certificates import Forgery, written

NO_MULTIPLIERS = "1;0;;;;;0;"
LEAF = "0;" + NO_MULTIPLIERS
EDGE = Graph.from_edges(2, [(0, 1)])


def weighted(n, weights):
    return Graph.from_weighted_pairs(n, list(weights), list(weights.values()))


def one_part(n):
    return "1 " * n + ";"


FORGERIES = [
    Forgery(
        "a part has too many vertices",
        Graph.from_edges(2049, []),
        written("cluster-editing", one_part(2049) + "0;" + LEAF),
    ),
    Forgery(
        "too deep a tree",
        Graph.from_edges(300, []),
        written(
            "cluster-editing", one_part(300) + "0;" + "2;0 0;" * 372 + "no leaves, to save time;"
        ),
    ),
    Forgery(
        "the weights are too large",
        weighted(2, {(0, 1): 2**62}),
        written("weighted-cluster-editing", "1 1;0;" + LEAF),
    ),
    Forgery(
        "the reductions need weights of 1 and -1",
        weighted(2, {(0, 1): 2}),
        written("weighted-cluster-editing", "1 1;1;" + LEAF),
    ),
    Forgery(
        "the multipliers are too large",
        EDGE,
        written("cluster-editing", f"1 1;0;0;1;0;;;;;1;{2**32} 0;"),
    ),
]
