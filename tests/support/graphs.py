"""Graphs for tests, and a way to run a solver in the test's own process."""

import itertools
import math

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from boundbook.catalog.graphs.store import add_graph
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Witness
from boundbook.solvers.registry import load_solver


def random_graph(n, density, seed=0, max_weight=None):
    rng = np.random.default_rng(seed)
    matrix = rng.random((n, n)) < density
    weights = None if max_weight is None else rng.integers(max_weight + 1, size=n)
    return Graph.from_matrix(matrix, weights)


EDGE_WEIGHT_KINDS = ("small", "zeros", "huge", "mixed", "infinite")


def random_weighted_graph(n, kind="small", seed=0):
    """Weights of either sign. `mixed` has huge ones beside small ones, which then decide."""
    rng = np.random.default_rng(seed)
    pairs = np.column_stack(np.triu_indices(n, 1))
    values, chance = rng.integers(-9, 10, len(pairs)), rng.random(len(pairs))
    huge = 2**61 // max(1, len(pairs))
    if kind == "zeros":
        values[chance < 0.6] = 0
    elif kind == "huge":
        values = rng.integers(-huge, huge, len(pairs))
    elif kind == "mixed":
        values += np.sign(values) * (huge >> 6) * (chance < 0.5)
    elif kind == "infinite":
        values[chance < 0.25], values[chance > 0.92] = FORBIDDEN, FORCED
    return Graph.from_weighted_pairs(n, pairs, values)


@st.composite
def small_graphs(draw, max_vertices=8):
    n = draw(st.integers(0, max_vertices))
    edges = [pair for pair in itertools.combinations(range(n), 2) if draw(st.booleans())]
    weights = draw(st.lists(st.integers(0, 9) | st.integers(0, 2**58), min_size=n, max_size=n))
    return Graph.from_edges(n, edges, weights)


def to_networkx(graph, labels=None):
    nodes, result = labels or range(graph.n), nx.Graph()
    result.add_nodes_from((nodes[v], {"weight": w}) for v, w in enumerate(graph.weights.tolist()))
    result.add_edges_from((nodes[u], nodes[v]) for u, v in graph.edges.tolist())
    return result


def from_networkx(graph):
    index = {label: vertex for vertex, label in enumerate(graph)}
    return Graph.from_edges(len(index), [(index[u], index[v]) for u, v in graph.edges])


def solve(
    problem,
    solver,
    graph,
    params=None,
    *,
    limit=math.inf,
    seed=0,
    threads=1,
    reports=None,
    until_value=None,
    **sets,
):
    """Run a solver, verify all that it offers, and return its context.

    With `reports`, the deadline falls right after that many improvements, and with
    `until_value` right after a solution of that value. `context.history` lists the improvements.
    """
    problem, solver = PROBLEMS[problem], load_solver(problem, solver)
    parameters = problem.parameters(**(params or {}))
    history, offered = [], []

    def listener(report, content):
        if report == "solution":
            offered.append(Witness(*content))
        if report in ("solution", "bound"):
            history.append((report, content[1] if report == "solution" else content))
            if len(history) == reports or history[-1] == ("solution", until_value):
                clock.expire()

    with Clock(limit) as clock:
        context = Context(problem, graph, clock, seed, threads, listener)
        solver.solve(graph, parameters, solver.settings(**sets), context)
    for witness in offered[:-1]:
        problem.verify(graph, parameters, witness)
    if offered:
        problem.verify(graph, parameters, offered[-1]._replace(kept=context.kept))
    context.history = history
    return context


def store(database, collection="tests", **graphs):
    """Put graphs into the catalogue, under the names of the arguments."""
    with database.write() as connection:
        return [add_graph(connection, graph, name, collection) for name, graph in graphs.items()]
