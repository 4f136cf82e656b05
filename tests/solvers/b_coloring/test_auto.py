"""The methods inside `auto`, each alone: in `auto` the quickest would hide the others' faults."""

import itertools
import math
from functools import cache

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers import sat as sat_turns
from boundbook.solvers.b_coloring import auto, heuristic
from boundbook.solvers.b_coloring.auto import decide_by_small_classes
from boundbook.solvers.b_coloring.bounds import dense_vertices, m_degree, undominated
from boundbook.solvers.b_coloring.enumeration import feasibility_test
from boundbook.solvers.b_coloring.leaders import search
from boundbook.solvers.b_coloring.leaders.demands import find_demands
from boundbook.solvers.b_coloring.leaders.search import decide_by_leaders
from boundbook.solvers.b_coloring.models import sat
from boundbook.solvers.b_coloring.models.sat import decide_by_sat
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.b_coloring import B_COLORING
from boundbook.solvers.problems.definition import Witness
from tests.support.graphs import from_networkx, random_graph, solve

GRAPHS = [from_networkx(graph) for graph in nx.graph_atlas_g()[2:209:2]] + [
    random_graph(n, density, seed=n)
    for n in (8, 10, 12, 14, 16, 18)
    for density in (0.15, 0.3, 0.5, 0.65, 0.8, 0.9)
]


@cache
def spectrum(graph):
    return solve("b-coloring", "full-enum", graph, keep=0, prune=True).counters["spectrum"]


def ask(method, graph, k, choose=dense_vertices):
    context = Context(B_COLORING, graph, Clock())
    candidates = choose(graph, k)
    assert all(work > 0 for work in method(graph, k, candidates, context))
    if context.solution is not None:
        B_COLORING.verify(graph, None, Witness(context.solution, context.value))
    return context.value, context.proved_bound


@pytest.mark.slow
def test_small_classes_decide_every_number_of_colours():
    for graph in GRAPHS:
        for k in range(1, m_degree(graph) + 1):
            expected = (k, None) if k in spectrum(graph) else (None, k - 1)
            assert ask(decide_by_small_classes, graph, k) == expected


@pytest.mark.slow
@pytest.mark.parametrize("counter_size", [sat.MAX_SEQUENTIAL_COUNTER, 5])
def test_sat_decides_from_the_optimum_up(counter_size, monkeypatch):
    """With either counter of the b-vertices: that of small graphs, or that of large ones."""
    monkeypatch.setattr(sat, "MAX_SEQUENTIAL_COUNTER", counter_size)
    for graph in GRAPHS:
        best = spectrum(graph)[-1]
        for k in range(best, min(best + 2, m_degree(graph)) + 1):
            assert ask(decide_by_sat, graph, k) == ((k, None) if k == best else (None, k - 1))


def structured_graphs():
    """Copied vertices give the complete bipartite subgraphs that the demands of pairs need."""
    for seed in range(40):
        graph = with_twins(random_graph(11, 0.25 + seed % 5 / 10, seed), seed)
        yield Graph.from_edges(graph.n, np.delete(graph.edges, [seed % 7, -1 - seed % 5], axis=0))


@pytest.mark.slow
def test_the_search_over_leaders_decides_every_number_of_colours():
    for graph in GRAPHS[::2]:
        for k in range(1, m_degree(graph) + 1):
            expected = (k, None) if k in spectrum(graph) else (None, k - 1)
            assert ask(decide_by_leaders, graph, k) == expected


def valid_sets(graph, k):
    """By the enumeration: each set of k b-vertices, with a colouring."""
    tester = feasibility_test.new_tester(graph, k)
    for leaders in itertools.combinations(dense_vertices(graph, k).tolist(), k):
        feasibility_test.start_test(tester, np.array(leaders))
        if feasibility_test.search(tester, 2**62, Clock().stop) == feasibility_test.FOUND:
            yield leaders, tester.colour.copy()


@pytest.mark.slow
def test_counting_lets_every_valid_set_of_leaders_pass_and_few_others(monkeypatch):
    passed = []

    def refuse(_graph, _k, leaders, *_):
        passed.append(tuple(leaders))
        yield 1
        return False

    monkeypatch.setattr(search, "colour_by_sat", refuse)
    invalid = invalid_and_passed = 0
    for graph in [*structured_graphs(), *GRAPHS[-30:-12]]:
        for k in range(spectrum(graph)[-1], m_degree(graph) + 1):
            passed.clear()
            ask(decide_by_leaders, graph, k)
            valid = {leaders for leaders, _ in valid_sets(graph, k)}
            assert valid <= set(passed)
            invalid += math.comb(len(dense_vertices(graph, k)), k) - len(valid)
            invalid_and_passed += len(passed) - len(valid)
    assert invalid_and_passed < invalid / 10


