"""The search and the solver, without heuristics where they would hide a bound that is too high."""

import math
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp import search, solver
from boundbook.solvers.cluster_editing.sdp.search import COUNTERS, SemidefiniteSearch
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING
from tests.solvers.cluster_editing.sdp import oracle
from tests.support import brute_force
from tests.support.graphs import from_networkx, random_graph, solve

TWINS = oracle.with_twins(random_graph(4, 0.5, seed=1), (3, 2, 1, 1))
GRAPHS = [random_graph(7, 0.35, seed=3), random_graph(7, 0.6, seed=1), TWINS]
SETTINGS = [
    {},
    {"node_order": "depth-first", "twins": False},
    {"node_order": "breadth-first", "hypermetric": False},
]


@pytest.fixture
def no_heuristics(monkeypatch):
    """Good solutions then come only from the leaves of the tree."""
    monkeypatch.setattr(solver, "anneal", lambda *_: None)
    monkeypatch.setattr("boundbook.solvers.cluster_editing.grasp.descent._descend", lambda *_: None)
    monkeypatch.setattr(search, "round_to_clusters", lambda problem, *_: problem.group_of)


def run(graph, p, **settings):
    return solve("cluster-editing", "sdp", graph, {"p": p}, **settings)


def start(instance, exactly, **settings):
    context = Context(CLUSTER_EDITING, instance.graph, Clock())
    context.offer(instance.plain_solution())
    return SemidefiniteSearch(instance, SdpSettings(**settings), context, exactly), context


def optima(graph):
    costs = brute_force.editing_costs(graph)
    return (costs | {None: min(costs.values())}).items()


@pytest.mark.usefixtures("no_heuristics")
@pytest.mark.parametrize("settings", SETTINGS, ids=str)
def test_the_tree_alone_proves_the_optimum_for_every_p(settings):
    most_nodes = 0
    for graph in GRAPHS:
        for p, optimum in optima(graph):
            context = run(graph, p, **settings)
            assert (context.proved_bound, context.value) == (optimum, optimum)
            most_nodes = max(most_nodes, context.counters.get("nodes", 0))
    assert most_nodes > 5


def test_the_solver_proves_the_optimum_for_every_p():
    for graph in [random_graph(8, 0.4), oracle.with_twins(random_graph(2, 0), (4, 3))]:
        for p, optimum in optima(graph):
            context = run(graph, p)
            assert (context.proved_bound, context.value) == (optimum, optimum)


@pytest.mark.usefixtures("no_heuristics")
def test_root_only_gives_a_bound_and_does_not_branch():
    for p, optimum in optima(GRAPHS[1]):
        context = run(GRAPHS[1], p, root_only=True)
        assert optimum - 2 <= context.proved_bound <= optimum <= context.value
        assert context.counters.get("nodes", 0) <= 2
        assert context.counters.get("root_bound") == context.counters.get("fractional_bound")


@pytest.mark.usefixtures("no_heuristics")
def test_each_node_is_bounded_and_its_children_share_out_its_partitions(monkeypatch):
    tighten, branch, splits = SemidefiniteSearch.tighten, SemidefiniteSearch.branch, []

    def listed(decisions):
        return oracle.allowed(instance, decisions, fewest).tolist()

    def checked_tighten(self, node):
        optimum = oracle.optimum(instance, fewest, node.state)
        for bound in tighten(self, node):
            assert bound <= optimum
            yield bound

    def checked_branch(self, node):
        if children := branch(self, node):
            assert sorted(listed(children[0]) + listed(children[1])) == listed(node.state)
            splits.append(node.depth)
        else:
            assert len(listed(node.state)) <= 1
        return children

    monkeypatch.setattr(SemidefiniteSearch, "tighten", checked_tighten)
    monkeypatch.setattr(SemidefiniteSearch, "branch", checked_branch)
    for instance, fewest in oracle.every_range(random_graph(6, 0.5, seed=2)):
        running, context = start(instance, fewest > 1)
        bounds = [min(bound, context.value) for bound in running.tree.solve()]
        assert max(bounds) == bounds[-1] == oracle.optimum(instance, fewest)
    assert max(splits) > 3


@pytest.mark.usefixtures("no_heuristics")
def test_a_finished_search_is_outgrown_just_while_it_lacks_a_proof(monkeypatch):
    """Even once another method has improved the best solution."""

    def no_better(instance, clusters, _stop):
        return clusters if len(set(clusters)) == instance.p else instance.plain_solution()

    monkeypatch.setattr(search, "improve", no_better)
    outcomes = set()
    for graph in [TWINS, oracle.with_twins(random_graph(3, 0), 2), random_graph(5, 0.5)]:
        for p in range(2, graph.n):
            instance = Instance(graph, p)
            running, context = start(instance, exactly=False)
            *_, bound = running.tree.solve()
            parts = oracle.allowed(instance, oracle.undecided(instance), p)
            for clusters in parts[np.argsort(-oracle.costs(graph, parts))]:
                context.offer(clusters)
                assert running.outgrown == (bound < context.value)
            assert running.outgrown == (oracle.optimum(instance, 1) < context.value)
            outcomes.add(running.outgrown)
    assert outcomes == {False, True}


