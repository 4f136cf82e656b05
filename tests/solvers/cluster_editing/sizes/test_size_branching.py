"""The bounds and branches of size branching, against the partitions that its nodes allow."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.clusters import ClusterPool
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions
from boundbook.solvers.cluster_editing.sizes import column_generation
from boundbook.solvers.cluster_editing.sizes.all_sizes import price_all_sizes
from boundbook.solvers.cluster_editing.sizes.column_generation import SizeBranching
from boundbook.solvers.cluster_editing.sizes.profiles import SizeLimit
from boundbook.solvers.cluster_editing.sizes.sweeps import SweepResult, Sweeps
from boundbook.solvers.cluster_editing.tree_search.exact import TreeSettings
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.interior import Point
from boundbook.solvers.lp.tree import Node
from boundbook.solvers.problems import PROBLEMS
from tests.support.brute_force import partitions
from tests.support.graphs import random_graph, solve

N = 8
EVERY_P = [None, *range(1, N + 1)]
SOLUTIONS = np.array(partitions(N))
TOGETHER = SOLUTIONS[:, :, None] == SOLUTIONS[:, None, :]
SIZES = (SOLUTIONS[:, :, None] == np.arange(N)).sum(axis=1)
BRANCHES = [
    ((), Restrictions()),
    ((SizeLimit(3, 0, 0),), Restrictions(apart=((0, 1),))),
    ((SizeLimit(4, 1, N),), Restrictions(together=((2, 3),))),
    ((SizeLimit(2, 2, N), SizeLimit(3, 0, 1)), Restrictions(((0, 5), (2, 6)), ((5, 6), (1, 3)))),
    # There may be a profile, but no partition has it.
    ((SizeLimit(3, 0, 0),), Restrictions(together=((0, 1), (1, 2)))),
]


def allowed(p, branch):
    fits = np.full(len(SOLUTIONS), True) if p is None else (SIZES > 0).sum(axis=1) == p
    for size, fewest, most in branch.limits:
        count = (size <= SIZES).sum(axis=1)
        fits &= (fewest <= count) & (count <= most)
    for u, v in branch.restrictions.together:
        fits &= TOGETHER[:, u, v]
    for u, v in branch.restrictions.apart:
        fits &= ~TOGETHER[:, u, v]
    return fits


def check_nodes(graph, p):
    """Return the number of nodes that were split."""
    costs = (np.triu(graph.matrix() != TOGETHER, 1)).sum(axis=(1, 2))
    instance, splits = Instance(graph, p), 0
    context = Context(PROBLEMS["cluster-editing"], graph, Clock())
    context.offer(instance.plain_solution())
    search = SizeBranching(instance, ClusterPool(N), TreeSettings(), context)
    for limits, restrictions in BRANCHES:
        node = Node(replace(search.tree.root.state, limits=limits, restrictions=restrictions))
        fits = allowed(p, node.state)
        optimum = costs[fits].min() if fits.any() else np.inf
        # So that no incumbent hides a wrong bound, and an empty node must close.
        search.cutoff = (lambda: np.inf) if fits.any() else (lambda: N * N)
        for bound in search.tighten(node):
            node.bound = max(node.bound, bound)
        assert min(optimum - 3, N * N) < node.bound <= optimum
        if fits.any() and (children := search.branch(node)):
            assert (sum(allowed(p, child).astype(int) for child in children) == fits).all()
            splits += 1
    return splits


@pytest.mark.parametrize("density", [0.35, 0.7])
def test_no_bound_passes_a_nodes_optimum_and_the_children_share_its_partitions(density):
    assert sum(check_nodes(random_graph(N, density, p or 0), p) for p in EVERY_P) > 5


def test_pricing_all_sizes_finds_a_cluster_below_the_floor_or_proves_that_there_is_none():
    n = 11
    subsets = np.array(list(itertools.product((False, True), repeat=n)))[1:]
    for seed in range(40):
        rng, graph = np.random.default_rng(seed), random_graph(n, 0.2 + seed % 4 / 5, seed)
        signs, prices = Instance(graph, None).signs, rng.integers(-4, 20, n) / 8
        context = Context(PROBLEMS["cluster-editing"], graph, Clock())

        def costs(clusters, prices=prices, signs=signs):
            return clusters @ prices - ((clusters @ signs.astype(int)) * clusters).sum(axis=1) / 2

        cheapest = costs(subsets).min()
        above = price_all_sizes(signs, prices, cheapest + 1 / 64, 10**9, context)
        assert (above.lowest, costs(above.clusters).min()) == (-np.inf, cheapest)
        below = price_all_sizes(signs, prices, cheapest, 10**9, context)
        assert (below.lowest, len(below.clusters)) == (0, 0)
        if cheapest < prices.min():
            assert price_all_sizes(signs, prices, cheapest + 1 / 64, 0, context).lowest == -np.inf


def test_floors_on_a_line_give_no_bound_above_the_optimum(monkeypatch):
    """Pricing size by size is made to give up at its first attempt."""
    proofs, price_quadratic = [], column_generation.price_quadratic

    def give_up_at_first(problem, floor, context, max_nodes, *steps):
        is_first = max_nodes == column_generation.FIRST_NODES
        return price_quadratic(problem, floor, context, 0 if is_first else max_nodes, *steps)

    def note_proof(*arguments):
        priced = price_all_sizes(*arguments)
        proofs.append(priced.lowest == 0)
        return priced

    monkeypatch.setattr(column_generation, "price_quadratic", give_up_at_first)
    monkeypatch.setattr(column_generation, "price_all_sizes", note_proof)
    monkeypatch.setitem(globals(), "BRANCHES", BRANCHES[:1])
    for p in range(2, N):
        check_nodes(random_graph(N, 0.45, p), p)
    assert sum(proofs) >= 3


@pytest.mark.slow
def test_no_bound_rests_on_the_heuristic(monkeypatch):
    nothing = SweepResult(np.zeros((0, N), bool), np.zeros(0), np.full(N + 1, np.inf))
    monkeypatch.setattr(Sweeps, "sweep", lambda *_: nothing)
    monkeypatch.setattr("boundbook.solvers.cluster_editing.sizes.column_generation.FIRST_NODES", 1)
    assert sum(check_nodes(random_graph(N, 0.5, p or 0), p) for p in EVERY_P) > 5


def test_a_tree_that_splits_only_on_pairs_ends_at_the_optimum(monkeypatch):
    monkeypatch.setattr(
        "boundbook.solvers.cluster_editing.sizes.column_generation.MIN_FRACTIONALITY", np.inf
    )
    splits = 0
    for graph in (random_graph(N, 0.5), random_graph(N, 0.8), cliques(4, 4)):
        costs = (np.triu(graph.matrix() != TOGETHER, 1)).sum(axis=(1, 2))
        for p in range(2, N):
            run = solve("cluster-editing", "branch-and-price", graph, {"p": p}, branching="sizes")
            assert run.value == run.proved_bound == costs[(SIZES > 0).sum(axis=1) == p].min()
            splits += run.counters["nodes"] > 1
    assert splits


def test_a_master_that_cannot_be_solved_ends_its_node_without_a_proof(monkeypatch):
    def stuck(columns, costs, sides, weights, duals, gap):
        return Point(np.ones(len(costs)), np.ones(len(sides)) * 5, costs), 0

    monkeypatch.setattr("boundbook.solvers.cluster_editing.sizes.master.solve_approximately", stuck)
    graph = cliques(4, 4)
    context = Context(PROBLEMS["cluster-editing"], graph, Clock(30))
    context.offer(Instance(graph, 3).plain_solution())
    search = SizeBranching(Instance(graph, 3), ClusterPool(N), TreeSettings(), context)
    assert max(search.tighten(search.tree.root)) <= 3
    assert not context.expired


def cliques(*sizes):
    label = np.repeat(range(len(sizes)), sizes)
    return Graph.from_matrix(label[:, None] == label)


@pytest.mark.slow
def test_sizes_close_a_gap_that_pairs_take_many_nodes_for():
    """The LP takes part of the clique of 9, though no solution gains as much from it."""
    by_sizes, by_pairs = (
        solve("cluster-editing", "branch-and-price", cliques(9, 8), {"p": 6}, branching=branching)
        for branching in ("sizes", "pairs")
    )
    assert by_sizes.value == by_sizes.proved_bound == by_pairs.proved_bound == 7 + 6 + 5 + 4
    assert by_sizes.counters["size_branches"] >= 1
    assert by_sizes.counters["nodes"] < by_pairs.counters["nodes"] / 3


def test_a_setting_of_the_other_branching_is_refused():
    with pytest.raises(ValidationError, match="pricing applies only with branching=pairs"):
        solve("cluster-editing", "branch-and-price", cliques(3), branching="sizes", pricing="fl1")
