"""The methods inside `auto`, each alone: in `auto` the quickest would hide the others' faults."""

from functools import cache

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.b_coloring import auto
from boundbook.solvers.b_coloring.auto import decide_by_small_classes
from boundbook.solvers.b_coloring.bounds import dense_vertices, m_degree, without_twins
from boundbook.solvers.b_coloring.models import relaxation, sat
from boundbook.solvers.b_coloring.models.relaxation import refute_by_relaxation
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


def test_small_classes_decide_every_number_of_colours():
    for graph in GRAPHS:
        for k in range(1, m_degree(graph) + 1):
            expected = (k, None) if k in spectrum(graph) else (None, k - 1)
            assert ask(decide_by_small_classes, graph, k) == expected


@pytest.mark.parametrize("clauses_per_turn", [sat.CLAUSES_PER_TURN, 5])
def test_sat_decides_from_the_optimum_up(clauses_per_turn, monkeypatch):
    """Short turns also bring in the counter that large graphs get."""
    monkeypatch.setattr(sat, "CLAUSES_PER_TURN", clauses_per_turn)
    for graph in GRAPHS:
        best = spectrum(graph)[-1]
        for k in range(best, min(best + 2, m_degree(graph)) + 1):
            assert ask(decide_by_sat, graph, k) == ((k, None) if k == best else (None, k - 1))


def test_the_relaxation_refutes_much_but_never_the_optimum():
    refuted = []
    for graph in GRAPHS[:-12]:
        best = spectrum(graph)[-1]
        assert ask(refute_by_relaxation, graph, best) == (None, None)
        if best < m_degree(graph):
            refuted.append(ask(refute_by_relaxation, graph, best + 1)[1] == best)
    assert sum(refuted) > len(refuted) / 2


def with_twins(graph, seed):
    """Three of the vertices get a twin."""
    originals = [*range(graph.n), *np.random.default_rng(seed).integers(graph.n, size=3)]
    matrix = np.zeros((graph.n, graph.n), bool)
    matrix[tuple(graph.edges.T)] = True
    matrix = (matrix | matrix.T)[np.ix_(originals, originals)]
    return Graph.from_edges(len(originals), np.argwhere(np.triu(matrix)))


def one_of_each_twin(graph, k):
    return without_twins(graph, dense_vertices(graph, k))


def test_neither_pauses_nor_dropped_twins_change_an_answer(monkeypatch):
    """Small graphs need only one turn, unless the turns are as short as they can be."""
    monkeypatch.setattr(auto, "WORK_PER_TURN", 1)
    monkeypatch.setattr(sat, "CONFLICTS_PER_TURN", 1)
    monkeypatch.setattr(relaxation, "ITERATIONS_PER_TURN", 5)
    for seed in range(20):
        graph = with_twins(random_graph(10, 0.3 + seed / 40, seed), seed)
        best = spectrum(graph)[-1]
        assert ask(refute_by_relaxation, graph, best, one_of_each_twin) == (None, None)
        for method in (decide_by_small_classes, decide_by_sat):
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


def test_twins_count_once():
    graph = from_networkx(nx.complete_bipartite_graph(35, 35))
    context = solve("b-coloring", "auto", graph)
    assert (context.value, context.proved_bound, m_degree(graph)) == (2, 2, 36)
