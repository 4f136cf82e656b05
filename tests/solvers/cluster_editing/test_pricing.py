"""Pricing, under random duals and branches, against every subset of the vertices."""

import itertools
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.branch_and_price import EXACT_PRICING
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing.compatibility import incompatible_pairs
from boundbook.solvers.cluster_editing.pricing.heuristics import PricingHeuristics
from boundbook.solvers.cluster_editing.pricing.quadratic import price_quadratic
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions
from boundbook.solvers.cluster_editing.pricing.semidefinite import decide_vertices
from boundbook.solvers.cluster_editing.pricing.subproblem import Duals, Subproblem
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from tests.support.graphs import random_graph

N = 10
SUBSETS = np.array(list(itertools.product((False, True), repeat=N)))


def random_subproblem(seed, n=N):
    rng = np.random.default_rng(seed)
    graph = random_graph(n, rng.uniform(0.2, 0.9), seed)
    a, b, c, d, e, f = rng.permutation(n)[:6].tolist()
    restrictions = Restrictions(((a, b), (b, c), (d, e))[: seed % 4], ((a, d), (c, f))[: seed % 3])
    vertex = graph.degrees / 2 - rng.uniform(-1, 3) + rng.normal(size=n)
    duals = Duals(vertex, pair=rng.normal() / 2 * (seed % 2), cluster=rng.normal())
    return Subproblem(Instance(graph, int(rng.integers(2, 7))), restrictions, duals)


def new_context(problem, limit=np.inf):
    return Context(PROBLEMS["cluster-editing"], problem.instance.graph, Clock(limit))


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("part", Duals._fields)
def test_a_price_that_is_not_finite_proves_nothing(part, bad):
    problem = random_subproblem(0)
    prices = bad if part == "pair" else np.append(np.zeros(N - (part == "vertex")), bad)
    with pytest.raises(FloatingPointError, match="not finite"):
        replace(problem, duals=problem.duals._replace(**{part: prices}))


def test_reduced_costs_follow_their_definition():
    problem = random_subproblem(7)
    edges, (vertex, pair, cluster) = problem.instance.graph.matrix(), problem.duals
    costs = problem.reduced_costs(SUBSETS)
    assert 0 < np.isfinite(costs).sum() < len(SUBSETS) / 4
    for inside, cost in zip(SUBSETS[np.isfinite(costs)], costs[np.isfinite(costs)], strict=True):
        pairs = inside.sum() * (inside.sum() - 1) / 2
        edits = pairs - edges[inside][:, inside].sum() / 2 + edges[inside][:, ~inside].sum() / 2
        assert cost == pytest.approx(edits - vertex[inside].sum() - pair * pairs - cluster)


@pytest.mark.parametrize(("name", "problems"), [("fnl", 300), ("fl1", 24), ("fl2", 12)])
def test_exact_pricing_finds_the_cheapest_cluster_and_proves_that_none_is_cheaper(name, problems):
    for problem in map(random_subproblem, range(problems)):
        cheapest, context = problem.reduced_costs(SUBSETS).min(), new_context(problem)
        clusters, lowest, _ = EXACT_PRICING[name](problem, cheapest + 1e-4, context)
        assert len(clusters)
        assert (problem.reduced_costs(clusters) < cheapest + 1e-4).all()
        assert lowest - problem.error <= cheapest
        clusters, lowest, _ = EXACT_PRICING[name](problem, cheapest - 1e-4, context)
        assert (len(clusters), lowest) == (0, cheapest - 1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("steps", "semidefinite_steps"), [(0, 0), (5, 0), (10, 0), (10, 15)])
def test_quadratic_pricing_takes_a_price_for_each_size(steps, semidefinite_steps, monkeypatch):
    """With steps, the multipliers bound the missing edges. Sizes priced at −∞ are ruled out."""
    monkeypatch.setattr(
        "boundbook.solvers.cluster_editing.pricing.quadratic._QUICK_SEARCH_NODES", 0
    )
    price = partial(price_quadratic, steps=steps, semidefinite_steps=semidefinite_steps)
    n, feasible = 13, 0
    subsets = np.array(list(itertools.product((False, True), repeat=n)))
    for seed in range(60):
        problem, rng = random_subproblem(seed, n), np.random.default_rng(seed)
        by_size = rng.normal(size=n + 1) + rng.uniform(0, 0.4) * np.arange(n + 1) ** 2
        by_size[rng.random(n + 1) < 0.4] = -np.inf
        problem = replace(problem, duals=problem.duals._replace(cluster=by_size))
        cheapest, context = problem.reduced_costs(subsets).min(), new_context(problem)
        feasible += cheapest < np.inf
        above = price(problem, min(cheapest, 999) + 1e-4, context)
        assert problem.reduced_costs(above.clusters).min(initial=np.inf) == pytest.approx(cheapest)
        below = price(problem, min(cheapest, 999) - 1e-4, context)
        assert (len(below.clusters), below.lowest) == (0, min(cheapest, 999) - 1e-4)
    assert feasible > 50


