"""The checker reads graphs as they are exported, and judges solutions as the verifiers do."""

import io
import random

import numpy as np
import pytest

from boundbook.catalog.checker import Refusal
from boundbook.catalog.checker.reading import read_dimacs
from boundbook.catalog.checker.solutions import KNOWN_PROBLEMS, solution_value
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Rejected, Witness
from tests.support.certificates import plain
from tests.support.graphs import random_graph


def test_every_built_in_problem_is_known():
    assert set(PROBLEMS) <= set(KNOWN_PROBLEMS)


@pytest.mark.parametrize("name", PROBLEMS)
def test_solutions_are_judged_as_the_verifier_does(name):
    problem, rng, verdicts = PROBLEMS[name], random.Random(0), set()
    for seed in range(300):
        graph = random_graph(5, 0.5, seed, max_weight=4)
        if seed % 2:
            values = rng.choices([-3, -1, 2, 5, FORCED, FORBIDDEN], k=graph.m)
            graph = Graph.from_weighted_pairs(5, graph.edges, values, graph.weights)
        params = {key: rng.randint(2, 3) for key in problem.parameters.model_fields if seed % 3}
        is_subset = problem.shape == "subset"
        numbers = rng.choices(range(5 if is_subset else 3), k=rng.randrange(5) if is_subset else 5)
        solution = np.array(numbers, np.int64)
        expected = problem.objective(graph, solution)
        try:
            problem.verify(graph, problem.parameters(**params), Witness(solution, expected))
        except Rejected:
            with pytest.raises(Refusal):
                solution_value(plain(graph), name, params, (solution + 1).tolist())
            verdicts.add(False)
        else:
            assert solution_value(plain(graph), name, params, (solution + 1).tolist()) == expected
            verdicts.add(True)
    assert verdicts == {False, True}


def test_a_graph_is_read_without_loops_and_repeats():
    graph = read_dimacs(io.StringIO("c hello\n\np edge 3 4\nn 2 7\ne 2 1\ne 1 2\ne 3 3\ne 2 3\n"))
    assert (graph.n, graph.edges.tolist()) == (3, [[0, 1], [1, 2]])
    assert (graph.weights.tolist(), graph.pairs, graph.values) == ([1, 7, 1], None, None)


def test_a_header_may_count_each_edge_twice():
    assert read_dimacs(["p edge 3 4", "e 1 2", "e 2 3"]).edges.tolist() == [[0, 1], [1, 2]]


def test_the_edges_are_the_pairs_that_weigh_more_than_nothing():
    graph = read_dimacs(["p edge 4 4", "e 1 2 inf", "e 1 3 -inf", "e 2 3 -2", "e 3 4 5"])
    assert graph.edges.tolist() == [[0, 1], [2, 3]]
    assert graph.pairs.tolist() == [[0, 1], [0, 2], [1, 2], [2, 3]]
    assert graph.values.tolist() == [FORCED, FORBIDDEN, -2, 5]
