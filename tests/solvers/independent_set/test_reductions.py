import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.partition import clique_partition
from boundbook.solvers.independent_set.mip import edge_rows
from boundbook.solvers.independent_set.reductions import local
from boundbook.solvers.independent_set.reductions.crown import remove_crown
from boundbook.solvers.independent_set.reductions.lists import USED, new_lists
from boundbook.solvers.independent_set.reductions.local import HUB_FACTOR, apply_local_rules
from boundbook.solvers.independent_set.reductions.reduce import reduce
from boundbook.solvers.independent_set.reductions.unconfined import remove_unconfined
from tests.support.graphs import from_networkx, random_graph, to_networkx
from tests.support.independent_sets import (
    RUNNING,
    cycle,
    disjoint_union,
    is_clique,
    is_independent,
    new_context,
    shuffled,
)


def largest_set(graph):
    return np.array(nx.max_weight_clique(to_networkx(graph.complement()), None)[0], np.int64)


def sparse_graphs():
    for seed in range(240):
        n = 4 + seed % 29
        if seed % 4:
            yield random_graph(n, (2 + seed % 9 / 2) / n, seed)
        else:
            nearly_bipartite = nx.bipartite.random_graph(n // 2, n // 2 + seed % 3, 0.3, seed)
            nearly_bipartite.add_edges_from([(0, 1), (1, 2)][: seed % 5])
            yield shuffled(from_networkx(nearly_bipartite), seed)


@pytest.mark.slow
@pytest.mark.parametrize("rule", [apply_local_rules, remove_crown, remove_unconfined])
def test_each_step_keeps_an_optimum(rule):
    """A largest set of what is left lifts to a largest set of the graph."""
    for graph in sparse_graphs():
        smaller, step, *_ = rule(graph, RUNNING)
        inner = largest_set(smaller)
        lifted = step.lift(inner)
        assert is_independent(graph, lifted)
        assert len(lifted) == len(inner) + step.gain == len(largest_set(graph))


def test_all_steps_together_keep_an_optimum_and_leave_nothing_to_do():
    for graph in sparse_graphs():
        reduction = reduce(graph, new_context(graph))
        kernel = reduction.kernel
        lifted = reduction.lift(largest_set(kernel))
        assert is_independent(graph, lifted)
        assert len(lifted) == len(largest_set(graph)) <= reduction.bound
        assert len(reduction.lift(np.empty(0, np.int64))) == reduction.offset
        closed = kernel.matrix() | np.eye(kernel.n, dtype=bool)
        assert (kernel.degrees > 2).all()
        assert all(
            (closed[u] > closed[v]).any() and (closed[u] < closed[v]).any() for u, v in kernel.edges
        )


def test_unconfined_vertices_are_found_where_no_other_rule_applies():
    removed = 0
    for seed in range(150):
        graph = apply_local_rules(random_graph(24, 0.2 + seed % 3 / 20, seed), RUNNING)[0]
        smaller, _ = remove_unconfined(graph, RUNNING)
        assert len(largest_set(smaller)) == len(largest_set(graph))
        removed += graph.n - smaller.n
    assert removed > 100


def test_a_partition_is_carried_to_the_kernel_with_as_good_a_bound():
    for seed in range(60):
        graph = random_graph(150, (3.5 + seed % 6 / 2) / 150, seed)
        reduction, part = reduce(graph, new_context(graph)), clique_partition(graph, RUNNING)
        carried = reduction.carry(part)
        cliques = [np.flatnonzero(carried == clique) for clique in np.unique(carried)]
        assert all(is_clique(reduction.kernel, clique) for clique in cliques)
        assert reduction.offset + len(cliques) <= part.max() + 1


def test_a_fold_without_room_is_left_out(monkeypatch):
    def full_lists(graph):
        lists = new_lists(graph)
        lists.sizes[USED] = len(lists.entries) - 12
        return lists

    monkeypatch.setattr(local, "new_lists", full_lists)
    unfolded = 0
    for graph in sparse_graphs():
        smaller, step = apply_local_rules(graph, RUNNING)
        unfolded += np.count_nonzero(smaller.degrees == 2)
        lifted = step.lift(largest_set(smaller))
        assert is_independent(graph, lifted)
        assert len(lifted) == len(largest_set(graph))
    assert unfolded


def test_a_hub_that_is_not_read_counts_as_adjacent_to_nothing():
    """Two hubs on many pentagons. Neither dominates a vertex, as they are not adjacent."""
    rims = disjoint_union([cycle(5)] * HUB_FACTOR)
    spokes = [(hub, vertex) for hub in (rims.n, rims.n + 1) for vertex in range(rims.n)]
    graph = Graph.from_edges(rims.n + 2, [*rims.edges, *spokes])
    assert apply_local_rules(graph, RUNNING)[0].n == graph.n


def test_the_matching_gives_the_edge_relaxation():
    for graph in list(sparse_graphs())[::8]:
        lp = -linprog(-np.ones(graph.n), edge_rows(graph), np.ones(graph.m), bounds=(0, 1)).fun
        assert remove_crown(graph, RUNNING)[2] == int(lp + 1e-6)


@pytest.mark.parametrize(
    ("graph", "optimum"),
    [
        (shuffled(cycle(20_001)), 10_000),
        (from_networkx(nx.windmill_graph(2_000, 4)), 2_000),
        (from_networkx(nx.complete_bipartite_graph(4, 3_000)), 3_000),
        (shuffled(from_networkx(nx.grid_2d_graph(60, 60, periodic=True))), 1_800),
        (random_graph(200, 1.0), 1),
        (Graph.from_edges(5, []), 5),
    ],
    ids=["cycle", "windmill", "crown", "torus", "complete", "edgeless"],
)
def test_graphs_that_vanish(graph, optimum):
    reduction = reduce(graph, new_context(graph))
    assert (reduction.kernel.n, reduction.offset, reduction.bound) == (0, optimum, optimum)
    assert is_independent(graph, reduction.lift(np.empty(0, np.int64)))
