"""What every registered solver must do, under every setting that can be switched."""

import typing
from functools import cache

import pytest

from boundbook.solvers.cluster_editing.certificate.node import MAX_TOTAL_WEIGHT
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.registry import load_solver, solver_names
from tests.support.brute_force import optima
from tests.support.graphs import EDGE_WEIGHT_KINDS, random_graph, random_weighted_graph, solve

pytestmark = pytest.mark.slow

SOLVERS = [(problem, name) for problem in PROBLEMS for name in solver_names(problem)]
HEURISTIC_SECONDS = 0.01
TINY = 6
NO_PROOF = {"root_only", "lp_only"}
"""Switches with which an exact solver stops before its proof."""
ONLY_WITH_P = {("cluster-editing", "branch-and-price"), ("cluster-editing", "grasp")}


def variants(problem, name):
    """The defaults, then each other value of each switch or choice."""
    yield {}
    for setting, field in load_solver(problem, name).settings.model_fields.items():
        is_choice = typing.get_origin(field.annotation) is typing.Literal
        choices = typing.get_args(field.annotation) if is_choice else ()
        for value in (False, True) if field.annotation is bool else choices:
            if value != field.default:
                yield {setting: value}


@cache
def cases(problem):
    graphs = [Graph.from_edges(n, []) for n in (0, 1, 3)] + [random_graph(4, 1.0)]
    sizes = range(2, 8) if PROBLEMS[problem].shape == "partition" else range(2, 13)
    for n in sizes:
        for density, max_weight in ((0.3, 3), (0.55, 2**58), (0.8, 200)):
            graphs.append(random_graph(n, density, seed=len(graphs), max_weight=max_weight))
    if PROBLEMS[problem].uses_edge_weights:
        # Plain graphs go to the methods of cluster editing, so a few of them are enough.
        kinds = [(n, kind) for n in (2, 4, 6) for kind in EDGE_WEIGHT_KINDS]
        graphs[4:] = graphs[14:15] + [random_weighted_graph(*each, seed=7) for each in kinds]
    return [(graph, *case) for graph in graphs for case in optima(problem, graph)]


def cases_for(problem, name):
    found = [case for case in cases(problem) if case[1] or (problem, name) not in ONLY_WITH_P]
    if name == "certify" and PROBLEMS[problem].uses_edge_weights:  # it refuses larger weights
        return [c for c in found if Instance(c[0], None, True).total_weight <= MAX_TOTAL_WEIGHT]
    return found


def assert_encloses(problem, context, optimum):
    if optimum is None:
        assert context.value is None
        return
    lower, upper = PROBLEMS[problem].lower_and_upper(context.value, context.proved_bound)
    assert not context.infeasible
    assert lower is None or lower <= optimum
    assert upper is None or optimum <= upper


@pytest.mark.parametrize(
    ("problem", "name", "settings"),
    [
        pytest.param(*solver, settings, id="-".join(map(str, [*solver, *settings.items()])))
        for solver in SOLVERS
        for settings in variants(*solver)
    ],
)
def test_agrees_with_brute_force(problem, name, settings):
    """An exact solver proves the optimum, and no solver contradicts it."""
    proves = load_solver(problem, name).exact and not NO_PROOF & set(settings)
    for graph, params, optimum in cases_for(problem, name):
        limit = 60 if proves else HEURISTIC_SECONDS
        context = solve(problem, name, graph, params, limit=limit, **settings)
        assert_encloses(problem, context, optimum)
        if proves:
            assert context.solved
            assert context.value == optimum


@pytest.mark.parametrize(
    ("problem", "name"), [each for each in SOLVERS if not load_solver(*each).exact]
)
def test_a_heuristic_finds_the_optimum_of_tiny_graphs(problem, name):
    """So one that offers nothing of worth does not pass."""
    for graph, params, optimum in cases_for(problem, name):
        if graph.n <= TINY and optimum is not None:
            context = solve(problem, name, graph, params, limit=10, until_value=optimum)
            assert context.value == optimum, (graph.edges.tolist(), params)


@pytest.mark.parametrize(("problem", "name"), SOLVERS)
def test_bounds_enclose_the_optimum(problem, name):
    """However early a solver is stopped, brute force lies between its bounds."""
    for graph, params, optimum in cases_for(problem, name):
        assert_encloses(problem, solve(problem, name, graph, params, limit=0), optimum)
        for reports in (1, 2, 3):
            context = solve(problem, name, graph, params, limit=HEURISTIC_SECONDS, reports=reports)
            assert_encloses(problem, context, optimum)
            if len(context.history) < reports:
                break  # it was not stopped, so a later stop would only repeat this run


@pytest.mark.parametrize(("problem", "name"), SOLVERS)
def test_a_seed_repeats_the_search(problem, name):
    """Two runs find the same solutions in the same order, as far as both got."""
    graph = random_graph(14 if PROBLEMS[problem].shape == "partition" else 60, 0.5, max_weight=50)
    if PROBLEMS[problem].uses_edge_weights:
        graph = random_weighted_graph(14)
    params = {"p": 4} if "p" in PROBLEMS[problem].parameters.model_fields else {}
    first = solve(problem, name, graph, params, limit=1, seed=7)
    as_far = len(first.history) if first.expired else None
    second = solve(problem, name, graph, params, limit=1, seed=7, reports=as_far)
    # What a solver hands in at its deadline depends on where that fell.
    shared = min(len(run.history) - 2 * run.expired for run in (first, second))
    assert first.history[: max(shared, 0)] == second.history[: max(shared, 0)]
    if not first.expired and not second.expired:
        assert first.history == second.history
        assert list(first.solution) == list(second.solution)


@pytest.mark.parametrize(("problem", "name"), SOLVERS)
def test_explains_itself(problem, name):
    """`boundbook solvers` has something to say about the solver and each of its settings."""
    solver = load_solver(problem, name)
    assert solver.summary
    assert all(field.description for field in solver.settings.model_fields.values())
