"""Every row that a separator emits or a formulation holds, against all partitions."""

import itertools

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.compact.formulations import formulate
from boundbook.solvers.cluster_editing.cuts.kites import kite_cuts
from boundbook.solvers.cluster_editing.cuts.pairs import Pairs
from boundbook.solvers.cluster_editing.cuts.trees import tree_cut
from boundbook.solvers.cluster_editing.cuts.triangles import conflict_bound, triangle_cuts
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.context import Context
from boundbook.solvers.lp.cutting import CuttingLp
from boundbook.solvers.problems import PROBLEMS
from tests.support.brute_force import editing_costs, partitions
from tests.support.graphs import random_graph, solve

N = 7
GRAPH, PAIRS = random_graph(N, 0.5), Pairs(N)
PROBLEM = PROBLEMS["cluster-editing"]
SOLUTIONS = np.array(partitions(N))


def new_context():
    return Context(PROBLEM, GRAPH, Clock())


def f2_point(parts):
    together = [parts[i] == parts[j] for i, j in itertools.combinations(range(N), 2)]
    return np.array(together + [parts[j] not in parts[:j] for j in range(N)], float)


def f1_point(parts):
    z = parts[:, None] == np.arange(parts.max() + 1)
    w = [z[i] & z[j] for i, j in itertools.combinations(range(N), 2)]
    return np.concatenate([w, z]).ravel().astype(float)


def with_clusters(p):
    return SOLUTIONS[SOLUTIONS.max(axis=1) == p - 1]


def fractional_points(count=40):
    rng = np.random.default_rng(0)
    for _ in range(count):
        yield rng.integers(5, size=PAIRS.width) / 4 * (rng.random(PAIRS.width) < rng.random())


def assert_valid(rows, points):
    activity = np.array(points) @ rows.matrix.T
    assert (activity >= rows.lower).all()
    assert (activity <= rows.upper).all()


def triangle_violations(point, lifted):
    x, y = PAIRS.split(point)
    for apex, i, j in itertools.permutations(range(N), 3):
        yield x[apex, i] + x[apex, j] - x[i, j] + lifted * (apex > max(i, j)) * y[apex] - 1


@pytest.mark.parametrize("lifted", [False, True])
def test_triangles_are_valid_violated_and_never_missed(lifted):
    integer_points = np.array([f2_point(parts) for parts in SOLUTIONS])
    for point in fractional_points():
        point[PAIRS.y] = np.minimum(point[PAIRS.y], 1 - np.tril(PAIRS.split(point)[0]).max(axis=1))
        cuts = triangle_cuts(PAIRS, point, lifted, 100, new_context())
        assert_valid(cuts, integer_points)
        assert (cuts.violations(point) > 0).all()
        assert bool(cuts) == (max(triangle_violations(point, lifted)) > 0)


def test_kites_are_valid_and_the_most_violated_of_each_vertex():
    integer_points, emitted = [f2_point(parts) for parts in SOLUTIONS], 0
    for point in fractional_points():
        x, y = PAIRS.split(point)
        worst = [
            max(
                x[u, w] + x[v, w] - x[u, v] - (x[j, :j].sum() - x[j, w]) - y[j]
                for u, v, w in itertools.permutations(range(j), 3)
            )
            for j in range(3, N)
        ]
        cuts = kite_cuts(PAIRS, point, new_context().stop)
        assert_valid(cuts, integer_points)
        assert list(cuts.violations(point)) == [each for each in worst if each > 0]
        emitted += len(cuts)
    assert emitted > 20


@pytest.mark.parametrize("p", range(3, N + 1))
def test_the_tree_cut_is_valid_and_the_most_violated(p):
    integer_points = [f2_point(parts) for parts in with_clusters(p)]
    for point in fractional_points():
        tree = nx.maximum_spanning_tree(nx.from_numpy_array(PAIRS.split(point)[0]))
        worst = tree.size("weight") - (N - p)
        cut = tree_cut(PAIRS, point, p)
        assert_valid(cut, integer_points)
        assert list(cut.violations(point)) == [worst] * (worst > 0)


@pytest.mark.parametrize("p", range(1, N + 1))
@pytest.mark.parametrize(("name", "point_of"), [("f1", f1_point), ("f2", f2_point)])
def test_a_formulation_and_its_cuts_hold_every_partition_at_its_cost(name, point_of, p):
    formulation = formulate(Instance(GRAPH, p), PAIRS, name, edge_bounds=True)
    program, solutions = formulation.program, with_clusters(p)
    points = np.array([point_of(parts) for parts in solutions])
    assert_valid(program.rows + program.lazy_rows, points)
    assert (points <= program.upper).all()
    costs = [PROBLEM.objective(GRAPH, parts) for parts in solutions]
    assert list(program.constant + points @ program.costs) == costs
    for point in fractional_points(8):
        cuts = triangle_cuts(PAIRS, point, formulation.has_leaders, 100, new_context())
        assert_valid(formulation.translate(cuts + tree_cut(PAIRS, point, p)), points)


@pytest.mark.parametrize(
    ("name", "point_of", "families"),
    [
        ("f1", f1_point, ["triangle", "tree"]),
        ("f2", f2_point, ["triangle", "lifted_triangle", "tree", "kite"]),
    ],
)
def test_every_row_that_reaches_the_lp_holds_every_partition(name, point_of, families, monkeypatch):
    add, added = CuttingLp.add, []
    monkeypatch.setattr(CuttingLp, "add", lambda lp, rows: (added.append(rows), add(lp, rows)))
    settings = {"tree_cuts": True, "kite_cuts": True, "edge_bounds": False, "root_only": True}
    settings |= {"formulation": name, "grasp_iterations": 0}
    counters = []
    for p in range(2, N):
        points = np.array([point_of(parts) for parts in with_clusters(p)])
        for seed in range(6):
            graph = random_graph(N, 0.2 + seed / 10, seed)
            run = solve("cluster-editing", "branch-and-cut", graph, {"p": p}, **settings)
            counters.append(run.counters)
        while added:
            assert_valid(added.pop(), points)
    for family in families:
        assert any(each.get(f"{family}_cuts") for each in counters), family


@pytest.mark.parametrize("p", range(1, N + 1))
def test_the_edge_bounds_are_tight(p):
    edges = [f2_point(parts)[: PAIRS.count].sum() for parts in with_clusters(p)]
    assert Instance(GRAPH, p).edge_bounds == (min(edges), max(edges))


@pytest.mark.parametrize("seed", range(6))
def test_the_conflict_bound_holds_for_every_p(seed):
    graph = random_graph(N, 0.5, seed)
    bound = conflict_bound(Instance(graph, None), new_context())
    assert 0 < bound <= min(editing_costs(graph).values())
