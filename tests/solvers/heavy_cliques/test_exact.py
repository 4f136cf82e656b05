"""The exact enumerations, on graphs large enough for every part of them to run."""

import itertools

import numpy as np
import pytest

from boundbook.solvers.context import Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques import clique_counter
from boundbook.solvers.problems.definition import rows_of
from tests.support.graphs import random_graph, solve
from tests.support.weighted import GRAPHS, THESIS_VERSIONS, case, moon_moser

EXACT = ["auto", "bron-kerbosch", "ostergard"]
OTHER_VERSIONS = [
    {"pivot": "tomita"},
    {"pivot": "tomita", "storage": "list"},
    {"form": "iterative"},
    {"parallel": "component"},
    {"parallel": "component", "threads": 3},
    {"parallel": "branch", "threads": 3},
    {"parallel": "branch", "threads": 3, "form": "iterative", "pivot": "tomita"},
]


def enumerate_with(solver, graph, threshold=0, **options):
    return solve("heavy-cliques", solver, graph, {"threshold": threshold}, **options)


def kept(context):
    return [tuple(sorted(row.tolist())) for row in rows_of(context.kept)]


def digest(cliques):
    """The documented definition, in Python's own integers."""

    def mix(word):
        word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        word = (word ^ word >> 27) * 0x94D049BB133111EB % 2**64
        return word ^ word >> 31

    keys = {v: mix((v + 1) * 0x9E3779B97F4A7C15 % 2**64) for v in set().union(*cliques)}
    total = sum(mix(sum(map(keys.get, clique)) % 2**64) for clique in cliques)
    return f"{total % 2**64:016x}"


def assert_finds(solver, name, share, **options):
    """The threshold is the weight of the clique that has `share` of the others below it."""
    graph, cliques = case(name)
    threshold = sorted(cliques.values())[int(share * (len(cliques) - 1))]
    heavy = {clique: weight for clique, weight in cliques.items() if weight >= threshold}
    context = enumerate_with(solver, graph, threshold, keep=100, **options)
    assert (context.value, context.proved_bound) == (len(heavy), len(heavy))
    assert context.counters["total_weight"] == sum(heavy.values())
    assert context.counters["heaviest_weight"] == max(heavy.values())
    assert context.counters["digest"] == digest(heavy)
    assert heavy[tuple(context.solution)] == max(heavy.values())
    assert len(kept(context)) == min(100, len(heavy))


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize(("share", "threads"), [(0, 1), (0.5, 3), (0.99, 1), (1, 2)])
def test_auto_agrees_with_igraph(name, share, threads):
    assert_finds("auto", name, share, threads=threads)


@pytest.mark.parametrize("name", ["dense", "huge-weights", "hubs"])
@pytest.mark.parametrize("options", [*THESIS_VERSIONS.values(), *OTHER_VERSIONS], ids=str)
def test_every_version_of_bron_kerbosch_agrees_with_igraph(name, options):
    assert_finds("bron-kerbosch", name, 0.6, **options)


@pytest.mark.parametrize("form", ["recursive", "iterative"])
def test_a_clique_may_be_deeper_than_the_recursion(form):
    assert_finds("bron-kerbosch", "six-words", 0.5, form=form)


@pytest.mark.parametrize("name", ["dense", "two-words", "many-zeros", "huge-weights"])
def test_ostergard_agrees_with_igraph(name):
    assert_finds("ostergard", name, 0.3)


@pytest.mark.parametrize("solver", EXACT)
def test_the_example_of_the_thesis(solver):
    edges = np.column_stack(divmod(np.array([12, 13, 16, 23, 24, 25, 34, 35, 45, 56]), 10)) - 1
    context = enumerate_with(solver, Graph.from_edges(6, edges))
    assert sorted(kept(context)) == [(0, 1, 2), (0, 5), (1, 2, 3, 4), (4, 5)]
    assert context.counters["digest"] == digest(kept(context))


@pytest.mark.parametrize("solver", EXACT)
def test_weights_at_the_limit_of_64_bits(solver):
    """Each clique weighs nearly 2^63, and so the total does not fit."""
    star = Graph.from_edges(6, [(0, v) for v in range(1, 6)], [2**63 - 2, 1, 0, 0, 0, 0])
    assert enumerate_with(solver, star).counters["total_weight"] == 5 * (2**63 - 2) + 1
    assert kept(enumerate_with(solver, star, 2**63 - 1)) == [(0, 1)]


def test_storage_changes_the_cost_and_not_the_tree():
    """Versions 1 to 3 visit the same nodes, as do versions 4 and 5 and the iterative form."""
    graph, _ = case("dense")

    def nodes(**settings):
        return enumerate_with("bron-kerbosch", graph, 1500, keep=0, **settings).counters["nodes"]

    assert len({nodes(**THESIS_VERSIONS[version]) for version in (1, 2, 3)}) == 1
    assert nodes(**THESIS_VERSIONS[4]) == nodes() == nodes(form="iterative")
    assert nodes(pivot="tomita") < nodes()


def test_threads_split_a_single_subproblem():
    """Three roots hold all the work, so five threads must take branches from one another."""
    alone, together = (enumerate_with("auto", moon_moser(15), keep=0, threads=t) for t in (1, 5))
    assert alone.value == together.value == together.proved_bound == 3**15
    assert alone.counters["digest"] == together.counters["digest"]


def test_reports_and_kept_cliques_are_bounded():
    context = enumerate_with("auto", moon_moser(14), keep=9000)
    assert context.value == 3**14
    assert len(context.history) < 140
    assert len(set(kept(context))) == 9000


def test_very_large_cliques_are_kept_in_smaller_number(monkeypatch):
    monkeypatch.setattr(clique_counter, "MEAN_KEPT_SIZE", 1)
    context = enumerate_with("auto", moon_moser(10))
    assert context.value == 3**10
    assert clique_counter.DEFAULT_KEEP <= 10 * len(kept(context)) < 2 * clique_counter.DEFAULT_KEEP


@pytest.mark.parametrize("solver", EXACT)
def test_a_stopped_enumeration_claims_no_proof(solver):
    context = enumerate_with(solver, moon_moser(40), keep=10, threads=2, reports=3)
    assert context.value > 0
    assert context.proved_bound is None


def test_a_threshold_prunes_what_could_never_be_listed():
    """Of 3^40 maximal cliques, 81 are heavy."""
    weights = np.tile([1, 1, 2], 40)
    graph = Graph.from_edges(120, moon_moser(40).edges, weights)
    assert enumerate_with("auto", graph, 79).value == 81


def test_a_matrix_too_large_is_refused_with_a_way_out():
    path = Graph.from_edges(60_000, list(itertools.pairwise(range(60_000))))
    with pytest.raises(Refused, match=r"3\.4 GiB.*storage=list"):
        enumerate_with("bron-kerbosch", path)
    assert enumerate_with("bron-kerbosch", path, keep=0, storage="list").value == 59_999
    assert enumerate_with("auto", path, keep=0).value == 59_999


def test_the_digest_tells_enumerations_of_equal_count_apart():
    graph = random_graph(20, 0.5)
    first, second = (enumerate_with("auto", g) for g in (graph, graph.induced(range(19, -1, -1))))
    assert first.value == second.value
    assert first.counters["digest"] != second.counters["digest"]
