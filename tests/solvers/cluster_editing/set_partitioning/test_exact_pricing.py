"""Pricing and the exact cover, against all subsets and all partitions."""

import itertools

import numpy as np
import pytest

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.subproblem import Decisions, Subproblem
from boundbook.solvers.cluster_editing.set_partitioning import exact_cover, listing, low_rank
from boundbook.solvers.cluster_editing.set_partitioning.polynomial import (
    NOWHERE,
    new_polynomial,
    restrict,
)
from boundbook.solvers.cluster_editing.set_partitioning.prices import APART, Duals, Scale
from boundbook.solvers.cluster_editing.set_partitioning.pricing_bound import (
    Multipliers,
    is_negative,
    new_workspace,
)
from boundbook.solvers.cluster_editing.set_partitioning.subset_rows import (
    holds_two,
    violated_triples,
)
from boundbook.solvers.cluster_editing.set_partitioning.tabu import search_from
from boundbook.solvers.edge_weights import FORCED
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.random import new_state
from tests.support.brute_force import partitions
from tests.support.graphs import EDGE_WEIGHT_KINDS, random_weighted_graph

RUNNING = np.zeros(1, np.int64)
CASES = list(itertools.product(EDGE_WEIGHT_KINDS, range(4)))


def subsets(n):
    return (np.arange(1, 2**n)[:, None] >> np.arange(n)) & 1 > 0


def profits(prices, clusters):
    members = clusters.astype(np.int64)
    inside = ((members @ prices.weights) * members).sum(axis=1) // 2
    paid = members @ prices.groups + holds_two(clusters, prices.triples) @ prices.penalties
    return inside - paid - prices.cluster


def random_node(n, kind, seed):
    """An instance without forced pairs, its scale, and random prices. Odd seeds have a p."""
    pairs, values = random_weighted_graph(n, kind, seed).edge_weights
    graph = Graph.from_weighted_pairs(n, pairs, np.where(values == FORCED, 9, values))
    instance, rng = Instance(graph, 3 if seed % 2 else None, True), np.random.default_rng(seed)
    scale = Scale(Subproblem(instance, Decisions(np.arange(n)), 1))
    triples = np.array([np.sort(rng.choice(n, 3, replace=False)) for _ in range(n * (seed > 0))])
    unit = float(instance.weights.max())
    duals = Duals(
        rng.random(n) * unit / 2, rng.random(len(triples)) * unit / 3, rng.normal() * unit
    )
    return instance, scale, scale.prices(duals, triples.reshape(-1, 3).astype(np.int64))


