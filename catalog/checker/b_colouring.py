"""An upper bound on the number of colours in a b-colouring."""

from boundbook.catalog.checker.reading import Lines, PlainGraph, neighbour_sets, require


def b_colouring_bound(graph: PlainGraph, lines: Lines) -> int:
    colour = lines.numbers(count=graph.n)
    require(all(colour[u] != colour[v] for u, v in graph.edges.tolist()), "an edge has one colour")
    # Classes of one vertex form a clique, so they are no more than these colours.
    by_class_sizes = (graph.n + len(set(colour))) // 2
    # k colours need k b-vertices with at least k - 1 neighbours, and no two with the same ones.
    degrees = sorted(map(len, set(map(frozenset, neighbour_sets(graph).values()))), reverse=True)
    return min(by_class_sizes, sum(degree >= rank for rank, degree in enumerate(degrees)))
