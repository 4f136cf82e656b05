import itertools

import numpy as np
import pytest

from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.partition import clique_partition
from boundbook.solvers.independent_set.maxsat import formula as formula_module
from boundbook.solvers.independent_set.maxsat.core_guided import CoreGuidedSearch
from boundbook.solvers.independent_set.maxsat.formula import maxsat_formula, transversal_formula
from boundbook.solvers.independent_set.maxsat.random_walk import RandomWalk
from tests.support.graphs import random_graph, solve
from tests.support.independent_sets import (
    RUNNING,
    disjoint_union,
    from_clauses,
    independence_number,
    is_independent,
    new_context,
    random_clauses,
)


def partitioned_graphs(largest):
    """With good partitions and poor ones, and with twins, pairs and leaves between the cliques."""
    for seed in range(120):
        rng = np.random.default_rng(seed)
        n = 2 + seed % (largest - 1)
        graph = random_graph(n, (1 + seed % 7) / (n + 7), seed)
        if seed % 3 == 0:
            yield graph, clique_partition(graph, RUNNING)
            continue
        copied = rng.integers(n, size=n) if seed % 3 == 1 else np.arange(n)
        part = np.unique(rng.integers(1 + n * 2 // 3, size=n), return_inverse=True)[1]
        matrix = graph.matrix()[np.ix_(copied, copied)] | (part[:, None] == part)
        yield Graph.from_matrix(matrix), part


def assignments(formula):
    """Each assignment, whether its conflicts hold, and how many of its wishes do."""
    values = np.array(list(itertools.product([False, True], repeat=formula.variables + 1)))

    def holds(clause):
        return (values[:, np.abs(clause)] == (np.array(clause) > 0)).any(axis=1)

    none = np.zeros(len(values), int)
    is_feasible = sum((~holds(clause) for clause in formula.conflicts), none) == 0
    return values, is_feasible, sum(map(holds, formula.wish_clauses()), none)


@pytest.mark.parametrize("sums_collide", [False, True])
def test_the_formulas_say_what_brute_force_says(sums_collide, monkeypatch):
    if sums_collide:
        monkeypatch.setattr(formula_module, "_codes", lambda n: np.ones((2, n), np.uint64))
    for graph, part in partitioned_graphs(10):
        optimum = independence_number(graph)
        formula = maxsat_formula(graph, part)
        values, is_feasible, wishes = assignments(formula)
        best = np.argmax(wishes * is_feasible)
        assert wishes[best] == len(formula.independent_set(values[best])) == optimum
        formula = transversal_formula(graph, part)
        values, is_feasible, wishes = assignments(formula)
        models = values[is_feasible & (wishes == len(formula.wish_sizes))]
        assert (len(models) > 0) == (optimum == part.max() + 1)
        assert all(len(formula.independent_set(model)) == optimum for model in models[:3])
        assert is_independent(graph, formula.independent_set(values[len(values) // 3]))


@pytest.mark.parametrize("with_variables", [True, False])
def test_a_graph_made_from_a_formula_gives_its_variables_back(with_variables):
    graph = from_clauses(random_clauses(40, 200), with_variables)
    formula = transversal_formula(graph, clique_partition(graph, RUNNING))
    assert (formula.variables, len(formula.conflicts), len(formula.wish_sizes)) == (40, 0, 200)


@pytest.mark.slow
def test_cores_lower_the_bound_to_the_optimum_and_no_further():
    most_cores = 0
    for graph, part in partitioned_graphs(45):
        optimum, context = independence_number(graph), new_context(graph)
        context.bound(part.max() + 1)
        search = CoreGuidedSearch(transversal_formula(graph, part), context)
        for _ in range(10_000):
            search.advance(1e5)
            assert (context.value or 0) <= optimum <= context.proved_bound <= search.bound
            if context.solved:
                break
        assert context.solved
        assert is_independent(graph, context.solution)
        most_cores = max(most_cores, context.counters.get("cores", 0))
    assert most_cores > 5


def test_the_walk_gives_independent_sets_and_finds_a_transversal_where_there_is_one():
    for graph, part in partitioned_graphs(16):
        context = new_context(graph)
        RandomWalk(transversal_formula(graph, part), context).advance(1e6)
        assert is_independent(graph, context.solution)
        assert (context.value > part.max()) == (independence_number(graph) > part.max())


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("with_variables", [True, False])
def test_auto_solves_large_graphs_made_from_formulas(with_variables, threads):
    """The second formula has all eight clauses on three variables, of which one must fail."""
    satisfiable = random_clauses(300, 1_200, satisfiable=True)
    every_sign = 2 * np.arange(3) + np.array(list(itertools.product([0, 1], repeat=3)))
    formulas = satisfiable, np.concatenate([satisfiable, every_sign])
    graph = disjoint_union([from_clauses(clauses, with_variables) for clauses in formulas])
    context = solve("independent-set", "auto", graph, threads=threads, limit=60)
    assert context.value == context.proved_bound == 2 * (1_200 + 300 * with_variables) + 7
