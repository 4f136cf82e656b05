"""The sparse annealing and its parts, and `auto` on graphs that are too large for a matrix."""

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.sparse.annealing import SparseAnnealing
from boundbook.solvers.cluster_editing.sparse.groups import contract, single_vertices, twin_classes
from boundbook.solvers.cluster_editing.sparse.partitions import packed, renumbered, snapshot
from boundbook.solvers.cluster_editing.without_p.reductions import critical_cliques
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING
from tests.support.brute_force import editing_costs
from tests.support.graphs import from_networkx, random_graph, solve

edits = CLUSTER_EDITING.objective


@pytest.mark.parametrize("density", [0, 0.1, 0.9, 1])
def test_twins_are_those_of_the_matrix(density):
    graph = random_graph(12, density)
    assert twin_classes(graph).tolist() == critical_cliques(graph).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_a_partition_of_groups_saves_what_it_saves_on_the_graph(seed):
    graph, rng = random_graph(20, 0.4, seed), np.random.default_rng(seed)
    first = renumbered(rng.integers(12, size=graph.n))
    second = renumbered(rng.integers(8, size=first.max() + 1))
    groups = contract(contract(single_vertices(graph), first), second)
    clusters, group_of = rng.integers(3, size=len(groups.sizes)), second[first]
    saved = snapshot(groups, clusters).attachment.sum() // 2
    assert saved == edits(graph, group_of) - edits(graph, clusters[group_of])


def test_packing_keeps_clusters_whole_and_evens_out_the_sizes():
    clusters = np.repeat(np.arange(5), [1, 4, 2, 3, 2])
    bins = packed(single_vertices(Graph.from_edges(12, [])), clusters, 3)
    assert np.bincount(bins).tolist() == [4, 4, 4]
    assert len(set(zip(clusters, bins, strict=True))) == 5


@pytest.mark.parametrize("density", [0, 0.3, 0.6, 1])
def test_it_finds_the_optimum_for_every_p(density):
    graph = random_graph(7, density, seed=2)
    costs = editing_costs(graph)
    for p, optimum in [*costs.items(), (None, min(costs.values()))]:
        context = Context(CLUSTER_EDITING, graph, Clock())
        search = SparseAnnealing(graph, p, context)
        while context.value != optimum and search.rounds < 200:
            search.step()
            assert edits(graph, context.solution) == context.value
            assert p in (None, len(set(context.solution)))
        assert context.value == optimum


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("p", [None, 3, 2_000, 5_900])
def test_auto_goes_on_improving_a_large_graph(p, threads):
    """It is stopped by its number of improvements, which the first solution and bound lack."""
    graph = from_networkx(nx.powerlaw_cluster_graph(6_000, 3, 0.5, seed=1))
    context = solve("cluster-editing", "auto", graph, {"p": p}, threads=threads, reports=7)
    assert context.expired
    assert 0 < context.proved_bound < context.value


@pytest.mark.slow
def test_a_seed_repeats_the_search_of_a_large_graph():
    graph = from_networkx(nx.powerlaw_cluster_graph(2_500, 3, 0.5, seed=1))
    first, second = (solve("cluster-editing", "auto", graph, seed=3, reports=12) for _ in range(2))
    assert first.history == second.history


def test_auto_proves_a_large_graph_with_p():
    """A ring of cliques of five, each tied to the next by one edge, which is to be cut."""
    graph = from_networkx(nx.ring_of_cliques(1_100, 5))
    context = solve("cluster-editing", "auto", graph, {"p": 1_100}, limit=60)
    assert context.value == context.proved_bound == 1_100
