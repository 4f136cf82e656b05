"""The value of a solution, straight from each problem's definition."""

from collections import Counter

from boundbook.catalog.checker.certificate import positive_weight
from boundbook.catalog.checker.reading import INFINITE, PlainGraph, neighbour_sets, require

SUBSET_PROBLEMS = ("clique", "weighted-clique", "heavy-cliques", "independent-set", "vertex-cover")
CLUSTER_PROBLEMS = ("cluster-editing", "weighted-cluster-editing", "clique-partitioning")
KNOWN_PROBLEMS = (*SUBSET_PROBLEMS, *CLUSTER_PROBLEMS, "b-coloring")


def solution_value(
    graph: PlainGraph, problem: str, params: dict[str, int], numbers: list[int]
) -> int:
    """`numbers` are vertices, counted from 1, or the part of each vertex."""
    if problem in SUBSET_PROBLEMS:
        chosen = {number - 1 for number in numbers if 1 <= number <= graph.n}
        require(len(chosen) == len(numbers), "a vertex is repeated, or is not in the graph")
        return _subset_value(graph, problem, params.get("threshold", 0), chosen)
    require(len(numbers) == graph.n, "the solution does not give one part for each vertex")
    if problem == "b-coloring":
        return _colour_count(graph, numbers)
    require(params.get("p") in (None, len(set(numbers))), "the number of clusters is not p")
    if problem == "cluster-editing":
        graph = graph._replace(pairs=None, values=None)
    inside = _weight_inside(graph, numbers)
    return inside if problem == "clique-partitioning" else positive_weight(graph) - inside


def _subset_value(graph: PlainGraph, problem: str, threshold: int, chosen: set[int]) -> int:
    ends_chosen = Counter((u in chosen) + (v in chosen) for u, v in graph.edges.tolist())
    size, weight = len(chosen), sum(graph.weights[list(chosen)].tolist())
    if problem == "vertex-cover":
        require(not ends_chosen[0], "an edge is not covered")
    elif problem == "independent-set":
        require(not ends_chosen[2], "two of the vertices are adjacent")
    else:
        require(ends_chosen[2] == size * (size - 1) // 2, "two of the vertices are not adjacent")
    if problem == "heavy-cliques" and chosen:  # one clique shows only that the count is at least 1
        require(weight >= threshold, "the clique is too light")
        extensible = any(chosen <= each for each in neighbour_sets(graph).values())
        require(not extensible, "the clique is not maximal")
        return 1
    return weight if problem == "weighted-clique" else size


def _colour_count(graph: PlainGraph, colour: list[int]) -> int:
    count, with_b_vertex = len(set(colour)), set()
    for v, neighbours in neighbour_sets(graph).items():
        seen = {colour[u] for u in neighbours}
        require(colour[v] not in seen, "two adjacent vertices share a colour")
        if len(seen) == count - 1:
            with_b_vertex.add(colour[v])
    require(len(with_b_vertex) == count, "a colour has no b-vertex")
    return count


def _weight_inside(graph: PlainGraph, cluster: list[int]) -> int:
    if graph.pairs is None or graph.values is None:  # an edge weighs 1, and any other pair -1
        edges = sum(cluster[u] == cluster[v] for u, v in graph.edges.tolist())
        return 2 * edges - sum(size * (size - 1) // 2 for size in Counter(cluster).values())
    inside = 0
    for (u, v), value in zip(graph.pairs.tolist(), graph.values.tolist(), strict=True):
        if abs(value) == INFINITE:
            require((cluster[u] == cluster[v]) == (value > 0), "an infinite weight is not obeyed")
        elif cluster[u] == cluster[v]:
            inside += value
    return inside
