"""The whole method without p, against brute force and against an integer program."""

import gc
import itertools
import math
import weakref

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.sdp.search import SemidefiniteSearch
from boundbook.solvers.cluster_editing.tree_search import portfolio, turns, warm_start_cache
from boundbook.solvers.cluster_editing.without_p import component, solve, stars, totals
from boundbook.solvers.component_totals import ComponentTotals
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING
from tests.support.brute_force import editing_costs
from tests.support.graphs import from_networkx, random_graph


def run(graph, limit=math.inf, reports=None, seed=0):
    """Check every solution's value. With `reports`, stop after that many improvements."""
    history = []

    def listener(report, content):
        if report == "solution":
            assert CLUSTER_EDITING.objective(graph, content[0]) == content[1]
        if report in ("solution", "bound"):
            history.append((report, content[1] if report == "solution" else content))
            if len(history) == reports:
                clock.expire()

    with Clock(limit) as clock:
        context = Context(CLUSTER_EDITING, graph, clock, seed, listener=listener)
        solve.solve_without_p(graph, context)
    context.history = history
    return context


def integer_optimum(graph):
    """Grötschel and Wakabayashi's formulation, with all of its rows, in SciPy's solver."""
    column = {pair: i for i, pair in enumerate(itertools.combinations(range(graph.n), 2))}
    triples = itertools.combinations(range(graph.n), 3)
    sides = np.array([[column[pair] for pair in itertools.combinations(t, 2)] for t in triples])
    rows = sparse.csr_array(
        (
            np.tile([1, 1, -1, 1, -1, 1, -1, 1, 1], len(sides)),
            np.tile(sides, 3).ravel(),
            np.arange(0, 9 * len(sides) + 1, 3),
        )
    )
    costs = 1 - 2 * graph.matrix()[np.triu_indices(graph.n, 1)]
    result = milp(
        costs, constraints=LinearConstraint(rows, ub=1), integrality=1, bounds=Bounds(0, 1)
    )
    return graph.m + round(result.fun)


def union(graphs, seed=0):
    """Side by side, with the vertices shuffled."""
    starts = np.cumsum([0, *(graph.n for graph in graphs)])
    edges = np.concatenate([graph.edges + s for graph, s in zip(graphs, starts, strict=False)])
    return Graph.from_edges(starts[-1], np.random.default_rng(seed).permutation(starts[-1])[edges])


@pytest.fixture(scope="module")
def small():
    graphs = [random_graph(seed % 9, (0.3, 0.5, 0.6, 0.8)[seed % 4], seed) for seed in range(72)]
    return [(graph, min(editing_costs(graph).values())) for graph in graphs]


@pytest.fixture(scope="module")
def medium():
    graphs = [random_graph(13, (0.3, 0.45, 0.6)[seed % 3], seed) for seed in range(9)]
    return [(graph, integer_optimum(graph)) for graph in graphs]


@pytest.fixture
def hasty(monkeypatch):
    """No heuristics or pricing, early branching and short turns, so a lost optimum would show."""
    monkeypatch.setattr(totals, "FIRST_SWEEPS", 0)
    monkeypatch.setattr(stars, "ROUNDING_SWEEPS", 0)
    monkeypatch.setattr(stars.Annealing, "run", lambda *_: None)
    monkeypatch.setattr(portfolio, "UNWEIGHTED_SHARES", (0, 0))
    monkeypatch.setattr(portfolio, "EASILY_PRICED_GROUPS", 0)
    monkeypatch.setattr(turns, "TURN", 1e-9)
    monkeypatch.setattr(stars, "PERIOD", 2)
    monkeypatch.setattr(stars, "ROOT_PATIENCE", 1)
    monkeypatch.setattr(stars, "NODE_PATIENCE", 1)


def proved_counters(cases):
    """Assert that each optimum is found and proved, and return the counters of the runs."""
    contexts = [run(graph) for graph, _ in cases]
    assert [(c.value, c.proved_bound) for c in contexts] == [(cost, cost) for _, cost in cases]
    return [context.counters for context in contexts if context.counters]


@pytest.mark.slow
def test_proves_the_optimum(small, medium):
    assert all(counters["open_components"] == 0 for counters in proved_counters(small + medium))


@pytest.mark.parametrize("memory", [warm_start_cache.MAX_BYTES, 0])
def test_the_star_tree_alone_finds_and_proves_the_optimum(
    small, medium, hasty, monkeypatch, memory
):
    """Also if every open node must be rebuilt from its decisions."""
    monkeypatch.setattr(component, "MAX_SEMIDEFINITE_VERTICES", 0)
    monkeypatch.setattr(warm_start_cache, "MAX_BYTES", memory)
    counters = proved_counters(small + medium[:6])
    assert sum(each["star_nodes"] > 1 for each in counters) >= 5
    assert not any(each["sdp_nodes"] for each in counters)


@pytest.mark.slow
def test_branching_alone_reaches_every_partition(small, hasty, monkeypatch):
    """With no cuts, forcing or rounding, only nodes that have no choice left give solutions."""
    monkeypatch.setattr(component, "MAX_SEMIDEFINITE_VERTICES", 0)
    monkeypatch.setattr(stars, "PERIOD", 10**9)
    monkeypatch.setattr(stars.Relaxed, "improved", lambda relaxed, *_: relaxed)
    assert max(each["star_nodes"] for each in proved_counters(small)) > 50


