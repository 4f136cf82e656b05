"""Each exact search by itself, with no heuristic to hide a lost optimum."""

import itertools
from functools import cache

import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.annealing.search import Annealing
from boundbook.solvers.cluster_editing.sdp.search import SemidefiniteSearch
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.set_partitioning import column_generation, search
from boundbook.solvers.cluster_editing.set_partitioning.search import BranchAndPrice
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.cluster_editing.without_p import stars
from boundbook.solvers.context import Context
from boundbook.solvers.problems.weighted_cluster_editing import WEIGHTED_CLUSTER_EDITING
from boundbook.solvers.weighted_cluster_editing.infinite_weights import solve_merged
from tests.support.brute_force import weighted_editing_costs
from tests.support.graphs import EDGE_WEIGHT_KINDS, random_weighted_graph

KINDS = [
    pytest.param(kind, marks=[pytest.mark.slow] * (kind == "mixed")) for kind in EDGE_WEIGHT_KINDS
]
METHODS = {
    "stars": stars.StarSearch,
    "sdp": lambda instance, context: SemidefiniteSearch(instance, SdpSettings(), context, True),
    "listing": BranchAndPrice,
    "pricing": lambda instance, context: BranchAndPrice(instance, context, with_listing=False),
}


@pytest.fixture
def no_heuristics(monkeypatch):
    monkeypatch.setattr(Annealing, "run", lambda *_: None)
    monkeypatch.setattr(Annealing, "polish", lambda *_: None)
    monkeypatch.setattr(stars, "PERIOD", 2)


@cache
def case(kind, seed):
    graph = random_weighted_graph(7, kind, seed)
    costs = weighted_editing_costs(graph)
    return graph, costs | {None: min(costs.values(), default=None)}


def run(method, graph, p, bounds=None):
    """With `bounds`, the deadline falls once the tree has yielded so many."""
    clock = Clock()
    context, counted = Context(WEIGHTED_CLUSTER_EDITING, graph, clock), itertools.count(1)

    def follow(instance, inner):
        def until():
            if next(counted) == bounds:
                clock.expire()
            # The tree goes on past the deadline, and what it yields then must hold too.
            return inner.solved or (
                bounds is not None and inner.expired and next(counted) > 2 * bounds + 9
            )

        exact.follow(METHODS[method](instance, inner).tree.solve(), inner, until)

    solve_merged(graph, p, context, follow)
    return context


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", METHODS)
def test_finds_and_proves_the_optimum(method, kind, no_heuristics):
    # Where small weights decide beside huge ones, the trees go down to their leaves.
    for seed in range(2 if kind == "mixed" else 4):
        graph, costs = case(kind, seed)
        for p in [None] if method == "stars" else [None, seed + 2]:
            context = run(method, graph, p)
            assert context.solved
            assert context.value == costs.get(p)


@pytest.mark.parametrize("method", ["listing", "pricing"])
def test_no_bound_rests_on_heuristic_pricing(method, no_heuristics, monkeypatch):
    """With a tabu search that finds nothing, the LP's estimates are far too high."""
    nothing = lambda _prices, clusters, *_: np.full(len(clusters), -1)  # noqa: E731
    monkeypatch.setattr(column_generation, "search_from", nothing)
    for seed, kind in enumerate(("small", "zeros", "huge", "infinite")):
        graph, costs = case(kind, seed)
        context = run(method, graph, None)
        assert context.value == context.proved_bound == costs[None]


@pytest.mark.parametrize("setting", [("LISTED_PER_PAIR", 0), ("COVER_WORK", -(10**9))])
def test_a_listing_or_a_cover_that_is_given_up_closes_nothing(setting, no_heuristics, monkeypatch):
    monkeypatch.setattr(search, *setting)
    for seed in range(4):
        graph, costs = case("small", seed)
        context = run("listing", graph, None)
        assert context.value == context.proved_bound == costs[None]


@pytest.mark.parametrize("method", METHODS)
def test_a_deadline_at_any_step_leaves_true_bounds(method, no_heuristics, monkeypatch):
    monkeypatch.setattr(search, "SLICE", 3_000)
    graph, costs = case("small", 1)
    for bounds in range(1, 40, 2):
        context = run(method, graph, None, bounds)
        assert context.proved_bound <= costs[None] <= context.value


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2])
def test_the_methods_agree_beyond_the_reach_of_brute_force(seed, no_heuristics):
    graph = random_weighted_graph(24, "small", seed)
    contexts = [run(method, graph, None) for method in ("sdp", "listing", "pricing")]
    assert (
        len({each for context in contexts for each in (context.value, context.proved_bound)}) == 1
    )