def without_profit(prices):
    """Raise all prices until the best cluster just breaks even."""
    clusters = subsets(len(prices.groups))
    raised = (-(-profits(prices, clusters) // clusters.sum(axis=1))).max()
    return prices._replace(groups=prices.groups + raised)


def listed(prices, floor, capacity=10**5):
    unit = float(prices.weights.max()) / 2
    search = listing.new_listing(prices, floor, unit, capacity, np.random.default_rng(0))
    while (ending := listing.advance(search, 50_000, RUNNING)) == listing.PAUSED:
        pass
    return search, ending


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_lists_just_the_clusters_that_reach_the_floor(kind, seed):
    prices = without_profit(random_node(14, kind, seed)[2])
    clusters = subsets(14)[subsets(14).sum(axis=1) > 1]
    every = profits(prices, clusters)
    # The floor is some cluster's very profit, so a bound that is off by one part would show.
    for floor in np.sort(every)[[-1, -5, -60]].tolist():
        search, ending = listed(prices, floor)
        count = search.state[listing.LISTED]
        found = exact_cover.unpack(search.clusters[:count], 14)
        assert ending == listing.COMPLETE
        assert sorted(map(bytes, found)) == sorted(map(bytes, clusters[every >= floor]))
        assert (search.profits[:count] == profits(prices, found)).all()
    assert listed(prices, floor, capacity=10)[1] == listing.FULL


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_finds_a_profit_of_one_part_in_billions(kind, seed):
    prices = random_node(14, kind, seed)[2]
    prices = prices._replace(groups=prices.groups.clip(0) // 4)
    best = int(profits(prices, subsets(14)).max())
    assert listed(prices._replace(cluster=prices.cluster + best), 1)[1] == listing.COMPLETE
    prices = prices._replace(cluster=prices.cluster + best - 1)
    assert (prices.groups + prices.cluster >= 0).all()
    search, ending = listed(prices, 1)
    assert ending == listing.PROFITABLE
    assert profits(prices, search.inside[None]) == [1]


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_no_multipliers_prove_what_is_false(kind, seed):
    """Neither converged nor random ones. The converged ones do prove what is true by a margin."""
    n, rng = 17, np.random.default_rng(seed)
    prices = random_node(n, kind, seed)[2]
    unit, best = (
        float(prices.weights.max()) / 2,
        max(profits(prices, subsets(n)).max(), -prices.cluster),
    )
    polynomial, space = new_polynomial(prices, unit), new_workspace(n)
    iterates = low_rank.new_iterates(n, len(prices.triples), rng)
    everyone = np.arange(n)
    polynomial.constant[0] = (-prices.cluster - best) / unit
    restrict(polynomial, prices, everyone, everyone, everyone == NOWHERE, -prices.groups)
    low_rank.inherit(iterates, 0, 0, everyone, 0)
    for done in range(400):
        low_rank.step(iterates, polynomial, 0, float(done > 300))
        assert not is_negative(polynomial, iterates.sums, 1 / max(1, done - 299), space)
    for _ in range(50):
        wild = (
            part * rng.normal(1, rng.random(), part.shape).astype(part.dtype)
            for part in iterates.sums
        )
        assert not is_negative(polynomial, Multipliers(*wild), 1 / 100, space)
    polynomial.constant[0] -= 1.5
    assert is_negative(polynomial, iterates.sums, 1 / 100, space)


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_tabu_search_finds_the_best_cluster_and_knows_its_profits(kind, seed):
    prices, clusters = random_node(12, kind, seed)[2], np.eye(12, dtype=bool)
    found = search_from(prices, clusters, 60, new_state(np.random.default_rng(0)), RUNNING)
    assert (found == profits(prices, clusters)).all()
    assert found.max() == profits(prices, subsets(12)).max()


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_the_cover_meets_every_partition_that_is_cheaper_than_the_value(kind, seed):
    instance, scale, prices = random_node(7, kind, seed)
    prices, clusters = without_profit(prices), subsets(7)
    clusters = clusters[profits(prices, clusters) > APART // 2]
    solutions = [parts for parts in partitions(7) if instance.p in (None, max(parts) + 1)]
    costs = {parts: instance.cost(np.array(parts)) for parts in solutions}
    value = sorted(cost for cost in costs.values() if cost < np.inf)[5] + 1
    cover = exact_cover.new_cover(prices, exact_cover.pack(clusters), -profits(prices, clusters))
    met = set()
    while (
        exact_cover.advance(cover, scale.room(prices, value), 10**9, RUNNING) == exact_cover.FOUND
    ):
        chosen = exact_cover.found_clusters(cover)
        assert (chosen.sum(axis=0) == 1).all()
        met.add(tuple(chosen[np.argsort(chosen.argmax(axis=1))].argmax(axis=0).tolist()))
    cheaper = {parts for parts, cost in costs.items() if cost < value}
    assert cheaper <= met
    # Rounded weights let in a few more.
    assert kind in ("huge", "mixed") or cheaper == met & set(solutions)


def test_three_pairs_at_one_half_violate_their_triple():
    clusters = np.array([[1, 1, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0], [0, 0, 0, 1]], bool)
    assert violated_triples(clusters, np.full(4, 0.5)).tolist() == [[0, 1, 2]]
    assert not len(violated_triples(clusters[[1, 3]], np.ones(2)))
