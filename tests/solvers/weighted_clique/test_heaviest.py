"""The solvers of `weighted-clique`, on graphs large enough for every part of them to run."""

import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.weighted_clique.exact.order import weighted_order
from boundbook.solvers.weighted_clique.exact.root_upper_bounds import RootUpperBounds
from boundbook.solvers.weighted_clique.incumbent import Incumbent
from boundbook.solvers.weighted_search import tally
from boundbook.solvers.weighted_search.ranked import rank_by, roots_of
from tests.support.graphs import random_graph, solve
from tests.support.weighted import GRAPHS, THESIS_VERSIONS, case

HEURISTICS = ["tabu", "annealing"]


def assert_proves(solver, name, **options):
    graph, cliques = case(name)
    context = solve("weighted-clique", solver, graph, **options)
    assert context.value == context.proved_bound == max(cliques.values())


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("threads", [1, 3])
def test_auto_agrees_with_igraph(name, threads):
    assert_proves("auto", name, threads=threads)


@pytest.mark.parametrize("name", ["dense", "two-words", "many-zeros", "huge-weights", "hubs"])
def test_ostergard_agrees_with_igraph(name):
    assert_proves("ostergard", name)


@pytest.mark.parametrize("name", ["two-words", "hubs"])
@pytest.mark.parametrize(
    "options",
    [*THESIS_VERSIONS.values(), {"threads": 3}, {"threads": 3, "parallel": "component"}],
    ids=str,
)
def test_every_version_of_bron_kerbosch_agrees_with_igraph(name, options):
    assert_proves("bron-kerbosch", name, **options)


@pytest.mark.parametrize(("n", "density"), [(150, 0.8), (400, 0.5), (900, 0.25)])
@pytest.mark.parametrize("threads", [1, 4])
def test_every_bound_of_a_long_search_holds(n, density, threads):
    """Long enough for side work and splits. Östergård's search shares no bound with `auto`."""
    graph = random_graph(n, density, seed=n, max_weight=200)
    optimum = solve("weighted-clique", "ostergard", graph).value
    context = solve("weighted-clique", "auto", graph, threads=threads)
    bounds = [value for report, value in context.history if report == "bound"]
    assert context.value == bounds[-1] == optimum < bounds[0]


@pytest.mark.parametrize("solver", ["auto", "ostergard", "bron-kerbosch"])
def test_a_stopped_search_has_a_valid_bound(solver):
    graph, cliques = case("two-words")
    context = solve("weighted-clique", solver, graph, reports=2)
    assert context.value < max(cliques.values()) < context.proved_bound
    assert solve("weighted-clique", solver, graph, limit=0).proved_bound >= context.proved_bound


@pytest.mark.parametrize("solver", ["auto", "ostergard", "bron-kerbosch"])
@pytest.mark.parametrize("name", ["many-zeros", "huge-weights"])
def test_the_bound_holds_wherever_threads_are_stopped(monkeypatch, solver, name):
    monkeypatch.setattr(tally, "SLICE", 3000)
    graph, cliques = case(name)
    for reports in range(1, 12):
        context = solve("weighted-clique", solver, graph, threads=3, reports=reports)
        assert context.value <= max(cliques.values()) <= context.proved_bound


@pytest.mark.parametrize("solver", ["auto", "ostergard", "bron-kerbosch", *HEURISTICS])
def test_a_clique_may_weigh_all_of_63_bits(solver):
    graph = Graph.from_edges(4, [(0, 1), (1, 2), (0, 2), (2, 3)], [2**62, 2**62 - 2, 1, 0])
    settings = {"iterations": 1000} if solver in HEURISTICS else {}
    assert solve("weighted-clique", solver, graph, **settings).value == 2**63 - 1


@pytest.mark.parametrize("name", GRAPHS)
def test_tight_upper_bounds_hold_for_the_cliques_of_every_root(name):
    (graph, cliques), clock = case(name), Clock()
    ranked = rank_by(graph, weighted_order(graph, clock.stop), clock.stop)
    roots = roots_of(ranked, clock.stop)
    upper_bounds = RootUpperBounds(ranked, roots)
    incumbent = Incumbent(graph, Context(PROBLEMS["weighted-clique"], graph, clock))
    while not upper_bounds.are_tight:
        upper_bounds.tighten(incumbent.new_tally())
    rank, ticket = np.argsort(ranked.vertex).tolist(), np.argsort(roots.ranks).tolist()
    for clique, weight in cliques.items():
        assert weight <= upper_bounds.from_ticket(ticket[max(rank[v] for v in clique)])
    assert upper_bounds.from_ticket(0) <= roots.bounds[0]


def test_weightless_vertices_are_not_searched():
    """Their cliques are beyond counting, and none can add anything."""
    weights = np.zeros(400, np.int64)
    weights[::20] = np.arange(1, 21)
    graph = Graph.from_edges(400, random_graph(400, 0.9).edges, weights)
    optimum = solve("weighted-clique", "ostergard", graph.induced(range(0, 400, 20))).value
    assert solve("weighted-clique", "auto", graph).proved_bound == optimum


@pytest.mark.parametrize("solver", HEURISTICS)
@pytest.mark.parametrize("name", ["dense", "two-words", "huge-weights", "hubs"])
def test_a_heuristic_reaches_the_optimum_and_stops_there_if_told(solver, name):
    graph, cliques = case(name)
    optimum = max(cliques.values())
    context = solve("weighted-clique", solver, graph, target=optimum, iterations=20_000_000)
    assert context.value == optimum
    assert context.counters["iterations"] < 20_000_000
    assert context.proved_bound is None


@pytest.mark.parametrize("solver", HEURISTICS)
def test_iterations_and_seed_fix_the_search(solver):
    graph = random_graph(300, 0.9, max_weight=200)
    first, again, other = (
        solve("weighted-clique", solver, graph, iterations=5000, seed=seed) for seed in (1, 1, 2)
    )
    assert first.history == again.history != other.history
    assert first.counters["iterations"] == 5000
