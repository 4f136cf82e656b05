import itertools

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.cluster_editing.clusters import ClusterPool, cluster_costs, clusters_of
from boundbook.solvers.cluster_editing.grasp.construction import construct
from boundbook.solvers.cluster_editing.grasp.descent import improve
from boundbook.solvers.cluster_editing.grasp.partition import (
    merge_clusters,
    new_partition,
    split_cluster,
)
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.kernels.bits import adjacency_bits
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.problems import PROBLEMS
from tests.support.graphs import from_networkx, random_graph, solve, to_networkx

edits = PROBLEMS["cluster-editing"].objective
GO = np.zeros(1, np.int64)


def random_partition(seed, n=15, count=4):
    return random_graph(n, 0.4, seed), np.random.default_rng(seed).permutation(n) % count


@pytest.mark.parametrize("seed", range(4))
def test_a_greedy_construction_takes_the_best_closed_neighbourhood_each_time(seed):
    graph = random_graph(70, 0.08, seed)
    centre_of = construct(adjacency_bits(graph), 1.0, new_state(np.random.default_rng(seed)), GO)

    def explains(left):
        """Whether some way of breaking the ties gives these clusters."""
        distances = {v: [*nx.shortest_path_length(left, v).values()] for v in left}
        greed = {v: each.count(1) - each.count(2) for v, each in distances.items()}
        return not left or any(
            explains(left.subgraph(set(left) - {v, *left[v]}).copy())
            for v in left
            if greed[v] == max(greed.values())
            and {v, *left[v]} == set(np.flatnonzero(centre_of == v))
        )

    assert explains(to_networkx(graph))


@pytest.mark.parametrize("seed", range(8))
def test_the_operators_report_their_change_and_the_merge_is_the_best(seed):
    graph, parts = random_partition(seed)
    partition = new_partition(Instance(graph, 4).signs, parts, 5)
    merges = (np.where(parts == a, b, parts) for a, b in itertools.combinations(range(4), 2))
    cost = edits(graph, parts) + merge_clusters(partition)
    assert cost == edits(graph, partition.cluster_of) == min(edits(graph, m) for m in merges)
    for count in (4, 5):
        cost += split_cluster(partition)
        assert (cost, count) == (edits(graph, partition.cluster_of), len(set(partition.cluster_of)))


def test_a_path_of_three_is_split_by_cutting_one_edge():
    """Both ends are unattached, but they must not leave together."""
    path = from_networkx(nx.path_graph(3))
    partition = new_partition(Instance(path, 2).signs, np.zeros(3, np.int64), 2)
    assert split_cluster(partition) == 0
    assert edits(path, partition.cluster_of) == 1


@pytest.mark.parametrize("p", [2, 4, 9, 14, None])
def test_the_descent_leaves_p_clusters_and_no_vertex_worth_moving(p):
    graph, parts = random_partition(seed=5)
    best = improve(Instance(graph, p), parts, GO)
    assert p in (None, len(set(best)))
    for vertex, target in itertools.product(range(graph.n), range(graph.n + 1)):
        moved = np.where(np.arange(graph.n) == vertex, target, best)
        if p in (None, len(set(moved))):
            assert edits(graph, moved) >= edits(graph, best)


def test_the_costs_of_clusters_add_up_to_the_edits():
    graph, parts = random_partition(seed=1)
    assert cluster_costs(Instance(graph, 4), clusters_of(parts)).sum() == edits(graph, parts)


def test_a_pool_holds_each_cluster_once():
    pool, clusters = ClusterPool(11), np.eye(11, dtype=bool)
    assert len(pool.add(clusters[[0, 10, 0]])) == 2
    assert (pool.add(clusters[[10, 3]]) == clusters[[3]]).all()
    assert (pool.remove(np.array([False, True, False])) == clusters[[10]]).all()
    assert (pool.clusters() == clusters[[0, 3]]).all()


def test_the_refinement_combines_clusters_of_different_iterations():
    graph = from_networkx(nx.disjoint_union_all(nx.gnp_random_graph(14, 0.5, s) for s in range(6)))
    plain, refined = (
        solve("cluster-editing", "grasp", graph, {"p": 22}, iterations=10, refine=refine)
        for refine in (False, True)
    )
    assert refined.value < plain.value == refined.counters["grasp_value"]
