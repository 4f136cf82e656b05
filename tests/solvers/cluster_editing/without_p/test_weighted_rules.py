"""Each reduction and bound against all partitions, on graphs and on weighted instances."""

import functools
import weakref
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.tree_search import warm_start_cache
from boundbook.solvers.cluster_editing.without_p import warm_starts
from boundbook.solvers.cluster_editing.without_p.induced_costs import penalties
from boundbook.solvers.cluster_editing.without_p.linear_time import pack_stars, relocate
from boundbook.solvers.cluster_editing.without_p.reductions import (
    critical_cliques,
    distant_pairs,
    reduce,
)
from boundbook.solvers.cluster_editing.without_p.relaxation import Relaxed
from boundbook.solvers.cluster_editing.without_p.weighted import GRID, WeightedInstance
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING
from tests.support.brute_force import partitions
from tests.support.graphs import random_graph

RUNNING = np.zeros(1, np.int64)
GRAPHS = [random_graph(2 + seed % 7, (0.25, 0.5, 0.8)[seed % 3], seed) for seed in range(126)]
SEEDS = range(40)


@functools.cache
def together(n):
    """For each partition of n vertices, the matrix of the pairs that it joins."""
    parts = np.array(partitions(n))
    return (parts[:, :, None] == parts[:, None, :]) & ~np.eye(n, dtype=bool)


def all_costs(instance):
    return instance.offset + np.where(together(instance.n), instance.costs, 0).sum((1, 2)) / 2


def random_instance(seed, n=7):
    rng = np.random.default_rng(seed)
    costs = np.tril(rng.integers(-6, 6, (n, n)), -1).astype(float)
    costs[np.tril(rng.random((n, n)) < 0.15, -1)] = np.inf
    return WeightedInstance(costs + costs.T, 100, np.arange(n))


def rounds(relaxed, count, seed=0):
    context = Context(CLUSTER_EDITING, GRAPHS[0], Clock(), seed)
    for _ in range(count):
        relaxed = relaxed.improved(relaxed.dual(RUNNING)[1], context)
    return relaxed


def assert_bounds_hold(relaxed, stop=RUNNING):
    """Every partition costs at least the bound plus the penalty for any one of its choices."""
    costs, joined = all_costs(relaxed.instance), together(relaxed.instance.n)
    bound, reduced_costs = relaxed.dual(stop)
    joining, parting = penalties(reduced_costs, stop)
    assert (costs >= bound + np.where(joined, joining, parting).max((1, 2))).all()


def test_a_graph_keeps_its_costs():
    for graph in GRAPHS[:14]:
        edits = [CLUSTER_EDITING.objective(graph, np.array(p)) for p in partitions(graph.n)]
        assert all_costs(WeightedInstance.of(graph)).tolist() == edits


def test_reductions_keep_each_optimum_with_the_most_clusters():
    merged = forbidden = 0
    for graph in GRAPHS:
        costs, counts = all_costs(WeightedInstance.of(graph)), np.max(partitions(graph.n), axis=1)
        optimal = costs == costs.min()
        finest = together(graph.n)[optimal & (counts == counts[optimal].max())]
        clique = critical_cliques(graph)
        twins = (clique[:, None] == clique) & ~np.eye(graph.n, dtype=bool)
        assert together(graph.n)[optimal][:, twins].all()
        assert not finest[:, distant_pairs(graph)].any()
        assert all_costs(reduce(graph)).min() == costs.min()
        merged, forbidden = merged + twins.any(), forbidden + distant_pairs(graph).any()
    assert min(merged, forbidden) > 30


@pytest.mark.parametrize("seed", SEEDS)
def test_merging_keeps_the_cost_of_every_partition(seed):
    instance = random_instance(seed)
    merged = instance.merge(np.random.default_rng(seed).permutation([0, 1, 2, 3, 4, 0, seed % 5]))
    cost_of = dict(zip(map(bytes, together(7)), all_costs(instance), strict=True))
    for parts, cost in zip(partitions(5), all_costs(merged), strict=True):
        lifted = np.array(parts)[merged.vertex_of]
        assert cost_of[bytes((lifted[:, None] == lifted) & ~np.eye(7, dtype=bool))] == cost


@pytest.mark.parametrize("seed", SEEDS)
def test_any_cuts_and_multipliers_give_valid_bounds(seed):
    rng = np.random.default_rng(seed)
    cuts = sparse.csr_array(rng.integers(-2, 3, (3, 7)).astype(float))
    assert_bounds_hold(Relaxed(random_instance(seed), np.zeros((7, 7)), cuts, rng.random(3) / 4))


@pytest.mark.parametrize("seed", SEEDS)
def test_bounds_hold_in_every_round_and_after_branching(seed):
    relaxed = Relaxed.of(random_instance(seed, 8))
    for _ in range(3):
        relaxed = rounds(relaxed, 2, seed)
        assert_bounds_hold(relaxed)
    pair = np.zeros((8, 8), bool)
    pair[seed % 7, 7] = pair[7, seed % 7] = True
    children = relaxed.join(pair), relaxed.forbid(pair)
    best = min(all_costs(child.instance).min() for child in children)
    assert best == all_costs(relaxed.instance).min()
    for child in children:
        assert_bounds_hold(child)
        assert_bounds_hold(rounds(child, 2, seed))


