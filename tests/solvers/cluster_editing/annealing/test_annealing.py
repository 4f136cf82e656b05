import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.annealing.search import Annealing, anneal, usual_rounds
from boundbook.solvers.cluster_editing.clusters import clusters_of
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from tests.support.brute_force import editing_costs
from tests.support.graphs import from_networkx, random_graph, solve

PROBLEM = "cluster-editing"


def new_context(graph, clock=None):
    return Context(PROBLEMS[PROBLEM], graph, clock or Clock())


@pytest.mark.parametrize("density", [0.2, 0.5, 0.8])
def test_finds_the_optimum_of_a_small_graph_for_every_p(density):
    graph = random_graph(8, density, seed=3)
    costs = editing_costs(graph)
    for p, cost in {**costs, None: min(costs.values())}.items():
        assert solve(PROBLEM, "annealing", graph, {"p": p}, rounds=60).value == cost


@pytest.mark.slow
@pytest.mark.parametrize("p", [None, 2, 5, 14, 22, 30])
def test_finds_what_an_exact_method_proves(p):
    graph = from_networkx(nx.random_partition_graph([12, 9, 7, 5, 3], 0.9, 0.04, seed=1))
    proof = solve(PROBLEM, "branch-and-price", graph, {"p": p})
    assert proof.solved
    assert solve(PROBLEM, "annealing", graph, {"p": p}, rounds=300).value == proof.value


@pytest.mark.parametrize("p", [None, 3, 40, 90])
def test_is_no_worse_than_grasp(p):
    graph = from_networkx(nx.random_geometric_graph(130, 0.25, seed=2))
    grasp = solve(PROBLEM, "grasp", graph, {"p": p}, iterations=30, refine=False)
    found = solve(PROBLEM, "annealing", graph, {"p": p}, rounds=300)
    assert found.value <= grasp.value
    assert found.proved_bound == grasp.proved_bound
    assert found.counters["rounds"] == 300


def test_ends_without_a_time_limit_or_a_number_of_rounds():
    context = solve(PROBLEM, "annealing", random_graph(20, 0.5), {"p": 4})
    assert context.counters["rounds"] == usual_rounds(20)


def test_stops_on_meeting_the_counting_bound():
    graph = from_networkx(nx.disjoint_union_all([nx.complete_graph(5)] * 4))
    context = solve(PROBLEM, "annealing", graph, {"p": 4}, rounds=10_000)
    assert context.solved
    assert context.counters["rounds"] < 100


def test_a_resumed_search_is_the_same_search():
    graph = random_graph(60, 0.4)
    outcomes = []
    for turns in ([400], [1, 150, 0, 249]):
        context = new_context(graph)
        search = Annealing(Instance(graph, 20), context)
        for rounds in turns:
            search.run(rounds)
        outcomes.append((list(context.solution), search.walks, search.pool().clusters().tolist()))
    assert outcomes[0] == outcomes[1]


def test_the_pool_holds_the_best_solution_and_others():
    graph = random_graph(40, 0.4)
    context = new_context(graph)
    pool = anneal(Instance(graph, 12), context, effort=0.3)
    assert len(pool) > 2 * 12
    assert len(pool.add(clusters_of(context.solution))) == 0


@pytest.mark.parametrize("p", [None, 2, 45])
@pytest.mark.parametrize("rounds_before", [0, 1, 5])
def test_a_round_cut_short_offers_nothing_false(p, rounds_before):
    graph, clock = random_graph(60, 0.3), Clock()
    context = new_context(graph, clock)
    search = Annealing(Instance(graph, p), context)
    search.run(rounds_before)
    clock.expire()
    search.run(None)
    assert search.rounds <= rounds_before + 1
    if context.solution is None:
        assert (rounds_before, search.rounds) == (0, 0)
    else:
        assert context.value == PROBLEMS[PROBLEM].objective(graph, context.solution)
        assert p in (None, len(np.unique(context.solution)))


@pytest.mark.parametrize("p", [None, 2, 45, 60])
def test_a_search_made_after_the_deadline_offers_singletons_at_most(p):
    """Its tables are unfilled, so any other solution would have a wrong cost."""
    graph, clock = random_graph(60, 0.3), Clock()
    clock.expire()
    context = new_context(graph, clock)
    search = Annealing(Instance(graph, p), context)
    for _ in range(20):
        search.run(1)
    assert context.value == (graph.m if p in (None, 60) else None)


def test_refuses_a_graph_whose_tables_are_too_large():
    with pytest.raises(Refused, match="5,001 vertices"):
        solve(PROBLEM, "annealing", Graph.from_edges(5001, [(0, 1)]))
