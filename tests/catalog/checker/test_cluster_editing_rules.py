"""The rules for cluster editing cannot be fooled, and each of their clauses is needed for that."""

import inspect
import random

import numpy as np
import pytest

from boundbook.catalog.checker import Refusal, certificate, check, cluster_editing
from boundbook.catalog.checker.reading import INFINITE
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph
from tests.catalog.checker.forged_cluster_editing import EDGE, LEAF, NO_MULTIPLIERS, weighted
from tests.support.brute_force import editing_costs, partitions, weighted_editing_costs
from tests.support.certificates import certified, mutated, plain, written
from tests.support.graphs import random_graph, random_weighted_graph

TWO_ALONE = Graph.from_edges(2, [])
PATH = Graph.from_edges(3, [(0, 1), (1, 2)])
STAR = Graph.from_edges(4, [(0, 1), (0, 2), (0, 3)])
DIAMOND = Graph.from_edges(4, [(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)])
PLAIN, WEIGHTED = "cluster-editing", "weighted-cluster-editing"


def optimum(problem, graph, p):
    costs = editing_costs(graph) if problem == PLAIN else weighted_editing_costs(graph)
    return min((cost for count, cost in costs.items() if p in (None, count)), default=np.inf)


def triangle(multiplier):
    """A leaf with the vector (1, -1, 1)."""
    return f"0;1;0;{multiplier};3;0 1 2;1 -1 1;0;"


@pytest.mark.parametrize(
    ("header", "graph", "body", "bound"),
    [
        (PLAIN, PATH, "1 1 1;0;" + triangle(1), 1),
        (PLAIN, PATH, "1 1 1;0;0;1;0;;;;;1;1 -1 1;", 1),
        (PLAIN, PATH, "1 1 1;0;0;1;0;1;3;0 1 1;1 2 -3;0;", 0),
        (PLAIN, PATH, "1 1 1;1;2;0 1;" + LEAF * 2, 1),
        (PLAIN, PATH, "1 1 1;0;1;1;" + NO_MULTIPLIERS + LEAF, 1),
        (PLAIN, PATH, "0 0 0;", 0),
        (PLAIN + " p=3", PATH, "1 1 1;0;0;1;1;;;;;0;", 2),
        (PLAIN + " p=1", TWO_ALONE, "1 1;0;0;1;0;1;2;0 1;1 1;0;", 1),
        (WEIGHTED, weighted(3, {(0, 1): FORCED, (1, 2): 4, (0, 2): -7}), "1 1 1;0;" + LEAF, 4),
        (WEIGHTED + " p=1", weighted(2, {(0, 1): FORBIDDEN}), "1 1;0;" + LEAF, INFINITE),
    ],
)
def test_each_rule_gives_the_bound_worked_out_by_hand(header, graph, body, bound):
    assert check(plain(graph), written(header, body)).bound == bound


def use_changed_checker(monkeypatch, old, new):
    source, names = inspect.getsource(cluster_editing), {"__name__": cluster_editing.__name__}
    assert source.count(old) == 1
    exec(source.replace(old, new), names)
    for problem in (PLAIN, WEIGHTED):
        rule, parameters = certificate.RULES[problem]
        monkeypatch.setitem(certificate.RULES, problem, (names[rule.__name__], parameters))


def holds(graph, p, body):
    """Whether the checker refuses the certificate, or else gives a true bound."""
    try:
        bound = check(plain(graph), written(PLAIN + (f" p={p}" if p else ""), body)).bound
    except Refusal:
        return True
    return bound <= optimum(PLAIN, graph, p)


