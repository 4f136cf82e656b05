"""An upper bound on the number of colours in a b-colouring."""

from boundbook.catalog.checker.reading import Lines, PlainGraph, neighbour_sets


def b_colouring_bound(graph: PlainGraph, lines: Lines) -> int:
    """With k colours there are k b-vertices, each with at least k - 1 neighbours."""
    degrees = sorted(map(len, neighbour_sets(graph).values()), reverse=True)
    return sum(degree >= rank for rank, degree in enumerate(degrees))
