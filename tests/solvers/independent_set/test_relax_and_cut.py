import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog, milp

from boundbook.solvers.context import Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.lagrangian import cut_pool
from boundbook.solvers.independent_set.lagrangian.cliques import (
    new_separator,
    set_support,
    violated_clique,
)
from boundbook.solvers.independent_set.lagrangian.holes import lift, new_holes, violated_hole
from boundbook.solvers.independent_set.lagrangian.knapsack import new_knapsack, pack
from boundbook.solvers.independent_set.lagrangian.subproblem import choose_freely
from boundbook.solvers.independent_set.mip import edge_rows
from boundbook.solvers.independent_set.relax_and_cut import (
    MAX_VERTICES,
    RelaxAndCut,
    RelaxAndCutSettings,
)
from boundbook.solvers.kernels.heap import new_heap
from tests.support.graphs import from_networkx, random_graph, solve, to_networkx
from tests.support.independent_sets import (
    RUNNING,
    cycle,
    independence_number,
    is_clique,
    new_context,
    planted,
)


def heaviest_independent_set(graph, weights):
    weighted = Graph(graph.n, graph.edges, weights.astype(np.int64))
    support = weighted.induced(np.flatnonzero(weights))
    return nx.max_weight_clique(to_networkx(support.complement()))[1]


def subsets(n):
    return np.array(list(itertools.product([0, 1], repeat=n)))


@pytest.mark.slow
@pytest.mark.parametrize("subproblem", ["free", "knapsack", "best"])
def test_the_bound_nears_the_lp_over_all_cliques(subproblem):
    """It cannot pass that LP by much, as only the subproblem's integrality is stronger."""
    graph = random_graph(70, 0.4)
    rows = [np.isin(range(graph.n), clique) for clique in nx.find_cliques(to_networkx(graph))]
    best = -linprog(-np.ones(graph.n), rows, np.ones(len(rows))).fun
    context = solve("independent-set", "relax-and-cut", graph, subproblem=subproblem)
    assert context.counters["fractional_bound"] == pytest.approx(best, rel=0.02)
    assert context.value == independence_number(graph) < context.proved_bound
    assert context.counters["iterations"] == 10_000
    assert context.counters["clique_cuts"] > context.counters["dominated_cuts"] > 0


def test_a_tight_clique_bound_ends_the_run():
    context = solve("independent-set", "relax-and-cut", planted(12, 8, 0.15))
    assert context.value == context.proved_bound == 12
    assert context.counters["iterations"] < 10_000


def test_odd_holes_close_what_cliques_cannot():
    """Every clique bound on three pentagons is 7.5."""
    graph = from_networkx(nx.disjoint_union_all([nx.cycle_graph(5)] * 3))
    assert solve("independent-set", "relax-and-cut", graph, iterations=2000).proved_bound == 7
    assert solve("independent-set", "relax-and-cut", graph, odd_holes=True).proved_bound == 6


def test_the_cuts_for_the_mip_are_a_formulation_with_the_same_bound():
    """After many rebuildings of the pool they are valid, cover each edge, and hold the bound."""
    graph = random_graph(50, 0.25, seed=1)
    method = RelaxAndCut(graph, RelaxAndCutSettings(odd_holes=True), new_context(graph))
    method.advance(2500)
    rows, limits = method.formulation()
    rows = rows.toarray().astype(int)
    assert limits.max() > 1
    for row, limit in zip(rows, limits, strict=True):
        assert heaviest_independent_set(graph, row) <= limit
    together = rows[limits == 1].T @ rows[limits == 1]
    assert together[tuple(graph.edges.T)].all()
    assert -linprog(-np.ones(graph.n), rows, limits).fun <= method.fractional_bound + 1e-6


def test_life_cycle_of_cuts():
    """A dominating clique inherits the largest multiplier and stays; other cuts go at zero."""
    graph = Graph.from_edges(8, [(0, 1), (0, 2), (1, 2), *(cycle(5).edges + 3)])
    pool, marks = cut_pool.new_pool(edge_rows(graph), 2), np.zeros(8, np.bool_)
    cut_pool.measure(pool, np.arange(8) < 2)
    cut_pool.take_step(pool, 0.25)
    assert pool.multiplier[:3].tolist() == [0.25, 0, 0]
    triangle, hole = np.arange(3, dtype=np.int32), np.arange(3, 8, dtype=np.int32)
    assert cut_pool.dualise(pool, triangle, 1, marks) == 3
    assert cut_pool.dualise(pool, triangle, 1, marks) == -1
    assert cut_pool.dualise(pool, hole, 2, marks) == 0
    assert pool.state[8:10].tolist() == [cut_pool.PERMANENT, cut_pool.TEMPORARY]
    assert pool.costs.tolist() == [0.75] * 3 + [1] * 5 + [0.25]
    cut_pool.measure(pool, marks)
    cut_pool.take_step(pool, 1.0)
    assert pool.state[8:10].tolist() == [cut_pool.PERMANENT, cut_pool.DISCARDED]
    smaller = cut_pool.rebuilt(pool)
    assert smaller.sizes[cut_pool.COUNT] == 6
    assert smaller.surrogate.tolist() == pool.surrogate.tolist()