@pytest.mark.slow
def test_every_b_colouring_meets_the_demands_of_its_leaders():
    kinds = set()
    for graph in structured_graphs():
        k = spectrum(graph)[-1]
        demands = find_demands(graph, k, graph.n, Clock().stop)
        for leaders, colour in itertools.islice(valid_sets(graph, k), 20):
            for demand in np.flatnonzero(np.isin(demands.leaders, leaders).all(axis=1)):
                listed = demands.listed[demands.start[demand] : demands.start[demand + 1]]
                assert np.bincount(colour[listed], minlength=k).min() >= demands.times[demand]
                kinds.add(len(set(demands.leaders[demand])))
    assert kinds == {1, 2, 3}


def test_leaders_that_sat_leaves_undecided_are_not_taken_as_refuted(monkeypatch):
    monkeypatch.setattr(search, "SAT_TURNS", 0)
    for graph in GRAPHS[-36:-12]:
        best = spectrum(graph)[-1]
        assert ask(decide_by_leaders, graph, best) in ((best, None), (None, None))


def with_twins(graph, seed):
    """Three of the vertices get a twin."""
    originals = [*range(graph.n), *np.random.default_rng(seed).integers(graph.n, size=3)]
    matrix = np.zeros((graph.n, graph.n), bool)
    matrix[tuple(graph.edges.T)] = True
    matrix = (matrix | matrix.T)[np.ix_(originals, originals)]
    return Graph.from_edges(len(originals), np.argwhere(np.triu(matrix)))


def one_of_each_twin(graph, k):
    return undominated(graph, dense_vertices(graph, k))


def test_neither_pauses_nor_dropped_twins_change_an_answer(monkeypatch):
    """Small graphs need only one turn, unless the turns are as short as they can be."""
    monkeypatch.setattr(auto, "WORK_PER_TURN", 1)
    monkeypatch.setattr(search, "WORK_PER_TURN", 1)
    monkeypatch.setattr(sat_turns, "FEWEST_CONFLICTS", 1)
    monkeypatch.setattr(sat_turns, "WORK_PER_TURN", 1)
    for seed in range(20):
        graph = with_twins(random_graph(10, 0.3 + seed / 40, seed), seed)
        best = spectrum(graph)[-1]
        for method in (decide_by_small_classes, decide_by_leaders, decide_by_sat):
            assert ask(method, graph, best, one_of_each_twin) == (best, None)
            if len(one_of_each_twin(graph, best + 1)) > best:
                assert ask(method, graph, best + 1, one_of_each_twin) == (None, best)


def test_small_classes_use_the_whole_word():
    """64 vertices, each missing one other: the 32 pairs are the only b-colouring."""
    graph = from_networkx(nx.complete_multipartite_graph(*[2] * 32))
    assert ask(decide_by_small_classes, graph, 32) == (32, None)
    assert ask(decide_by_small_classes, graph, 60) == (None, 59)


@pytest.mark.parametrize("density", [0.1, 0.25, 0.5, 0.75, 0.9])
def test_auto_agrees_with_solve_max_at_the_papers_size(density):
    graph = random_graph(21, density, seed=5)
    found = solve("b-coloring", "auto", graph)
    assert found.value == found.proved_bound == solve("b-coloring", "solve-max", graph).value


def test_auto_proves_less_than_the_m_degree_beyond_one_word():
    graph = from_networkx(nx.disjoint_union(nx.petersen_graph(), nx.path_graph(70)))
    context = solve("b-coloring", "auto", graph)
    assert (context.value, context.proved_bound, m_degree(graph)) == (3, 3, 4)


def test_two_threads_prove_the_same():
    graph = from_networkx(nx.mycielski_graph(5))
    context = solve("b-coloring", "auto", graph, threads=2)
    assert context.value == context.proved_bound == solve("b-coloring", "solve-max", graph).value


def test_a_graph_too_large_for_any_table_or_model_is_still_searched(monkeypatch):
    """Only the construction is left, and it reaches the m-degree where the greedy does not."""
    for module, limit in (heuristic, "MAX_TABLE_CELLS"), (sat, "MAX_MODEL_SIZE"):
        monkeypatch.setattr(module, limit, 0)
    monkeypatch.setattr(search, "MAX_CANDIDATES", 0)
    graph = from_networkx(nx.barabasi_albert_graph(2_000, 2, seed=0))
    context = solve("b-coloring", "auto", graph, limit=60)
    assert context.history[0][1] < context.value == context.proved_bound == m_degree(graph)


def test_a_candidate_within_another_is_left_out_and_no_number_of_colours_is_lost():
    dropped = 0
    for graph in GRAPHS[:-12]:
        for k in spectrum(graph):
            kept = one_of_each_twin(graph, k)
            assert any(set(leaders) <= set(kept) for leaders, _ in valid_sets(graph, k))
            dropped += len(dense_vertices(graph, k)) - len(kept)
    assert dropped > 100


def test_twins_count_once():
    graph = from_networkx(nx.complete_bipartite_graph(35, 35))
    context = solve("b-coloring", "auto", graph)
    assert (context.value, context.proved_bound, m_degree(graph)) == (2, 2, 36)
