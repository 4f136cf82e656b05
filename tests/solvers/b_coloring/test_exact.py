"""Every exact method against brute force, against known values, and against each other."""

import itertools
from functools import cache

import networkx as nx
import pytest

from boundbook.solvers.b_coloring.models import program_size
from boundbook.solvers.context import Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.definition import rows_of
from tests.support.brute_force import b_colourings
from tests.support.graphs import from_networkx, random_graph, solve

ATLAS = [from_networkx(graph) for graph in nx.graph_atlas_g() if len(graph) <= 6]
RANDOM = [
    random_graph(n, density, seed=n) for n in (7, 8, 9) for density in (0.1, 0.25, 0.5, 0.75, 0.9)
]
PRUNINGS = ["pruning_1", "pruning_2", "pruning_3", "pruning_4"]
METHODS = [
    ("auto", {}),
    ("solve-max", {}),
    ("solve-max", {"tester": "ip"}),
    ("mip", {"formulation": "representatives"}),
    ("mip", {"formulation": "koch-marenco"}),
]
CUBE = from_networkx(nx.hypercube_graph(3))
KNOWN = [
    *((from_networkx(nx.complete_graph(n)), n) for n in (1, 2, 7, 12)),
    *((from_networkx(nx.path_graph(n)), b) for n, b in ((2, 2), (4, 2), (5, 3), (11, 3))),
    *((from_networkx(nx.cycle_graph(n)), b) for n, b in ((3, 3), (4, 2), (5, 3), (10, 3))),
    (CUBE, 4),
    (from_networkx(nx.petersen_graph()), 3),
]


@cache
def true_sets(graph):
    return {
        frozenset(chosen)
        for _, b_vertices in b_colourings(graph)
        for chosen in itertools.product(*b_vertices)
    }


def optimum(graph):
    return max(map(len, true_sets(graph)))


def kept_sets(graph, context):
    return {frozenset(row[graph.n :].tolist()) for row in rows_of(context.kept)}


def assert_proves(solver, graph, expected, **settings):
    context = solve("b-coloring", solver, graph, **settings)
    assert (context.value, context.proved_bound) == (expected, expected), graph.edges.tolist()
    return context


@pytest.mark.slow
@pytest.mark.parametrize(("solver", "settings"), METHODS, ids=str)
def test_equals_brute_force(solver, settings):
    assert len(ATLAS) == 209
    for graph in ATLAS + RANDOM:
        assert_proves(solver, graph, optimum(graph), **settings)


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings", [{}, {"prune": True}, {"tester": "ip", "prune": True}], ids=str
)
def test_full_enum_finds_the_very_sets(settings):
    for graph in ATLAS + RANDOM:
        sets = true_sets(graph)
        context = assert_proves("full-enum", graph, optimum(graph), **settings)
        sizes = sorted(map(len, sets))
        assert kept_sets(graph, context) == sets
        assert context.counters["sets"] == context.counters["kept"] == len(sets)
        assert context.counters["spectrum"] == sorted(set(sizes))
        assert context.counters["sets_by_colours"] == [sizes.count(k) for k in sorted(set(sizes))]


@pytest.mark.slow
@pytest.mark.parametrize(("solver", "settings"), [*METHODS, ("full-enum", {})], ids=str)
def test_known_values(solver, settings):
    for graph, expected in KNOWN:
        assert_proves(solver, graph, expected, **settings)


@pytest.mark.parametrize("formulation", ["representatives", "koch-marenco"])
def test_programs_too_large_to_presolve_are_still_solved(formulation, monkeypatch):
    monkeypatch.setattr(program_size, "MAX_PRESOLVED", 0)
    for graph in RANDOM[:5]:
        assert_proves("mip", graph, optimum(graph), formulation=formulation)


@pytest.mark.parametrize("tester", ["search", "ip"])
def test_the_cube_has_a_gap_in_its_spectrum(tester):
    counters = solve("b-coloring", "full-enum", CUBE, tester=tester).counters
    assert counters["spectrum"] == [2, 4]
    assert (counters["leaves"], counters["nodes"]) == (2**8, 2**9 - 1)


@pytest.mark.slow
def test_every_choice_of_prunings_keeps_the_optimum():
    for switches in itertools.product([False, True], repeat=4):
        settings = dict(zip(PRUNINGS, switches, strict=True))
        for graph in ATLAS[::3] + RANDOM:
            context = assert_proves("solve-max", graph, optimum(graph), m_degree=False, **settings)
            assert all(settings[name] or context.counters[name] == 0 for name in PRUNINGS)


@pytest.mark.parametrize("pruning", PRUNINGS)
def test_each_pruning_alone_saves_leaves(pruning):
    graph = random_graph(12, 0.3)
    settings = {name: name == pruning for name in PRUNINGS}
    counters = solve("b-coloring", "solve-max", graph, m_degree=False, **settings).counters
    assert counters[pruning] > 0
    assert counters["leaves"] < 2**12


@pytest.mark.parametrize("keep", [0, 3])
def test_sets_past_the_cap_are_counted_but_not_kept(keep):
    context = solve("b-coloring", "full-enum", CUBE, keep=keep)
    assert len(kept_sets(CUBE, context)) == context.counters["kept"] == keep
    assert context.counters["sets"] == len(true_sets(CUBE))


def test_an_unfinished_enumeration_is_not_optimal():
    """The first set that it finds on a cycle already has the most colours."""
    context = solve("b-coloring", "full-enum", from_networkx(nx.cycle_graph(12)), reports=2)
    assert context.value == 3
    assert not context.solved


def test_the_testers_agree_beyond_brute_force():
    graph = random_graph(11, 0.45, seed=3)
    by_search, by_program = (
        solve("b-coloring", "full-enum", graph, tester=tester, prune=True)
        for tester in ("search", "ip")
    )
    assert kept_sets(graph, by_search) == kept_sets(graph, by_program) != set()


@pytest.mark.slow
def test_the_enumeration_works_on_several_words():
    """An isolated vertex is no b-vertex, and a triangle needs three colours."""
    triangles = [(3 * t + a, 3 * t + b) for t in range(23) for a, b in ((0, 1), (0, 2), (1, 2))]
    graph = Graph.from_edges(130, triangles)
    counters = solve("b-coloring", "full-enum", graph, prune=True, keep=50).counters
    assert (counters["spectrum"], counters["sets"]) == ([3], 69 * 68 * 67 // 6)


@pytest.mark.parametrize(
    ("solver", "graph", "settings"),
    [
        ("full-enum", Graph.from_edges(5001, []), {}),
        ("solve-max", random_graph(300, 0.5), {"tester": "ip"}),
        *(("mip", random_graph(300, 0.5), settings) for _, settings in METHODS[3:]),
    ],
)
def test_what_is_too_large_is_refused_with_a_way_out(solver, graph, settings):
    with pytest.raises(Refused, match="use the solver auto"):
        solve("b-coloring", solver, graph, **settings)