FORCE_BELOW_1 = "1 1;0;1;1;" + NO_MULTIPLIERS + LEAF
CLAUSES = [
    ("multipliers = lines.numbers()", "multipliers = lines.numbers(-9)", TWO_ALONE, None,
     "1 1;0;0;1;0;-1;2;0 1;1 -1;0;"),
    ("lines.number(1), ", "lines.number(-9), ", TWO_ALONE, None, "1 1;0;0;-1;0;1;2;0 1;1 -1;0;"),
    ("(1), lines.number()", "(1), lines.number(-9)", TWO_ALONE, None, "1 1;0;0;1;-1;;;;;0;"),
    ("bound = min(bound, ceiling)", "pass", EDGE, None, "1 1;0;1;0;" + NO_MULTIPLIERS + LEAF),
    ("node._replace(apart=node.apart | pair), ", "", TWO_ALONE, None, "1 1;0;2;0 1;" + LEAF),
    (", _joined(node, pair)]", "]", EDGE, None, "1 1;0;2;0 1;" + LEAF),
    (", fewest=1)", ")", EDGE, 2, "1 1;1;" + LEAF),
    (" & (root.most >= size)", "", TWO_ALONE, 1, "1 1;1;" + LEAF),
    ("common < 2", "common < 3", DIAMOND, None, "1 1 1 1;1;2;0 2;" + LEAF * 2),
    ("~near & (common", "(common", TWO_ALONE, None, "1 1;1;" + LEAF),
    ("(common == common.diagonal()) & ", "", STAR, None, "1 1 1 1;1;" + LEAF),
    (" & (common == common.diagonal()[:, None])", "", STAR, None, "1 1 1 1;1;" + LEAF),
    ("p - (graph.n - size)", "p", Graph.from_edges(3, [(0, 1)]), 2, "1 1 0;0;0;1;1;;;;;0;"),
    ("groups < node.fewest", "groups <= node.fewest", TWO_ALONE, 2, "1 1;0;" + LEAF),
    ("groups > node.most and ", "", TWO_ALONE, None, "1 1;0;2;0 1;" + LEAF * 2),
    (" and int(node.apart.sum()) == groups * (groups - 1)", "", EDGE, 1, "1 1;0;" + LEAF),
    ("(ceiling - 1)", "(ceiling - 2)", EDGE, None, FORCE_BELOW_1),
    ("joining.T > room", "joining.T >= room", EDGE, None, FORCE_BELOW_1),
    ("parting > room", "parting >= room", TWO_ALONE, None, FORCE_BELOW_1),
    ("-(-least // denominator)", "least // denominator + 1", EDGE, None, "1 1;0;" + LEAF),
    (" + node.fewest - 1)", ")", TWO_ALONE, 2, "1 1;0;0;1;1;;;;;0;"),
    ("if part_of[u] == part_of[v]:", "if True:", Graph.from_edges(4, [(0, 1), (2, 3)]), None,
     "1 1 1 0;0;0;1;0;1;3;0 1 2;-1 1 1;0;"),
    ("._replace(pairs=None, values=None)", "", weighted(3, {(0, 1): 5, (1, 2): 5, (0, 2): -5}),
     None, "1 1 1;0;" + triangle(5)),
]  # fmt: skip


@pytest.mark.parametrize(("old", "new", "graph", "p", "body"), CLAUSES, ids=[c[0] for c in CLAUSES])
def test_without_a_clause_a_false_bound_is_accepted(monkeypatch, old, new, graph, p, body):
    assert holds(graph, p, body)
    use_changed_checker(monkeypatch, old, new)
    assert not holds(graph, p, body)


@pytest.mark.parametrize(
    "body",
    [
        "1;0;" + LEAF,
        "1 1;2;" + LEAF,
        "1 1;0;3;" + NO_MULTIPLIERS,
        "1 1;0;2;0 2;" + LEAF * 2,
        "1 1;0;2;0 -1;" + LEAF * 2,
        "1 1;0;0;0;0;;;;;0;",
        "1 1;0;0;1;0;1;0;;;0;",
        "1 1;0;0;1;0;1;3;0 1 1;1 1 1;0;",
        "1 1;0;0;1;0;1;1;2;1;0;",
        "1 1;0;0;1;0;1;1;-1;1;0;",
        "1 1;0;0;1;0;1;1;0 1;1;0;",
        "1 1;0;0;1;0;1;1;0;1 1;0;",
        "1 1;0;0;1;0;;;;;1;1 1 1 1;",
        "1 1;0;0;1;0;;;;;3;1 1;1 1;1 1;",
        f"1 1;0;0;{2**31};0;;;;;0;",
        f"1 1;0;0;1;{2**61};;;;;0;",
        f"1 1;0;0;1;0;{2**61};1;0;1;0;",
        f"1 1;0;0;1;0;1;2;0 1;{2**31} {-(2**31)};0;",
    ],
)
def test_numbers_out_of_range_are_refused(body):
    with pytest.raises(Refusal, match=r"out of range|too many numbers|too large"):
        check(plain(EDGE), written(PLAIN, body))


