import itertools

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.cluster_editing.annealing.clustering import singletons
from boundbook.solvers.cluster_editing.annealing.crossover import (
    absorb,
    new_scratch,
    new_snapshot,
    restore,
    save,
)
from boundbook.solvers.cluster_editing.annealing.kicks import disband, dissolve, plant
from boundbook.solvers.cluster_editing.annealing.peeling import new_chains, peel
from boundbook.solvers.cluster_editing.annealing.sweeps import cool
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.problems import PROBLEMS
from tests.support.graphs import from_networkx, random_graph

edits = PROBLEMS["cluster-editing"].objective


def clustered(graph, parts, seed=0):
    random = new_state(np.random.default_rng(seed))
    clustering = singletons(Instance(graph, None), random, np.zeros(1, np.int64))
    restore(clustering, new_snapshot(graph.n)._replace(leader=np.array(parts)))
    return clustering


def snapshot_of(graph, parts):
    snapshot = new_snapshot(graph.n)
    saved = save(clustered(graph, parts), snapshot, new_scratch(graph.n))
    assert graph.m - saved == edits(graph, parts)
    return snapshot


def cliques(*sizes):
    graph = from_networkx(nx.disjoint_union_all(map(nx.complete_graph, sizes)))
    return graph, np.repeat(np.arange(len(sizes)), sizes)


@pytest.mark.parametrize("density", [0.02, 0.06, 0.6])
def test_every_move_keeps_the_tables_true(density):
    """Sparse and dense vertices update the tables in different ways."""
    graph = random_graph(90, density)
    clustering, everyone = clustered(graph, np.arange(90) % 7), np.arange(90)
    for step, count in [
        (lambda: cool(clustering, everyone, True, 3.0, 5), 7),
        (lambda: dissolve(clustering, 4), None),
        (lambda: plant(clustering, 9, 20), None),
        (lambda: disband(clustering, 3), 3),
        (lambda: peel(clustering, new_chains(90, 60), 60), 60),
        (lambda: cool(clustering, everyone, True, 3.0, 5), 60),
        (lambda: cool(clustering, everyone, False, 3.0, 5), None),
    ]:
        step()
        members = (np.arange(91)[:, None] == clustering.cluster_of).astype(int)
        assert (clustering.links == members @ graph.matrix()).all()
        assert (clustering.sizes == members.sum(axis=1)).all()
        assert set(clustering.slots[: clustering.used[0]]) == set(clustering.cluster_of)
        assert count in (None, clustering.used[0])


@pytest.mark.parametrize("p", range(4, 22))
def test_peeling_cliques_takes_the_cheapest_number_from_each(p):
    sizes = (7, 6, 5, 3)
    graph, parts = cliques(*sizes)
    clustering = clustered(graph, parts)
    peel(clustering, new_chains(graph.n, p), p)
    kept = max(
        sum(left * (left - 1) // 2 for left in lefts)
        for lefts in itertools.product(*(range(1, size + 1) for size in sizes))
        if graph.n - sum(lefts) + len(sizes) == p
    )
    assert (clustering.used[0], edits(graph, clustering.cluster_of)) == (p, graph.m - kept)


def test_a_planted_cluster_takes_its_clique_from_the_others():
    graph, parts = cliques(6, 5)
    clustering = clustered(graph, np.arange(11) % 3)
    plant(clustering, 8, 11)
    assert ((clustering.cluster_of == clustering.cluster_of[8]) == (parts == 1)).all()


@pytest.mark.parametrize("keep_count", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_a_descent_never_loses(seed, keep_count):
    graph, parts = random_graph(30, 0.5, seed), np.maximum(np.arange(30), 14) % 17
    clustering = clustered(graph, parts, seed)
    cool(clustering, np.arange(30), keep_count, 1.0, 0)
    assert edits(graph, clustering.cluster_of) < edits(graph, parts)


@pytest.mark.parametrize("keep_count", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_absorbing_is_as_good_as_any_mixture_of_the_parts(seed, keep_count):
    """With a fixed count, that is among mixtures in which each part keeps its count."""
    graph, rng = random_graph(24, 0.5, seed), np.random.default_rng(seed)
    part = np.arange(24) // 6
    while True:
        old, new = 6 * part + rng.integers(4, size=(2, 24))
        if len(set(old)) == len(set(new)):
            break
    kept = snapshot_of(graph, old)
    gain = absorb(kept, snapshot_of(graph, new), keep_count, new_scratch(24))
    assert edits(graph, kept.leader) == edits(graph, old) - gain <= edits(graph, new)
    assert not keep_count or len(set(kept.leader)) == len(set(old))
    even = np.array([len(set(old[part == i])) == len(set(new[part == i])) for i in range(4)])
    for taken in map(np.array, itertools.product([False, True], repeat=4)):
        if not keep_count or even[taken].all():
            assert edits(graph, kept.leader) <= edits(graph, np.where(taken[part], new, old))
