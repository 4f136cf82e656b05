"""The exact methods on graphs where they must branch, and from a poor first solution."""

import tarfile

import networkx as nx
import numpy as np
import pytest

from boundbook.solvers.cluster_editing.pricing.master import Master
from boundbook.solvers.context import Refused
from boundbook.solvers.graph import Graph
from tests.support.editing import editing_optima
from tests.support.graphs import from_networkx, random_graph, solve

CUT, PRICE = "branch-and-cut", "branch-and-price"
GRAPHS = [random_graph(10, 0.35, seed=3), random_graph(11, 0.6, seed=1)]
METHODS = [
    (CUT, {}),
    (CUT, {"formulation": "f1", "tree_cuts": True}),
    (CUT, {"tree_cuts": True, "kite_cuts": True, "node_order": "depth-first"}),
    (CUT, {"lifted_triangles": False, "edge_bounds": False, "reorder": False}),
    (CUT, {"triangles": False, "node_order": "breadth-first"}),
    (PRICE, {}),
    (PRICE, {"pricing": "fl2"}),
    (PRICE, {"pricing_heuristics": "none", "node_order": "depth-first"}),
    (PRICE, {"pricing": "fl1", "pricing_heuristics": "thesis", "smoothing": 0}),
    (PRICE, {"edge_bounds": False, "node_order": "breadth-first"}),
    (PRICE, {"branching": "sizes"}),
    (PRICE, {"branching": "sizes", "edge_bounds": False, "node_order": "depth-first"}),
]


def run(solver, graph, p, **settings):
    return solve("cluster-editing", solver, graph, {"p": p}, grasp_iterations=0, **settings)


@pytest.mark.slow
@pytest.mark.parametrize(("solver", "settings"), METHODS, ids=str)
def test_proves_the_optimum_for_every_p(solver, settings):
    most_nodes = 0
    for graph in GRAPHS:
        for p, optimum in editing_optima(graph).items():
            if settings.get("formulation") != "f1" or p in (2, 3, graph.n - 2):
                context = run(solver, graph, p, **settings)
                assert (context.proved_bound, context.value) == (optimum, optimum)
                most_nodes = max(most_nodes, context.counters.get("nodes", 0))
    assert most_nodes > 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "settings"), [(CUT, {}), (PRICE, {}), (PRICE, {"branching": "sizes"})], ids=str
)
def test_the_tree_finds_the_optimum_without_the_descent(solver, settings, monkeypatch):
    """A bound or a fixing that cuts off an optimum shows only if no heuristic has it already."""
    monkeypatch.setattr("boundbook.solvers.cluster_editing.grasp.descent._descend", lambda *_: None)
    for graph in GRAPHS:
        for p, optimum in editing_optima(graph).items():
            context = run(solver, graph, p, **settings)
            assert (context.proved_bound, context.value) == (optimum, optimum)


def test_branch_and_price_leaves_its_open_nodes_alone_at_the_deadline(monkeypatch):
    restrict, entered = Master.restrict, []

    def expire_in_the_fourth_node(master, restrictions):
        entered.append(restrictions)
        restrict(master, restrictions)
        if len(entered) == 4:
            master._context.stop[0] = 1

    monkeypatch.setattr(Master, "restrict", expire_in_the_fourth_node)
    # The LP takes half of each edge of an odd cycle, so each cycle needs its own branching.
    cycles = from_networkx(nx.disjoint_union_all([nx.cycle_graph(5)] * 6))
    context = run(PRICE, cycles, None, node_order="breadth-first")
    assert context.proved_bound < 6 * 3 <= context.value
    assert context.counters["nodes"] == len(entered) == 4


@pytest.mark.parametrize("solver", [CUT, PRICE])
def test_a_run_that_needs_no_lp_has_the_same_counters(solver):
    """An average over runs would otherwise leave out the easy ones."""
    searched, unsearched = (
        solve("cluster-editing", solver, GRAPHS[1], {"p": p}).counters for p in (4, 10)
    )
    assert searched["nodes"] > unsearched["nodes"] == 0
    assert {name for name in searched if not name.startswith("grasp")} <= set(unsearched)


def test_branch_and_cut_counts_its_root_its_cuts_and_its_nodes():
    graph = random_graph(13, 0.2, seed=0)
    few, many = (run(CUT, graph, p, tree_cuts=True, kite_cuts=True) for p in (2, 8))
    assert few.counters["kite_cuts"] > 0
    assert many.counters["tree_cuts"] > 0
    assert min(few.counters["triangle_cuts"], few.counters["lifted_triangle_cuts"]) > 0
    assert 0 < few.counters["root_bound"] < few.value - 1 < few.counters["fractional_bound"]
    assert few.counters["nodes"] > 1
    assert few.counters["root_seconds"] > 0
    assert run(CUT, graph, 2, root_only=True).counters["nodes"] == 1


@pytest.mark.parametrize("solver", [CUT, PRICE, "grasp", "auto"])
def test_more_clusters_than_vertices_is_infeasible(solver):
    assert solve("cluster-editing", solver, GRAPHS[0], {"p": 11}).infeasible


@pytest.mark.parametrize(
    ("solver", "n", "settings", "size"),
    [
        (CUT, 1200, {}, "720,600 variables in F2"),
        (CUT, 400, {"formulation": "f1"}, "802,000 variables in F1"),
        (PRICE, 1200, {}, "719,400 pairs"),
        ("grasp", 10**5, {}, "10,000,000,000 matrix cells"),
    ],
)
def test_a_graph_too_large_is_refused_with_its_size(solver, n, settings, size):
    with pytest.raises(Refused, match=size):
        solve("cluster-editing", solver, Graph.from_edges(n, [(0, 1)]), {"p": 10}, **settings)


def test_auto_refuses_no_graph_for_its_size():
    graph = Graph.from_edges(10**5, [(0, 1)])
    assert solve("cluster-editing", "auto", graph, {"p": 10}, limit=0.2).value is not None


@pytest.mark.parametrize("p", [6, 10, 34, None])
def test_the_methods_agree_on_a_protein_graph(shared, p):
    with tarfile.open(shared / "data" / "cog-proteins.tar.gz") as archive:
        n, *triples = map(int, archive.extractfile("cog/w055.dimacs").read().split())
    pairs = np.reshape(triples, (-1, 3))
    graph = Graph.from_edges(n, pairs[pairs[:, 2] > 0, :2] - 1)
    runs = [solve("cluster-editing", solver, graph, {"p": p}) for solver in (CUT, PRICE, "auto")]
    runs.append(solve("cluster-editing", PRICE, graph, {"p": p}, branching="sizes"))
    assert len({bound for each in runs for bound in (each.proved_bound, each.value)}) == 1