@pytest.mark.parametrize("scale", [1, 1e5])
def test_the_bound_has_no_rounding_error(scale):
    """It equals the same sum in rational numbers."""
    rng, instance = np.random.default_rng(0), WeightedInstance.of(random_graph(8, 0.5))
    rows, multipliers = rng.integers(-2, 3, (30, 8)), scale * rng.random(30)
    cuts = [
        (a, round(y / GRID) * Fraction(GRID))
        for a, y in zip(rows.tolist(), multipliers.tolist(), strict=True)
    ]
    exact = instance.offset - sum(y * (k * (k - 1) // 2) for a, y in cuts for k in a)
    for u, v in zip(*np.triu_indices(8, 1), strict=True):
        exact += min(0, int(instance.costs[u, v]) - sum(y * a[u] * a[v] for a, y in cuts))
    relaxed = Relaxed(instance, np.zeros((8, 8)), sparse.csr_array(1.0 * rows), multipliers)
    assert Fraction(relaxed.dual(RUNNING)[0]) == exact


@pytest.mark.parametrize("multiplier", [1e17, np.inf, np.nan])
def test_multipliers_too_large_for_exact_sums_are_ignored(multiplier):
    plain = Relaxed.of(random_instance(0))
    cuts = sparse.csr_array([[-1.0, 1, 1, 0, 0, 0, 0]])
    wild = replace(plain, cuts=cuts, multipliers=np.array([multiplier]))
    assert wild.dual(RUNNING)[0] == plain.dual(RUNNING)[0]
    assert (wild.dual(RUNNING)[1] == plain.instance.costs).all()


def test_bounds_and_penalties_hold_past_the_deadline():
    for seed in SEEDS:
        assert_bounds_hold(rounds(Relaxed.of(random_instance(seed)), 3), np.ones(1, np.int64))


def test_forcing_keeps_every_partition_within_the_cutoff():
    """All forced choices are made at once, so they must agree with each other too."""
    forbidden = merged = 0
    for seed in SEEDS:
        relaxed = rounds(Relaxed.of(random_instance(seed)), 4, seed)
        costs, (bound, reduced_costs) = all_costs(relaxed.instance), relaxed.dual(RUNNING)
        cutoff = costs.min() + seed % 3
        joining, parting = (each > cutoff - bound for each in penalties(reduced_costs, RUNNING))
        left = all_costs(relaxed.forbid(joining).join(parting).instance)
        assert sorted(left[left <= cutoff]) == sorted(costs[costs <= cutoff])
        forbidden += (joining & relaxed.instance.undecided()).any()
        merged += parting.any()
    assert min(forbidden, merged) > 20


def test_a_forgotten_node_is_rebuilt_from_its_decisions(monkeypatch):
    monkeypatch.setattr(warm_start_cache, "MAX_BYTES", 0)
    for seed in SEEDS:
        graph = random_graph(12, 0.4, seed)
        relaxed, rng = Relaxed.of(reduce(graph)), np.random.default_rng(seed)
        for decide in (Relaxed.forbid, Relaxed.join, Relaxed.forbid, Relaxed.join):
            u, v = rng.choice(np.argwhere(relaxed.instance.undecided()))
            pair = np.zeros(relaxed.point.shape, bool)
            pair[u, v] = pair[v, u] = True
            relaxed = decide(relaxed, pair)
        starts = warm_starts.WarmStarts(WeightedInstance.of(graph))
        rebuilt = starts.take(starts.keep(relaxed)).instance
        assert rebuilt is not relaxed.instance
        assert rebuilt.offset == relaxed.instance.offset
        assert np.array_equal(rebuilt.costs, relaxed.instance.costs)


def test_only_the_newest_warm_starts_stay_in_memory(monkeypatch):
    monkeypatch.setattr(warm_start_cache, "MAX_BYTES", 500_000)
    graph, points = random_graph(100, 0.1), []
    starts = warm_starts.WarmStarts(WeightedInstance.of(graph))
    for _ in range(10):
        relaxed = Relaxed.of(WeightedInstance.of(graph))
        points.append(weakref.ref(relaxed.point))
        newest = starts.keep(relaxed)
    assert [point() is not None for point in points] == [False] * 7 + [True] * 3
    assert starts.take(newest) is relaxed


def test_the_lp_closes_a_star_where_triangles_give_half():
    star = Graph.from_edges(10, [(0, leaf) for leaf in range(1, 10)])
    assert rounds(Relaxed.of(WeightedInstance.of(star)), 30).dual(RUNNING)[0] == pytest.approx(
        8, abs=0.05
    )


def test_star_packings_are_bounds():
    bounds = np.array([pack_stars(graph, RUNNING).sum() for graph in GRAPHS])
    optima = np.array([all_costs(WeightedInstance.of(graph)).min() for graph in GRAPHS])
    assert (bounds <= optima).all()
    assert bounds.sum() > 0.75 * optima.sum()


def test_relocating_never_costs_more():
    rng = np.random.default_rng(0)
    for seed in SEEDS:
        graph, clusters = random_graph(30, 0.3, seed), rng.integers(seed % 30 + 1, size=30)
        costs = [CLUSTER_EDITING.objective(graph, clusters)]
        for _ in range(5):
            relocate(graph.adjacency, clusters, 1, new_state(rng), RUNNING)
            costs.append(CLUSTER_EDITING.objective(graph, clusters))
        assert costs == sorted(costs, reverse=True)
        assert costs[-1] < costs[0]