def test_a_cheap_leaf_with_too_few_clusters_is_remembered_while_outgrown(monkeypatch):
    """Three disjoint edges cost nothing as three clusters, and one edit as four."""
    graph = Graph.from_edges(6, [(0, 1), (2, 3), (4, 5)])
    poor = {3: np.array([0, 0, 1, 1, 1, 2]), 4: np.array([0, 1, 0, 2, 0, 3])}
    monkeypatch.setattr(search, "improve", lambda instance, *_: poor[instance.p])
    context = Context(CLUSTER_EDITING, graph, Clock())
    context.offer(poor[4])
    running = SemidefiniteSearch(Instance(graph, 4), SdpSettings(), context)
    assert running.outgrown
    *_, bound = running.tree.solve()
    context.offer([0, 0, 1, 1, 2, 3])
    assert bound < context.value == 1
    assert running.outgrown


def test_a_gap_at_the_root_is_closed_by_branching():
    """An odd cycle of 2k + 1 vertices takes k + 1 edits, and triangles prove only k + 1/2."""
    graph = from_networkx(nx.disjoint_union_all([nx.cycle_graph(5)] * 3))
    context = run(graph, None, hypermetric=False)
    assert context.proved_bound == context.value == 9
    assert context.counters["root_bound"] <= 8 < context.counters["fractional_bound"]
    assert context.counters["nodes"] > 1
    assert context.counters["triangle_cuts"] > context.counters["hypermetric_cuts"] == 0


@pytest.mark.usefixtures("no_heuristics")
@pytest.mark.parametrize("p", [2, 5, None])
@pytest.mark.parametrize("step", ["advance", "lower_bound", "improve"])
def test_a_deadline_at_any_step_leaves_true_bounds_and_ends_the_search(p, step, monkeypatch):
    graph, original, state = GRAPHS[0], getattr(search, step), SimpleNamespace()
    optimum, proofs = oracle.optimum(Instance(graph, p), p or 1), set()

    def expiring(*arguments):
        state.calls_left -= 1
        if state.calls_left == 0:
            state.clock.expire()
        return original(*arguments)

    monkeypatch.setattr(search, step, expiring)
    for calls in (1, 2, 3, 5, 8, 13, 21):
        state.clock, state.calls_left = Clock(), calls
        context = Context(CLUSTER_EDITING, graph, state.clock)
        solver.sdp.solve(graph, CLUSTER_EDITING.parameters(p=p), SdpSettings(), context)
        assert context.proved_bound <= optimum <= context.value
        assert len(set(context.solution)) == p or p is None
        assert state.calls_left >= -1
        proofs.add(context.solved)
    assert False in proofs


def test_the_roots_counters_cover_both_searches_and_no_branching(monkeypatch):
    """The first search is outgrown only after its tree has raised the bound."""

    class Scripted:
        def __init__(self, _instance, _settings, context, exactly):
            self.tree, self.nodes, self.outgrown = self, 2, False
            self.counters = dict.fromkeys(COUNTERS, 1)
            self._exactly = exactly

        def solve_root(self):
            seconds.append(1)
            yield 1.25 if self._exactly else 1.5

        def solve_rest(self):
            self.outgrown = not self._exactly
            yield math.inf if self._exactly else 2.5

    seconds = []
    monkeypatch.setattr(solver, "SemidefiniteSearch", Scripted)
    monkeypatch.setattr(Context, "elapsed", property(lambda _: len(seconds)))
    counters = run(from_networkx(nx.cycle_graph(9)), 3).counters
    assert (counters["root_bound"], counters["root_seconds"], counters["nodes"]) == (1.5, 2, 4)


def test_a_run_that_needs_no_search_has_the_same_counters():
    searched, unsearched = (run(from_networkx(nx.path_graph(6)), p).counters for p in (3, 5))
    assert searched["nodes"] > unsearched["nodes"] == 0
    assert searched.keys() == unsearched.keys()


def test_twins_make_a_large_graph_as_easy_as_its_classes():
    """Ten twins for each vertex multiply every cost by a hundred."""
    graph = oracle.with_twins(GRAPHS[0], 10)
    context = run(graph, 2)
    assert context.proved_bound == context.value == 100 * dict(optima(GRAPHS[0]))[2]


def test_bounds_hold_where_the_cone_only_tracks_eigenvectors():
    graph = oracle.with_twins(GRAPHS[0], 7)
    running, _ = start(Instance(graph, 2), exactly=False, twins=False, root_only=True)
    optimum = 49 * dict(optima(GRAPHS[0]))[2]
    assert optimum - 1 < max(running.tree.solve_root()) <= optimum


def test_a_seed_repeats_the_search():
    (first, _), (second, _) = (start(Instance(GRAPHS[0], 5), exactly=True) for _ in range(2))
    assert np.array_equal(list(first.tree.solve()), list(second.tree.solve()))
    assert first.work == second.work > 0


def test_a_graph_too_large_is_refused_with_its_size():
    with pytest.raises(Refused, match="1,001 rows"):
        run(Graph.from_edges(solver.MAX_VERTICES + 1, [(0, 1)]), 2)