@pytest.mark.slow
@pytest.mark.parametrize(("steps", "at_least"), [(0, 0), (3, 0), (60, 0.8)])
def test_the_semidefinite_bound_decides_no_vertex_wrongly(steps, at_least):
    """For every size, with the floor just above the cheapest cluster or the third cheapest."""
    shares = []
    for seed, problem in enumerate(map(random_subproblem, range(12))):
        missing = ((SUBSETS @ (problem.instance.signs < 0).astype(int)) * SUBSETS).sum(axis=1)
        costs, stop = SUBSETS @ problem.by_vertex + missing, new_context(problem).stop
        for size in range(1, N + 1):
            allowed = problem.restrictions.allows(SUBSETS) & (SUBSETS.sum(axis=1) == size)
            floor = max(np.sort(costs[allowed])[: 1 + seed % 3], default=0) + 1e-9
            inside, outside = decide_vertices(problem, size, floor, steps, stop)
            below = SUBSETS[allowed & (costs < floor)]
            assert below[:, inside].all()
            assert not below[:, outside].any()
            shares += [(inside | outside).mean()] * (len(below) == 1)
    assert np.mean(shares) >= at_least


def test_no_cluster_of_well_attached_vertices_has_an_incompatible_pair():
    """Each cluster is tried with the highest demands that it meets."""
    barred = 0
    for seed in range(4):
        signs = Instance(random_graph(N, 0.3 + seed / 8, seed), None).signs
        for cluster in SUBSETS[seed::11]:
            pairs = incompatible_pairs(signs, (signs @ cluster.astype(int)).astype(float))
            assert not pairs[np.ix_(cluster, cluster)].any()
            barred += pairs.any()
    assert barred > 50


def test_the_multipliers_shorten_a_proof_and_do_not_change_it():
    """Too large for brute force, so the search without them is the judge."""
    graph = random_graph(36, 0.6)
    by_size = np.where(np.arange(37) == 14, 0.0, -np.inf)
    problem = Subproblem(Instance(graph, 2), Restrictions(), Duals(graph.degrees / 2, 0.0, by_size))
    context, floor = new_context(problem), 999.0
    while len(clusters := price_quadratic(problem, floor, context).clusters):
        floor = problem.reduced_costs(clusters).min()
    assert len(price_quadratic(problem, floor + 0.5, context, steps=10).clusters) == 1
    assert price_quadratic(problem, floor, context, 3_000, steps=10).lowest == floor
    assert price_quadratic(problem, floor, context, 3_000).lowest == -np.inf


@pytest.mark.parametrize("name", EXACT_PRICING)
def test_pricing_that_is_stopped_claims_no_proof(name):
    problem = random_subproblem(1)
    cheapest, context = problem.reduced_costs(SUBSETS).min(), new_context(problem, limit=0)
    assert context.expired
    assert EXACT_PRICING[name](problem, cheapest + 1, context).lowest <= cheapest


def test_quadratic_pricing_that_gives_up_claims_no_proof():
    problem = random_subproblem(1)
    floor = problem.reduced_costs(SUBSETS).min() + 1e-4
    clusters, lowest, _ = price_quadratic(problem, floor, new_context(problem), max_nodes=1)
    assert (len(clusters), lowest) == (0, -np.inf)


@pytest.mark.parametrize("steps", [0, 10])
def test_quadratic_pricing_reaches_past_one_word(steps):
    """Dear vertices pad a small problem, whose own then lie in three words."""
    for small in map(random_subproblem, range(0, 120, 12)):
        place = np.arange(N) * 15
        graph = Graph.from_edges(140, place[small.instance.graph.edges])
        vertex = np.full(graph.n, -99.0)
        vertex[place] = small.duals.vertex
        instance = Instance(graph, small.instance.p + graph.n - N)
        problem = Subproblem(instance, Restrictions(), small.duals._replace(vertex=vertex))
        floor = small.reduced_costs(SUBSETS).min() + 1e-4
        clusters = price_quadratic(problem, floor, new_context(problem), steps=steps).clusters
        assert small.reduced_costs(clusters[:, place]).min() < floor


@pytest.mark.parametrize("seed", range(0, 96, 12))
def test_the_heuristics_end_in_local_optima(seed):
    """No removal, addition or swap of a vertex improves any of their clusters."""
    problem = random_subproblem(seed)
    heuristics = PricingHeuristics(problem.instance, problem.restrictions)
    clusters = heuristics.clusters(problem, SUBSETS[100::200], new_context(problem).stop)
    costs = problem.reduced_costs(SUBSETS)
    for cluster, cost in zip(clusters, problem.reduced_costs(clusters), strict=True):
        near = ((SUBSETS & ~cluster).sum(axis=1) <= 1) & ((~SUBSETS & cluster).sum(axis=1) <= 1)
        assert cost <= costs[near].min() + 1e-6


def test_the_heuristics_obey_the_branches():
    for problem in map(random_subproblem, range(24)):
        heuristics = PricingHeuristics(problem.instance, problem.restrictions)
        clusters = heuristics.clusters(problem, SUBSETS[:0], new_context(problem).stop)
        assert np.isfinite(problem.reduced_costs(clusters)).all()