@pytest.mark.parametrize("search", ["sdp_nodes", "price_nodes"])
def test_turns_with_the_other_searches_prove_the_optimum(small, medium, hasty, monkeypatch, search):
    """The LP's tree finds solutions only at its leaves here, which gives the others their turns."""
    monkeypatch.setattr(stars, "PERIOD", 10**9)
    monkeypatch.setattr(portfolio, "EASILY_PRICED_GROUPS", 100 * (search == "price_nodes"))
    assert sum(each[search] > 0 for each in proved_counters(small + medium)) >= 5


def test_a_semidefinite_tree_that_ends_unproved_leaves_the_rest_to_the_lp(
    medium, hasty, monkeypatch
):
    monkeypatch.setattr(stars, "PERIOD", 10**9)
    monkeypatch.setattr(SemidefiniteSearch, "tighten", lambda *_: iter([-math.inf]))
    assert sum(each["sdp_nodes"] == 1 for each in proved_counters(medium[:6])) >= 3


def test_bounds_enclose_the_optimum_wherever_it_stops(medium):
    graph, optimum = union([g for g, _ in medium[:3]]), sum(cost for _, cost in medium[:3])
    for reports in range(len(run(graph).history)):
        context = run(graph, math.inf if reports else 0, reports)
        assert context.proved_bound <= optimum <= context.value


def test_a_deadline_in_the_middle_of_a_turn_proves_nothing_false(medium, hasty, monkeypatch):
    """The time runs out just before the k-th bound of the LP is computed."""
    (graph, optimum), dual, unproved = medium[1], stars.Relaxed.dual, 0

    def late_dual(relaxed, stop):
        stop[0] |= next(countdown) == 0
        return dual(relaxed, stop)

    monkeypatch.setattr(stars.Relaxed, "dual", late_dual)
    for k in range(20):
        countdown = itertools.count(k, -1)
        context = run(graph)
        assert context.proved_bound <= optimum <= context.value
        assert context.counters["open_components"] == (not context.solved)
        unproved += not context.solved
    assert unproved >= 5


def test_a_search_is_freed_when_its_turn_ends(medium, hasty, monkeypatch):
    """Left to the cycle collector, the matrices of many components would pile up."""
    searches, alive = [], weakref.WeakSet()
    for kind in (stars.StarSearch, SemidefiniteSearch):

        def noting(search, node, tighten=kind.tighten):
            searches.append(type(search))
            alive.add(search)
            return tighten(search, node)

        monkeypatch.setattr(kind, "tighten", noting)
    gc.disable()
    try:
        run(union([graph for graph, _ in medium[:3]]))
        assert len(set(searches)) == 2
        assert not alive
    finally:
        gc.enable()


def test_components_add_up_over_several_turns(small, medium, monkeypatch):
    monkeypatch.setattr(solve, "FIRST_TURN", 1e-3)
    monkeypatch.setattr(turns, "TURN", 1e-9)
    allowed, prove = set(), solve.prove
    monkeypatch.setattr(solve, "prove", lambda *args: allowed.add(args[2]) or prove(*args))
    context = run(union([graph for graph, _ in small + medium]))
    assert context.value == context.proved_bound == sum(cost for _, cost in small + medium)
    assert len(allowed) > 2


def test_a_component_beyond_the_limit_does_not_keep_the_others_from_a_proof(medium, monkeypatch):
    monkeypatch.setattr(solve, "MAX_VERTICES", 13)
    monkeypatch.setattr(solve, "FIRST_TURN", 0.01)
    report = ComponentTotals.report

    def stop_once_one_is_left(totals):
        report(totals)
        totals._context.stop[0] |= totals.is_open.sum() == 1

    monkeypatch.setattr(ComponentTotals, "report", stop_once_one_is_left)
    context = run(union([random_graph(60, 0.4), *(graph for graph, _ in medium[:3])]), limit=60)
    assert (context.counters["components"], context.counters["open_components"]) == (4, 1)
    assert sum(cost for _, cost in medium[:3]) < context.proved_bound < context.value


def test_a_large_graph_of_small_components_needs_no_matrix(medium):
    """Its matrix would have 10^10 cells."""
    paths = np.arange(99_999).reshape(-1, 3)
    many = Graph.from_edges(paths.size, np.concatenate([paths[:, :2], paths[:, 1:]]))
    context = run(union([many, medium[0][0]]))
    assert context.value == context.proved_bound == len(paths) + medium[0][1]


def test_a_huge_component_gets_a_solution_and_a_bound():
    """A ring of cliques of five, each tied to the next by one edge, which is to be cut."""
    context = run(from_networkx(nx.ring_of_cliques(2_000, 5)))
    assert context.value == context.proved_bound == 2_000
    graph = from_networkx(nx.gnm_random_graph(6_000, 18_000, seed=1))
    context = run(graph, reports=8)
    assert context.expired
    assert 0.75 * context.value < context.proved_bound < context.value < graph.m


def test_a_seed_repeats_the_search():
    graph = random_graph(20, 0.4)
    assert run(graph, seed=3).history == run(graph, seed=3).history
