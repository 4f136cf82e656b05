"""Each problem's optimum, straight from its definition."""

import itertools

from boundbook.solvers.edge_weights import FORBIDDEN, FORCED


def edge_set(graph):
    return {(u, v) for u, v in graph.edges.tolist()}


def cliques(graph):
    edges = edge_set(graph)
    found = [()]
    for v in range(graph.n):
        found += [(*clique, v) for clique in found if all((u, v) in edges for u in clique)]
    return found


def maximal_cliques(graph):
    every = set(map(frozenset, cliques(graph)))
    return [
        clique
        for clique in every
        if clique and not any(clique | {v} in every for v in range(graph.n) if v not in clique)
    ]


def weight(graph, vertices):
    return sum(int(graph.weights[v]) for v in vertices)


def partitions(n):
    """Every partition of n vertices, as the part of each vertex."""
    found = [()]
    for _ in range(n):
        found = [(*parts, new) for parts in found for new in range(max(parts, default=-1) + 2)]
    return found


def editing_costs(graph):
    """The fewest edits for each number of clusters."""
    edges, best = edge_set(graph), {}
    pairs = [(u, v, (u, v) in edges) for u, v in itertools.combinations(range(graph.n), 2)]
    for parts in partitions(graph.n):
        cost = sum((parts[u] == parts[v]) != is_edge for u, v, is_edge in pairs)
        p = len(set(parts))
        best[p] = min(cost, best.get(p, cost))
    return best


def weighted_editing_cost(weights, parts):
    """None if the partition parts a forced pair or joins a forbidden one."""
    cost = 0
    for u, v in itertools.combinations(range(len(parts)), 2):
        if weights[u][v] and (parts[u] == parts[v]) != (weights[u][v] > 0):
            if weights[u][v] in (FORCED, FORBIDDEN):
                return None
            cost += abs(weights[u][v])
    return cost


def weighted_editing_costs(graph):
    """The least cost for each number of clusters that has a solution."""
    weights, best = graph.weight_matrix().tolist(), {}
    for parts in partitions(graph.n):
        if (cost := weighted_editing_cost(weights, parts)) is not None:
            p = len(set(parts))
            best[p] = min(cost, best.get(p, cost))
    return best


def b_colourings(graph):
    """Every b-colouring, with the b-vertices of each of its colours."""
    edges = edge_set(graph)
    neighbours = [graph.neighbours(v).tolist() for v in range(graph.n)]
    for colours in partitions(graph.n):
        if any(colours[u] == colours[v] for u, v in edges):
            continue
        b_vertices = [[] for _ in set(colours)]
        for v in range(graph.n):
            if len({colours[u] for u in neighbours[v]}) == len(b_vertices) - 1:
                b_vertices[colours[v]].append(v)
        if all(b_vertices):
            yield colours, b_vertices


def optima(problem, graph):
    """Pairs of parameters worth trying and their optimum, which is None if there is no solution."""
    match problem:
        case "clique":
            return [({}, max(map(len, cliques(graph))))]
        case "independent-set":
            return optima("clique", graph.complement())
        case "weighted-clique":
            return [({}, max(weight(graph, clique) for clique in cliques(graph)))]
        case "heavy-cliques":
            weights = sorted(weight(graph, clique) for clique in maximal_cliques(graph))
            middle = weights[len(weights) // 2 :][:1]
            thresholds = sorted({0, *middle, *weights[-1:], max(weights, default=0) + 1})
            return [({"threshold": t}, sum(w >= t for w in weights)) for t in thresholds]
        case "cluster-editing":
            costs = editing_costs(graph)
            fixed = [({"p": p}, costs.get(p)) for p in range(1, graph.n + 2)]
            return [({}, min(costs.values())), *fixed]
        case "weighted-cluster-editing":
            costs = weighted_editing_costs(graph)
            fixed = [({"p": p}, costs.get(p)) for p in range(1, graph.n + 2)]
            return [({}, min(costs.values(), default=None)), *fixed]
        case "clique-partitioning":
            return [
                (params, None if cost is None else graph.positive_weight - cost)
                for params, cost in optima("weighted-cluster-editing", graph)
            ]
        case "vertex-cover":
            return [({}, graph.n - size) for _, size in optima("independent-set", graph)]
        case "b-coloring":
            return [({}, max(len(b_vertices) for _, b_vertices in b_colourings(graph)))]
    raise ValueError(f"no brute force for {problem}")