@pytest.mark.parametrize("seed", range(20))
def test_subproblems_agree_with_brute_force(seed):
    rng, every = np.random.default_rng(seed), subsets(10)
    costs, weights = rng.normal(0.2, 1, 10), rng.integers(0, 9, 10)
    fewest, most = sorted(rng.integers(0, 11, 2).tolist())
    chosen, heap, knapsack = np.zeros(10, np.bool_), new_heap(10), new_knapsack(10)
    allowed = every[(fewest <= every.sum(1)) & (every.sum(1) <= most)]
    best = pytest.approx(max(allowed @ costs))
    assert choose_freely(costs, fewest, most, heap, chosen) == best == costs @ chosen
    best = pytest.approx(max(every[every @ weights <= 11] @ costs))
    assert pack(knapsack, costs, weights, 11, heap) == best == costs @ knapsack.chosen
    assert weights @ knapsack.chosen <= 11


def test_a_knapsack_that_is_cut_short_still_bounds():
    """With equal items and half an item's room to spare, no branch can be pruned."""
    knapsack = new_knapsack(60)
    assert pack(knapsack, np.ones(60), np.full(60, 2), 61, new_heap(60)) == 30.5
    assert knapsack.chosen.sum() == 30


@pytest.mark.parametrize("density", [0.1, 0.5, 0.8])
def test_separated_cliques_are_maximal_and_violated(density):
    graph, rng = random_graph(130, density), np.random.default_rng(0)
    separator, chosen = new_separator(graph, rng), rng.random(graph.n) < 0.3
    set_support(separator, chosen)
    while size := violated_clique(separator):
        clique = separator.found[:size]
        assert is_clique(graph, clique)
        assert chosen[clique].sum() >= 2
        assert not graph.matrix()[clique].all(axis=0).any()
        chosen[clique] = False
    assert graph.induced(np.flatnonzero(chosen)).m == 0


@pytest.mark.parametrize("density", [0.12, 0.3, 0.5])
def test_holes_are_induced_and_lifted_as_far_as_is_valid(density):
    graph, rng = random_graph(36, density), np.random.default_rng(0)
    separator, holes, found = new_separator(graph, rng), new_holes(graph.n), 0
    for _ in range(15):
        chosen = rng.random(graph.n) < 0.6
        if length := violated_hole(holes, separator.rows, chosen, separator.random, RUNNING):
            found += 1
            hole = holes.found[:length]
            assert length % 2 == 1
            assert chosen[hole].all()
            assert nx.is_isomorphic(to_networkx(graph.induced(hole)), nx.cycle_graph(length))
            row = np.bincount(holes.found[: lift(holes, separator.rows, length)], minlength=36)
            assert heaviest_independent_set(graph, row) == length // 2
            for raised in row + np.eye(36, dtype=int)[::5]:
                assert (
                    heaviest_independent_set(graph, raised) > length // 2 or raised[hole].max() > 1
                )
    assert found


@pytest.mark.slow
@pytest.mark.parametrize("length", [5, 21, 41, 61, 63, 65])
def test_lifting_stays_valid_at_its_limits(length):
    """Long holes use up the steps for a coefficient, and many neighbours fill the cut."""
    rng, n = np.random.default_rng(length), length + 90
    matrix = rng.random((n, n)) < rng.uniform(0.5, 1, n)
    matrix[:length, :length] = cycle(length).matrix()
    graph = Graph.from_matrix(matrix)
    holes = new_holes(n)
    holes.found[:length] = np.arange(length)
    size = lift(holes, new_separator(graph, rng).rows, length)
    row = np.bincount(holes.found[:size], minlength=n)
    assert (row[:length] == 1).all()
    assert (size > length) == (length < cut_pool.MAX_LIFTED)
    assert np.count_nonzero(row) <= max(length, cut_pool.MAX_LIFTED)
    rows = edge_rows(graph.induced(np.flatnonzero(row)))
    best = milp(-row[row > 0], integrality=1, bounds=(0, 1), constraints=(rows, 0, 1))
    assert round(-best.fun) == length // 2


def test_running_costs_agree_with_the_multipliers():
    """The bound is read from costs that are only updated, also for coefficients above 1."""
    graph = random_graph(60, 0.4, seed=1)
    settings = RelaxAndCutSettings(odd_holes=True, tabu_iterations=0)
    method, largest = RelaxAndCut(graph, settings, new_context(graph)), 0
    for until in range(99, 2000, 100):
        method.advance(until)
        pool = method._pool
        every = np.arange(pool.sizes[cut_pool.COUNT])
        rows, multipliers = cut_pool.matrix(pool, every).toarray(), pool.multiplier[every]
        afresh = np.append(1 - multipliers @ rows, multipliers @ pool.limit[every])
        assert multipliers.min() >= 0
        assert np.abs(pool.costs - afresh).sum() < 1e-9
        largest = max(largest, rows[multipliers > 0].max(initial=0))
    assert largest > 1


def test_a_better_fractional_bound_of_another_method_is_kept():
    """In `auto`, relax-and-cut goes on after a MIP that reached its limit on nodes."""
    graph = random_graph(70, 0.4)
    context = new_context(graph)
    context.count(fractional_bound=independence_number(graph) + 0.5)
    RelaxAndCut(graph, RelaxAndCutSettings(), context).advance(5)
    assert context.counters["fractional_bound"] == independence_number(graph) + 0.5


def test_too_large_a_graph_is_refused():
    with pytest.raises(Refused, match="65,537 would need"):
        solve("independent-set", "relax-and-cut", cycle(MAX_VERTICES + 1))
