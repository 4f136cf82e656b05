"""Mid-sized weighted graphs, and their maximal cliques according to igraph."""

from functools import cache

import igraph
import numpy as np

from boundbook.solvers.graph import Graph
from tests.support.graphs import random_graph


def _with_hubs():
    """Sparse, with hubs, a planted clique of 70, isolated vertices and several components."""
    rng = np.random.default_rng(5)
    edges = rng.integers(4400, size=(9000, 2)).tolist()
    edges += [(hub, v) for hub in range(4) for v in range(4400) if rng.random() < 0.4]
    planted = rng.choice(4400, 70, replace=False)
    edges += [(u, v) for u in planted for v in planted]
    edges += [(4400 + v, 4400 + (v + step) % 90) for v in range(90) for step in (1, 2)]
    return Graph.from_edges(4500, edges, rng.integers(1000, size=4500))


def _near_clique(n, missing, seed):
    """Cliques many words long, and yet few of them."""
    rng = np.random.default_rng(seed)
    absent = Graph.from_edges(n, rng.integers(n, size=(missing, 2)), rng.integers(50, size=n))
    return absent.complement()


GRAPHS = {
    "dense": lambda: random_graph(44, 0.8, seed=1, max_weight=200),
    "two-words": lambda: random_graph(170, 0.45, seed=2, max_weight=1000),
    "many-zeros": lambda: random_graph(90, 0.5, seed=3, max_weight=1),
    "huge-weights": lambda: random_graph(80, 0.55, seed=4, max_weight=(2**63 - 1) // 80),
    "hubs": _with_hubs,
    "three-words": lambda: _near_clique(150, 9, seed=6),
    "four-words": lambda: _near_clique(230, 8, seed=7),
    "six-words": lambda: _near_clique(330, 7, seed=8),
}


def maximal_cliques(graph):
    """The weight of each maximal clique, by its ascending vertices."""
    weights = graph.weights.tolist()
    found = igraph.Graph(graph.n, graph.edges.tolist()).maximal_cliques()
    return {tuple(sorted(clique)): sum(weights[v] for v in clique) for clique in found}


@cache
def case(name):
    graph = GRAPHS[name]()
    return graph, maximal_cliques(graph)


def moon_moser(triples):
    """The graph with the most maximal cliques, 3 ** triples, all in the first three subproblems."""
    part = np.arange(3 * triples) // 3
    return Graph.from_matrix(part[:, None] != part)


THESIS_VERSIONS = {
    1: {"storage": "matrix", "ordered": False, "branches": "linked"},
    2: {"storage": "list", "ordered": False, "branches": "linked"},
    3: {"ordered": False, "branches": "linked"},
    4: {"branches": "linked"},
    5: {},
    6: {"pivot": "weight"},
    7: {"pivot": "degree-heaviest"},
    8: {"pivot": "degree-lightest"},
}
