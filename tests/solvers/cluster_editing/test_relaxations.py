"""The root bounds are the LP values of F1, F2 and F3, and relate as the thesis proves."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from boundbook.solvers.cluster_editing.compact.formulations import formulate
from boundbook.solvers.cluster_editing.cuts.pairs import Pairs
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.graph import Graph
from tests.support.graphs import from_networkx, random_graph, solve

CASES = [(random_graph(8, density, p), p) for density in (0.3, 0.7) for p in (2, 3, 5, 6)]


def root_bound(solver, graph, p, **settings):
    settings = {"root_only": True, "edge_bounds": False, "grasp_iterations": 0} | settings
    return solve("cluster-editing", solver, graph, {"p": p}, **settings).counters["root_bound"]


def lp_value(costs, *blocks):
    return milp(
        costs, constraints=[LinearConstraint(*block) for block in blocks], bounds=(0, 1)
    ).fun


def f1(graph, p):
    """As printed: with no cuts and no symmetry broken."""
    program = formulate(Instance(graph, p), Pairs(graph.n), "f1", edge_bounds=False).program
    rows = program.rows + program.lazy_rows
    return graph.m + lp_value(program.costs, (rows.matrix, rows.lower, rows.upper))


def f2(graph, p, **settings):
    return root_bound("branch-and-cut", graph, p, reorder=False, **settings)


def f3(graph, p, **settings):
    return root_bound("branch-and-price", graph, p, **settings)


def f2_written_out(graph, p):
    n, edges = graph.n, graph.matrix()
    pairs = list(itertools.combinations(range(n), 2))
    unit = np.eye(len(pairs) + n)
    x, y = dict(zip(pairs, unit, strict=False)), unit[len(pairs) :]
    at_most_one = [y[j] + x[i, j] for i, j in pairs]
    for i, j, k in itertools.combinations(range(n), 3):
        ij, ik, jk = x[i, j], x[i, k], x[j, k]
        at_most_one += [-ij + ik + jk + y[k], ij - ik + jk, ij + ik - jk]
    at_least_one = [y[j] + sum(x[i, j] for i in range(j)) for j in range(n)]
    costs = sum(-x[pair] if edges[pair] else x[pair] for pair in pairs)
    blocks = (at_most_one, -np.inf, 1), (at_least_one, 1, np.inf), ([sum(y)], p, p)
    return graph.m + lp_value(costs, *blocks)


def f3_written_out(graph, p):
    clusters = np.array(list(itertools.product((0, 1), repeat=graph.n)))
    clusters = clusters[(clusters.sum(axis=1) >= 1) & (clusters.sum(axis=1) <= graph.n - p + 1)]
    edges = graph.matrix()
    costs = sum(
        (clusters[:, u] != clusters[:, v]) / 2 if edges[u, v] else clusters[:, u] * clusters[:, v]
        for u, v in itertools.combinations(range(graph.n), 2)
    )
    return lp_value(costs, (clusters.T, 1, 1), ([np.ones(len(clusters))], p, p))


@pytest.mark.parametrize(("graph", "p"), CASES)
def test_root_bounds_are_the_lp_values_and_rise_from_f1_to_f3(graph, p):
    second, third = f2(graph, p), f3(graph, p)
    assert f1(graph, p) == pytest.approx(0, abs=1e-6)
    assert second == pytest.approx(f2_written_out(graph, p), abs=1e-4)
    assert third == pytest.approx(f3_written_out(graph, p), abs=1e-4)
    assert 0 <= second <= third + 1e-4


def test_f2_is_strictly_stronger_than_f1():
    edge = Graph.from_edges(2, [(0, 1)])
    assert (f1(edge, 2), f2_written_out(edge, 2)) == pytest.approx((0, 1), abs=1e-6)


def test_f3_is_strictly_stronger_than_f2():
    star = from_networkx(nx.star_graph(3))
    assert f2(star, 2) < f3(star, 2) - 0.1


@pytest.mark.slow
def test_each_family_of_cuts_raises_some_root_bound_and_lowers_none():
    """Among them are the steps from the paper's setting S1 to S2 and to S3."""
    cases = CASES + [(random_graph(10, 0.25, seed), 2) for seed in range(3)]
    plain = np.array([f2(graph, p, lifted_triangles=False) for graph, p in cases])
    for family in ("lifted_triangles", "edge_bounds", "tree_cuts", "kite_cuts"):
        settings = {"lifted_triangles": False, family: True}
        gains = [f2(graph, p, **settings) for graph, p in cases] - plain
        assert gains.min() > -1e-4, family
        assert gains.max() > 0.01, family