class GivenLines:
    def __init__(self, *rows):
        self.rows = iter(rows)

    def numbers(self, *_, **__):
        return list(map(int, next(self.rows)))

    def number(self, *_):
        return int(next(self.rows))


@pytest.mark.parametrize("seed", range(40))
def test_any_multipliers_bound_every_partition_and_force_none_below_the_ceiling(seed):
    """This holds partition by partition, which is more than that the optimum is kept."""
    rng, n = np.random.default_rng(seed), 5
    weights = random_weighted_graph(n, "small", seed).weight_matrix()
    weights[0, 1] = weights[1, 0] = FORBIDDEN if seed % 2 else 1
    fewest, most = sorted(rng.integers(1, n + 1, 2).tolist())
    node, scale = cluster_editing._root(weights, fewest, most), int(rng.integers(1, 4))
    rows = rng.integers(0, 3, 2), [3, 4], rng.integers(0, n, 7), rng.integers(-1, 2, 7)
    lines = GivenLines(scale, rng.integers(0, 3), *rows, 1, rng.integers(-2, 3, n))
    least, denominator, reduced = cluster_editing._priced(node, lines)
    for parts in partitions(n):
        joined = np.equal.outer(parts, parts)
        if (joined & node.apart).any() or not fewest <= len(set(parts)) <= most:
            continue
        cost = node.offset + int(node.costs[joined].sum()) // 2
        against = int(np.abs(reduced[joined == (reduced > 0)]).sum())
        assert denominator * cost >= least + against
        # With a cost for each pair that names it, the forced node shows what was joined.
        named = node._replace(costs=np.diag(1 << np.arange(n)))
        forced = cluster_editing._forced(named, cost + 1, least, denominator, reduced)
        group = [int(np.flatnonzero(forced.costs.diagonal() >> v & 1)[0]) for v in range(n)]
        assert joined[np.equal.outer(group, group)].all()
        assert not (joined & forced.apart[np.ix_(group, group)]).any()


def changed_graph(graph, rng):
    """The graph with one pair's weight changed."""
    weights, (u, v) = graph.weight_matrix(), rng.sample(range(graph.n), 2)
    if graph.edge_weights is None:
        weights[u, v] = weights[v, u] = -weights[u, v]
        return Graph.from_matrix(weights > 0)
    weights[u, v] = weights[v, u] = rng.choice([0, 1, -1, 9, -9, 2**40, FORCED, FORBIDDEN])
    pairs = np.triu_indices(graph.n, 1)
    return Graph.from_weighted_pairs(graph.n, np.column_stack(pairs), weights[pairs])


@pytest.mark.slow
@pytest.mark.parametrize("p", [None, 2, 4])
@pytest.mark.parametrize("kind", ["plain", "small", "infinite"])
def test_what_is_accepted_after_mutation_holds_by_brute_force(kind, p):
    rng, accepted = random.Random(f"{kind} {p}"), 0
    problem = PLAIN if kind == "plain" else WEIGHTED
    for seed in range(3):
        graph = (
            random_graph(6, 0.5, seed) if kind == "plain" else random_weighted_graph(6, kind, seed)
        )
        if optimum(problem, graph, p) == np.inf:
            continue
        honest = certified(problem, graph, {"p": p} if p else {}).certificates[-1]
        for other in [graph, *(changed_graph(graph, rng) for _ in range(3))]:
            least = optimum(problem, other, p)
            for candidate in [honest, *(mutated(honest, rng) for _ in range(40))]:
                try:
                    bound = check(plain(other), candidate).bound
                except Refusal:
                    continue
                accepted += 1
                assert bound <= least
    assert accepted >= 10
