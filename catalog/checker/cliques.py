"""Upper bounds on cliques and independent sets. Both shrink the graph, and end in clique trees."""

import numpy as np

from boundbook.catalog.checker.clique_tree import CliqueTree, listed_adjacency
from boundbook.catalog.checker.reading import Lines, PlainGraph, neighbour_sets, require

Neighbours = dict[int, set[int]]


def clique_bound(graph: PlainGraph, lines: Lines) -> int:
    return weighted_clique_bound(graph._replace(weights=np.ones(graph.n, np.int64)), lines)


def weighted_clique_bound(graph: PlainGraph, lines: Lines) -> int:
    """Peel off vertices, each with a proof for the cliques through it. Then prove the rest."""
    bound, weights, neighbours = lines.number(), graph.weights.tolist(), neighbour_sets(graph)

    def confirm(vertices: set[int], budget: int) -> None:
        if sum(weights[v] for v in vertices) > budget:
            order = lines.numbers()
            require(set(order) == vertices, "the tree's vertices are not those that are left")
            adjacent = listed_adjacency(order, neighbours)
            tree = CliqueTree(adjacent, [weights[v] for v in order], lines)
            tree.confirm(tree.everyone, budget)

    for v in lines.numbers():
        confirm(neighbours[v], bound - weights[v])
        _delete(neighbours, {v})
    confirm(set(neighbours), bound)
    return bound


def independent_set_bound(graph: PlainGraph, lines: Lines) -> int:
    """Each step lowers the size of the largest independent set by at most what it returns."""
    bound, neighbours = 0, neighbour_sets(graph)
    while neighbours:
        rule, *vertices = lines.numbers()
        if rule == 0:
            bound += _piece(neighbours, vertices, lines)
        else:
            bound += {1: _clique, 2: _funnel, 3: _unconfined}[rule](neighbours, vertices)
    return bound


def _piece(neighbours: Neighbours, vertices: list[int], lines: Lines) -> int:
    """An independent set of the piece is a clique of its complement."""
    most = lines.number()
    tree = CliqueTree(~listed_adjacency(vertices, neighbours), [1] * len(vertices), lines)
    tree.confirm(tree.everyone, most)
    _delete(neighbours, set(vertices))
    return most


def _clique(neighbours: Neighbours, vertices: list[int]) -> int:
    require(_is_clique(neighbours, set(vertices)), "the vertices are not a clique")
    _delete(neighbours, set(vertices))
    return 1


def _funnel(neighbours: Neighbours, vertices: list[int]) -> int:
    """Some largest set has v or u. Without that vertex, it is independent in the new graph."""
    v, u = vertices
    require(u in neighbours[v], "the two vertices of a funnel are not adjacent")
    require(_is_clique(neighbours, neighbours[v] - {u}), "the funnel's other neighbours are apart")
    of_v, of_u = neighbours[v] - neighbours[u] - {u}, neighbours[u] - neighbours[v] - {v}
    _delete(neighbours, {v, u} | (neighbours[v] & neighbours[u]))
    for side, other_side in ((of_v, of_u), (of_u, of_v)):
        for w in side:
            neighbours[w] |= other_side
    return 1


def _unconfined(neighbours: Neighbours, vertices: list[int]) -> int:
    """If every largest set had v, each would have all of `forced`; but one can be swapped out."""
    v, *witnesses = vertices
    forced, near, escapes = set(), set(), {v}
    for u in witnesses:
        require(len(escapes) == 1, "a witness does not force exactly one vertex")
        forced |= escapes
        near |= escapes | neighbours[min(escapes)]
        require(len(neighbours[u] & forced) == 1, "a witness has not exactly one forced neighbour")
        escapes = neighbours[u] - near
    require(not escapes, "the last witness has a neighbour that may be in the set")
    _delete(neighbours, {v})
    return 0


def _delete(neighbours: Neighbours, vertices: set[int]) -> None:
    for v in vertices:
        for u in neighbours.pop(v):
            neighbours[u].remove(v)


def _is_clique(neighbours: Neighbours, vertices: set[int]) -> bool:
    return all(len(vertices & neighbours[v]) == len(vertices) - 1 for v in vertices)
